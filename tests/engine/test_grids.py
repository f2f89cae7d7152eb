"""Grids with named variants, and lists of grids."""

import networkx as nx
import pytest

from misfits import Scenario, simulate, sweep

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
