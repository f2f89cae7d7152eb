"""Time and peak memory, each from a Python process of its own, so that earlier work leaves no trace."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar
from unittest import mock

import misfits

from . import industries
from .unit import REPEATS, compile_model, seconds_of, seconds_per_firm_period, seconds_per_normal, timed

Answer = TypeVar("Answer")


def afresh(job: Callable[..., Answer], *arguments: Any) -> Answer:
    compile_model()  # so that the new process finds the code on disk, and the compiler's memory is not counted
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(job, *arguments).result()


def uncompiled(replications: int, variables: dict[str, str]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as empty, mock.patch.dict(os.environ, variables, NUMBA_CACHE_DIR=empty):
        command = [sys.executable, "-c", "import misfits; misfits.simulate(replications=1, progress=False).summary"]
        cold, *warm = (seconds_of(lambda: subprocess.run(command, check=True)) for _ in range(1 + REPEATS))
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            return {"cold, s": cold, "warm, s": min(warm), "units": process.submit(_units, replications).result()}


def _units(replications: int) -> float:
    return seconds_per_firm_period(misfits.Scenario(), replications) / seconds_per_normal()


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


def of_industry(firms: int) -> dict[str, float]:
    """The graph is the user's own, in networkx, so its memory is told apart from ours."""
    compile_model()
    at_start, graph, with_graph = peak_megabytes(), industries.invented(firms, 4), peak_megabytes()
    start, industry = time.perf_counter(), misfits.Industry(graph, **industries.ALL_PARTS)
    figures = {"ties": graph.number_of_edges(), "Industry(), s": time.perf_counter() - start}
    seconds, firm_periods = timed(misfits.Scenario(firms=firms), 1, graph=industry)
    ours = peak_megabytes() - with_graph
    figures |= {"ns a firm-period": seconds / firm_periods * 1e9, "networkx, MB": with_graph - at_start}
    return figures | {"Industry and run, MB": ours, "bytes a tie": ours * 1e6 / figures["ties"]}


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
