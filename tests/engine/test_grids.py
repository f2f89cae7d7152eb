"""Grids with named variants, and lists of grids."""

import itertools

import networkx as nx
import pytest

from misfits import Scenario, compare_placements, simulate, simulate_many, sweep
from misfits.advice import comparison
from misfits.cli import main
from misfits.engine import grids

SMALL = Scenario(firms=100, seed_share=0.05)
KINDS = {"alike": {"misfit_share": 0}, "mixed": {"misfit_share": 0.1, "misfit_placement": "hub"}}


def test_a_named_variant_is_a_column_and_equals_its_scenario_run_alone():
    results = sweep(SMALL, {"kind": KINDS, "rewiring": [0.2, 0.4]}, 10)
    assert list(results.summary["kind"]) == ["alike", "alike", "mixed", "mixed"]
    alone = simulate(SMALL.replace(rewiring=0.2, **KINDS["mixed"]), 10)
    assert (results.where(kind="mixed", rewiring=0.2).counts == alone.counts).all()


def test_a_list_of_grids_runs_each_in_turn():
    results = sweep(SMALL, [{"rewiring": [0.1, 0.2]}, {"network": ["random"]}], 2)
    rows = results.summary[["network", "rewiring"]].to_numpy().tolist()
    assert rows == [["small_world", 0.1], ["small_world", 0.2], ["random", 0.4]]


@pytest.mark.parametrize(
    ("grid", "options", "message"),
    [
        ({"kind": {"a": {"rewirng": 1}}}, {}, "Did you mean rewiring"),
        ({"rule": {"a": {"rule": "hazard"}}}, {}, "a heading that is no field"),
        ({"kind": {}}, {}, "one or more values"),
        ([], {}, "takes a Scenario and a grid"),
        ({"kind": {"a": {"degree": 6}}}, {"graph": nx.cycle_graph(100)}, "degree cannot be swept on a graph"),
        ({"kind": KINDS}, {"labels": [{}, {}]}, "labels must be left out"),
    ],
)
def test_a_wrong_grid_is_explained(grid, options, message):
    with pytest.raises(ValueError, match=message):
        sweep(SMALL, grid, 2, **options)


SHARES = [step / 1000 for step in range(1000)]
MILLION = {"rewiring": SHARES, "misfit_share": SHARES}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sweep(SMALL, MILLION, 51, curves=False), "With 1,000,000 scenarios, replications .* to 50;"),
        (lambda: sweep(SMALL, MILLION, 21), "got 21,000,000 × 100"),
        (lambda: sweep(SMALL, {"kind": {"long": {"periods": 10**5}}, **MILLION}, 1), "got 1,000,000 × 100,000"),
        (lambda: sweep(SMALL, [MILLION, MILLION], 1), "size of the grid"),
        (lambda: sweep(SMALL, MILLION, 1, curves=False, workers=0), "workers must be"),
        (lambda: simulate_many(itertools.repeat(SMALL), 1), "number of scenarios"),
        (lambda: compare_placements(SMALL, 3_000_000, search=True), "got 36,000,000 × 100"),
    ],
)
def test_too_much_is_refused_before_anything_is_made(call, message, monkeypatch):
    monkeypatch.setattr(grids, "_joined", None)
    monkeypatch.setattr(comparison, "simulate_many", None)
    with pytest.raises(ValueError, match=message):
        call()


def test_the_command_refuses_a_huge_grid_before_making_it(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(grids, "_joined", None)
    grid = ["--grid", "rewiring=0.001:1:0.001", "--grid", "periods=1:1000:1"]
    assert main(["sweep", *grid, "--replications", "3", "--out", str(tmp_path)]) == 1
    assert "got 3,000,000 × 1,000. Pass --no-curves" in capsys.readouterr().err


def test_the_limit_on_curves_goes_by_the_periods_that_are_run():
    assert len(grids.points_of(SMALL.replace(periods=10**5), {"periods": [1, 2]}, False, 10**7, True)) == 2
