"""The figures and tables of `stricter-rules.ipynb`."""

import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels
from ...drawing.style import text_of
from ...paper.published import beside
from ...results import Results
from ..rows import named
from ..wording import share_of


def figure_7(g: Results) -> go.Figure:
    """Experiment G."""
    return dots(beside(named(g).summary), "name", "part")


def figure_8(i: Results) -> go.Figure:
    """Experiment I."""
    cells = beside(named(i, across=["entrant_digital_prob"]).summary)
    entrants = [f"{share_of(share)} of entrants digital" for share in cells["entrant_digital_prob"]]
    parts = cells.assign(entrants=entrants).groupby("part", sort=False, dropna=False)
    return panels({text_of(part): dots(rows, "name", "entrants") for part, rows in parts})
