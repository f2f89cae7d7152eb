"""Ways to skip firms that cannot switch, and to wait less for memory. They save time, and change no decision."""

import numpy as np

from .compiled import inlined, pasted
from .instructions import prefetch
from .rules import FREQUENCY, HAZARD, OWN, SUCCESS, Rules
from .state import WHOLE, Firms, Network, queue_flagged, ties_of, weight_of
from .valuations import exceeds

# This leaves a near tie to the exact test of equation 5.
MARGIN = 1 + 1e-9
# Past this many firms their state outgrows the caches, and waiting for memory is most of a run.
CACHED_FIRMS = 100_000


@pasted
def shortlist(firms: Firms, network: Network, rules: Rules) -> int:
    """Queue the firms that might switch, and count them. Most have no digital neighbour, or are still held back."""
    needed = 0 if rules.rule >= HAZARD else 1 if rules.rule == FREQUENCY else max(1, rules.min_digital)
    needed = min(needed, 1) if len(network.weights) else needed
    may_abandon = rules.abandon_prob > 0
    for firm in range(len(firms.digital)):
        may_adopt = (firms.digital_weight[firm] >= needed) | (firms.threshold[firm] == 0)
        firms.flags[firm] = (firms.digital[firm] & may_abandon) | ((not firms.digital[firm]) & may_adopt)
    queued = queue_flagged(firms.flags, firms.queue)
    if rules.rule == SUCCESS and rules.benchmark == OWN and not may_abandon:
        queued = _without_those_held_back(firms, len(network.weights) > 0, queued)
    return queued


@inlined
def is_held_back(firms: Firms, network: Network, rules: Rules, firm: int) -> bool:
    """Whether so many traditional firms are ahead that even all its digital neighbours cannot meet a threshold."""
    digital, scores = firms.digital_weight[firm], firms.performance
    most = digital * MARGIN / firms.threshold[firm] - digital
    if rules.rule == SUCCESS and rules.benchmark == OWN and most < WHOLE:
        room, value, scale = int(most), scores.value[firm], int(scores.scale[firm])
        for tie in ties_of(network, firm):
            other, weight = network.neighbours[tie], weight_of(network, tie)
            room -= weight * (exceeds(scores, other, value, scale) & (not firms.digital[other]))
            if room < 0:  # the neighbour that settled the matter is likely to be ahead in the next period too
                firms.rival[firm], firms.rival_weight[firm] = other, weight
                return True
    return False


@inlined
def _without_those_held_back(firms: Firms, is_weighted: bool, queued: int) -> int:
    """While one traditional neighbour is ahead, d digital neighbours give an exposure of d / (d + 1) at most."""
    kept, scores = np.uint64(0), firms.performance
    for place in range(queued):
        if len(firms.value) > CACHED_FIRMS and place + 32 < queued:
            _fetch(scores.value, scores.scale, firms.digital, firms.rival[firms.queue[place + 32]])
        firm = firms.queue[place]
        rival, digital = firms.rival[firm], float(firms.digital_weight[firm])
        against = float(firms.rival_weight[firm]) if is_weighted else 1.0
        is_ahead = exceeds(scores, rival, scores.value[firm], int(scores.scale[firm])) & (not firms.digital[rival])
        firms.queue[kept] = firm
        kept += np.uint64(not (is_ahead & (digital * MARGIN < firms.threshold[firm] * (digital + against))))
    return np.int64(kept)  # type: ignore[return-value]


@inlined
def fetch_neighbours_ahead(firms: Firms, network: Network, place: int, queued: int) -> None:
    """In a very large network, send for the ties of a firm further down the queue, and later for its neighbours."""
    if len(firms.value) > CACHED_FIRMS and place + 24 < queued:
        prefetch(network.starts, firms.queue[place + 24])
        prefetch(network.neighbours, network.starts[firms.queue[place + 16]])
        firm = firms.queue[place + 8]
        prefetch(firms.threshold, firm)
        prefetch(firms.digital_weight, firm)
        for tie in ties_of(network, firm):
            _fetch(firms.performance.value, firms.performance.scale, firms.digital, network.neighbours[tie])


@inlined
def _fetch(value: np.ndarray, scale: np.ndarray, digital: np.ndarray, firm: int) -> None:
    prefetch(value, firm)
    prefetch(scale, firm)
    prefetch(digital, firm)
