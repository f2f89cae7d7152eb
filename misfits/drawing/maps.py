"""Networks as pictures."""

import html
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from ..model.state import Network
from .style import BLUE, GREY, ORANGE, blank, translucent

MOST_DRAWN = 1000
LOOKS = {"Seeds": ("star", BLUE, 18), "Misfits": ("diamond", ORANGE, 10)}


def ties_drawn(graph: nx.Graph, places: Mapping[Any, Sequence[float]], opacity: float = 0.25) -> go.Figure:
    """A figure that holds only the ties, as one line with gaps."""
    gap = (np.nan, np.nan)
    x, y = np.reshape([(places[one], places[other], gap) for one, other in graph.edges()], (-1, 2)).round(3).T
    line = {"color": translucent(GREY, opacity), "width": 1}
    figure = blank(600).add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)
    return figure.update_layout(xaxis_visible=False, yaxis_visible=False)


def marked_map(
    network: Network, names: Sequence[Hashable], seeds: list[int], misfits: list[int], sizes: np.ndarray | None = None
) -> go.Figure:
    """The marked firms among those that have ties. Of too many, those marked and those with the most ties are drawn."""
    by_ties = np.argsort(-network.degrees, kind="stable")[: np.count_nonzero(network.degrees)]
    drawn = list(dict.fromkeys([*seeds, *misfits, *by_ties.tolist()]))[:MOST_DRAWN]
    graph = nx.empty_graph(sorted(drawn))
    for firm in drawn:
        others = network.neighbours[network.starts[firm] : network.starts[firm + 1]].tolist()
        graph.add_edges_from((firm, other) for other in others if other in graph)
    points = np.array(list(nx.spring_layout(graph, seed=1).values()))
    # Firms that no path joins to the rest drift far out, and would leave no room for them.
    points -= np.median(points, axis=0)
    far = np.hypot(*points.T) + 1e-9
    places = dict(zip(graph, points * np.minimum(1, 1.4 * np.quantile(far, 0.85) / far)[:, None], strict=True))
    figure = ties_drawn(graph, places, min(0.25, 600 / (1 + len(graph.edges))))
    scale = np.ones(network.firms) if sizes is None else (sizes / np.median(sizes)).clip(0.1, 40) ** 0.25
    groups = {"Other firms": set(drawn) - {*seeds, *misfits}, "Misfits": misfits, "Seeds": seeds}
    for name, group in groups.items():
        if firms := sorted(places.keys() & group):
            symbol, colour, size = LOOKS.get(name, ("circle", GREY, 6))
            marker = {"symbol": symbol, "color": colour, "size": (size * scale[firms]).round(1), "opacity": 0.9}
            hover = [html.escape(str(names[firm]), quote=False) for firm in firms]  # plotly reads tags in it
            x, y = np.round([places[firm] for firm in firms], 3).T
            figure.add_scatter(x=x, y=y, name=name, mode="markers", marker=marker, hovertext=hover, hoverinfo="text")
    meta = f"{len(drawn)} firms; seeds: {', '.join(str(names[firm]) for firm in seeds[:10])}; {len(misfits)} misfits"
    return figure.update_layout(height=520, legend_itemsizing="constant", meta=meta)
