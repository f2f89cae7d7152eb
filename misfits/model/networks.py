"""The families of networks (section 3.7), each drawn from one stream."""

import numpy as np

from .compiled import compiled
from .draws import below, stream, uniform, word
from .scenario import Scenario, block_ties
from .state import WHOLE, Network


def generate(scenario: Scenario, key: int) -> Network:
    firms, degree = scenario.firms, scenario.degree
    if scenario.network == "small_world":
        ties = _small_world(firms, degree, scenario.rewiring, key)
    elif scenario.network == "scale_free":
        ties = _scale_free(firms, degree // 2, key)
    elif scenario.network == "random":
        ties = _random_pairs(np.arange(firms) + 1, np.full(firms, firms), firms * degree // 2, key)
    else:
        community = community_of(firms, scenario.communities)
        ends = np.searchsorted(community, community, side="right")
        within, between = block_ties(scenario)
        inside = _random_pairs(np.arange(firms) + 1, ends, within, stream(key, 0, 0))
        ties = np.concatenate([inside, _random_pairs(ends, np.full(firms, firms), between, stream(key, 0, 1))])
    return from_ties(firms, ties)


def community_of(firms: int, communities: int) -> np.ndarray:
    """Each firm's community in a block network: consecutive firms, in sizes that differ by one at most."""
    return np.arange(firms) * communities // firms


def from_ties(firms: int, ties: np.ndarray) -> Network:
    """A network from rows of two firms, with no tie repeated. The order of the rows does not matter."""
    network, ends = Network(np.zeros(firms + 1, np.uint32), np.empty(ties.size, np.uint32)), ties.ravel()
    _list_neighbours(ends, network, np.empty_like(network.neighbours), np.empty_like(network.starts))
    return network


def watching(firms: int, watcher: np.ndarray, watched: np.ndarray, weights: np.ndarray) -> tuple[Network, Network]:
    """Whom each firm watches, and who watches it, from sorted pairs with no repeat. `weights` may be empty."""
    shares = weights / np.bincount(watcher, weights)[watcher] if len(weights) else weights
    parts = np.ceil(shares * WHOLE).astype(np.int64).clip(1)

    def listed(first: np.ndarray, second: np.ndarray) -> Network:
        order, starts = np.argsort(first, kind="stable"), np.r_[0, np.bincount(first, minlength=firms).cumsum()]
        return Network(starts.astype(np.uint32), second[order].astype(np.uint32), parts[order] if len(parts) else parts)

    return listed(watcher, watched), listed(watched, watcher)


@compiled
def _list_neighbours(ends: np.ndarray, network: Network, unsorted: np.ndarray, filled: np.ndarray) -> None:
    starts, neighbours = network.starts, network.neighbours
    for firm in ends:
        starts[firm + 1] += 1
    for firm in range(len(starts) - 1):
        filled[firm] = starts[firm]
        starts[firm + 1] += starts[firm]
    for end in range(len(ends)):
        unsorted[filled[ends[end]]] = ends[end ^ 1]
        filled[ends[end]] += 1
    for firm in range(len(starts)):
        filled[firm] = starts[firm]
    # Listing each firm with its neighbours, in the order of the firms, sorts every list.
    for firm in range(len(starts) - 1):
        for tie in range(starts[firm], starts[firm + 1]):
            neighbours[filled[unsorted[tie]]] = firm
            filled[unsorted[tie]] += 1


def _small_world(firms: int, degree: int, rewiring: float, key: int) -> np.ndarray:
    """Watts and Strogatz: each tie keeps its first end and may move the other to a firm that is no neighbour."""
    ties, (latest, taken_by) = np.empty((firms * degree // 2, 2), np.uint32), np.full((2, firms), -1, np.int32)
    _rewired_ring(ties, degree, rewiring, key, latest, np.empty(ties.size, np.int32), taken_by)
    return ties


@compiled
def _rewired_ring(
    ties: np.ndarray,
    degree: int,
    rewiring: float,
    key: int,
    latest: np.ndarray,
    earlier: np.ndarray,
    taken_by: np.ndarray,
) -> None:
    """`latest` and `earlier` link the ties that point, or once pointed, at each firm: 2t on the ring, 2t + 1 moved."""
    firms, tie, stop = len(latest), 0, 0
    # The ring ties each firm to the next degree / 2 and, for an odd degree, to the opposite one.
    for firm in range(firms):
        for distance in range(1, degree // 2 + 1 + (degree % 2 == 1 and firm < firms // 2)):
            other = (firm + (distance if distance <= degree // 2 else firms // 2)) % firms
            ties[tie, 0], ties[tie, 1], earlier[2 * tie], latest[other] = firm, other, latest[other], 2 * tie
            tie += 1
    for firm in range(firms):
        first, taken, link = stop, 1, latest[firm]
        taken_by[firm] = firm
        while stop < len(ties) and ties[stop, 0] == firm:
            taken_by[ties[stop, 1]], taken, stop = firm, taken + 1, stop + 1
        while link >= 0:
            if ties[link // 2, 1] == firm:
                taken_by[ties[link // 2, 0]], taken = firm, taken + 1
            link = earlier[link]
        for tie in range(first, stop):
            draws = word(key, tie)
            if taken < firms and uniform(draws, 0) < rewiring:
                other, attempt = firm, 0
                while taken_by[other] == firm:
                    attempt += 1
                    other = below(draws, attempt, firms)
                taken_by[ties[tie, 1]], taken_by[other], ties[tie, 1] = -1, firm, other
                earlier[2 * tie + 1], latest[other] = latest[other], 2 * tie + 1


@compiled
def _scale_free(firms: int, links: int, key: int) -> np.ndarray:
    """Barabási and Albert: from a star, each new firm links to `links` others, chosen in proportion to degree."""
    ties = np.empty(((firms - links) * links, 2), np.uint32)
    ends, taken_by, draw = ties.ravel(), np.full(firms, -1, np.int32), 0
    for tie in range(len(ties)):
        firm, other = links + tie // links, tie
        if firm > links:
            other = taken_by[firm] = firm
            while taken_by[other] == firm:
                other, draw = ends[below(key, draw, 2 * links * (firm - links))], draw + 1
        ties[tie, 0], ties[tie, 1], taken_by[other] = firm, other, firm
    return ties


def _random_pairs(low: np.ndarray, high: np.ndarray, count: int, key: int) -> np.ndarray:
    """A uniform sample of the pairs (i, j) with low[i] <= j < high[i]."""
    stops = np.cumsum(high - low)
    chosen = _distinct(count, int(stops[-1]), key)
    first = np.searchsorted(stops, chosen, side="right")
    return np.column_stack([first, high[first] - (stops[first] - chosen)]).astype(np.uint32)


@compiled
def _distinct(count: int, limit: int, key: int) -> np.ndarray:
    """`count` different numbers below `limit`, by Floyd's algorithm."""
    chosen, seen = np.empty(count, np.int64), {-1}
    for place in range(count):
        top = limit - count + place
        number = below(key, place, top + 1)
        chosen[place] = top if number in seen else number
        seen.add(chosen[place])
    return chosen
