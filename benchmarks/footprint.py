"""Time and peak memory, each from a Python process of its own, so that earlier work leaves no trace."""

import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar
from unittest import mock

import misfits

from .unit import REPEATS, compile_model, seconds_per_firm_period, seconds_per_normal, timed

Answer = TypeVar("Answer")


def afresh(job: Callable[..., Answer], *arguments: Any) -> Answer:
    compile_model()  # so that the new process finds the code on disk, and the compiler's memory is not counted
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(job, *arguments).result()


def uncompiled(replications: int, variables: dict[str, str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as empty, mock.patch.dict(os.environ, variables, NUMBA_CACHE_DIR=empty):
        start = time.time()
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            return process.submit(_from_nothing, start, replications).result()


def _from_nothing(start: float, replications: int) -> dict[str, float]:
    compile_model()
    seconds, unit = time.time() - start, seconds_per_normal()
    units = seconds_per_firm_period(misfits.Scenario(), replications) / unit
    return {"seconds to a result": seconds, "in 10⁹ normals": seconds / unit / 1e9, "units": units}


def peak_megabytes() -> float:
    """The most that this process has had in memory, libraries included, in millions of bytes."""
    if sys.platform == "linux":
        # Linux's getrusage would include the peak of the process that started this one.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return float("nan")


def of_simulate(scenario: misfits.Scenario, replications: int, repeats: int = REPEATS) -> dict[str, float]:
    """The peak is that of the first call, and the time that of the fastest."""
    compile_model()
    before, trials, peak = peak_megabytes(), [timed(scenario, replications)], peak_megabytes()
    seconds, firm_periods = min(trials + [timed(scenario, replications) for _ in range(repeats - 1)])
    speed = seconds / firm_periods * 1e9
    return {"seconds": seconds, "ns a firm-period": speed, "peak MB": peak, "MB over start-up": peak - before}


def of_sweep(
    scenario: misfits.Scenario, grid: dict[str, list[float]], replications: int, curves: bool
) -> dict[str, float]:
    """The peak so far after each step that a user takes with a sweep."""
    compile_model()
    start = time.perf_counter()
    results = misfits.sweep(scenario, grid, replications, curves=curves, progress=False)
    figures = {"sweep, seconds": time.perf_counter() - start, "sweep, MB": peak_megabytes()}
    with tempfile.TemporaryDirectory() as folder:
        steps = {"summary": lambda: results.summary, "save": lambda: results.save(folder), "runs": lambda: results.runs}
        for name, step in steps.items():
            step()
            figures[f"{name}, MB"] = peak_megabytes()
    return figures
