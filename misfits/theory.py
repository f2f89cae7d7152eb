"""How few misfits are enough: the model solved for a frozen ranking on a large random network.

Traditional firms never pass one another, and every digital firm gets ahead of them all in the end. So a firm with m
digital neighbours, and b traditional ones above it, adopts if m / (m + b) meets its threshold. A firm's `depth` is its
place in the ranking, as the mean number of neighbours above it: 0 at the top and `degree` at the bottom.
docs/theory.md derives the equations.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq
from scipy.special import gammainc, gammaincc, gammaln

__all__ = ["critical_share", "final_adoption"]

MAX_DEGREE = 200


def critical_share(degree: float, threshold: float, misfit_threshold: float = 0.05) -> float:
    """The share of misfits above which a single seed can convert a sizeable part of a very large industry.

    `degree` is the mean number of neighbours, and `threshold` that of the ordinary firms. The share is 0 where no
    misfits are needed, and infinite where no share of them is enough.
    """
    degree, threshold, misfit_threshold = _checked(degree, threshold=threshold, misfit_threshold=misfit_threshold)
    for name, value in (("threshold", threshold), ("misfit_threshold", misfit_threshold)):
        if value == 0:
            raise ValueError(f"{name} must be above 0 for a critical share: at 0 a firm adopts with no exemplar.")
    # With one exemplar, a firm of each kind adopts if fewer than this many traditional neighbours are above it.
    limits = np.array([_tolerated(1, each) + 1 for each in (threshold, misfit_threshold)])

    def excess(share: float) -> float:
        """R - 1: by how much adoption grows each time that it has gone down the ranking and come back up."""
        kinds = np.array([1 - share, share])

        def carried_up(depth: float) -> float:
            return kinds @ gammaincc(limits - 1, depth) * math.exp(kinds @ gammainc(limits, depth))

        return quad(carried_up, 0, degree)[0] - 1

    if excess(0) >= 0:
        return 0.0
    return brentq(excess, 0, 1) if excess(1) > 0 else math.inf


def final_adoption(
    degree: float, threshold: float, misfit_share: float, seed_share: float, misfit_threshold: float = 0.05
) -> float:
    """The share of firms that are digital once adoption has run its course, seeds included.

    `degree` is the mean number of neighbours, and `threshold` that of the ordinary firms: it is not offset.
    """
    degree, threshold, misfit_share, seed_share, misfit_threshold = _checked(
        degree, threshold=threshold, misfit_share=misfit_share, seed_share=seed_share, misfit_threshold=misfit_threshold
    )
    kinds = [(1 - misfit_share, threshold), (misfit_share, misfit_threshold)]
    if seed_share == 0 and all(share == 0 or each > 0 for share, each in kinds):
        return 0.0
    # One number is unknown: the mean number of digital neighbours of a firm at the very top.
    guesses = np.r_[0, np.geomspace(max(seed_share, 1e-12) * degree / 2, 1.01 * degree, 64)]
    adopters = next(_solutions(partial(_descend, degree, seed_share, kinds), guesses))
    return min(adopters / degree, 1.0)


def _solutions(descend: Callable[[np.ndarray], np.ndarray], guesses: np.ndarray, zooms: int = 2) -> Iterator[float]:
    """The adopters at each guess that gives itself back, in rising order. Adoption stops at the first."""
    adopters, given_back = descend(guesses)
    surplus = given_back - guesses
    for at in range(1, len(guesses)):
        around = surplus[at - 1 : at + 2]
        # Beside a jump in adoption, the surplus can dip below zero and rise again between two guesses.
        may_dip = surplus[at] == around.min() and 2 * surplus[at] < around.max()
        if zooms and (surplus[at] <= 0 or may_dip):
            closer = np.linspace(guesses[at - 1], guesses[at - 2 + len(around)], 17)
            yield from _solutions(descend, closer, zooms - 1)
        if surplus[at] <= 0:
            yield float(np.interp(0, surplus[[at, at - 1]], adopters[[at, at - 1]]))


def _descend(degree: float, seed_share: float, kinds: list[tuple[float, float]], guesses: np.ndarray) -> np.ndarray:
    """For each guess, the sums over the whole ranking of two chances that a firm is digital.

    In the first a given neighbour below it stays traditional, which changes nothing. In the second that neighbour is
    above it, and counts against adopting. `kinds` holds the share and the threshold of ordinary firms and of misfits.
    """
    counts = np.arange(math.ceil(degree + 7 * math.sqrt(degree) + 10))  # as many neighbours as a firm plausibly has
    log_factorials = gammaln(counts + 1)
    limits = [np.minimum(_tolerated(counts[1:], threshold), counts[-1]).astype(int) for _, threshold in kinds]
    unprompted = sum(share for share, threshold in kinds if threshold == 0)

    def poisson(means: np.ndarray) -> np.ndarray:
        means = np.maximum(means, 1e-300)[:, None]
        return np.exp(np.maximum(counts * np.log(means) - means - log_factorials, -200))  # subnormals are slow

    def chances(depth: float, sums: np.ndarray) -> np.ndarray:
        down, up = sums.reshape(2, -1)
        exemplars, rivals = poisson(down + guesses - up), poisson(depth - down)
        at_most = np.cumsum(rivals, axis=1)
        # At a threshold of 0 no exemplar is needed, but some neighbour must be ahead.
        persuaded = unprompted * exemplars[:, 0] * np.array([1 - rivals[:, 0], np.ones(len(guesses))])
        for (share, _), limit in zip(kinds, limits, strict=True):
            met, only_just = ((exemplars[:, 1:] * each[:, limit]).sum(axis=1) for each in (at_most, rivals))
            persuaded += share * np.array([met, met - only_just])  # one more rival stops a firm that is at its limit
        return seed_share + (1 - seed_share) * persuaded.ravel()

    start, tolerance = np.zeros(2 * len(guesses)), np.tile(1e-8 * np.maximum(guesses, guesses[1]), 2)
    return solve_ivp(chances, (0, degree), start, rtol=1e-6, atol=tolerance).y[:, -1].reshape(2, -1)


def _tolerated(exemplars: Any, threshold: float) -> Any:
    """The most traditional neighbours that may be above a firm that adopts with so many digital ones."""
    # As in the model, a tie is met: 2 of 4 meets 0.5, and 7 of 10 meets 0.1 * 7.
    return np.floor(exemplars / max(threshold, 1e-9) * (1 + 1e-14)) - exemplars


def _checked(degree: float, **shares: float) -> list[float]:
    """The arguments as plain floats, since numpy would work in the precision of whatever it is given."""
    for name, value in {"degree": degree, **shares}.items():
        if not isinstance(value, Real) or isinstance(value, bool):
            raise ValueError(f"{name} must be one number; got {value!r}.")
    if not 0 < degree <= MAX_DEGREE:
        raise ValueError(
            f"degree, the mean number of neighbours, must be above 0 and at most {MAX_DEGREE}; got {degree}."
        )
    for name, value in shares.items():
        if not 0 <= value <= 1:
            raise ValueError(f"{name} must be from 0 to 1, such as 0.05 for 5%; got {value}.")
    # Fewer neighbours change no answer by more than this, and would underflow the solver's tolerances.
    return [max(float(degree), 1e-12), *map(float, shares.values())]
