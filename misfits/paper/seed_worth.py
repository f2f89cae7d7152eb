"""How many misfits, or how many rewired ties, do the work of more seeds."""

import numpy as np
import pandas as pd

from ..results import Results
from ..results.rows import scenario_of
from .estimates import Interval, gain, probabilities
from .tipping import BOOTSTRAP_SAMPLES

LEVERS = ("added", "offset", "rewiring")


def doses(results: Results) -> pd.DataFrame:
    """A row for each `start`, `lever` and `dose`, counted in firms or in ties. Every lever begins at a dose of 0."""
    table = probabilities(results)
    scenarios = [scenario_of(row) for row in table.to_dict("records")]
    misfits = [scenario.count("misfit", scenario.firms) for scenario in scenarios]
    amounts = {
        "seeds": [scenario.count("seed", scenario.firms) for scenario in scenarios],
        "added": misfits,
        "offset": misfits,
        "rewiring": [round(scenario.rewiring * scenario.firms * scenario.degree / 2) for scenario in scenarios],
    }
    parts = []
    for lever, amount in amounts.items():
        cells = table.assign(start=table["part"].astype(str), lever=lever, dose=amount)
        cells = cells[cells["label"].isin(["none", lever])]
        parts.append(cells.assign(dose=cells["dose"] - cells.groupby("start")["dose"].transform("min")))
    return pd.concat(parts, ignore_index=True)


def dose_for(target: np.ndarray, amounts: np.ndarray, curves: np.ndarray) -> np.ndarray:
    """Where each curve (a row) first reaches its target, linear between the amounts. Infinite if it never does."""
    reached = curves >= target[:, None]
    rows, after = np.arange(len(curves)), reached.argmax(axis=1)
    before = np.maximum(after - 1, 0)
    low, high = curves[rows, before], curves[rows, after]
    part = np.divide(target - low, high - low, out=np.zeros(len(curves)), where=after > 0)
    return np.where(reached.any(axis=1), amounts[before] + part * (amounts[after] - amounts[before]), np.inf)


def resampled(runs: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Each scenario's chance of a `cascade`: the estimate in the first row, and bootstrap samples in the rest.

    A sample takes whole networks across all cells, as these share their random numbers.
    """
    rates = runs.pivot_table("cascade", "network_id", "scenario").astype(float)
    draws = np.random.default_rng(seed).integers(len(rates), size=(BOOTSTRAP_SAMPLES, len(rates)))
    return pd.DataFrame(np.vstack([rates.mean(), rates.to_numpy()[draws].mean(axis=1)]), columns=rates.columns)


def matching(target: pd.Series, amounts: np.ndarray, curves: pd.DataFrame) -> Interval:
    """The dose that reaches the target, with its 95% interval, from columns of `resampled`."""
    found = dose_for(target.to_numpy(), amounts, curves.to_numpy())
    return Interval(found[0], *np.quantile(found[1:], [0.025, 0.975], method="nearest"))


def seed_worth(results: Results) -> pd.DataFrame:
    """For each `start`, number of further `seeds` and `lever`: the `dose` that makes a cascade as likely as they do.

    A dose beyond those tried (`most`) is infinite. If the seeds' own `gain` is not clearly above 0, it is missing.
    """
    judged = results.outcomes.assign(cascade=results.definition.holds(results.outcomes))
    samples = resampled(judged, results.metadata["seed"])
    rows = []
    for start, cells in doses(results).groupby("start", sort=False):
        levers = {lever: part.sort_values("dose", kind="stable") for lever, part in cells.groupby("lever")}
        baseline, *seeded = levers["seeds"].itertuples()
        for cell in seeded:
            work = gain(results.where(scenario=cell.scenario), results.where(scenario=baseline.scenario))
            for lever in LEVERS:
                amounts = levers[lever]["dose"].to_numpy()
                estimate = matching(samples[cell.scenario], amounts, samples[levers[lever]["scenario"]])
                dose = estimate if work.low > 0 else (np.nan,) * 3
                rows.append((start, cell.dose, *work, lever, *dose, amounts[-1]))
    columns = ["start", "seeds", "gain", "gain_low", "gain_high", "lever", "dose", "ci_low", "ci_high", "most"]
    return pd.DataFrame(rows, columns=columns)
