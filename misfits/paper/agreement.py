"""For each kind of printed number: our value, and the range in which the paper's must lie to agree with it."""

import warnings
from collections.abc import Callable
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import bdtr, ndtri

from ..engine.tracing import replay
from ..results import Results
from ..results.intervals import Z_95, between_network_variance, wilson
from . import analyses
from .published import selector
from .tipping import BOOTSTRAP_SAMPLES, tipping_point

# A true match is called a difference once in a hundred times.
FALSE_ALARMS = 0.01
Z = float(ndtri(1 - FALSE_ALARMS / 2))
TRACED_RUNS = 20
PROBABILITIES = ("cascade_prob", "loosest_prob", "strictest_prob")
SHARES = (*PROBABILITIES, "final_adoption_median", "exposure_median", "tipping_point")


class Measured(NamedTuple):
    ours: float
    ci_low: float
    ci_high: float
    runs: int
    agrees_from: float
    agrees_to: float


def rounding(printed: str) -> float:
    """Half of the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def measure(row: Any, results: Results) -> Measured:
    """Our side of a row of `published()`, from the results of its experiment."""
    return _RULES[row.measure](row, results)


def guess(row: Any) -> Measured:
    """A scorecard's probability, had `row.ours` come from as many runs as ours, on networks that do not differ."""
    variance = _binomial_variance(row.ours * row.runs, row.runs, row.published, row.published_runs)
    return _around(row.ours, (np.nan, np.nan), row.runs, variance, row)


def too_wide(table: pd.DataFrame) -> pd.Series:
    """Whether each row's range of agreement is more than half as wide as its scale.

    The scale of a share runs from 0 to 1, and that of any other number from 0 to twice the paper's value.
    An odds ratio is compared as its logarithm, so it is as wide as the coefficient of the same term.
    """
    scale = (2 * table["published"].abs()).mask(table["measure"].isin(SHARES), 1)
    # Rounded, since seed shares lie on a grid and can meet the limit exactly.
    wide = ((table["agrees_to"] - table["agrees_from"]) / scale).round(9) > 0.5
    if (ratios := table["measure"] == "odds_ratio").any():
        terms = table["cell"][wide & (table["measure"] == "coefficient")]
        return wide.mask(ratios, table["cell"].isin(terms))
    return wide


def _around(ours: float, interval: tuple[float, float], runs: int, variance: float, row: Any) -> Measured:
    allowance = Z * np.sqrt(variance) + rounding(row.printed)
    return Measured(ours, *interval, runs, ours - allowance, ours + allowance)


def _network_variance(values: Any, cell: Results) -> float:
    """The authors ran most cells on one network, and we average over several."""
    networks = cell.outcomes["network_id"]
    return between_network_variance(values, networks) * (1 + 1 / networks.nunique())


def _binomial_variance(cascades: float, runs: int, theirs: float, their_runs: int) -> float:
    pooled = (cascades + theirs * their_runs + 1) / (runs + their_runs + 2)
    return pooled * (1 - pooled) * (1 / runs + 1 / their_runs)


def _probability(row: Any, results: Results) -> Measured:
    definition = {"loosest_prob": analyses.LOOSEST, "strictest_prob": analyses.STRICTEST}.get(row.measure)
    cell = results.where(**selector(row.cell))
    cell = cell.reclassify(**definition) if definition else cell
    if len(cell.scenarios) > 1:
        raise ValueError(f"{len(cell.scenarios)} scenarios have {row.cell!r}; a probability belongs to one.")
    cascaded = cell.definition.holds(cell.outcomes).astype(float)
    cascades, runs = cascaded.sum(), len(cascaded)
    variance = _binomial_variance(cascades, runs, row.published, row.runs) + _network_variance(cascaded, cell)
    low, high = wilson(cascades, runs)
    return _around(cascades / runs, (float(low), float(high)), runs, variance, row)


def _statistic(row: Any, results: Results) -> Measured:
    """A median or a mean over runs. Resampling our runs, at our number and at theirs, gives each side's error."""
    cell = results.where(**selector(row.cell))
    everything = cell.outcomes[row.measure.removesuffix("_median")]
    values, statistic = everything.dropna().to_numpy(), np.median if row.measure.endswith("_median") else np.mean
    if not len(values):
        return Measured(np.nan, np.nan, np.nan, len(everything), np.nan, np.nan)
    generator = np.random.default_rng(results.metadata["seed"])
    sizes = (len(values), max(1, round(row.runs * len(values) / len(everything))))
    ours, theirs = (statistic(generator.choice(values, (BOOTSTRAP_SAMPLES, size)), axis=1) for size in sizes)
    variance = ours.var() + theirs.var() + _network_variance(everything, cell)
    low, high = np.quantile(ours, [0.025, 0.975])
    return _around(float(statistic(values)), (low, high), len(everything), variance, row)


