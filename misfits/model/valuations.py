"""Valuations outgrow a float in about 900 periods, so each is a pair that means value × STEP ** scale.

The value stays in [SMALL, LARGE). Scaling by a power of two loses nothing, and pairs compare scale first.
Growth is compared in the same way, with a scale that is always 0.
"""

import numpy as np

from .compiled import inlined, pasted
from .rules import MEAN, MEDIAN, OWN, Rules
from .state import Firms, Network, Scores, degree_of, ties_of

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
def in_steps(value: float, steps: int) -> float:
    """value × STEP ** steps."""
    return value * STEP_POWERS[min(max(steps, -2), 2) + 2]


@inlined
def exceeds(scores: Scores, firm: int, value: float, scale: int) -> bool:
    return (scores.scale[firm] > scale) | ((scores.scale[firm] == scale) & (scores.value[firm] > value))


@pasted
def benchmark_of(firms: Firms, network: Network, rules: Rules, firm: int) -> tuple[float, int]:
    """The performance that a neighbour must exceed to be better. Weights play no part in it."""
    scores = firms.performance
    if rules.benchmark == OWN:
        return scores.value[firm], np.int64(scores.scale[firm])  # type: ignore[return-value]
    # A neighbour is above an interpolated quantile exactly when it is above the valuation just below that quantile.
    last = degree_of(network, firm) - 1
    rank = last if rules.benchmark == MEAN else last // 2 if rules.benchmark == MEDIAN else 3 * last // 4
    values = firms.numbers[: last + 1]
    for place, tie in enumerate(ties_of(network, firm)):
        values[place] = scores.scale[network.neighbours[tie]]
    scale = int(_ranked(values, rank))
    _gather(scores, network, firm, scale, values)
    value = _ranked(values, rank)
    if rules.benchmark == MEAN:
        # Summing distances from the largest keeps the mean of equal valuations equal to them.
        shortfall = 0.0
        for other in values:
            shortfall += value - other
        value -= shortfall / len(values)
    return (value, scale) if rules.by_growth else rescaled(value, scale)


@inlined
def is_below_median(firms: Firms, network: Network, firm: int) -> bool:
    degree = degree_of(network, firm)
    if degree == 0:
        return False
    values = firms.numbers[:degree]
    _gather(Scores(firms.value, firms.scale), network, firm, np.int64(firms.scale[firm]), values)  # type: ignore[arg-type]
    return firms.value[firm] < (_ranked(values, (degree - 1) // 2) + _ranked(values, degree // 2)) / 2


@inlined
def _gather(scores: Scores, network: Network, firm: int, scale: int, values: np.ndarray) -> None:
    """The neighbours' scores, in units of STEP ** scale."""
    for place, tie in enumerate(ties_of(network, firm)):
        other = network.neighbours[tie]
        values[place] = in_steps(scores.value[other], scores.scale[other] - scale)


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
