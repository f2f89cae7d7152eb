"""95% intervals for a probability, a mean and a median, and how much networks add to their uncertainty."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, ndtri, stdtrit

Z_95 = float(ndtri(0.975))
NEVER = "never"


def wilson(successes: ArrayLike, trials: ArrayLike) -> tuple[Any, Any]:
    """Wilson's 95% interval for independent trials. Takes numbers or arrays, and returns (low, high)."""
    hits, total = _checked(successes, trials)
    return _score_interval(hits / total, total, Z_95)


def network_interval(successes: ArrayLike, trials: ArrayLike) -> tuple[float, float]:
    """A 95% interval that allows for runs sharing a network, from each network's successes and trials.

    It is Wilson's interval on an effective number of runs (Kish's design effect, taken as 1 or more), with
    Student's t on one degree of freedom fewer than there are networks. One network says nothing about others:
    its interval is missing. It is too narrow if a rare kind of network behaves quite unlike those drawn.
    """
    hits, total = _checked(successes, trials)
    if total.size < 2:
        return np.nan, np.nan
    runs, share = total.sum(), hits.sum() / total.sum()
    variance = ((hits - share * total) ** 2).sum() / runs**2 * total.size / (total.size - 1)
    effective_runs = min(runs, share * (1 - share) / variance) if variance > 0 else runs
    low, high = _score_interval(share, effective_runs, stdtrit(total.size - 1, 0.975))
    return float(low), float(high)


def mean_interval(values: ArrayLike, lowest: float = np.nan, highest: float = np.nan) -> tuple[float, float, float]:
    """The mean, and Student's 95% interval within any bounds. For one value the bounds are all that can be said."""
    values = np.asarray(values, float)
    size, mean = len(values), values.mean() if len(values) else np.nan
    half = stdtrit(size - 1, 0.975) * values.std(ddof=1) / size**0.5 if size > 1 else np.nan
    return float(mean), float(np.fmax(mean - half, lowest)), float(np.fmin(mean + half, highest))


def median_interval(values: ArrayLike, lowest: float = np.nan, highest: float = np.nan) -> tuple[float, float, float]:
    """The median, and a 95% interval from order statistics. Under six values the bounds are all that can be said."""
    values = np.asarray(values, float)
    ordered = np.r_[lowest, np.sort(values), highest]
    rank = int(np.searchsorted(bdtr(np.arange(len(values)), len(values), 0.5), 0.025, side="right"))
    return float(np.median(values)), float(ordered[rank]), float(ordered[-1 - rank])


def between_network_variance(values: ArrayLike, network_ids: ArrayLike) -> float:
    """The variance between networks of a quantity measured once a run: the one-way ANOVA estimate, floored at 0.

    Missing values are dropped. It is 0 where it cannot be told from the variance between runs: with one network,
    or with one run on each.
    """
    values, network_ids = np.asarray(values, float), np.asarray(network_ids)
    if values.ndim != 1 or values.shape != network_ids.shape:
        raise ValueError("values and network_ids must be lists of the same length, with one entry a run.")
    known = ~np.isnan(values)
    values = values[known]
    _, network, sizes = np.unique(network_ids[known], return_inverse=True, return_counts=True)
    runs, networks = len(values), len(sizes)
    if networks < 2 or networks == runs:
        return 0.0
    means = np.bincount(network, values) / sizes
    between = (sizes * (means - values.mean()) ** 2).sum() / (networks - 1)
    within = ((values - means[network]) ** 2).sum() / (runs - networks)
    typical_size = (runs - (sizes**2).sum() / runs) / (networks - 1)
    return max(0.0, float((between - within) / typical_size))


def steady(number: float) -> float:
    """A number without the last bits, in which processors differ. Rounded again, it reads the same on all of them.

    Otherwise 0.125 and a hair less would print as 0.13 and 0.12, and a hair less than 0 as −0.
    """
    return float(f"{round(float(number), 11):.10g}") + 0.0


def interval_text(value: float, low: float, high: float, digits: int = 2) -> str:
    """0.49 [0.46, 0.52]. Ends that would round to one number get another digit, and a missing one is a dash."""

    def text(number: float, places: int) -> str:
        return f"{steady(number):z,.{places}f}".replace("-", "−") if np.isfinite(number) else "–"

    places = digits + int(steady(low) < steady(high) and text(low, digits) == text(high, digits))
    return bracketed(text(value, digits), text(low, places), text(high, places))


def bracketed(value: str, low: str, high: str, space: str = "\N{NO-BREAK SPACE}") -> str:
    """An estimate and its interval. If even the interval's start is `NEVER`, there is no more to say."""
    return value if low == NEVER else f"{value} [{low},{space}{high}]"


def _checked(successes: ArrayLike, trials: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    hits, total = np.broadcast_arrays(np.asarray(successes, float), np.asarray(trials, float))
    if not ((total > 0) & (hits >= 0) & (hits <= total)).all():
        raise ValueError("trials must be above 0, and successes from 0 to trials.")
    return hits, total


def _score_interval(share: Any, trials: Any, z: float) -> tuple[Any, Any]:
    centre = share + z**2 / (2 * trials)
    half = z * np.sqrt(share * (1 - share) / trials + z**2 / (4 * trials**2))
    scale = 1 + z**2 / trials
    # Rounding must not leave the estimate outside its own interval at 0 or 1.
    return np.clip((centre - half) / scale, 0, share), np.clip((centre + half) / scale, share, 1)
