"""Misfits, NumPy and Mesa on one network and one core: whether they agree, and how long each takes."""

import time
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy import stats

import misfits
from misfits.model.outcomes import measure

from . import in_mesa, in_numpy
from .unit import REPEATS

OUTCOMES = ("cascade", "final_adoption", "t10", "t50", "max_slope", "periods_run")
# The chance that a rival which plays the same model is said to differ, on any outcome.
FALSE_ALARMS = 0.001


class Played(NamedTuple):
    runs: pd.DataFrame
    seconds: float  # for each firm and period, in the fastest batch


def play(name: str, scenario: misfits.Scenario, graph: nx.Graph, replications: int) -> Played:
    """Three batches of runs, each with a seed of its own. All are compared, and the fastest gives the time."""
    version = VERSIONS[name]
    version(scenario, graph, 1, 0)  # compiling is not timed
    batches, times = [], []
    for seed in range(1, REPEATS + 1):
        start = time.perf_counter()
        batches.append(version(scenario, graph, replications, seed))
        times.append((time.perf_counter() - start) / (batches[-1]["periods_run"].sum() * scenario.firms))
    return Played(pd.concat(batches)[list(OUTCOMES)], min(times))


def differences(ours: pd.DataFrame, theirs: pd.DataFrame) -> list[str]:
    """The outcomes that differ by more than chance: Mann and Whitney's test, with Bonferroni's correction."""
    # A level that was never reached ranks after every time. On `cascade` this is a test of two proportions.
    first, second = (runs[list(OUTCOMES)].astype(float).fillna(np.inf) for runs in (ours, theirs))
    varied = [name for name in OUTCOMES if len({*first[name], *second[name]}) > 1]
    level = FALSE_ALARMS / len(OUTCOMES)
    return [name for name in varied if not stats.mannwhitneyu(first[name], second[name]).pvalue >= level]


def _misfits(scenario: misfits.Scenario, graph: nx.Graph, replications: int, seed: int) -> pd.DataFrame:
    return misfits.simulate(scenario, replications, graph=graph, seed=seed, workers=1, progress=False).runs


def _judged(curves: list[list[int]], scenario: misfits.Scenario) -> pd.DataFrame:
    counts = np.array([curve + curve[-1:] * (scenario.periods + 1 - len(curve)) for curve in curves])
    runs = pd.DataFrame(measure(counts, scenario.firms)).assign(periods_run=[len(curve) - 1 for curve in curves])
    return runs.assign(cascade=misfits.CascadeDefinition().holds(runs))


VERSIONS: dict[str, Callable[[misfits.Scenario, nx.Graph, int, int], pd.DataFrame]] = {
    "Misfits": _misfits,
    "NumPy": lambda scenario, *rest: _judged(in_numpy.run(scenario, *rest), scenario),
    "Mesa": lambda scenario, *rest: _judged(in_mesa.run(scenario, *rest), scenario),
}
