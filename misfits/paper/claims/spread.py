"""How much networks differ, and how often an interval then holds the truth."""

import numpy as np
import pandas as pd
import scipy

from ...results import Results
from ...results.intervals import between_network_variance, network_interval, wilson
from ..estimates import Interval

PAPER_RUNS = 1000
# Networks, and runs on each.
DESIGNS = ((1, 1000), (5, 200), (20, 5), (20, 50), (1000, 1))


def network_sd(cell: Results) -> Interval:
    """The standard deviation between networks of a cell's cascade probability. Networks must have equal runs."""
    cascades, networks = cell.runs["cascade"].astype(float), cell.runs["network_id"]
    each = cascades.groupby(networks).agg(["mean", "var", "size"])
    freedom = len(each) - 1
    # The networks' observed probabilities spread by their true variance plus that of counting runs.
    ends = (
        each["mean"].var() * freedom / scipy.stats.chi2.ppf([0.975, 0.025], freedom)
        - (each["var"] / each["size"]).mean()
    )
    return Interval(*np.sqrt(np.maximum([between_network_variance(cascades, networks), *ends], 0)))


def _beta_shape(probability: float, sd: float) -> tuple[float, float]:
    weight = max(probability * (1 - probability) / sd**2 - 1, 1e-9)
    return probability * weight, (1 - probability) * weight


def wilson_coverage(probability: float, sd: float, runs: int = PAPER_RUNS) -> float:
    """The exact chance that Wilson's interval on one network holds the mean of networks that follow a beta law."""
    cascades = np.arange(runs + 1)
    law = scipy.stats.betabinom(runs, *_beta_shape(probability, sd)) if sd > 0 else scipy.stats.binom(runs, probability)
    low, high = wilson(cascades, runs)
    return float(law.pmf(cascades)[(low <= probability) & (probability <= high)].sum())


def one_network_coverage(cell: Results) -> Interval:
    """`wilson_coverage` at the spread that was measured in a cell."""
    probability, sd = cell.cell()["cascade_prob"], network_sd(cell)
    return Interval(*(wilson_coverage(probability, spread) for spread in (sd.value, sd.high, sd.low)))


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
