"""The paper's figures, by its numbers. Each takes results, fresh or from `Results.load`, and runs no simulation."""

import numpy as np
import plotly.graph_objects as go

from ..paper.published import beside
from ..paper.tipping import tipping_point
from ..results import Results
from .plots import dots, heatmap, lines, panels, ribbons
from .style import BLUE, translucent


def figure_1(a: Results) -> go.Figure:
    """Experiment A."""
    low, high = (a.runs.groupby("scenario")["final_adoption"].quantile(level).to_numpy() for level in (0.025, 0.975))
    adoption = beside(a.summary, "final_adoption_median").assign(ci_low=low, ci_high=high)
    return panels(
        {
            "(a) How far adoption gets": dots(adoption, "label", value="final_adoption_median"),
            "(b) How often it is a cascade": dots(beside(a.summary), "label"),
        }
    )


def figure_2(b: Results) -> go.Figure:
    """Experiment B."""
    cells, tipping = beside(b.summary), tipping_point(b)
    small_world = lines(cells[cells["network"] == "small_world"], "rewiring", "network", log=True)
    if not np.isnan([tipping.value, tipping.low, tipping.high]).any():
        small_world.add_vrect(tipping.low, tipping.high, fillcolor=translucent(BLUE), line_width=0)
        small_world.add_vline(tipping.value, line={"color": BLUE, "dash": "dash", "width": 1})
    scale_free = lines(cells[cells["network"] == "scale_free"].assign(links=cells["degree"] // 2), "links", "network")
    pooled = lines(b.summary, "path_length", "network", log=True, joined=False)
    scale_free.data[0].update(marker=pooled.data[1].marker, line_color=pooled.data[1].marker.color)
    scale_free.update_xaxes(title_text="Ties m that each new firm makes")
    return panels({"(a) Small worlds": small_world, "(b) Scale-free networks": scale_free, "(c) All families": pooled})


def figure_3(c: Results) -> go.Figure:
    """Experiment C."""
    return dots(beside(c.summary), "label")


def figure_4(c: Results) -> go.Figure:
    """Experiment C."""
    labels = ("Homogeneous", "Lower mean", "Higher variance", "Mixture, 5% misfits")
    return panels({label: ribbons({"Median": c.where(label=label).curves}) for label in labels}, columns=2)


def figure_5(c_map: Results) -> go.Figure:
    """Experiment C-map."""
    return heatmap(c_map.summary, "rewiring", "misfit_share")


def figure_6(d: Results) -> go.Figure:
    """Experiment D."""
    return dots(beside(d.summary), "seed_placement", "part")
