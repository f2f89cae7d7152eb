"""Figures and tables that several chapters show."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing import plot_kinds as plots
from ...drawing.plot_kinds import heatmap
from ...drawing.style import BLUE, GREY, ORANGE, RED, blank, text_of, title_of, translucent
from ...engine.tracing import Trace, replay
from ...model.outcomes import CascadeDefinition
from ...paper.agreement import SHARES
from ...paper.estimates import Interval, probability
from ...paper.published import beside
from ...paper.record import recorded
from ...paper.scorecard import as_described
from ...results import Results
from ..wording import MISSING, percent, with_interval

GUIDE = {"color": GREY, "dash": "dash", "width": 1}
SPEED = "Median speed"
# Settings that stand in one list with those of other experiments, and so need a fuller name than usual.
_SETTINGS = {
    "Entrants changed": "No digital entrants",
    "Returns changed": "Losses capped",
    "Lower mean": "Thresholds all lowered",
    "Higher variance": "Thresholds widely spread",
    "Mixture, 5% misfits": "Thresholds with misfits",
    "random seeds, random misfits": "The baseline",
    "random seeds, no misfits": "Baseline, no misfits",
    "clustered seeds, random misfits": "Seeds side by side",
    "hub/bridge seeds, hub/bridge misfits": "Seeds and misfits well placed",
    "hub seeds, random misfits": "Seeds on hubs",
    "random seeds, hub misfits": "Misfits on hubs",
    "k = 50, ≥ 2 digital": "50 neighbours, two exemplars needed",
    **{f"k = {degree}": f"{degree} neighbours" for degree in (50, 100, 150)},
}
CHANCE = title_of("cascade_prob")
PLACES = {"degree": "Neighbours", "min_digital": "Exemplars needed", "seed_placement": "Seeds"}
MARKS = {"agrees": (BLUE, "circle"), "differs": (RED, "x"), "uninformative": (GREY, "circle-open")}
DIGITS = {
    "final_adoption_median": 3,
    "max_slope_median": 3,
    "path_length": 1,
    "degree_variance": 1,
    "clustering": 3,
    "realised_threshold_mean": 3,
}


def from_zero(figure: go.Figure, table: pd.DataFrame, title: str) -> go.Figure:
    """Rises are shares too, but would be lost on an axis from 0 to 1."""
    top = table["ci_high"].max()
    return figure.update_yaxes(range=(-0.04 * top, 1.08 * top), title_text=title).update_layout(height=340)


def tips(point: Interval) -> str:
    """What a model does over a sweep of rewiring, as the end of a sentence."""
    if np.isfinite(point.value):
        return f"tips when about {percent(point.value)} of ties are rewired"
    if point.value < 0:
        return "has already tipped at the least rewiring that we tried"
    return "does not tip at any rewiring that we tried"


def joined(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def setting_name(label: str) -> str:
    return _SETTINGS.get(label, text_of(label))


def chance(results: Results, **cell: Any) -> str:
    """One cell's cascade probability with its interval, for prose."""
    return str(probability(results.where(**cell)))


def chances(results: Results, *by: str, measure: str = "cascade_prob") -> pd.Series:
    """A measure by some fields or labels, for a check to look up. It is averaged over whatever else varies."""
    return results.summary.groupby(list(by))[measure].mean()


def in_percent(shares: pd.DataFrame) -> pd.DataFrame:
    return shares.map(percent).reset_index()


def each_cell(results: Results) -> list[tuple[Any, Results]]:
    return [(row, results.where(scenario=row.scenario)) for row in results.scenarios.itertuples()]


def first_cascade(results: Results, cascade: bool = True) -> Trace:
    """The first run that is a cascade, or the first that is not. Failing that the first of all: see its `outcomes`."""
    runs = results.runs[results.runs["cascade"] == cascade]
    return replay((results.runs if runs.empty else runs).iloc[0])


