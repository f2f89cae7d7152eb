"""The benchmark compares like with like, can tell when it does not, and runs. Nothing here judges a time."""

import functools
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import misfits
from benchmarks import __main__ as command
from benchmarks import footprint, in_mesa, in_numpy, rivals, sections, unit
from misfits import Scenario
from misfits.engine import chunks
from misfits.paper.parameters import book_folder

SCENARIO = Scenario(firms=100, periods=25, seed_share=0.05, stall_periods=6, exit_below=9)
GRAPH = nx.watts_strogatz_graph(100, 4, 0.4, seed=1)


@functools.cache
def ours():
    return rivals.VERSIONS["Misfits"](SCENARIO, GRAPH, 2000, 1)


@pytest.mark.parametrize("name", ["NumPy", "Mesa"])
def test_the_versions_agree(name):
    assert rivals.differences(ours(), rivals.VERSIONS[name](SCENARIO, GRAPH, 200, 1)) == []


@pytest.mark.parametrize("change", [{"threshold_mean": 0.6}, {"misfit_share": 0}, {"digital_sd": 3}], ids=str)
def test_another_model_does_not_agree(change):
    assert rivals.differences(ours(), rivals.VERSIONS["NumPy"](SCENARIO.replace(**change), GRAPH, 200, 1))


@pytest.mark.parametrize("version", [in_numpy, in_mesa])
def test_without_chance_the_versions_spread_and_stop_as_worked_by_hand(version):
    ring = Scenario(firms=10, seed_share=0.1, misfit_share=0, traditional_sd=0, digital_sd=0, stall_periods=3)
    assert version.run(ring, nx.cycle_graph(10), 1, 1) == [[1, 3, 5, 7, 9]]
    assert version.run(ring.replace(periods=2), nx.cycle_graph(10), 1, 1) == [[1, 3, 5]]
    assert version.run(ring.replace(digital_mean=0.1), nx.cycle_graph(10), 1, 1) == [[1, 1, 1, 1]]
    assert version.run(ring.replace(digital_mean=-0.95), nx.cycle_graph(10), 1, 1) == [[1, 0, 0, 0]]


def test_disagreement_fails_the_command_and_gives_no_ratio(monkeypatch, capsys):
    run = in_numpy.run
    monkeypatch.setattr(sections, "DEFAULT", SCENARIO)
    monkeypatch.setattr(in_numpy, "run", lambda scenario, *rest: run(scenario.replace(seed_share=0), *rest))
    with pytest.raises(SystemExit, match=r"NumPy and Misfits differ in .*final_adoption"):
        command.main(["versions", "--scale", "0.02"])
    assert "ratio" not in capsys.readouterr().out


def test_each_timing_builds_its_network(monkeypatch):
    built, generate = [], chunks.generate
    monkeypatch.setattr(chunks, "generate", lambda scenario, key: built.append(scenario) or generate(scenario, key))
    scenario = SCENARIO.replace(firms=102)
    unit.seconds_per_firm_period(scenario, 1)
    assert built.count(scenario) == unit.REPEATS


@pytest.mark.skipif(sys.platform != "linux", reason="measured as on Linux")
def test_a_new_process_does_not_inherit_our_peak():
    ballast = np.ones(400_000_000, np.uint8)
    assert 20 < footprint.afresh(footprint.peak_megabytes) < ballast.nbytes / 1e6 < footprint.peak_megabytes()


COMPILING = ["first_result", "own_rule"]
OTHERS = [name for name in sections.USUAL | sections.ON_REQUEST if name not in [*COMPILING, "browser"]]


@pytest.mark.parametrize(
    "names", [OTHERS, pytest.param(COMPILING, marks=pytest.mark.slow)], ids=["others", "compiling"]
)
def test_every_section_prints_its_table(monkeypatch, capsys, names):
    monkeypatch.setattr(footprint, "afresh", lambda job, *arguments: job(*arguments))
    monkeypatch.setattr(sections, "DEFAULT", SCENARIO)
    monkeypatch.setattr(unit, "NORMALS", 100_000)
    command.main([*names, "--scale", "0.0001"])
    heading, *tables = capsys.readouterr().out.split("\n\n")
    assert f"numpy {np.__version__}" in heading
    assert [table.split(":")[0] for table in tables] == names
    assert all(len(table.splitlines()) >= 3 for table in tables)


@pytest.mark.browser
def test_the_browsers_section_prints_its_ratio():
    command = [sys.executable, "-m", "benchmarks", "browser", "--scale", "0.01"]
    assert "ratio" in subprocess.run(command, cwd=book_folder(), capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(("arguments", "message"), [(["unit"], "no section unit"), (["--scale", "0"], "above 0")])
def test_bad_arguments_are_named(capsys, arguments, message):
    with pytest.raises(SystemExit):
        command.main(arguments)
    assert message in capsys.readouterr().err


def test_columns_of_runs_that_share_memory_can_be_changed_apart():
    runs = misfits.simulate(SCENARIO, 3).runs
    runs.loc[0, "min_digital"] = 7
    assert (runs["min_digital"].tolist(), runs["min_better"].tolist()) == ([7, 0, 0], [0, 0, 0])
