"""The figures and tables of `placement.ipynb`."""

from dataclasses import replace

import plotly.graph_objects as go

from ...drawing.plot_kinds import dots
from ...drawing.style import text_of
from ...paper.published import beside
from ...results import Results
from ..rows import placed
from ..wording import several


def figure_6(d: Results) -> go.Figure:
    """Experiment D."""
    return dots(beside(by_placement(d).summary), "place", "ground")


def by_placement(d: Results) -> Results:
    """Experiment D, with the seeds' `place` and the `ground` that they are placed on, in words."""
    rows = d.scenarios.to_dict("records")
    grounds = [f"{text_of(row['network']).capitalize()}, {several(row['seeds'], 'seed')}" for row in rows]
    return replace(d, scenarios=d.scenarios.assign(place=[placed(row).capitalize() for row in rows], ground=grounds))
