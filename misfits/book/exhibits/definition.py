"""The figures and tables of `definition.ipynb`."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, panels
from ...drawing.style import RED
from ...model.outcomes import CascadeDefinition
from ...paper.analyses import DEFINITIONS, reclassified
from ...results import Results
from ..rows import named
from ..wording import share_of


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
