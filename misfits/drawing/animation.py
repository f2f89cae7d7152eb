"""Runs drawn on their networks."""

import html
from typing import Any

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from ..engine.tracing import Trace
from .maps import ties_drawn
from .style import BLUE, FAINT, GREY, ORANGE

PERIOD_MS = 160
MOST_FIRMS, MOST_TIES, MOST_FOR_BEST_LAYOUT = 5000, 100_000, 500
TRADITIONAL = "#B8B8B8"
CONTROL: dict[str, Any] = {"bgcolor": FAINT, "bordercolor": GREY}


def animation(run: Trace, period: int = 0) -> go.Figure:
    """A run on its network, shown at `period`, with a slider over time and buttons that play it."""
    network = run.labelled.network
    if network.firms > MOST_FIRMS or len(network.neighbours) > 2 * MOST_TIES:
        raise ValueError(
            f"An animation shows at most {MOST_FIRMS:,} firms and {MOST_TIES:,} ties; got {network.firms:,} and "
            f"{len(network.neighbours) // 2:,}. The trace's curve has adoption by period."
        )
    graph = nx.convert_node_labels_to_integers(run.graph)
    places = _layout(graph)
    figure, (x, y) = ties_drawn(graph, places, 0.45), np.array(list(places.values())).round(3).T
    names = [f"Firm {html.escape(str(label))}" for label in run.labelled.labels]
    if np.ptp(run.size):
        names = [f"{name}, size {size:.3g}" for name, size in zip(names, np.ravel(run.size), strict=True)]
    figure.add_scatter(
        x=x, y=y, mode="markers", marker=_markers(run, period), hovertext=names, hoverinfo="text", showlegend=False
    )
    for name, symbol, colour in (
        ("Traditional", "circle", TRADITIONAL),
        ("Digital", "circle", BLUE),
        ("Seed", "star", BLUE),
        ("Misfit", "diamond", TRADITIONAL),
    ):
        outline = {"color": ORANGE, "width": 2 * (symbol != "circle")}
        marker = {"symbol": symbol, "color": colour, "size": 11, "line": outline}
        figure.add_scatter(x=[None], y=[None], mode="markers", name=name, marker=marker)

    periods = range(len(run.digital))
    figure.frames = [go.Frame(name=str(t), traces=[1], data=[go.Scatter(marker=_markers(run, t))]) for t in periods]
    at_once = {"mode": "immediate", "frame": {"duration": 0}, "transition": {"duration": 0}}
    steps = [{"method": "animate", "label": str(t), "args": [[str(t)], at_once]} for t in periods]
    play = {"fromcurrent": True, "frame": {"duration": PERIOD_MS}, "transition": {"duration": 0}}
    buttons = [
        {"label": "Play", "method": "animate", "args": [None, play]},
        {"label": "Pause", "method": "animate", "args": [[None], at_once]},
    ]
    slider = {"steps": steps, "active": period, "currentvalue": {"prefix": "Period ", "xanchor": "right"}, "y": 0}
    menu = {"type": "buttons", "buttons": buttons, "direction": "left", "showactive": False, "x": 0, "y": 0}
    return figure.update_layout(
        sliders=[slider | CONTROL | {"pad": {"t": 15}, "minorticklen": 0, "tickcolor": GREY}],
        updatemenus=[menu | CONTROL | {"xanchor": "left", "yanchor": "top"}],
        legend={"itemclick": False, "itemdoubleclick": False},
        meta=f"{len(x)} firms; digital by period: {' '.join(map(str, run.digital.sum(axis=1)))}",
    )


def _layout(graph: nx.Graph) -> dict[int, Any]:
    """Kamada and Kawai's is the clearest, but it is slow, and has no place for firms that no path joins."""
    if len(graph) <= MOST_FOR_BEST_LAYOUT and nx.is_connected(graph):
        return nx.kamada_kawai_layout(graph)
    return nx.spring_layout(graph, seed=1)


def _widths(run: Trace) -> np.ndarray | int:
    """Larger firms get wider marks. Sizes span orders of magnitude, so width follows their logarithm."""
    logs = np.log(run.size)
    return (0.6 + 1.4 * (logs - logs.min()) / np.ptp(logs)).round(2) if np.ptp(logs) else 1


def _markers(run: Trace, period: int) -> dict[str, Any]:
    """A seed that has exited is a seed no more."""
    is_seed, is_misfit = run.digital[0] & (run.age[period] >= period), run.misfit[period]
    kind = np.select([is_seed & is_misfit, is_seed, is_misfit], [3, 2, 1], 0)
    return {
        "color": run.digital[period].astype(np.int8),
        "colorscale": [[0, TRADITIONAL], [1, BLUE]],
        "cmin": 0,
        "cmax": 1,
        "opacity": 1,
        "symbol": np.array([0, 2, 17, 22])[kind].tolist(),  # circle, diamond, star, star-diamond
        "size": (np.array([8, 11, 17, 17])[kind] * _widths(run)).tolist(),
        "line": {"color": ORANGE, "width": (2 * (kind > 0)).tolist()},
    }
