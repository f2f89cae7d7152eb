"""Faults that users report in other simulators: a run depends on its seed and number, and on nothing else."""

import copy
import json
import multiprocessing
import os
import random
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from fresh_python import output_of
from same_results import assert_same

import misfits
from misfits import Scenario
from misfits.engine import chunks

SCENARIO = Scenario(firms=200, periods=40, seed_share=0.03, threshold_sd=0.05)
EVERYTHING = {"details": True, "structure": True}


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "MOST_RUNS_PER_CHUNK", 3)


def distinct_curves(results):
    return set(map(tuple, results.counts.tolist()))


@pytest.mark.usefixtures("small_chunks")
def test_replications_differ_even_with_one_network_and_the_same_seeds():
    scenario = SCENARIO.replace(seed_placement="hub", misfit_placement="hub", threshold_sd=0)
    assert len(distinct_curves(misfits.simulate(scenario, 60, networks=1, workers=2))) == 60


def test_neighbouring_seeds_share_no_runs():
    curves = [distinct_curves(misfits.simulate(SCENARIO, 40, seed=seed, networks=1)) for seed in (0, 1, 2)]
    assert len(set.union(*curves)) == 120
    graph = nx.watts_strogatz_graph(200, 4, 0.4, seed=1)
    curves = [distinct_curves(misfits.simulate(SCENARIO, 40, seed=seed, graph=graph)) for seed in (0, 1, 2)]
    assert len(set.union(*curves)) == 120


def test_neighbouring_seeds_share_no_networks():
    runs = pd.concat(misfits.simulate(SCENARIO, 10, networks=5, seed=seed, structure=True).runs for seed in (1, 2))
    assert len(runs.drop_duplicates(["clustering", "path_length"])) == 10


@pytest.mark.parametrize(("workers", "runs_per_chunk"), [(1, 3), (2, 11), (5, 1), (5, 3)])
def test_workers_and_chunks_change_nothing(monkeypatch, workers, runs_per_chunk):
    whole = misfits.simulate(SCENARIO, 25, networks=7, workers=1, **EVERYTHING)
    monkeypatch.setattr(chunks, "MOST_RUNS_PER_CHUNK", runs_per_chunk)
    assert_same(misfits.simulate(SCENARIO, 25, networks=7, workers=workers, **EVERYTHING), whole)


