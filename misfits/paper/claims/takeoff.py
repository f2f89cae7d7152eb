"""Equation 8 taken apart, and measures of takeoff that do not lean on a single period."""

import numpy as np
import pandas as pd

from ...results import Results
from ...results.intervals import network_interval
from ..estimates import Interval, mean, median, tipping


def takeoff(results: Results) -> Results:
    """The same runs, judged without the steepest period: whether they end high and get from 10% to 50% quickly."""
    return results.reclassify(slope=0)


def speed(cell: Results) -> Interval:
    """The median rise a period from 10% to 50%. A run that never gets there has a speed of 0."""
    return median((0.4 / cell.outcomes["transition"].clip(lower=1)).fillna(0))


def steepest(cell: Results) -> Interval:
    return median(cell.outcomes["max_slope"])


def conditions(results: Results) -> pd.DataFrame:
    """A row for each cell and `condition` of equation 8, and for all three: the `share` of runs that meet it."""
    met = results.definition.conditions(results.outcomes) | {"all three": results.runs["cascade"]}
    parts = []
    for name, passes in met.items():
        counts = (
            results.outcomes.assign(passes=passes).groupby(["scenario", "network_id"])["passes"].agg(["sum", "size"])
        )
        low, high = np.transpose([network_interval(*cell.to_numpy().T) for _, cell in counts.groupby("scenario")])
        share = passes.groupby(results.outcomes["scenario"]).mean().to_numpy()
        parts.append(results.scenarios.assign(condition=name, share=share, ci_low=low, ci_high=high))
    return pd.concat(parts, ignore_index=True)


def jitter(cell: Results) -> Interval:
    """The standard deviation of one period's rise about its trend, while adoption is between 10% and 50%."""
    curves = cell.curves.to_numpy()
    running = np.arange(2, curves.shape[1]) <= cell.outcomes[["periods_run"]].to_numpy()
    climbing = running & (curves[:, 1:-1] >= 0.1) & (curves[:, 1:-1] < 0.5)
    # The difference of two successive rises has twice the variance of one, and next to no trend.
    squares = pd.DataFrame(np.diff(curves, 2) ** 2 / 2).where(climbing).mean(axis=1)
    return Interval(*np.sqrt(np.maximum(mean(squares, cell.outcomes["network_id"]), 0)))


def acceleration(cell: Results) -> Interval:
    """The median of the speed from 10% to 50% over the speed up to 10%. Above 1, adoption gathers pace."""
    runs, start = cell.outcomes, cell.curves[0]
    return median(((0.4 / runs["transition"].clip(lower=1)) / ((0.1 - start) / runs["t10"])).fillna(0))


def late_surge(cell: Results) -> Interval:
    """The median of what a run gains in the second half of its time over what it gains in the first."""
    assert cell.counts is not None, "the experiment keeps curves"
    rows, ends = np.arange(len(cell.counts)), cell.outcomes["periods_run"].to_numpy()
    start, middle, end = (cell.counts[rows, period].astype(float) for period in (0, ends // 2, ends))
    return median((end - middle) / np.maximum(middle - start, 1))


def tipping_by_size(sweeps: Results) -> pd.DataFrame:
    """β* by the number of `firms`, for runs `judged` as cascades and as merely high and quick."""
    rows = [
        (firms, name, *tipping(judged.where(firms=firms)))
        for name, judged in (("cascades", sweeps), ("high and quick runs", takeoff(sweeps)))
        for firms in sweeps.scenarios["firms"].unique().tolist()
    ]
    return pd.DataFrame(rows, columns=["firms", "judged", "rewiring", "ci_low", "ci_high"])
