"""The figures and tables of `stricter-rules.ipynb`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels
from ...drawing.style import text_of
from ...paper.published import beside
from ...results import Results
from ..rows import named
from ..wording import share_of
from .shared import crossed


def figure_7(g: Results) -> go.Figure:
    """Experiment G."""
    return dots(beside(named(g).summary), "name", "part")


def figure_8(i: Results) -> go.Figure:
    """Experiment I."""
    cells = beside(_pairs(i).summary)
    entrants = [f"{share_of(share)} of entrants digital" for share in cells["entrant_digital_prob"]]
    parts = cells.assign(entrants=entrants).groupby("part", sort=False, dropna=False)
    return panels({text_of(part): dots(rows, "name", "entrants") for part, rows in parts})


def table_7(g: Results) -> pd.DataFrame:
    return crossed(named(g), {"name": "Rule"}, "part")


def cascading(g: Results) -> set[str]:
    """The rules under which any run cascades."""
    return set(named(g).summary.query("cascades > 0")["name"])


def table_8(i: Results) -> pd.DataFrame:
    return crossed(_pairs(i), {"part": "Comparison", "name": "Setting"}, "entrant_digital_prob", "Digital entrants: {}")


def largest_gap(i: Results) -> float:
    return _pairs(i).summary.groupby(["part", "name"], dropna=False)["cascade_prob"].agg(np.ptp).max()


def _pairs(i: Results) -> Results:
    return named(i, across=["entrant_digital_prob"])
