"""The families of networks (section 3.7), each drawn from one stream."""

import numpy as np

from .compiled import compiled
from .draws import below, stream, uniform, word
from .scenario import Scenario, block_ties
from .state import Network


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


@compiled
def from_ties(firms: int, ties: np.ndarray) -> Network:
    """A network from rows of two firms, with no tie repeated. The order of the rows does not matter."""
    starts = np.zeros(firms + 1, np.uint32)
    ends = ties.ravel()
    for firm in ends:
        starts[firm + 1] += 1
    for firm in range(firms):
        starts[firm + 1] += starts[firm]
    unsorted, filled = np.empty(len(ends), np.uint32), starts.copy()
    for end in range(len(ends)):
        unsorted[filled[ends[end]]] = ends[end ^ 1]
        filled[ends[end]] += 1
    # Listing each firm with its neighbours, in the order of the firms, sorts every list.
    neighbours, filled = np.empty(len(ends), np.uint32), starts.copy()
    for firm in range(firms):
        for tie in range(starts[firm], starts[firm + 1]):
            neighbours[filled[unsorted[tie]]] = firm
            filled[unsorted[tie]] += 1
    return Network(starts, neighbours)


@compiled
def _ring(firms: int, degree: int) -> np.ndarray:
    """Ties to the next degree / 2 firms and, for an odd degree, to the opposite one, in order of their first end."""
    ties, tie = np.empty((firms * degree // 2, 2), np.uint32), 0
    for firm in range(firms):
        for distance in range(1, degree // 2 + 1 + (degree % 2 == 1 and firm < firms // 2)):
            ties[tie, 0], ties[tie, 1] = firm, (firm + (distance if distance <= degree // 2 else firms // 2)) % firms
            tie += 1
    return ties


@compiled
def _small_world(firms: int, degree: int, rewiring: float, key: int) -> np.ndarray:
    """Watts and Strogatz: each tie keeps its first end and may move the other to a firm that is no neighbour."""
    ties = _ring(firms, degree)
    # Linked lists of the ties that point, or once pointed, at each firm. Link 2t is tie t on the ring; 2t + 1, moved.
    latest, earlier = np.full(firms, -1, np.int32), np.empty(2 * len(ties), np.int32)
    for tie in range(len(ties)):
        earlier[2 * tie], latest[ties[tie, 1]] = latest[ties[tie, 1]], 2 * tie
    taken_by, stop = np.full(firms, -1, np.int32), 0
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
    return ties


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
