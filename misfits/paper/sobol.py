"""Sobol indices of a noisy function's expected value, from two independent runs at each point of Saltelli's design."""

import numpy as np
import pandas as pd
from scipy.stats import qmc, sobol_indices

RESAMPLES = 500
# Rounding leaves a constant with about this much variance, or less.
NO_VARIANCE = 1e-20


def saltelli_design(factors: int, points: int, seed: int) -> np.ndarray:
    """Numbers in [0, 1) by point, page and factor. The pages are A, B, and then A with each factor in turn from B."""
    a, b = np.hsplit(qmc.Sobol(2 * factors, seed=seed).random(points), 2)
    return np.stack([a, b, *(np.where(swapped, b, a) for swapped in np.eye(factors, dtype=bool))], axis=1)


def indices(values: np.ndarray, seed: int) -> pd.DataFrame:
    """A row a factor, from values by point, page and run. The total index has a 95% bootstrap interval.

    `luck` is the share of a single run's variance that is left when every factor is fixed. The indices divide up
    the rest, and are missing if that rest cannot be told from zero.
    """
    # By page, half and point. The two runs' mean holds the signal and some noise; half their difference, as much noise.
    halves = np.stack([values.mean(axis=2).T, (values[..., 0] - values[..., 1]).T / 2], axis=1)
    first, total, signal, noise = _variances(halves)
    picks = np.random.default_rng(seed).integers(len(values), size=(RESAMPLES, len(values)))
    _, totals, signals, _ = map(np.array, zip(*(_variances(halves[..., pick]) for pick in picks), strict=True))
    table = pd.DataFrame(np.nan, range(len(first)), ["first", "total", "total_low", "total_high"])
    if min(signal, np.quantile(signals, 0.025)) > NO_VARIANCE:
        low, high = np.quantile(totals / np.maximum(signals, NO_VARIANCE)[:, None], [0.025, 0.975], axis=0)
        table[:] = np.column_stack([first / signal, total / signal, low, high])
    return table.assign(luck=noise / (max(signal, 0) + noise) if signal + noise > NO_VARIANCE else np.nan)


def _variances(halves: np.ndarray) -> tuple[np.ndarray, np.ndarray, float, float]:
    """The variance that each factor explains alone and in total, that of the signal, and the noise they are net of."""
    found = sobol_indices(func={"f_A": halves[0], "f_B": halves[1], "f_AB": halves[2:]}, n=halves.shape[-1])
    of_mean, of_difference = halves[:2].var(axis=(0, 2))
    net = np.array([of_mean, -of_difference])
    return net @ found.first_order.reshape(2, -1), net @ found.total_order.reshape(2, -1), net.sum(), 2 * of_difference