def anatomy(run: Trace) -> go.Figure:
    """A run's curve above its rises, with what equation 8 looks at marked on both."""
    outcomes, rises, limits = run.outcomes, run.curve.diff().dropna(), CascadeDefinition()
    dotted = {"color": GREY, "dash": "dot"}
    curve = plots.paths({"Adoption": run.curve})
    if pd.notna(outcomes["t50"]):
        climb = {"text": "Quick?", "textposition": "top center"}
        curve.add_vrect(outcomes["t10"], outcomes["t50"], fillcolor=translucent(ORANGE), line_width=0, label=climb)
    curve.add_hline(limits.cutoff, line=dotted, label={"text": "High?", "textposition": "end"})
    colours = [ORANGE if period == rises.idxmax() else BLUE for period in rises.index]
    steps = plots.blank(280).add_bar(x=rises.index, y=rises, name="Adoption", marker_color=colours)
    steps.add_hline(limits.slope, line=dotted, label={"text": "Steep?", "textposition": "start"})
    steps.update_xaxes(title_text="Period").update_yaxes(title_text="Rise, as a share of all firms", tickformat=".1%")
    parts = {"Adoption so far": curve, "Its rise in each period": steps}
    return plots.panels(parts).update_xaxes(range=(0, len(rises) + 0.5))


def plane_map(cells: pd.DataFrame, x: str, y: str) -> go.Figure:
    return heatmap(cells.sort_values([x, y]), x, y)


def significant(value: float, digits: int = 3) -> str:
    """For numbers of any size: 1,230 and 0.00123, but 1.2 × 10⁻¹⁰."""
    if pd.isna(value):
        return MISSING
    if np.isinf(value):
        return "∞"
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{float(f'{value:.{digits}g}'):,g}".replace("-", "−")
    mantissa, power = f"{value:.1e}".split("e")
    raised = str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{raised}".replace("-", "−")


def as_printed(printed: str) -> str:
    return significant(float(printed)) if "e" in printed else printed.replace("-", "−")


def at_least_one(table: pd.DataFrame) -> pd.DataFrame:
    """The plain rule sets no minimum, but no share above zero is met without an exemplar."""
    return table.replace({PLACES["min_digital"]: {"0": "1"}})


def against_the_paper(card: pd.DataFrame, both: bool = False, reading: str = "published") -> go.Figure:
    """Every number that lies between 0 and 1, ours against theirs.

    With `both`, the described reading gets a panel beside that of `reading`, which the card was made with.
    """
    panels = {reading: card, "described": as_described(card)} if both else {"": card}
    figure = blank(560 if len(panels) == 1 else 420)
    figure.set_subplots(1, len(panels), shared_yaxes=True, horizontal_spacing=0.04)
    for column, (title, scored) in enumerate(panels.items(), 1):
        for rank, (verdict, (colour, symbol)) in enumerate(MARKS.items()):
            rows = scored[(scored["verdict"] == verdict) & scored["measure"].isin(SHARES)].dropna(subset="ours")
            if rows.empty:
                continue
            figure.add_scatter(
                x=rows["published"],
                y=rows["ours"],
                name=verdict.capitalize(),
                legendgroup=verdict,
                legendrank=rank,
                showlegend=all(trace.legendgroup != verdict for trace in figure.data),
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 7, "opacity": 0.8},
                error_y={
                    "array": rows["ci_high"] - rows["ours"],
                    "arrayminus": rows["ours"] - rows["ci_low"],
                    "color": translucent(colour, 0.5),
                    "thickness": 1,
                    "width": 0,
                },
                hovertext=[
                    f"{row.item}<br>{html.escape(row.quantity)}<br>Paper {row.printed}, ours {row.ours:.3f}"
                    for row in rows.itertuples()
                ],
                hoverinfo="text",
                row=1,
                col=column,
            )
        panel = {"row": 1, "col": column}
        figure.add_shape(type="line", x0=0, y0=0, x1=1, y1=1, line={"color": GREY, "width": 1, "dash": "dot"}, **panel)
        if title:
            place = {"x": 0.5, "y": 1.04, "yanchor": "bottom", "showarrow": False}
            figure.add_annotation(text=f"{title.capitalize()} reading", **place, **panel)
    figure.update_xaxes(title_text="The paper's value", range=(-0.04, 1.04), dtick=0.5 if both else 0.2)
    return figure.update_yaxes(range=(-0.04, 1.04)).update_layout(yaxis_title_text="Ours", margin_t=60 if both else 35)