@pytest.mark.usefixtures("small_chunks")
@pytest.mark.parametrize(
    "pool",
    [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_an_executor_changes_nothing_and_is_left_open(pool):
    with pool() as executor:
        for graph in (None, nx.karate_club_graph(), nx.les_miserables_graph()):
            expected = misfits.simulate(SCENARIO, 20, graph=graph, **EVERYTHING)
            assert_same(misfits.simulate(SCENARIO, 20, graph=graph, executor=executor, **EVERYTHING), expected)


def test_more_replications_only_add_runs():
    few, many = misfits.simulate(SCENARIO, 7), misfits.simulate(SCENARIO, 45)
    pd.testing.assert_frame_equal(few.runs, many.runs.head(7))


def test_a_row_of_a_sweep_equals_its_scenario_alone():
    grid = {"rewiring": [0.7, 0.2], "firms": [300, 100], "seed_placement": ["bridge", "random"]}
    swept = misfits.sweep(SCENARIO, grid, 6, seed=3, networks=2)
    assert len(swept.summary.drop_duplicates(list(grid))) == 8
    for point in swept.summary[list(grid)].to_dict("records"):
        alone, row = misfits.simulate(SCENARIO.replace(**point), 6, seed=3, networks=2), swept.where(**point)
        pd.testing.assert_frame_equal(row.runs.drop(columns="scenario"), alone.runs.drop(columns="scenario"))
        pd.testing.assert_frame_equal(row.curves, alone.curves)


@pytest.mark.filterwarnings("ignore:The graph is directed")
def test_running_changes_no_scenario_grid_or_graph():
    graph = nx.MultiDiGraph(nx.les_miserables_graph())
    graph.add_edge("Valjean", "Valjean")
    scenario, grid = SCENARIO.replace(seed_firms=["Valjean", "Cosette"]), {"threshold_mean": [0.9, 0.5]}
    scenario_before, grid_before, graph_before = copy.deepcopy((scenario, grid, graph))
    first = misfits.sweep(scenario, grid, 5, graph=graph, **EVERYTHING)
    misfits.trace(scenario, graph=graph)
    assert (scenario, grid, list(graph)) == (scenario_before, grid_before, list(graph_before))
    assert nx.utils.graphs_equal(graph, graph_before)
    assert_same(misfits.sweep(scenario, grid, 5, graph=graph, **EVERYTHING), first)


def test_a_graph_that_is_edited_between_calls_is_read_again():
    graph, scenario = nx.path_graph(5), Scenario(seed_firms=[0], misfit_share=0, rule="frequency", threshold_mean=0.5)
    assert misfits.simulate(scenario, 1, graph=graph).runs["max_slope"].item() == 0.2
    graph.remove_edge(0, 1)
    assert misfits.simulate(scenario, 1, graph=graph).runs["max_slope"].item() == 0


def test_global_generators_are_left_alone():
    random.seed(1)
    np.random.seed(1)
    expected = random.random(), np.random.random()
    random.seed(1)
    np.random.seed(1)
    misfits.simulate(SCENARIO, 2, seed=987, **EVERYTHING)
    assert (random.random(), np.random.random()) == expected


def test_the_last_period_is_run_recorded_and_judged():
    scenario = Scenario(periods=4, seed_firms=[0], misfit_share=0, traditional_sd=0, digital_sd=0)
    results = misfits.simulate(scenario, 1, graph=nx.path_graph(10), details=True)
    assert results.curves.iloc[0].to_dict() == {0: 0.1, 1: 0.2, 2: 0.3, 3: 0.4, 4: 0.5}
    assert results.runs.loc[0, ["final_adoption", "t50", "periods_run", "cascade"]].tolist() == [0.5, 4, 4, True]
    assert results.firm_adoption.loc[4, "period_median"] == 4


@pytest.mark.parametrize(
    "label",
    [
        lambda n: n + 1,
        lambda n: 33 - n,
        lambda n: -(10**12) * n,
        "firm {}".format,
        lambda n: (n % 3, n),
        lambda n: [n, str(n)][n % 2],
    ],
    ids=["from one", "reversed", "huge", "text", "tuples", "mixed"],
)
def test_node_labels_change_nothing_and_come_back_in_the_results(label):
    graph = nx.karate_club_graph()
    renamed, scenario = nx.relabel_nodes(graph, label), SCENARIO.replace(misfit_placement="hub_bridge")
    named = scenario.replace(seed_firms=[label(30), label(5)])
    expected = misfits.simulate(scenario.replace(seed_firms=[5, 30]), 8, graph=graph, details=True)
    results = misfits.simulate(named, 8, graph=renamed, details=True)
    np.testing.assert_array_equal(results.counts, expected.counts)
    assert results.firm_adoption["firm"].tolist() == list(renamed)
    traced = misfits.replay(results.runs.iloc[3], graph=renamed)
    assert traced.firms().query("seed").index.tolist() == [label(5), label(30)]
    assert nx.utils.edges_equal(traced.graph.edges, renamed.edges)


def test_direction_repeats_and_self_ties_are_ignored():
    graph = nx.karate_club_graph()
    untidy = nx.MultiDiGraph()
    untidy.add_nodes_from(graph)
    untidy.add_edges_from([*reversed(list(graph.edges)), (1, 0), (0, 1), (4, 4)])
    with pytest.warns(UserWarning, match="its direction is ignored"):
        results = misfits.simulate(SCENARIO, 5, graph=untidy)
    assert_same(results, misfits.simulate(SCENARIO, 5, graph=graph))


def test_a_script_with_no_main_guard_gives_the_same_under_another_hash_seed(tmp_path):
    hash_seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    script = """
        import misfits
        import networkx as nx

        scenario = misfits.Scenario(seed_firms={"Valjean", "Cosette", "Myriel"}, misfit_placement="bridge")
        print(misfits.simulate(scenario, 1100, graph=nx.les_miserables_graph(), workers=2).counts.tolist())
        print(misfits.simulate(replications=3).counts.tolist())
    """
    on_graph, generated = map(json.loads, output_of(script, tmp_path, PYTHONHASHSEED=hash_seed).splitlines())
    scenario = Scenario(seed_firms=["Cosette", "Myriel", "Valjean"], misfit_placement="bridge")
    assert on_graph == misfits.simulate(scenario, 1100, graph=nx.les_miserables_graph()).counts.tolist()
    assert generated == misfits.simulate(replications=3).counts.tolist()
