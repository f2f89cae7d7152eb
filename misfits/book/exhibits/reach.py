"""The figures and tables of `reach.ipynb`."""

import numpy as np
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines, panels
from ...drawing.style import BLUE, translucent
from ...paper.published import beside
from ...paper.tipping import tipping_point
from ...results import Results
from ..rows import Row, ends, nearest


def figure_2(b: Results) -> go.Figure:
    """Experiment B."""
    cells, tipping = beside(b.summary), tipping_point(b)
    pooled = lines(b.summary, "path_length", "network", log=True, joined=False)
    worlds, hubs = (cells[cells["network"] == family] for family in ("small_world", "scale_free"))
    parts = {}
    if len(worlds):
        parts["(a) Small worlds"] = curve = lines(worlds, "rewiring", "network", log=worlds["rewiring"].min() > 0)
        if not np.isnan([tipping.low, tipping.high]).any():
            curve.add_vrect(tipping.low, tipping.high, fillcolor=translucent(BLUE), line_width=0)
        if not np.isnan(tipping.value):
            curve.add_vline(tipping.value, line={"color": BLUE, "dash": "dash", "width": 1})
    if len(hubs):
        curve = lines(hubs.assign(links=hubs["degree"] // 2), "links", "network")
        parts["(b) Scale-free networks"] = curve.update_xaxes(title_text="Ties m that each new firm makes")
    for curve in parts.values():  # a family keeps its colour in every panel
        marker = next(pooled.select_traces({"name": curve.data[0].name})).marker
        curve.data[0].update(marker=marker, line_color=marker.color)
        curve.update_traces(marker_color=marker.color)
    return panels(parts | {"(c) All the networks": pooled})


def few_and_most(b: Results) -> tuple[Row, Row]:
    """The small world with about a tenth of its ties rewired, and the one with the most."""
    worlds = b.where(network="small_world").summary
    return nearest(worlds.drop(worlds["rewiring"].idxmax()), rewiring=0.1), ends(worlds, "rewiring")[1]