def listing(card: pd.DataFrame, both: bool = False) -> pd.DataFrame:
    """With `both`, the described reading's value and verdict follow."""
    columns = {
        "Where": card["item"],
        "Quantity": card["quantity"],
        "Paper": card["printed"].map(as_printed),
        "Ours": _values(card),
        "Verdict": card["verdict"],
    }
    if both:
        described = as_described(card)
        columns |= {"Described reading": _values(described), "Its verdict": described["verdict"]}
    return pd.DataFrame(columns)


def _values(card: pd.DataFrame) -> list[str]:
    return [
        MISSING
        if pd.isna(row.ours)
        else with_interval(row.ours, row.ci_low, row.ci_high, 3)
        if row.measure in SHARES
        else f"{significant(row.ours)} [{significant(row.ci_low)},\N{NO-BREAK SPACE}{significant(row.ci_high)}]"
        for row in card.itertuples()
    ]


def side_by_side(
    results: Results, rows: Mapping[str, str], measures: Sequence[str] = ("cascade_prob",)
) -> pd.DataFrame:
    """A row a cell, named by the columns in `rows`. The paper's value follows each measure that it prints."""
    summary = results.summary
    columns = [summary[name].map(text_of, na_action="ignore").rename(heading) for name, heading in rows.items()]
    for measure in measures:
        columns.append(ours(summary, measure).rename(title_of(measure)))
        if (theirs := as_published(summary, measure)).any():
            columns.append(theirs.rename("Paper"))
    return pd.concat(columns, axis=1)


def crossed(results: Results, rows: Mapping[str, str], across: str, heading: str = "{}") -> pd.DataFrame:
    """The chance of a cascade with one field across the page, each column followed by the paper's if it has any."""
    summary = results.summary.assign(ours=ours(results.summary), theirs=as_published(results.summary))
    index = summary[list(rows)].drop_duplicates().reset_index(drop=True)
    columns = [index[name].map(text_of, na_action="ignore").rename(title) for name, title in rows.items()]
    for value, part in summary.groupby(across, sort=False):
        cells = index.merge(part.drop_duplicates([*rows, "ours"]), how="left", validate="one_to_one")
        columns.append(cells["ours"].rename(heading.format(text_of(value))))
        if part["theirs"].any():
            columns.append(cells["theirs"].rename("Paper"))
    return pd.concat(columns, axis=1)


def only_printed(results: Results, measure: str = "cascade_prob") -> Results:
    """The cells for which the paper prints a measure."""
    cells = beside(results.summary, measure)
    return results.where(scenario=list(cells["scenario"][cells["paper"].notna()]))


def ours(summary: pd.DataFrame, measure: str = "cascade_prob") -> pd.Series:
    if measure == "cascade_prob":
        return summary.apply(with_interval, axis=1)
    text = f"{{:.{DIGITS[measure]}f}}" if measure in DIGITS else "{:.4g}"
    return summary[measure].map(lambda value: MISSING if pd.isna(value) else text.format(value))


def as_published(summary: pd.DataFrame, measure: str = "cascade_prob") -> pd.Series:
    rows = beside(summary, measure)
    intervals = [
        "" if pd.isna(low) else f" [{low:.2f},\N{NO-BREAK SPACE}{high:.2f}]"
        for low, high in zip(rows["paper_low"], rows["paper_high"], strict=True)
    ]
    return rows["printed"] + intervals


def main_effect() -> pd.Series:
    """The full run's chance of a cascade without misfits, and with 5%."""
    return recorded("cells/C").set_index("label")["cascade_prob"][["Homogeneous", "Mixture, 5% misfits"]]
