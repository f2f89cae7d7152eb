"""The unit of speed: numpy's time to draw one standard normal for each firm and period that was run."""

import itertools
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import misfits

REPEATS, NORMALS = 3, 20_000_000
# Misfits keeps the networks that it has built. A seed that is new to the process makes each timing build its own.
_SEEDS = itertools.count(1)


def seconds_of(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds_per_normal() -> float:
    generator, buffer = np.random.default_rng(), np.empty(100_000)

    def draw() -> None:
        for _ in range(NORMALS // len(buffer)):
            generator.standard_normal(out=buffer)

    return min(seconds_of(draw) for _ in range(REPEATS)) / NORMALS


def timed(scenario: misfits.Scenario, replications: int, workers: int = 1, graph: Any = None) -> tuple[float, int]:
    """The seconds that `simulate` takes on a new network, and the firm-periods that it ran."""
    start = time.perf_counter()
    results = misfits.simulate(
        scenario, replications, seed=next(_SEEDS), workers=workers, networks=1, graph=graph, progress=False
    )
    return time.perf_counter() - start, int(results.outcomes["periods_run"].sum()) * scenario.firms


def seconds_per_firm_period(
    scenario: misfits.Scenario, replications: int, workers: int = 1, graph: Any = None
) -> float:
    """The best of three, after compiling."""
    compile_model()
    trials = [timed(scenario, replications, workers, graph) for _ in range(REPEATS)]
    return min(seconds / firm_periods for seconds, firm_periods in trials)


def compile_model() -> None:
    """One small run compiles, or loads, all that a small world needs."""
    misfits.simulate(replications=1, seed=0, progress=False)
