"""Sobol indices of a noisy function's expected value, from two independent runs at each point of Saltelli's design."""

import numpy as np
import pandas as pd
import scipy  # scipy.stats takes a second to load, and does so on first use

RESAMPLES, RESAMPLES_AT_ONCE = 500, 50
ENDS = (0.025, 0.975)
# Rounding leaves a constant with about this much variance, or less.
NO_VARIANCE = 1e-20


def saltelli_design(factors: int, points: int, seed: int) -> np.ndarray:
    """Numbers in [0, 1) by point, page and factor. The pages are A, B, and then A with each factor in turn from B."""
    a, b = np.hsplit(scipy.stats.qmc.Sobol(2 * factors, seed=seed).random(points), 2)
    return np.stack([a, b, *(np.where(swapped, b, a) for swapped in np.eye(factors, dtype=bool))], axis=1)


def indices(values: np.ndarray, seed: int) -> pd.DataFrame:
    """A row a factor, from values by point, page and run: its `first` and `total` index, with 95% bootstrap intervals.

    `luck` is the share of a single run's variance that is left when every factor is fixed. The indices divide up
    the rest, and are missing if that rest cannot be told from zero.
    """
    # By page, half and point. The two runs' mean holds the signal and some noise; half their difference, as much noise.
    halves = np.stack([values.mean(axis=2).T, (values[..., 0] - values[..., 1]).T / 2], axis=1)
    first, total, signal, noise = (each[0] for each in _variances(halves[:, :, None]))
    shape = (RESAMPLES // RESAMPLES_AT_ONCE, RESAMPLES_AT_ONCE, len(values))
    resampled = [_variances(halves[..., picks]) for picks in np.random.default_rng(seed).integers(shape[2], size=shape)]
    firsts, totals, signals, _ = map(np.concatenate, zip(*resampled, strict=True))
    columns = ["first", "total", "total_low", "total_high", "first_low", "first_high"]
    table = pd.DataFrame(np.nan, range(len(first)), columns)
    if min(signal, np.quantile(signals, ENDS[0])) > NO_VARIANCE:
        ends = [
            np.quantile(each / np.maximum(signals, NO_VARIANCE)[:, None], ENDS, axis=0) for each in (totals, firsts)
        ]
        table[:] = np.vstack([first / signal, total / signal, *ends]).T
    return table.assign(luck=noise / (max(signal, 0) + noise) if signal + noise > NO_VARIANCE else np.nan)


def _variances(halves: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The variance that each factor explains alone and in total, that of the signal, and the noise they are net of.

    Takes values by page, half, sample and point, and gives a row a sample.
    """
    pages, _, samples, points = halves.shape
    outputs = halves.reshape(pages, -1, points)
    found = scipy.stats.sobol_indices(func={"f_A": outputs[0], "f_B": outputs[1], "f_AB": outputs[2:]}, n=points)
    of_mean, of_difference = halves[:2].var(axis=(0, 3))
    net = np.array([of_mean, -of_difference])[..., None]
    first, total = ((net * each.reshape(2, samples, -1)).sum(axis=0) for each in (found.first_order, found.total_order))
    return first, total, of_mean - of_difference, 2 * of_difference
