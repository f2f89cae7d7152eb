"""The figures and tables of `neighbourhoods.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines, panels, paths
from ...drawing.style import BLUE, GREY, ORANGE, blank, text_of
from ...paper import analyses
from ...paper.published import beside
from ...results import Results
from ..rows import first_curves, nearest, placed
from ..wording import several, share_of, with_interval
from .shared import PLACES, at_least_one, chances, only_printed, side_by_side

__all__ = ["analyses", "chances"]

DUNBAR_NUMBER = 150


def figure_11(seen: Results) -> go.Figure:
    """Experiment L-exemplars."""
    parts = {}
    for cell in analyses.exemplars(seen).itertuples():
        tally = seen.where(scenario=cell.scenario).exemplars
        assert tally is not None
        shares = tally.groupby("better_digital")["adoptions"].sum() / cell.adoptions
        bars = blank(260).add_bar(x=shares.index, y=shares, name="Share of adoptions", marker_color=BLUE)
        if len(shares):
            bars.add_vline(cell.exemplars_median, line={"color": ORANGE, "dash": "dash"})
        bars.update_xaxes(title_text="Exemplars seen").update_yaxes(title_text="Share of adoptions", tickformat="~%")
        parts[f"{cell.degree} neighbours, {several(cell.seeds, 'seed')}"] = bars
    return panels(parts)


def figure_12(ignition: Results) -> go.Figure:
    """Experiment L-ignition."""
    cells = beside(ignition.summary)
    cells = cells.assign(place=[f"Seeds {placed(row)}" for row in cells.to_dict("records")])
    parts = {
        f"{degree} neighbours,<br>{several(least, 'exemplar')}": lines(rows, "seed_share", "place", log=True)
        for (least, degree), rows in cells.groupby([cells["min_digital"].clip(lower=1), "degree"])
    }
    shares = sorted(set(cells["seed_share"]))[::2]
    figure = panels(parts, columns=min(cells["degree"].nunique(), 2))
    figure.update_layout(margin_t=figure.layout.margin.t + 55, height=figure.layout.height + 55)
    return figure.update_xaxes(tickvals=shares, ticktext=list(map(share_of, shares)))


def figure_13(scale: Results) -> go.Figure:
    """Experiment L-scale."""
    cells = scale.summary
    adoption = lines(cells.drop(columns=["ci_low", "ci_high"]), "degree", value="final_adoption_median", log=True)
    parts = {"(a) How often it cascades": lines(beside(cells), "degree", log=True), "(b) How far it gets": adoption}
    for part in parts.values():
        part.add_vline(DUNBAR_NUMBER, line={"color": GREY, "dash": "dot"})
    return panels(parts)


def table_k1(ignition: Results) -> pd.DataFrame:
    """The paper's four cells, by its own choice of seed share and placement."""
    printed = only_printed(ignition, "t50_median")
    table = side_by_side(printed, PLACES | {"seed_share": "Share"}, ["cascade_prob", "t50_median"])
    return at_least_one(table.assign(Share=printed.summary["seed_share"].map(share_of)))


def minimum_seeds(ignition: Results) -> pd.DataFrame:
    cells = analyses.minimum_seeds(ignition)
    unedited = ignition.scenarios["experiment"].notna().all()
    theirs = beside(cells.assign(experiment="L-ignition" if unedited else None), "minimum_seed")["paper"]
    table = pd.DataFrame(
        {
            **{title: cells[name].map(text_of) for name, title in PLACES.items()},
            "Least share": cells["seed_share"].map(share_of, na_action="ignore"),
            "Paper": theirs.map(share_of, na_action="ignore"),
            "Chance of a cascade": cells.apply(with_interval, axis=1),
        }
    )
    return at_least_one(table)


def exemplars(seen: Results) -> pd.DataFrame:
    cells = analyses.exemplars(seen)
    columns = [cells["degree"].rename("Neighbours"), cells["adoptions"].rename("Adoptions")]
    for measure, title, form in (
        ("exemplars_median", "Median exemplars", "{:g}"),
        ("exposure_median", "Median exposure", "{:.2f}"),
    ):
        columns += [
            cells[measure].map(form.format, na_action="ignore").rename(title),
            beside(cells, measure)["printed"].rename("Paper"),
        ]
    return pd.concat([*columns, cells["single_exemplar"].rename("Share with just one")], axis=1)


def commonest(seen: Results) -> set[int]:
    """The numbers of exemplars that are the commonest in some cell."""
    assert seen.exemplars is not None
    tallies = seen.exemplars.pivot_table("adoptions", "better_digital", "scenario", aggfunc="sum")
    return set(tallies.idxmax())


def table_k2(scale: Results) -> pd.DataFrame:
    rows = {"degree": "Neighbours", "threshold_mean": "Mean threshold"}
    return side_by_side(scale, rows, ["cascade_prob", "final_adoption_median"])


def three_runs(scale: Results) -> go.Figure:
    rows = (nearest(scale.scenarios, degree=degree) for degree in (15, 50, DUNBAR_NUMBER))
    return paths(first_curves(scale, {row["scenario"]: f"{row['degree']} neighbours" for row in rows if row}))
