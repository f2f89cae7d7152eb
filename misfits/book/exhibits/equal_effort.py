"""The figures and tables of `equal-effort.ipynb`."""

import plotly.graph_objects as go

from ...drawing.plot_kinds import dots
from ...paper.published import beside
from ...results import Results


def figure_d1(effort: Results) -> go.Figure:
    """Experiment C-effort."""
    return dots(beside(effort.summary), "part", "label")
