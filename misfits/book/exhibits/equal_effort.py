"""The figures and tables of `equal-effort.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots
from ...paper.published import beside
from ...results import Results
from .shared import chances, crossed

__all__ = ["chances"]


def figure_d1(effort: Results) -> go.Figure:
    """Experiment C-effort."""
    return dots(beside(effort.summary), "part", "label")


def table_d1(effort: Results) -> pd.DataFrame:
    return crossed(effort, {"part": "Budget"}, "label")
