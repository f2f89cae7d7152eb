"""The ranking of firms: how fast it reshuffles, how adoption moves through it, and how real firms compare."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..engine.tracing import Trace
from ..model.rules import ordinary_threshold
from ..results.rows import scenario_of
from ..theory import final_adoption

_solved = cache(final_adoption)  # many cells differ only in what the theory ignores


class RealFirms(NamedTuple):
    firms: int
    first_year: int
    last_year: int
    spread: float
    """The standard deviation of log value among the firms, in an average year."""
    luck: float
    """The same for a year's growth in log value."""


def grunfeld() -> RealFirms:
    """From the market values in Grunfeld's data, which statsmodels carries."""
    from statsmodels.datasets import grunfeld as dataset

    values = np.log(dataset.load_pandas().data.pivot(index="year", columns="firm", values="value"))
    years = values.index.astype(int)
    return RealFirms(values.shape[1], years[0], years[-1], values.std(axis=1).mean(), values.diff().std(axis=1).mean())


def swaps(run: Trace) -> np.ndarray:
    """The share of ties whose firms change places in each period from the second: at first they may be level."""
    watcher, watched = _ties(run)
    is_ahead = run.log10_value[1:, watched] > run.log10_value[1:, watcher]
    return (is_ahead[1:] != is_ahead[:-1]).mean(axis=1)


def steps(run: Trace) -> pd.DataFrame:
    """A row for each exemplar that a firm had when it first adopted. Both are the firms that were there at the start.

    A step is `up` if the follower started out larger than its exemplar, and `alone` if it had no other exemplar.
    """
    follower, exemplar = _ties(run)
    period = run.digital.argmax(axis=0)[follower]
    was_seen = run.digital[period - 1, exemplar] & (
        run.log10_value[period, exemplar] > run.log10_value[period, follower]
    )
    table = pd.DataFrame({"period": period, "follower": follower, "exemplar": exemplar})[(period > 0) & was_seen]
    period, follower, exemplar = table.to_numpy().T
    return table.assign(
        up=run.log10_value[0, follower] > run.log10_value[0, exemplar],
        alone=~table["follower"].duplicated(keep=False),
        kind=np.select([run.digital[0, exemplar], run.misfit[0, exemplar]], ["seed", "misfit"], "ordinary"),
    )[(run.age[period, follower] == period) & (run.age[period, exemplar] == period)]


def predicted(row: Mapping[str, Any]) -> float:
    """The theory's final adoption for a row of results, whether or not that industry is frozen."""
    return _solved(*_arguments(row))


def predicted_curve(row: Mapping[str, Any], shares: Iterable[float]) -> pd.Series:
    """The same by share of misfits, at this row's thresholds. Shares are added where the curve bends or jumps."""
    degree, threshold, _, seeds, misfit_threshold = _arguments(row)
    curve = {share: _solved(degree, threshold, share, seeds, misfit_threshold) for share in sorted(set(shares))}
    gaps = list(pairwise(curve))
    while gaps:
        low, high = gaps.pop()
        if curve[high] - curve[low] > 0.05 and high - low > 0.002:
            middle = (low + high) / 2
            curve[middle] = _solved(degree, threshold, middle, seeds, misfit_threshold)
            gaps += [(low, middle), (middle, high)]
    return pd.Series(curve).sort_index()


def _arguments(row: Mapping[str, Any]) -> tuple[float, float, float, float, float]:
    scenario = scenario_of(row)
    misfits, seeds = (Fraction(int(row[role]), int(row["firms"])) for role in ("misfits", "seeds"))
    threshold = max(ordinary_threshold(scenario, misfits), 0)
    return scenario.degree, float(threshold), float(misfits), float(seeds), scenario.misfit_threshold


def _ties(run: Trace) -> tuple[np.ndarray, np.ndarray]:
    """Each tie once from either end."""
    network = run.labelled.network
    return np.repeat(np.arange(network.firms), network.degrees), network.neighbours.astype(np.int64)