@lru_cache(maxsize=1)  # a cell's two rows stand together
def _traced_adoptions(results: Results, cell: str) -> list[pd.DataFrame]:
    traced = min(TRACED_RUNS, max(results.metadata["replications"] // 5, 2))
    runs = results.where(**selector(cell)).run_rows(slice(traced))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* rounds to no firm")  # which was said when the runs were made
        return [replay(run).adoptions for _, run in runs.iterrows()]


def _at_adoption(row: Any, results: Results) -> Measured:
    """A median over adoptions. Adoptions within a run are alike, so its error comes from the spread between runs."""
    cell = results.where(**selector(row.cell))
    ours, runs = analyses.exemplars(cell)[row.measure].item(), len(cell.outcomes)
    adoptions = _traced_adoptions(results, row.cell)
    by_exposure = row.measure == "exposure_median"
    medians = [(it["better_digital"] / (it["better"] if by_exposure else 1)).median() for it in adoptions if len(it)]
    spread = np.std(medians, ddof=1) if len(medians) > 1 else np.nan
    half = Z_95 * spread / np.sqrt(runs)
    return _around(ours, (ours - half, ours + half), runs, spread**2 * (1 / runs + 1 / row.runs), row)


def _tipping_point(row: Any, results: Results) -> Measured:
    cells = results.where(**selector(row.cell))
    ours, their_error = tipping_point(cells), (row.published_high - row.published_low) / (2 * Z_95)
    return _around(ours.value, (ours.low, ours.high), len(cells.outcomes), ours.standard_error**2 + their_error**2, row)


_regression = cache(analyses.regression)


def _coefficient(row: Any, results: Results) -> Measured:
    """The paper prints no standard errors, so theirs is ours, scaled to their number of runs."""
    estimate, error = _regression(results).loc[selector(row.cell)["term"]]
    runs = len(results.outcomes)
    if np.isinf(error):
        return Measured(np.nan, np.nan, np.nan, runs, -np.inf, np.inf)
    interval, variance = (estimate - Z_95 * error, estimate + Z_95 * error), error**2 * (1 + runs / row.runs)
    if row.measure == "coefficient":
        return _around(estimate, interval, runs, variance, row)
    with np.errstate(over="ignore"):
        ours, low, high, least, most = np.exp(
            [estimate, *interval, *(estimate + Z * np.sqrt(variance) * np.array([-1, 1]))]
        )
    return Measured(ours, low, high, runs, least - rounding(row.printed), most + rounding(row.printed))


def _minimum_seed(row: Any, results: Results) -> Measured:
    """A share agrees if, with probabilities inside our intervals, the authors' runs could have made it the least."""
    cells = results.where(**selector(row.cell)).summary.sort_values("seed_share")
    seeds, too_few = cells["seed_share"].to_numpy(), int(np.ceil(analyses.IGNITES * row.runs - 1e-9)) - 1
    fails = bdtr(too_few, row.runs, cells["ci_low"].to_numpy())
    ignites = 1 - bdtr(too_few, row.runs, cells["ci_high"].to_numpy())
    plausible = seeds[np.r_[1, np.cumprod(fails)[:-1]] * ignites >= FALSE_ALARMS]
    ours, low, high = (
        cells["seed_share"][cells[name] >= analyses.IGNITES].min() for name in ("cascade_prob", "ci_high", "ci_low")
    )
    return Measured(
        ours, low, high, cells["runs"].min(), min(plausible, default=np.nan), max(plausible, default=np.nan)
    )


_RULES: dict[str, Callable[[Any, Results], Measured]] = {
    **dict.fromkeys(PROBABILITIES, _probability),
    **dict.fromkeys(("final_adoption_median", "t50_median", "transition_median", "max_slope_median"), _statistic),
    **dict.fromkeys(("path_length", "mean_degree"), _statistic),
    **dict.fromkeys(("exemplars_median", "exposure_median"), _at_adoption),
    **dict.fromkeys(("coefficient", "odds_ratio"), _coefficient),
    "tipping_point": _tipping_point,
    "minimum_seed": _minimum_seed,
}
