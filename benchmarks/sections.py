"""The benchmark's sections. Each returns a table; `scale` shrinks the work, to check that it runs."""

import functools
import platform
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from misfits import Industry, Rule, Scenario, load_rule, simulate
from misfits.engine.dispatch import cores as usable_cores
from misfits.paper.parameters import book_folder

from . import footprint, in_browser, industries, rivals
from .unit import compile_model, seconds_of, seconds_per_firm_period, seconds_per_normal

DEFAULT = Scenario()
DENSE = Scenario(rewiring=0.7, threshold_mean=0.97, seed_share=0.01, seed_placement="clustered")
# These runs end after a period, and their results take as much room as any others'.
SHORT_LIVED = Scenario(seed_share=0, stall_periods=1)
Row = dict[str, Any]


class Disagreement(Exception):
    """The versions do not play the same model, so their speeds cannot be compared."""


def units(scale: float) -> list[Row]:
    """One core, in units of numpy's time to draw a normal for each firm and period; best of three."""
    large = DEFAULT.replace(firms=max(1000, round(1_000_000 * scale)))
    cases = {
        "default scenario": (DEFAULT, 2000),
        "with a spread of sizes, 0.1": (DEFAULT.replace(initial_spread=0.1), 2000),
        "with a spread of sizes, 1": (DEFAULT.replace(initial_spread=1), 2000),
        "k = 50": (DENSE.replace(degree=50), 1000),
        "k = 150": (DENSE.replace(degree=150), 1000),
        f"{large.firms:,} firms, with the network's building": (large, 1),
    }
    rows = []
    for case, (scenario, runs) in cases.items():
        seconds, unit = seconds_per_firm_period(scenario, _scaled(runs, scale)), seconds_per_normal()
        row = {"case": case, "runs": _scaled(runs, scale), "ns a firm-period": seconds * 1e9, "ns a normal": unit * 1e9}
        rows.append(row | {"units": seconds / unit})
    return rows


def own_rule(scale: float) -> list[Row]:
    """The paper's rule written as a user's function, in the same units, on the default scenario; best of three."""
    examples = book_folder() / "docs" / "my_rules.py"
    loop, arrays = (load_rule(f"{examples}:copy_the_successful{form}") for form in ("_in_a_loop", ""))
    assert callable(arrays)
    cases = {
        "as a loop": (loop, 300),
        "with array expressions": (arrays, 300),
        "the same, as plain Python": (Rule(arrays, compiled=False), 3),
    }
    compile_model()
    rows = []
    for case, (rule, runs) in cases.items():
        scenario = DEFAULT.replace(rule=rule)
        first = seconds_of(functools.partial(simulate, scenario.replace(periods=1), 1, progress=False))
        units = seconds_per_firm_period(scenario, _scaled(runs, scale)) / seconds_per_normal()
        rows.append({"rule": case, "runs": _scaled(runs, scale), "first call, s": first, "units": units})
    return rows


def industry(scale: float) -> list[Row]:
    """What each part of an Industry costs for each firm and period, against the bare graph; best of three."""
    runs, rows = _scaled(1000, scale), []
    for degree in (4, 20):
        graph = industries.invented(DEFAULT.firms, degree)
        cases: dict[str, dict[str, Any]] = {
            "bare graph": {"directed": False},
            "sizes": {"directed": False, "size": "size"},
            "weights and direction": {"directed": True, "weight": "weight"},
            "all four parts": industries.ALL_PARTS,
        }
        seconds = {
            case: seconds_per_firm_period(DEFAULT, runs, graph=Industry(graph, **parts))
            for case, parts in cases.items()
        }
        for case, each in seconds.items():
            rows.append(
                {"k": degree, "case": case, "ns a firm-period": each * 1e9, "ratio": each / seconds["bare graph"]}
            )
    return rows


def large_industry(scale: float) -> list[Row]:
    """One run of an Industry with all four parts, in a new process: its time, and the memory that each step adds."""
    sizes = (max(100, round(firms * scale)) for firms in (100_000, 1_000_000))
    return [{"firms": firms} | footprint.afresh(footprint.of_industry, firms) for firms in sizes]


def large(scale: float) -> list[Row]:
    """Peak memory of one run on a very large network, in a new process."""
    scenario = DEFAULT.replace(firms=max(1000, round(1_000_000 * scale)))
    figures = footprint.afresh(footprint.of_simulate, scenario, 1, 1)
    return [{"firms": scenario.firms} | figures]


def huge(scale: float) -> list[Row]:
    """One run of ten million firms, with the network's building, in a new process."""
    scenario = DEFAULT.replace(firms=max(1000, round(10_000_000 * scale)))
    figures = footprint.afresh(footprint.of_simulate, scenario, 1, 1)
    units = figures["ns a firm-period"] / 1e9 / seconds_per_normal()
    return [{"firms": scenario.firms} | figures | {"units": units}]


