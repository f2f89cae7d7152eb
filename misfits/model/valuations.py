"""Valuations outgrow a float in about 900 periods, so each is a pair that means value × STEP ** scale.

The value stays in [SMALL, LARGE). Scaling by a power of two loses nothing, and pairs compare scale first.
"""

import numpy as np

from .compiled import inlined
from .rules import MEAN, MEDIAN, OWN
from .state import Firms, Network, degree_of, ties_of

SMALL, LARGE, STEP = 2.0**-256, 2.0**256, 2.0**512
# Two or more steps away, a valuation is as good as zero or infinite.
STEP_POWERS = np.array([0.0, 1 / STEP, 1.0, STEP, np.inf])


@inlined
def rescaled(value: float, scale: int) -> tuple[float, int]:
    if value >= LARGE:
        return value / STEP, scale + 1
    if value < SMALL:
        return value * STEP, scale - 1
    return value, scale


@inlined
def at_scale(firms: Firms, firm: int, scale: int) -> float:
    """A firm's valuation in units of STEP ** scale."""
    return firms.value[firm] * STEP_POWERS[min(max(firms.scale[firm] - scale, -2), 2) + 2]


@inlined
def exceeds(firms: Firms, firm: int, value: float, scale: int) -> bool:
    return (firms.scale[firm] > scale) | ((firms.scale[firm] == scale) & (firms.value[firm] > value))


@inlined
def benchmark_of(firms: Firms, network: Network, firm: int, benchmark: int) -> tuple[float, int]:
    """The valuation that a neighbour must exceed to be better."""
    if benchmark == OWN:
        return rescaled(firms.value[firm], firms.scale[firm])
    # A neighbour is above an interpolated quantile exactly when it is above the valuation just below that quantile.
    last = degree_of(network, firm) - 1
    rank = last if benchmark == MEAN else last // 2 if benchmark == MEDIAN else 3 * last // 4
    values = firms.numbers[: last + 1]
    for place, tie in enumerate(ties_of(network, firm)):
        values[place] = firms.scale[network.neighbours[tie]]
    scale = int(_ranked(values, rank))
    _gather(firms, network, firm, scale)
    value = _ranked(values, rank)
    if benchmark == MEAN:
        # Summing distances from the largest keeps the mean of equal valuations equal to them.
        shortfall = 0.0
        for other in values:
            shortfall += value - other
        value -= shortfall / len(values)
    return rescaled(value, scale)


@inlined
def is_below_median(firms: Firms, network: Network, firm: int) -> bool:
    degree = degree_of(network, firm)
    if degree == 0:
        return False
    _gather(firms, network, firm, firms.scale[firm])
    values = firms.numbers[:degree]
    return firms.value[firm] < (_ranked(values, (degree - 1) // 2) + _ranked(values, degree // 2)) / 2


@inlined
def _gather(firms: Firms, network: Network, firm: int, scale: int) -> None:
    for place, tie in enumerate(ties_of(network, firm)):
        firms.numbers[place] = at_scale(firms, network.neighbours[tie], scale)


@inlined
def _ranked(values: np.ndarray, rank: int) -> float:
    """sorted(values)[rank] by Hoare's selection, in place: numpy's would allocate."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = values[rank], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return values[rank]
