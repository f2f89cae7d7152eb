"""Which firms start as seeds, and which as misfits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .compiled import inlined
from .draws import below, shuffle
from .state import Network, Places, ties_of

RANDOM, CLUSTERED, FIXED, LARGEST = range(4)


class Pick(NamedTuple):
    """How to choose `size` firms: anew in each run, or always those in `fixed`."""

    method: int
    size: int
    fixed: np.ndarray


def fixed_pick(firms: np.ndarray) -> Pick:
    return Pick(FIXED, len(firms), np.array(firms, np.uint32))


def pick_for(placement: str, count: int, places: Places, betweenness: Callable[[], np.ndarray]) -> Pick:
    """Betweenness is costly, so it is a function that is called only if a bridge is needed."""
    if (method := {"random": RANDOM, "clustered": CLUSTERED, "largest": LARGEST}.get(placement)) is not None:
        return Pick(method, count, np.empty(0, np.uint32))
    hub_count = {"hub": count, "bridge": 0, "hub_bridge": (count + 1) // 2}[placement]
    hubs = _highest_first(places.watchers.degrees)[:hub_count]
    if hub_count == count:
        return fixed_pick(hubs)
    bridges = _highest_first(betweenness())[:count]
    return fixed_pick(np.concatenate([hubs, bridges[~np.isin(bridges, hubs)]])[:count])


def by_size(pick: Pick, sizes: np.ndarray) -> Pick:
    """A pick of the largest firms is fixed once their sizes are known. Equal sizes go to the earlier firm."""
    return fixed_pick(np.argsort(-sizes, kind="stable")[: pick.size]) if pick.method == LARGEST else pick


def _highest_first(scores: np.ndarray) -> np.ndarray:
    """Ties go to the earlier firm. Scores that differ only by the order of a sum are ties."""
    order = np.argsort(-scores, kind="stable")
    level = np.cumsum(np.r_[0, scores[order[1:]] < scores[order[:-1]] * (1 - 1e-11)])
    return order[np.lexsort((order, level))]


@inlined
def place(pick: Pick, network: Network, key: int, chosen: np.ndarray, queue: np.ndarray) -> None:
    """Mark the picked firms in `chosen`."""
    chosen[:] = False
    for firm in pick.fixed:
        chosen[firm] = True
    if pick.method >= FIXED or pick.size == 0:
        return
    missing = pick.size - (_mark_cluster(pick.size, network, key, chosen, queue) if pick.method == CLUSTERED else 0)
    free = 0
    for firm in range(len(chosen)):
        queue[free] = firm
        free += not chosen[firm]
    shuffle(queue[:free], missing, key)
    for firm in queue[:missing]:
        chosen[firm] = True


@inlined
def _mark_cluster(size: int, network: Network, key: int, chosen: np.ndarray, queue: np.ndarray) -> int:
    """Mark firms breadth-first from a random one. Returns how many, which is short if its component is small."""
    queue[0] = below(key, -2, len(chosen))
    chosen[queue[0]] = True
    visited, found = 0, 1
    while visited < found < size:
        for tie in ties_of(network, queue[visited]):
            other = network.neighbours[tie]
            if found < size and not chosen[other]:
                chosen[other], queue[found] = True, other
                found += 1
        visited += 1
    return found
