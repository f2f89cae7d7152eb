"""The figures and tables of `reach.ipynb`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines, panels
from ...drawing.style import BLUE, translucent
from ...paper.other_networks import on_networks, regular, with_shortcuts
from ...paper.published import beside
from ...paper.study import Study
from ...paper.tipping import Estimate, crossing, tipping_point
from ...results import Results
from ...results.rows import scenario_of
from ..rows import Row, differing_in, ends, nearest
from .shared import side_by_side


def rings(b: Results) -> Results:
    worlds = b.where(network="small_world")
    differing_in(worlds.scenarios, "rewiring")
    return worlds


def tipping(b: Results) -> Estimate:
    """It is read off a logarithmic scale, which has no place for a ring without rewiring."""
    cells = rings(b).scenarios
    return tipping_point(b.where(scenario=list(cells["scenario"][cells["rewiring"] > 0])))


def figure_2(b: Results) -> go.Figure:
    """Experiment B."""
    cells = beside(b.summary)
    pooled = lines(b.summary, "path_length", "network", log=True, joined=False)
    worlds, hubs = (cells[cells["network"] == family] for family in ("small_world", "scale_free"))
    parts = {}
    if len(worlds):
        parts["(a) Small worlds"] = curve = lines(worlds, "rewiring", "network", log=worlds["rewiring"].min() > 0)
    if len(worlds) > 1:
        point = tipping(b)
        if not np.isnan([point.low, point.high]).any():
            curve.add_vrect(point.low, point.high, fillcolor=translucent(BLUE), line_width=0)
        if not np.isnan(point.value):
            curve.add_vline(point.value, line={"color": BLUE, "dash": "dash", "width": 1})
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
    worlds = rings(b).summary
    few = nearest(worlds.drop(worlds["rewiring"].idxmax()), rewiring=0.1)
    assert few is not None
    return few, ends(worlds, "rewiring")[1]


def small_worlds(b: Results) -> pd.DataFrame:
    measures = ["cascade_prob", "path_length", "clustering"]
    return side_by_side(rings(b), {"rewiring": "Rewiring β"}, measures)


def tipping_with_shortcuts(study: Study, b: Results) -> float:
    """β* if the small worlds' distant ties are added to the ring."""
    world, rewirings = scenario_of(few_and_most(b)[0]), [0.1, 0.2, 0.4]
    cells = [on_networks(study, with_shortcuts, world.replace(rewiring=beta), 200).cell() for beta in rewirings]
    return crossing(np.array(rewirings), np.array([cell["cascade_prob"] for cell in cells]))


def alike(b: Results) -> Results:
    """Each family with the number of ties that most families have, and of the small worlds the most rewired."""
    cells = b.where(degree=b.scenarios.drop_duplicates(["network", "degree"])["degree"].mode()[0]).scenarios
    return b.where(scenario=list(cells.sort_values("rewiring").drop_duplicates("network", keep="last")["scenario"]))


def equal_ties(b: Results) -> pd.DataFrame:
    measures = ["cascade_prob", "path_length", "degree_variance"]
    return side_by_side(alike(b), {"network": "Network", "degree": "Neighbours"}, measures)


def even_and_uneven(study: Study, b: Results) -> tuple[Row, Row]:
    """The random network with equal numbers of ties, and as it is. The gap is small, so both get more runs."""
    random = scenario_of(alike(b).cell(network="random"))
    return on_networks(study, regular, random, 600).cell(), study.simulate(random, 600).cell()