def first_result(scale: float) -> list[Row]:
    """A new process: the time to its first result, with nothing compiled and again, and the default's units."""
    processors = {"this one": {}, "AVX2 only": {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}}
    rows = []
    for name, variables in list(processors.items())[: 2 if platform.machine() in ("x86_64", "AMD64") else 1]:
        row = footprint.uncompiled(_scaled(2000, scale), variables)
        rows.append({"processor": name} | row)
    return rows


def cores(scale: float) -> list[Row]:
    """Two cores against one, on the default scenario; best of three."""
    if usable_cores() < 2:
        return [{"not measured": "there is only one core"}]
    runs = _scaled(10_000, scale)
    one, two = (seconds_per_firm_period(DEFAULT, runs, workers) for workers in (1, 2))
    return [{"runs": runs, "ns a firm-period on one": one * 1e9, "on two": two * 1e9, "ratio": one / two}]


def versions(scale: float) -> list[Row]:
    """The default scenario in Misfits, NumPy and Mesa, on one network and one core. Outcomes are means."""
    graph = nx.watts_strogatz_graph(DEFAULT.firms, DEFAULT.degree, DEFAULT.rewiring, seed=1)
    batches = {"Misfits": 2000, "NumPy": 1000, "Mesa": 200}
    played = {name: rivals.play(name, DEFAULT, graph, _scaled(runs, scale)) for name, runs in batches.items()}
    ours, rows = played["Misfits"], []
    for name, (runs, seconds) in played.items():
        row = {"version": name, "runs": len(runs), **runs.mean(), "ns a firm-period": seconds * 1e9}
        if name != "Misfits":
            if differing := rivals.differences(ours.runs, runs):
                means = pd.DataFrame({"Misfits": ours.runs.mean(), name: runs.mean()})
                raise Disagreement(f"{name} and Misfits differ in {', '.join(differing)}. Their means:\n{means}")
            row |= {"agrees": "yes", "ratio": seconds / ours.seconds}
        rows.append(row)
    return rows


def growth(scale: float) -> list[Row]:
    """Ten times the firms, the degree and the runs, each in a new process on one core; best of three."""
    runs = _scaled(1000, scale)
    cases = {
        "default scenario": (DEFAULT, runs),
        "10 × firms": (DEFAULT.replace(firms=10 * DEFAULT.firms), runs),
        "10 × degree": (DEFAULT.replace(degree=10 * DEFAULT.degree), runs),
        "10 × runs": (DEFAULT, 10 * runs),
    }
    figures = {case: footprint.afresh(footprint.of_simulate, *job) for case, job in cases.items()}
    base = figures["default scenario"]["seconds"]
    return [
        {"case": case, "runs": cases[case][1], "times as long": row["seconds"] / base} | row
        for case, row in figures.items()
    ]


def sweep(scale: float) -> list[Row]:
    """Peak memory so far after each step of a million-run sweep, with curves, of runs that stop after a period."""
    return [_swept(SHORT_LIVED, 10, 1, _scaled(100_000, scale), curves=True)]


def many_cells(scale: float) -> list[Row]:
    """The same in many small cells, with curves and without."""
    return [_swept(SHORT_LIVED, 100, _scaled(100, scale), 100, curves) for curves in (True, False)]


def full_sweep(scale: float) -> list[Row]:
    """Peak memory so far after each step of a million-run sweep of the default scenario, with curves."""
    return [_swept(DEFAULT, 10, 1, _scaled(100_000, scale), curves=True)]


def browser(scale: float) -> list[Row]:
    """The default scenario in one worker of Chromium, against the package on one core; best of three."""
    runs = _scaled(200, scale)
    package, in_chromium, agree = in_browser.seconds(runs)
    if not agree:
        raise Disagreement("The browser and the package give different runs.")
    return [{"runs": runs, "package, s": package, "browser, s": in_chromium, "ratio": in_chromium / package}]


def _swept(scenario: Scenario, rewirings: int, thresholds: int, runs: int, curves: bool) -> Row:
    grid = {
        "rewiring": np.linspace(0.4, 1, rewirings).tolist(),
        "threshold_mean": np.linspace(0.7, 1, thresholds).tolist(),
    }
    figures = footprint.afresh(footprint.of_sweep, scenario, grid, runs, curves)
    shape = {"cells": rewirings * thresholds, "runs a cell": runs, "curves": curves}
    return shape | figures


def _scaled(count: int, scale: float) -> int:
    return max(1, round(count * scale))


USUAL = {section.__name__: section for section in (units, large, huge, first_result, cores, versions, growth, sweep)}
USUAL |= {section.__name__: section for section in (industry, large_industry, own_rule, browser)}
ON_REQUEST = {section.__name__: section for section in (many_cells, full_sweep)}
