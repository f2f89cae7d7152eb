"""How much networks differ, and how often an interval then holds the truth."""

import numpy as np
import pandas as pd
import scipy

from ...results import Results
from ...results.intervals import network_interval, wilson
from ..estimates import Interval

PAPER_RUNS = 1000
# Networks, and runs on each.
DESIGNS = ((1, 1000), (5, 200), (20, 5), (20, 50), (1000, 1))


def by_network(results: Results) -> pd.DataFrame:
    """A row for each cell and network: the cell's `label`, and its `cascades` among its `runs` there."""
    cascaded = results.outcomes.assign(cascade=results.definition.holds(results.outcomes))
    counts = cascaded.groupby(["scenario", "network_id"], as_index=False)["cascade"].agg(cascades="sum", runs="size")
    return results.scenarios.filter(["scenario", "label"]).merge(counts)


def spread_of(counts: pd.DataFrame) -> Interval:
    """The standard deviation of the cascade probability between one cell's networks, which must have equal runs."""
    shares, freedom = counts["cascades"] / counts["runs"], len(counts) - 1
    # The networks' observed probabilities spread by their true variance plus that of counting runs.
    counting = (shares * (1 - shares) / (counts["runs"] - 1)).mean()
    observed = shares.var() * np.r_[1, freedom / scipy.stats.chi2.ppf([0.975, 0.025], freedom)]
    return Interval(*np.sqrt(np.maximum(observed - counting, 0)))


def network_sd(cell: Results) -> Interval:
    return spread_of(by_network(cell))


def _beta_shape(probability: float, sd: float) -> tuple[float, float]:
    weight = max(probability * (1 - probability) / sd**2 - 1, 1e-9)
    return probability * weight, (1 - probability) * weight


def wilson_coverage(probability: float, sd: float, runs: int = PAPER_RUNS) -> float:
    """The exact chance that Wilson's interval on one network holds the mean of networks that follow a beta law."""
    cascades = np.arange(runs + 1)
    law = scipy.stats.betabinom(runs, *_beta_shape(probability, sd)) if sd > 0 else scipy.stats.binom(runs, probability)
    low, high = wilson(cascades, runs)
    return float(law.pmf(cascades)[(low <= probability) & (probability <= high)].sum())


def coverage_of(counts: pd.DataFrame, runs: int = PAPER_RUNS) -> Interval:
    """`wilson_coverage` at the spread that was measured between one cell's networks."""
    probability, sd = counts["cascades"].sum() / counts["runs"].sum(), spread_of(counts)
    return Interval(*(wilson_coverage(probability, spread, runs) for spread in (sd.value, sd.high, sd.low)))


def one_network_coverage(cell: Results) -> Interval:
    return coverage_of(by_network(cell))


def simulated_coverage(probability: float, sd: float, samples: int, seed: int) -> pd.DataFrame:
    """How often each `interval` holds the truth, by design, in made-up studies whose networks differ by `sd`."""
    generator, rows = np.random.default_rng(seed), []
    for networks, runs in DESIGNS:
        shape = (samples, networks)
        chances = generator.beta(*_beta_shape(probability, sd), shape) if sd > 0 else np.full(shape, probability)
        cascades = generator.binomial(runs, chances)
        bounds = {"Wilson": wilson(cascades.sum(axis=1), networks * runs)}
        if networks > 1:
            bounds["Network"] = tuple(np.transpose([network_interval(study, runs) for study in cascades]))
        for name, (low, high) in bounds.items():
            hits = ((low <= probability) & (probability <= high)).sum()
            rows.append((f"{networks:,} × {runs:,}", name, hits / samples, *wilson(hits, samples), (high - low).mean()))
    return pd.DataFrame(rows, columns=["design", "interval", "coverage", "ci_low", "ci_high", "width"])
