"""The network and the firms, as compact arrays with one entry a firm."""

from typing import NamedTuple

import numpy as np

from .compiled import inlined
from .instructions import prefetch, trailing_zeros

# Past this many firms their state outgrows the caches, and waiting for memory is most of a run.
CACHED_FIRMS = 100_000


class Network(NamedTuple):
    """Firm i's neighbours are neighbours[starts[i]:starts[i + 1]], in rising order."""

    starts: np.ndarray
    neighbours: np.ndarray

    @property
    def firms(self) -> int:
        return len(self.starts) - 1

    @property
    def degrees(self) -> np.ndarray:
        return np.diff(self.starts).astype(np.int64)


class Firms(NamedTuple):
    digital: np.ndarray
    misfit: np.ndarray
    threshold: np.ndarray
    value: np.ndarray  # with `scale`, the valuation: see valuations.py
    scale: np.ndarray
    entered: np.ndarray  # the period of entry, from which age follows
    digital_neighbours: np.ndarray
    rival: np.ndarray  # a traditional neighbour that was better when the firm last looked, or the firm itself
    better: np.ndarray  # better neighbours when it last looked
    better_digital: np.ndarray
    flags: np.ndarray  # room for a mark on each firm, padded to a multiple of 64
    queue: np.ndarray  # room for a list of firms
    numbers: np.ndarray  # room for a period's normals, or for a neighbourhood's valuations
    words: np.ndarray  # room for some random words, few enough to stay in the cache


def allocate_firms(count: int) -> Firms:
    return Firms(
        np.empty(count, np.bool_),
        np.empty(count, np.bool_),
        np.empty(count, np.float64),
        np.empty(count, np.float64),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.empty(count, np.uint32),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.zeros(-(-count // 64) * 64, np.bool_),
        np.empty(count, np.uint32),
        np.empty(count, np.float64),
        np.empty(min(count, 1024), np.int64),
    )


@inlined
def ties_of(network: Network, firm: int) -> range:
    """The places of a firm's neighbours in `network.neighbours`."""
    return range(np.uint64(network.starts[firm]), np.uint64(network.starts[firm + 1]))


@inlined
def degree_of(network: Network, firm: int) -> int:
    return np.int64(network.starts[firm + 1] - network.starts[firm])  # type: ignore[return-value]


@inlined
def switch(firms: Firms, network: Network, firm: int) -> None:
    """Turn a firm from traditional to digital or back, and let its neighbours know."""
    firms.digital[firm] = not firms.digital[firm]
    change = 1 if firms.digital[firm] else -1
    for tie in ties_of(network, firm):
        firms.digital_neighbours[network.neighbours[tie]] += change


@inlined
def queue_flagged(firms: Firms) -> int:
    """List the flagged firms in the queue, and count them.

    Few firms need attention in a period. Flagging them is a pass without branches, which the processor takes several
    firms at a time; this then finds them 64 at a time.
    """
    eights, count = firms.flags.view(np.uint64), 0
    for block in range(len(eights) // 8):
        bits = np.uint64(0)
        for eight in range(8):
            # The product gathers the lowest bit of each of eight bytes in its top byte.
            bits |= (eights[8 * block + eight] * np.uint64(0x0102040810204080) >> np.uint64(56)) << np.uint64(8 * eight)
        while bits:
            firms.queue[count] = 64 * block + trailing_zeros(bits)
            bits &= bits - np.uint64(1)
            count += 1
    return count


@inlined
def fetch_rival_ahead(firms: Firms, place: int, queued: int) -> None:
    """In a very large network, send for the rival of a firm further down the queue."""
    if len(firms.value) > CACHED_FIRMS and place + 32 < queued:
        _fetch(firms, firms.rival[firms.queue[place + 32]])


@inlined
def fetch_neighbours_ahead(firms: Firms, network: Network, place: int, queued: int) -> None:
    """The same for such a firm's ties and, nearer its turn, its neighbours."""
    if len(firms.value) > CACHED_FIRMS and place + 24 < queued:
        prefetch(network.starts, firms.queue[place + 24])
        prefetch(network.neighbours, network.starts[firms.queue[place + 16]])
        firm = firms.queue[place + 8]
        prefetch(firms.threshold, firm)
        prefetch(firms.digital_neighbours, firm)
        for tie in ties_of(network, firm):
            _fetch(firms, network.neighbours[tie])


@inlined
def _fetch(firms: Firms, firm: int) -> None:
    prefetch(firms.value, firm)
    prefetch(firms.scale, firm)
    prefetch(firms.digital, firm)
