"""Plots of a comparison of placements, for its report and for the book."""

import html
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ..drawing.maps import marked_map
from ..drawing.plot_kinds import SHARE_RANGE, dots, panels, ribbons
from ..drawing.style import BLUE, ORANGE, blank, translucent
from .comparison import Comparison
from .ranking import MEASURES, Measure
from .wording import OWN, name_of

MOST_POINTS = 3000


def measures_by_placement(comparison: Comparison, role: str, measures: Sequence[Measure] = MEASURES) -> go.Figure:
    """A panel for each measure. An interval with no upper end runs to the horizon."""
    rows, parts = comparison.placements[comparison.placements["role"] == role], {}
    rows = rows.assign(placement=rows["placement"].map(name_of))
    for measure in measures:
        value, low, high = measure.columns
        table = rows.assign(ci_low=rows[low], ci_high=rows[high].clip(upper=comparison.scenario.periods))
        table.loc[np.isinf(table[value]), [value, "ci_low", "ci_high"]] = np.nan
        if table[value].notna().any():
            part = dots(table, "placement", value=value).update_xaxes(title_text="").update_traces(name=measure.title)
            if measure.sign > 0:
                part.update_xaxes(tickformat="~%")
            else:
                never, end = np.flatnonzero(table[value].isna()), 1.08 * table["ci_high"].max() + 0.5
                look = {"text": "never", "mode": "text", "textposition": "middle left", "hoverinfo": "skip"}
                part.add_scatter(x=[end] * len(never), y=never, **look)
                part.update_xaxes(title_text="Periods", range=(0, 1.02 * end))  # text on the very edge is not drawn
            parts[measure.title] = part
    return panels(parts).update_layout(showlegend=False, margin_t=35)


def adoption_by_placement(comparison: Comparison, role: str) -> go.Figure:
    results = comparison.results.where(role=role)
    last = results.outcomes["periods_run"].max()
    names = results.scenarios["placement"]
    figure = ribbons({name_of(name): results.where(placement=name).curves.loc[:, :last] for name in names})
    # The bands overlap, so each is fainter than usual.
    for band, line in zip(figure.data[::2], figure.data[1::2], strict=True):
        band.fillcolor, line.line.width = translucent(line.line.color, 0.05), 2.5
    return figure.update_layout(margin_t=60)


def plan_map(comparison: Comparison) -> go.Figure:
    assert comparison.plan and comparison.network
    firms = comparison.firms.head(comparison.network.firms)
    numbers = {name: number for number, name in enumerate(firms["firm"])}
    seeds, misfits = ([numbers[name] for name in names] for names in (comparison.plan.seeds, comparison.plan.misfits))
    sizes = firms["size"].to_numpy() if "size" in firms else None
    return marked_map(comparison.network, list(numbers), seeds, misfits, sizes)


def as_given(comparison: Comparison) -> tuple[str, str]:
    """A role and placement whose rows are the comparison's scenario, unchanged."""
    role = next(iter(comparison.verdicts))
    return role, getattr(comparison.scenario, f"{role}_placement").replace("named", OWN)


def firm_chances(comparison: Comparison) -> go.Figure:
    """Each firm's chance and typical time of adopting, in the scenario as given. Of many firms, an even sample."""
    role, placement = as_given(comparison)
    firms = comparison.firms[(comparison.firms["role"] == role) & (comparison.firms["placement"] == placement)]
    adopters = firms.dropna(subset="period_median")
    shown = adopters.iloc[:: max(1, -(-len(adopters) // MOST_POINTS))]
    picks = comparison.picks[comparison.picks["placement"] == OWN]
    is_own, figure = shown["firm"].isin(picks["firm"]), blank(420)
    groups = (("Firms", shown[~is_own], BLUE, "circle"), ("Your seeds and misfits", shown[is_own], ORANGE, "diamond"))
    for name, rows, colour, symbol in groups:
        # plotly reads tags in hover text.
        hover = [
            f"{html.escape(str(row.firm), quote=False)}<br>Ties: {row.ties}<br>Chance {row.adoption_prob:.2f} "
            f"[{row.ci_low:.2f}, {row.ci_high:.2f}]<br>Typical period {row.period_median:g}"
            for row in rows.itertuples()
        ]
        if hover:
            marker = {"color": colour, "symbol": symbol, "size": 8, "opacity": 0.7}
            position = {"x": rows["period_median"], "y": rows["adoption_prob"]}
            figure.add_scatter(name=name, mode="markers", marker=marker, hovertext=hover, hoverinfo="text", **position)
    figure.update_xaxes(title_text="Typical period of adopting")
    return figure.update_yaxes(title_text="Chance of adopting", range=SHARE_RANGE)
