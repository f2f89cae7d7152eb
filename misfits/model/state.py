"""The network, its places and the firms that fill them, as compact arrays."""

from typing import NamedTuple

import numpy as np

from .arguments import by_address
from .compiled import inlined
from .instructions import trailing_zeros

# A weighted tie is a whole number of parts of this, so that sums are exact however often firms come and go.
WHOLE = 2**62


class Network(NamedTuple):
    """Firm i's neighbours are neighbours[starts[i]:starts[i + 1]], in rising order."""

    starts: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray = np.empty(0, np.int64)  # each tie's part of its watcher's WHOLE; without them, each weighs 1

    @property
    def firms(self) -> int:
        return len(self.starts) - 1

    @property
    def degrees(self) -> np.ndarray:
        return np.diff(self.starts).astype(np.int64)


@by_address
class Places(NamedTuple):
    """What stays while firms come and go. In the paper's model the three networks are one, and the rest is empty."""

    network: Network  # the ties, without direction or weight
    watched: Network  # whom each firm watches
    watchers: Network  # who watches each firm
    weights: np.ndarray = np.empty(0)  # of the ties in `watched`, as the user gave them
    sizes: np.ndarray = np.empty(0)
    thresholds: np.ndarray = np.empty(0)
    leeway: float = 1.0  # the part of a threshold that must be met: a hair less where the user's numbers are rounded

    @property
    def firms(self) -> int:
        return self.network.firms


def equal_places(network: Network) -> Places:
    return Places(network, network, network)


class Scores(NamedTuple):
    """Numbers that may outgrow a float: see valuations.py."""

    value: np.ndarray
    scale: np.ndarray


@by_address
class Firms(NamedTuple):
    digital: np.ndarray
    misfit: np.ndarray
    threshold: np.ndarray
    size: np.ndarray  # of the firm's place, in this run
    value: np.ndarray  # with `scale`, the valuation
    scale: np.ndarray
    growth: np.ndarray  # this period's return
    performance: Scores  # what "ahead" compares: the very arrays of the valuations, or of growth
    entered: np.ndarray  # the period of entry, from which age follows
    digital_weight: np.ndarray  # of its digital neighbours, which is their number where ties have no weights
    better: np.ndarray  # better neighbours when it last looked
    better_digital: np.ndarray
    rival: np.ndarray  # a traditional neighbour that once held it back, or the firm itself
    rival_weight: np.ndarray
    flags: np.ndarray  # room for a mark on each firm, padded to a multiple of 64
    queue: np.ndarray  # room for a list of firms
    numbers: np.ndarray  # room for a neighbourhood's valuations
    words: np.ndarray  # room for some random words, few enough to stay in the cache


def allocate_firms(count: int, by_growth: bool = False) -> Firms:
    value, scale, growth = np.empty(count), np.empty(count, np.int32), np.zeros(count)
    return Firms(
        digital=np.empty(count, np.bool_),
        misfit=np.empty(count, np.bool_),
        threshold=np.empty(count),
        size=np.empty(count),
        value=value,
        scale=scale,
        growth=growth,
        performance=Scores(growth, np.zeros(count, np.int32)) if by_growth else Scores(value, scale),
        entered=np.empty(count, np.int32),
        digital_weight=np.empty(count, np.int64),
        better=np.empty(count, np.int32),
        better_digital=np.empty(count, np.int32),
        rival=np.empty(count, np.uint32),
        rival_weight=np.zeros(count, np.int64),
        flags=np.zeros(-(-count // 64) * 64, np.bool_),
        queue=np.empty(count, np.uint32),
        numbers=np.empty(count),
        words=np.empty(min(count, 1024), np.int64),
    )


@inlined
def ties_of(network: Network, firm: int) -> range:
    """The places of a firm's neighbours in `network.neighbours`."""
    return range(np.uint64(network.starts[firm]), np.uint64(network.starts[firm + 1]))


@inlined
def degree_of(network: Network, firm: int) -> int:
    return np.int64(network.starts[firm + 1] - network.starts[firm])  # type: ignore[return-value]


@inlined
def weight_of(network: Network, tie: int) -> int:
    return network.weights[tie] if len(network.weights) else 1


@inlined
def whole_weight(network: Network, firm: int) -> int:
    return WHOLE if len(network.weights) else degree_of(network, firm)


@inlined
def switch(digital: np.ndarray, digital_weight: np.ndarray, watchers: Network, firm: int) -> None:
    """Turn a firm from traditional to digital or back, and let those that watch it know."""
    digital[firm] = not digital[firm]
    change = 1 if digital[firm] else -1
    if len(watchers.weights):
        for tie in ties_of(watchers, firm):
            digital_weight[watchers.neighbours[tie]] += change * watchers.weights[tie]
    else:
        for tie in ties_of(watchers, firm):
            digital_weight[watchers.neighbours[tie]] += change


@inlined
def queue_flagged(flags: np.ndarray, queue: np.ndarray) -> int:
    """List the flagged firms in the queue, and count them.

    Few firms need attention in a period. Flagging them is a pass without branches, which the processor takes several
    firms at a time; this then finds them 64 at a time.
    """
    eights, count = flags.view(np.uint64), 0
    for block in range(len(eights) // 8):
        bits = np.uint64(0)
        for eight in range(8):
            # The product gathers the lowest bit of each of eight bytes in its top byte.
            bits |= (eights[8 * block + eight] * np.uint64(0x0102040810204080) >> np.uint64(56)) << np.uint64(8 * eight)
        while bits:
            queue[count] = 64 * block + trailing_zeros(bits)
            bits &= bits - np.uint64(1)
            count += 1
    return count
