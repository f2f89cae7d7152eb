"""The figures and tables of `thresholds.ipynb`."""

import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels, ribbons
from ...paper.published import beside
from ...results import Results
from ..rows import named, nearest
from .shared import plane_map


def figure_3(c: Results) -> go.Figure:
    """Experiment C."""
    return dots(beside(named(c).summary), "name")


def figure_4(c: Results) -> go.Figure:
    """Experiment C: each population without misfits, and the one that is nearest to 5% of them."""
    cells = named(c).scenarios
    mixed = nearest(cells[cells["misfits"] > 0], misfit_share=0.05)
    shown = cells[cells["misfits"] == 0].to_dict("records") + ([mixed] if mixed else [])
    parts = {row["name"]: ribbons({"Median": c.where(scenario=row["scenario"]).curves}) for row in shown}
    return panels(parts, columns=2)


def figure_5(c_map: Results) -> go.Figure:
    """Experiment C-map."""
    return plane_map(c_map.summary, "rewiring", "misfit_share")
