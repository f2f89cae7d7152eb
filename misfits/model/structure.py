"""Measures of a network: betweenness for placing bridges, and the statistics of section 3.7."""

import numpy as np

from .compiled import compiled, inlined
from .draws import shuffle
from .state import Network, degree_of, ties_of

EXACT_BETWEENNESS_FIRMS = 20_000
BETWEENNESS_SOURCES = 500
PATH_SOURCES = 100
STRUCTURE = ("mean_degree", "degree_variance", "clustering", "path_length", "giant_share")


def betweenness(network: Network) -> np.ndarray:
    """Shortest paths through each firm: exact up to EXACT_BETWEENNESS_FIRMS, above that from sampled sources."""
    sources = _sources(
        network.firms, network.firms if network.firms <= EXACT_BETWEENNESS_FIRMS else BETWEENNESS_SOURCES
    )
    scores = _brandes(network, sources) * (network.firms / len(sources) / 2)
    if not np.isfinite(scores).all():
        raise ValueError("The network has too many shortest paths to count, so bridges cannot be placed on it.")
    return scores


def measure_structure(network: Network) -> dict[str, float]:
    """Degree, transitivity, mean path length over connected pairs (from sampled sources) and the giant component."""
    from scipy import sparse  # a plain run need not wait for it

    degrees = network.degrees
    triples = int((degrees * (degrees - 1)).sum())
    total_length, pairs = _path_lengths(network, _sources(network.firms, PATH_SOURCES))
    matrix = sparse.csr_array(
        (np.ones(len(network.neighbours)), network.neighbours, network.starts), (len(degrees),) * 2
    )
    _, component = sparse.csgraph.connected_components(matrix, connection="strong")
    values = (
        degrees.mean(),
        degrees.var(),
        _closed_triples(network) / triples if triples else 0.0,
        total_length / pairs if pairs else np.nan,
        np.bincount(component).max() / len(degrees),
    )
    return dict(zip(STRUCTURE, map(float, values), strict=True))


@compiled
def _sources(firms: int, count: int) -> np.ndarray:
    """The same sample for every network of a size, so that a measure depends on the network alone."""
    sources = np.arange(firms).astype(np.uint32)
    shuffle(sources, min(count, firms), 0)
    return sources[:count]


@inlined
def _search(network: Network, source: int, distance: np.ndarray, order: np.ndarray) -> int:
    """Breadth-first search. `order`, which needs one spare place, gets the firms reached; returns how many."""
    distance[:] = -1
    distance[source], order[0] = 0, source
    visited, reached = 0, 1
    while visited < reached:
        firm = order[visited]
        further = distance[firm] + 1
        for tie in ties_of(network, firm):
            other = network.neighbours[tie]
            # Written without a branch, which the processor could not predict.
            is_new = distance[other] < 0
            order[reached] = other
            distance[other] += is_new * (further + 1)
            reached += is_new
        visited += 1
    return reached


@compiled
def _path_lengths(network: Network, sources: np.ndarray) -> tuple[int, int]:
    distance, order = np.empty(len(network.starts) - 1, np.int32), np.empty(len(network.starts), np.uint32)
    total = pairs = 0
    for source in sources:
        reached = _search(network, source, distance, order)
        pairs += reached - 1
        for place in range(reached):
            total += distance[order[place]]
    return total, pairs


@compiled
def _brandes(network: Network, sources: np.ndarray) -> np.ndarray:
    """Brandes (2001): count the shortest paths outward from each source, then share the credit inward."""
    firms = len(network.starts) - 1
    distance, order = np.empty(firms, np.int32), np.empty(firms + 1, np.uint32)
    scores, paths, credit = np.zeros(firms), np.zeros(firms), np.zeros(firms)
    for source in sources:
        reached = _search(network, source, distance, order)
        paths[source] = 1.0
        for place in range(1, reached):
            firm = order[place]
            paths[firm] = _sum_at(network, firm, paths, distance, distance[firm] - 1)
        for place in range(reached - 1, 0, -1):
            firm = order[place]
            onward = _sum_at(network, firm, credit, distance, distance[firm] + 1)
            scores[firm] += paths[firm] * onward
            credit[firm] = 1 / paths[firm] + onward
    return scores


@inlined
def _sum_at(network: Network, firm: int, values: np.ndarray, distance: np.ndarray, level: int) -> float:
    total = 0.0
    for tie in ties_of(network, firm):
        total += values[network.neighbours[tie]] * (distance[network.neighbours[tie]] == level)
    return total


@compiled
def _closed_triples(network: Network) -> int:
    """Six for each triangle. Each tie is scanned from its end of lower degree, so that hubs stay cheap."""
    marked_by, closed = np.full(len(network.starts) - 1, -1, np.int32), 0
    for firm in range(len(marked_by)):
        for tie in ties_of(network, firm):
            marked_by[network.neighbours[tie]] = firm
        for tie in ties_of(network, firm):
            other = network.neighbours[tie]
            lead = degree_of(network, firm) - degree_of(network, other)
            if lead > 0 or (lead == 0 and other < firm):
                for onward in ties_of(network, other):
                    closed += 2 * (marked_by[network.neighbours[onward]] == firm)
    return closed
