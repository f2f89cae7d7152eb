"""Analyses on top of finished experiments. None of them runs a simulation."""

import itertools
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..model.outcomes import CascadeDefinition
from ..model.scenario import Scenario
from ..results import Results
from ..results.intervals import wilson
from .experiments_k_and_l import CALIBRATION_TARGET, L_THRESHOLDS

COVARIATES = ("path_length", "mean_degree", "clustering", "degree_variance")
FAMILIES = ("scale_free", "small_world")
DEFINITIONS = {"cutoff": (0.5, 0.7), "window": (30, 45, 60), "slope": (0.01, 0.015, 0.02, 0.025, 0.03)}
LOOSEST = {"cutoff": 0.5, "window": 60, "slope": 0.01}
STRICTEST = {"cutoff": 0.7, "window": 30, "slope": 0.03}
RECLASSIFIED = ("A", "B", "C", "C-map", "C-effort", "D", "E", "F")
IGNITES = 0.05
CERTAIN = 1e-6  # a fitted chance this near to 0 or 1 says nothing about the coefficients


def regression(b: Results) -> pd.DataFrame:
    """Table C1: a logistic regression of cascade on each run's network, with the random family as the base.

    A term that the runs do not determine has no estimate and an infinite error. What the fit gives for it is only
    where the fitting stopped, and differs from one processor to another.
    """
    import statsmodels.api as sm
    from scipy.linalg import null_space

    runs = b.runs
    terms = {"intercept": 1.0, **{name: runs[name] for name in COVARIATES}}
    design = pd.DataFrame(terms | {family: runs["network"] == family for family in FAMILIES}).astype(float)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of runs that are predicted perfectly, which are dealt with below
        fit = sm.GLM(runs["cascade"].astype(float), design, family=sm.families.Binomial()).fit()
    in_doubt = design[fit.fittedvalues.between(CERTAIN, 1 - CERTAIN)].to_numpy()
    # The small square factor has the null space of the long table. The row of zeros is for when no run is in doubt.
    free = null_space(np.linalg.qr(np.vstack([in_doubt, np.zeros(len(design.columns))]), "r"), rcond=1e-10)
    table = pd.DataFrame({"estimate": fit.params, "standard_error": fit.bse}).rename_axis("term")
    table[np.linalg.norm(free, axis=1) > 1e-6] = np.nan, np.inf
    return table


def reclassified(results: Results, definitions: Mapping[str, Sequence[float]] = DEFINITIONS) -> pd.DataFrame:
    """Experiment H: each cell's cascade probability under every definition of the grid."""
    tables = []
    for point in itertools.product(*map(dict.fromkeys, definitions.values())):
        definition = results.reclassify(**dict(zip(definitions, point, strict=True))).definition
        judged = definition.holds(results.outcomes).groupby(results.outcomes["scenario"])
        tables.append(judged.agg(runs="size", cascades="sum").assign(**dict(definition)))
    grid = results.scenarios.merge(pd.concat(tables).reset_index())
    low, high = wilson(grid["cascades"], grid["runs"])
    return grid.assign(cascade_prob=grid["cascades"] / grid["runs"], ci_low=low, ci_high=high)


def _apart(cell: dict[str, Any], other: dict[str, Any]) -> str:
    ignored = () if cell["network"] == "small_world" else ("rewiring",)
    differing = [(name, value) for name, value in cell.items() if value != other[name] and name not in ignored]
    return ", ".join(f"{name} {value}" for name, value in differing).replace("_", " ")


def orderings(grid: pd.DataFrame, describe: Callable[[dict[str, Any], dict[str, Any]], str] = _apart) -> pd.DataFrame:
    """From `reclassified`: each pair of an experiment's cells that equation 8 orders, and whether it can be reversed.

    A pair is ordered when its two intervals do not overlap. A cell is named by what sets it apart from the other.
    """
    rows = []
    for name, judged in grid.groupby("experiment", sort=False):
        bounds = judged.pivot(index=list(DEFINITIONS), columns="scenario", values=["ci_low", "ci_high"])
        above = bounds["ci_low"].to_numpy()[:, :, None] > bounds["ci_high"].to_numpy()[:, None, :]
        usual = above[bounds.index.get_loc(tuple(dict(CascadeDefinition()).values()))]
        cells = judged.drop_duplicates("scenario").sort_values("scenario")[list(Scenario.model_fields)]
        fields = cells.dropna(axis=1).to_dict("records")
        for higher, lower in zip(*np.nonzero(usual), strict=True):
            first, second = fields[higher], fields[lower]
            rows.append((name, describe(first, second), describe(second, first), above[:, lower, higher].any()))
    return pd.DataFrame(rows, columns=["experiment", "higher", "lower", "reversed"])


def weighted_median(values: pd.Series, weights: pd.Series) -> float:
    if weights.sum() == 0:
        return np.nan
    return float(np.quantile(values, 0.5, weights=weights, method="inverted_cdf"))


def exemplars(results: Results) -> pd.DataFrame:
    """The summary, with medians over every adoption of the better digital neighbours and of exposure."""
    assert results.exemplars is not None, "the experiment keeps details"
    rows = {
        number: {
            "adoptions": seen["adoptions"].sum(),
            "exemplars_median": weighted_median(seen["better_digital"], seen["adoptions"]),
            "exposure_median": weighted_median(seen["better_digital"] / seen["better"], seen["adoptions"]),
            "single_exemplar": seen["adoptions"][seen["better_digital"] == 1].sum() / seen["adoptions"].sum(),
        }
        for number, seen in results.exemplars.groupby("scenario")
    }
    # The columns are named so that they are there, and missing, even if nobody adopts.
    columns = ["adoptions", "exemplars_median", "exposure_median", "single_exemplar"]
    return results.summary.join(pd.DataFrame.from_dict(rows, orient="index").reindex(columns=columns), on="scenario")


def minimum_seeds(ignition: Results) -> pd.DataFrame:
    """Table K1: for each degree, rule and placement, the cell with the fewest seeds that ignites. Missing if none."""
    keys, cells = ["degree", "min_digital", "seed_placement"], ignition.summary
    first = cells[cells["cascade_prob"] >= IGNITES].sort_values("seed_share").drop_duplicates(keys)
    return cells[keys].drop_duplicates().merge(first, how="left")


def calibrated(grid: Results | pd.DataFrame) -> pd.DataFrame:
    """For each degree, the cell nearest the target probability. Ties go to the lower θ̄, then to fewer seeds."""
    cells = grid if isinstance(grid, pd.DataFrame) else grid.summary
    cells = cells.assign(miss=(cells["cascade_prob"] - CALIBRATION_TARGET).abs().round(9))
    chosen = cells.sort_values(["degree", "miss", "threshold_mean", "seed_share"]).drop_duplicates("degree")
    return chosen.assign(authors_threshold=chosen["degree"].map(L_THRESHOLDS)).reset_index(drop=True)
