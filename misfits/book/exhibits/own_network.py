"""The figures and tables of `own-network.ipynb`."""

import html
from collections.abc import Collection, Hashable

import networkx as nx
import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines, panels
from ...drawing.style import COLOURS, FAINT, GREY, blank
from ...paper.communities import bridge_lead
from ...results import Results


def community_map(
    graph: nx.Graph, communities: pd.Series, ringed: Collection[Hashable], boxed: Collection[Hashable] = ()
) -> go.Figure:
    """The largest connected part of a network, coloured by community, with a ring or a square around some firms."""
    part = graph.subgraph(max(nx.connected_components(graph), key=len))
    ordered = nx.Graph()
    ordered.add_nodes_from(firm for firm in graph if firm in part)
    ordered.add_edges_from(part.edges)
    places = pd.DataFrame(nx.spring_layout(ordered, iterations=80, seed=1), ["x", "y"]).T.round(3)
    firsts, seconds = zip(*ordered.edges, strict=True)
    ends = {
        axis: np.column_stack([at[list(firsts)], at[list(seconds)], np.full(len(firsts), np.nan)]).ravel()
        for axis, at in places.items()
    }
    figure = blank(560)
    figure.add_scatter(mode="lines", line={"color": FAINT, "width": 1}, hoverinfo="skip", showlegend=False, **ends)
    for (name, firms), colour in zip(places.groupby(communities), COLOURS, strict=False):
        names = [html.escape(str(firm), quote=False) for firm in firms.index]
        marker = {"color": colour, "size": 7}
        figure.add_scatter(name=name, mode="markers", marker=marker, hovertext=names, hoverinfo="text", **firms)
    for symbol, size, chosen in (("circle-open", 24, ringed), ("square-open", 13, boxed)):
        marker = {"symbol": symbol, "size": size, "color": GREY, "line_width": 2.5}
        marked = places[places.index.isin(list(chosen))]
        figure.add_scatter(mode="markers", marker=marker, hoverinfo="skip", showlegend=False, **marked)
    meta = f"{len(places)} firms; ringed: {', '.join(map(str, ringed))}"
    return figure.update_layout(xaxis_visible=False, yaxis_visible=False, margin_t=70, meta=meta)


def bridges_against_others(results: Results) -> go.Figure:
    """Cascade probability under each placement of misfits, and the bridges' lead, as communities dissolve."""
    summary = results.summary.assign(ci_low=lambda t: t["network_ci_low"], ci_high=lambda t: t["network_ci_high"])
    chances, leads = (
        by_between_share(summary, "misfit_placement"),
        by_between_share(bridge_lead(results), "over", "lead"),
    )
    for trace in leads.data:
        [twin] = chances.select_traces({"name": trace.name})
        trace.update(marker=twin.marker, line=twin.line)
    leads.add_hline(0, line={"color": GREY, "width": 1}).update_yaxes(title_text="Difference in chance", range=None)
    return panels({"(a) Where the misfits are": chances, "(b) Bridges' lead over each": leads})


def by_between_share(table: pd.DataFrame, group: str, value: str = "cascade_prob") -> go.Figure:
    figure = lines(table, "between_share", group, value, log=True)
    return figure.update_xaxes(title_text="Share of ties between communities")
