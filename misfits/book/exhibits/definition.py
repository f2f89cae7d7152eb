"""The figures and tables of `definition.ipynb`."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, panels
from ...drawing.style import RED
from ...model.outcomes import CascadeDefinition
from ...output.files import write_table
from ...paper.analyses import DEFINITIONS, RECLASSIFIED, orderings, reclassified
from ...paper.study import Study
from ...paper.tipping import crossing
from ...results import Results
from ..rows import against, named
from ..wording import share_of
from .shared import anatomy, first_cascade, in_percent

__all__ = ["anatomy", "first_cascade", "in_percent", "reclassified"]


def figure_9(a: Results, e: Results, definitions: Mapping[str, Sequence[float]] = DEFINITIONS) -> go.Figure:
    """Experiment A, and the baseline from experiment E or alone, under every definition of a cascade."""
    rules = named(a).scenarios[::-1]
    cells = {f"{row.name}, favourable": a.where(scenario=row.scenario) for row in rules.itertuples()}
    cells["The baseline"] = e.where(scenario=e.scenarios["scenario"].iloc[0])
    usual, parts = CascadeDefinition(), {}
    for name, cell in cells.items():
        grid = reclassified(cell, definitions)
        limits = [f"{share_of(cutoff)}, {window:g}" for cutoff, window in grid[["cutoff", "window"]].to_numpy()]
        grid = grid.assign(limits=limits, slope=grid["slope"].map(share_of))
        parts[name] = part = heatmap(grid, "slope", "limits").update_layout(height=110 + 26 * len(set(limits)))
        across, up = list(part.data[0].x), list(part.data[0].y)
        x, y = share_of(usual.slope), f"{share_of(usual.cutoff)}, {usual.window:g}"
        if x in across and y in up:
            column, row = across.index(x), up.index(y)
            part.add_shape(
                x0=column - 0.5, x1=column + 0.5, y0=row - 0.5, y1=row + 0.5, line={"color": RED, "width": 3}
            )
    return panels(parts).update_yaxes(title_text="Finish, window")


def tipping_by_window(b: Results) -> pd.DataFrame:
    """β* for each window, with the demand for a steep period and without it."""
    usual = CascadeDefinition()
    grid = reclassified(b.where(network="small_world"), {"window": (35, 45, 60, 90), "slope": (usual.slope, 0)})
    curves = grid.pivot(index=["window", "slope"], columns="rewiring", values="cascade_prob")
    points = curves.apply(lambda curve: crossing(curve.index.to_numpy(), curve.to_numpy()), axis=1).unstack()
    return (
        points[[usual.slope, 0]]
        .set_axis(["Steep period needed", "Not needed"], axis=1)
        .rename(int)
        .rename_axis("Window")
    )


def hazard_as_described(study: Study, definitions: Mapping[str, Sequence[float]]) -> float:
    """How often the hazard rule cascades under the text's rules, by the definition that is kindest to it."""
    return reclassified(study.run_cells("A", "described", [{"rule": "hazard"}]), definitions)["cascade_prob"].max()


def reversals(study: Study, definitions: Mapping[str, Sequence[float]]) -> tuple[int, pd.DataFrame]:
    """How many pairs of settings equation 8 orders, and those that another definition reverses."""
    usual = {name: [value] for name, value in CascadeDefinition()}
    grid = pd.concat(reclassified(study.run(name), each) for name in RECLASSIFIED for each in (definitions, usual))
    grid = grid.drop_duplicates(["experiment", "scenario", *usual])
    if definitions == {name: list(values) for name, values in DEFINITIONS.items()}:
        write_table(study.folder_of("H") / "summary.csv", grid)
    pairs = orderings(grid, against)
    flipped = pairs[pairs["reversed"].astype(bool)].drop(columns="reversed")
    return len(pairs), flipped.set_axis(["Experiment", "Wins by the paper's definition", "Wins by another"], axis=1)


def least_lead(study: Study, definitions: Mapping[str, Sequence[float]]) -> float:
    """The least that the winner of one of the paper's four main contrasts leads by, under any definition."""
    a, b, c, d = map(study.run, "ABCD")
    contrasts = [
        (a.where(label="Success"), a.where(label="Hazard")),
        (b.where(rewiring=1.0), b.where(rewiring=0.1)),
        (c.where(label="Mixture, 5% misfits"), c.where(label="Homogeneous")),
        (d.where(part="Small world", seed_placement="hub"), d.where(part="Small world", seed_placement="random")),
    ]
    judged = [[reclassified(cell, definitions)["cascade_prob"] for cell in pair] for pair in contrasts]
    return min((better - worse).min() for better, worse in judged)
