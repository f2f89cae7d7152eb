"""The figures and tables of `stylized-facts.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import panels, ribbons
from ...paper.claims.takeoff import late_surge
from ...results import Results
from ..rows import named
from .shared import chances, each_cell, side_by_side

__all__ = ["chances", "late_surge"]


def over_time(facts: Results) -> go.Figure:
    return panels({row.name: ribbons({"Median": cell.curves}) for row, cell in each_cell(named(facts))}, columns=2)


def table_f1(facts: Results) -> pd.DataFrame:
    return side_by_side(named(facts), {"name": "Pattern"}, ["final_adoption_median", "cascade_prob"])
