"""β*, the rewiring at which half of the runs cascade."""

from typing import NamedTuple

import numpy as np

from ..results import Results

BOOTSTRAP_SAMPLES = 1000


class Estimate(NamedTuple):
    value: float
    low: float
    high: float
    standard_error: float


def crossing(rewirings: np.ndarray, probabilities: np.ndarray) -> float:
    """Where the curve first rises through 0.5, linear in log β, or in β from 0. Missing if it never does."""
    rising = np.flatnonzero((probabilities[:-1] < 0.5) & (probabilities[1:] >= 0.5))
    if not len(rising):
        return np.nan
    pair = slice(rising[0], rising[0] + 2)
    if rewirings[rising[0]] == 0:
        return float(np.interp(0.5, probabilities[pair], rewirings[pair]))
    return float(np.exp(np.interp(0.5, probabilities[pair], np.log(rewirings[pair]))))


def tipping_point(results: Results, outcome: str = "cascade") -> Estimate:
    """β* with its 95% bootstrap interval, from a sweep over rewiring.

    Cells share their random numbers run by run, so a sample takes whole runs across all cells. A sample whose curve
    never reaches 0.5 counts as lying beyond the sweep, and a bound that falls there is missing.
    """
    runs = results.runs[results.runs["network"] == "small_world"]
    if runs.empty:
        return Estimate(np.nan, np.nan, np.nan, np.nan)
    table = runs.pivot(index="run", columns="rewiring", values=outcome)
    rewirings, cascades = table.columns.to_numpy(), table.to_numpy(float)
    generator = np.random.default_rng(results.metadata["seed"])
    curves = [cascades[generator.integers(len(cascades), size=len(cascades))].mean(0) for _ in range(BOOTSTRAP_SAMPLES)]
    samples = np.array([crossing(rewirings, curve) for curve in curves])
    ranked = np.where(np.isnan(samples), [-np.inf if curve[0] >= 0.5 else np.inf for curve in curves], samples)
    bounds = np.quantile(ranked, [0.025, 0.975], method="nearest")
    low, high = np.where(np.isfinite(bounds), bounds, np.nan)
    spread = np.nanstd(samples) if np.isfinite(samples).any() else np.nan
    return Estimate(crossing(rewirings, cascades.mean(0)), float(low), float(high), float(spread))
