"""The unit of speed: numpy's time to draw one standard normal for each firm and period that was run."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

import misfits

REPEATS = 3


def best_seconds(work: Callable[[], Any]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def seconds_per_normal() -> float:
    generator, buffer, rounds = np.random.default_rng(), np.empty(100_000), 200
    return best_seconds(lambda: [generator.standard_normal(out=buffer) for _ in range(rounds)]) / rounds / len(buffer)


def in_units(scenario: misfits.Scenario, replications: int) -> float:
    def run() -> misfits.Results:
        return misfits.simulate(scenario, replications, workers=1, networks=1, progress=False)

    draws = run().runs["periods_run"].sum() * scenario.firms
    return best_seconds(run) / (draws * seconds_per_normal())


if __name__ == "__main__":
    print(f"The default scenario takes {in_units(misfits.Scenario(), 2000):.2f} units.")
