"""An invented industry, for the sections that measure one."""

from typing import Any

import networkx as nx
import numpy as np

import misfits

ALL_PARTS: dict[str, Any] = {"directed": True, "weight": "weight", "size": "size", "threshold": "threshold"}


def invented(firms: int, degree: int) -> nx.DiGraph:
    """A small world with each tie both ways, so that firms watch as many others with direction as without.

    Each way has a lognormal weight, and each firm a lognormal size and a threshold around the default.
    """
    random, graph = np.random.default_rng(1), nx.DiGraph()
    scenario = misfits.Scenario(firms=firms, degree=degree, periods=1, seed_count=1)
    network = misfits.trace(scenario).labelled.network
    sizes, thresholds = random.lognormal(0, 0.1, firms).tolist(), random.uniform(0.6, 0.8, firms).tolist()
    graph.add_nodes_from((firm, {"size": sizes[firm], "threshold": thresholds[firm]}) for firm in range(firms))
    watchers, weights = np.repeat(np.arange(firms), network.degrees), random.lognormal(0, 1, len(network.neighbours))
    graph.add_weighted_edges_from(
        zip(map(int, watchers), map(int, network.neighbours), map(float, weights), strict=True)
    )
    return graph
