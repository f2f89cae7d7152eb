"""Quantities with 95% intervals. Those of means allow for shared networks, and for cells sharing random numbers."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..results import Results
from ..results.intervals import interval_text, mean_interval, median_interval, network_interval
from .tipping import tipping_point


class Interval(NamedTuple):
    value: float
    low: float
    high: float

    def text(self, digits: int = 2) -> str:
        beyond = {math.inf: "above the sweep", -math.inf: "below the sweep"}
        return beyond.get(self.value, interval_text(*self, digits))

    def __str__(self) -> str:
        return self.text()

    def __format__(self, spec: str) -> str:
        """With a format such as `.0%`, the estimate alone: prose reads better without the interval."""
        if not spec or math.isinf(self.value):
            return self.text()
        return "no value" if math.isnan(self.value) else format(self.value, spec.replace(".", "z.")).replace("-", "−")

    def minus(self, other: "Interval") -> "Interval":
        """From the ends of both intervals, so wider than it need be however the two are related."""
        return Interval(self.value - other.value, self.low - other.high, self.high - other.low)


def probability(cell: Results, condition: str | None = None) -> Interval:
    """One cell's cascade probability, or the chance that it meets one `condition` of equation 8."""
    if len(cell.scenarios) != 1:
        raise ValueError(f"A probability is of one cell; got {len(cell.scenarios)}.")
    cascades = cell.definition.conditions(cell.outcomes)[condition] if condition else _cascades(cell)
    networks = cell.outcomes["network_id"]
    return Interval(cascades.mean(), *network_interval(np.bincount(networks, cascades), np.bincount(networks)))


def each_probability(cells: Results) -> list[Interval]:
    return [probability(cells.where(scenario=number)) for number in cells.scenarios["scenario"]]


def _cascades(cells: Results) -> pd.Series:
    """The column of `cells.runs`, without the cost of the others."""
    return cells.definition.holds(cells.outcomes)


def probabilities(results: Results) -> pd.DataFrame:
    """The summary, with the network interval in the place of Wilson's."""
    return results.summary.assign(ci_low=results.summary["network_ci_low"], ci_high=results.summary["network_ci_high"])


def mean(values: ArrayLike, network_ids: ArrayLike) -> Interval:
    """A mean over runs, with Student's interval over the networks' means. Missing values are dropped."""
    means = pd.Series(np.asarray(values, float)).groupby(np.asarray(network_ids)).mean().dropna()
    return Interval(*mean_interval(means))


def gain(treated: Results, control: Results) -> Interval:
    """By how much one set of cells is likelier to cascade than another, run for run."""
    keys = ["run", "network_id"]
    if not np.array_equal(treated.outcomes[keys], control.outcomes[keys]):
        raise ValueError("Cells can be compared run for run only if they have the same runs on the same networks.")
    changes = _cascades(treated).to_numpy(float) - _cascades(control).to_numpy(float)
    value, low, high = mean(changes, treated.outcomes["network_id"])
    # If every pair agrees the differences have no spread, yet a rare kind of run may not have turned up.
    pairs = treated.outcomes.drop_duplicates("run").groupby("network_id").size()
    unseen = network_interval(0, pairs)[1]
    return Interval(value, max(min(low, value - unseen), -1), min(max(high, value + unseen), 1))


def median(values: ArrayLike) -> Interval:
    """A median over runs, with the interval that the order of the values gives."""
    return Interval(*median_interval(values))


def tipping(sweep: Results) -> Interval:
    """β*. What lies outside the sweep is infinite, so that it can still be compared."""
    value, low, high, _ = tipping_point(sweep)
    if not np.isnan(value):
        return Interval(value, -np.inf if np.isnan(low) else low, np.inf if np.isnan(high) else high)
    side = -np.inf if sweep.summary.sort_values("rewiring")["cascade_prob"].iloc[0] >= 0.5 else np.inf
    return Interval(side, side if np.isnan(low) else low, side if np.isnan(high) else high)


def by_cell(results: Results, estimate: Callable[[Results], Interval], name: str) -> pd.DataFrame:
    """A row a cell: its fields, and an estimate as `name`, `ci_low` and `ci_high`, which is what plots take."""
    rows = [estimate(results.where(scenario=number)) for number in results.scenarios["scenario"]]
    return results.scenarios.join(pd.DataFrame(rows, results.scenarios.index, [name, "ci_low", "ci_high"]))
