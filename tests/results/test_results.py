"""The tables of finished runs."""

from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from same_results import assert_same

import misfits
from misfits import CascadeDefinition, Scenario
from misfits.engine import simulation

SCENARIO = Scenario(firms=200, periods=50, seed_share=0.01)
GRID = {"rewiring": [0.1, 0.6], "stop_at": [0.9, None]}


@pytest.fixture(scope="module")
def results():
    return misfits.sweep(SCENARIO, GRID, 30, networks=4, details=True)


def test_the_summary_sums_up_the_runs(results):
    assert results.summary["rewiring"].tolist() == [0.1, 0.1, 0.6, 0.6]
    assert results.summary["cascade_prob"].between(0.1, 0.9).any()
    for row in results.summary.itertuples():
        runs = results.runs[results.runs["scenario"] == row.scenario]
        by_network = runs.groupby("network_id")["cascade"]
        assert by_network.size().tolist() == [8, 8, 7, 7]
        assert (row.runs, row.networks, row.seeds, row.misfits) == (30, 4, 2, 10)
        assert row.cascade_prob == runs["cascade"].mean()
        assert (row.ci_low, row.ci_high) == misfits.wilson(runs["cascade"].sum(), 30)
        assert (row.network_ci_low, row.network_ci_high) == misfits.network_interval(
            by_network.sum(), by_network.size()
        )
        assert row.final_adoption_median == np.median(runs["final_adoption"])
        assert row.t10_median == np.median(runs["t10"].dropna())


@pytest.mark.parametrize(("replications", "networks", "used"), [(50, None, 20), (7, None, 7), (7, 50, 7), (30, 30, 30)])
def test_how_many_networks_are_used(replications, networks, used):
    assert misfits.simulate(SCENARIO, replications, networks=networks).cell()["networks"] == used


def test_reclassifying_runs_nothing_and_equals_running_with_that_definition(results, monkeypatch):
    strict = {"cutoff": 0.6, "window": 30, "slope": 0.04}
    expected = misfits.sweep(SCENARIO, GRID, 30, networks=4, details=True, definition=CascadeDefinition(**strict))
    before = results.runs["cascade"].sum()
    monkeypatch.delattr(simulation, "dispatch")
    assert_same(results.reclassify(cutoff=0.6).reclassify(window=30, slope=0.04), expected)
    assert results.runs["cascade"].sum() == before
    for name, value in strict.items():
        assert 0 < results.reclassify(**{name: value}).runs["cascade"].sum() < before


def test_a_definition_can_drop_its_window_and_slope(results):
    lenient = results.reclassify(window=np.inf, slope=0)
    assert lenient.runs["cascade"].tolist() == (results.runs["final_adoption"] >= 0.5).tolist()


def test_a_cutoff_above_the_stop_is_refused(results):
    with pytest.raises(ValueError, match=r"stop_at=0\.9 cannot be judged against cutoff=0\.95"):
        results.reclassify(cutoff=0.95)
    assert results.where(stop_at=None).reclassify(cutoff=0.95).definition.cutoff == 0.95


def test_where_keeps_every_table_in_step(results):
    part = results.where(rewiring=[0.6, 0.9], stop_at=None)
    for table in (part.runs, part.summary, part.exemplars, part.firm_adoption):
        assert set(table["scenario"]) == {3}
    np.testing.assert_array_equal(part.curves, results.curves.tail(30))
    pd.testing.assert_series_equal(results.cell(rewiring=0.6, stop_at=None), results.summary.iloc[3], check_names=False)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"beta": 0.1}, "beta is not a field"),
        ({"rewiring": 0.3}, "No scenario has"),
        ({"rewiring": 0.1}, "2 scenarios"),
    ],
)
def test_a_cell_must_be_one_scenario(results, values, message):
    with pytest.raises(ValueError, match=message):
        results.cell(**values)


def test_a_scenario_listed_twice_has_two_labelled_rows():
    twice = misfits.simulate_many([SCENARIO, SCENARIO], 5, labels=[{"arm": "a"}, {"arm": "b"}])
    for arm in "ab":
        np.testing.assert_array_equal(twice.where(arm=arm).counts, misfits.simulate(SCENARIO, 5).counts)


def test_a_shorter_horizon_has_missing_values_past_its_end():
    curves = misfits.sweep(SCENARIO, {"periods": [2, 4]}, 1).curves
    assert curves.notna().sum(axis=1).tolist() == [3, 5]


@pytest.mark.parametrize("firms", [255, 256, 65_536])
def test_compact_counts_hold_every_firm(firms):
    results = misfits.simulate(Scenario(firms=firms, rule="hazard", hazard_rate=1, periods=1, seed_share=0), 1)
    assert results.curves.iloc[0].tolist() == [0, 1]


def test_outcomes_do_not_need_curves():
    bare = misfits.simulate(SCENARIO, 5, curves=False)
    pd.testing.assert_frame_equal(bare.runs, misfits.simulate(SCENARIO, 5).runs)
    with pytest.raises(ValueError, match="curves=False"):
        _ = bare.curves


def test_printing_shows_what_varies(results):
    header, *rows = repr(results).splitlines()
    assert header.split()[:4] == ["rewiring", "stop_at", "runs", "cascade_prob"]
    assert len(rows) == 4


@pytest.mark.parametrize(
    "fields",
    [{}, {"abandon_prob": 0.3, "entrant_digital_prob": 0.5, "schedule": "asynchronous"}, {"rule": "hazard"}],
    ids=str,
)
def test_details_are_what_the_traces_show(fields):
    scenario = SCENARIO.replace(periods=15, **fields)
    detailed, traces = misfits.simulate(scenario, 12, details=True), [misfits.trace(scenario, run=n) for n in range(12)]
    seen = Counter((row.better, row.better_digital) for traced in traces for row in traced.adoptions.itertuples())
    assert detailed.exemplars.set_index(["better", "better_digital"])["adoptions"].to_dict() == seen
    first = pd.DataFrame(np.where(t.digital.any(axis=0), t.digital.argmax(axis=0), np.nan) for t in traces)
    np.testing.assert_array_equal(detailed.firm_adoption["adoption_prob"], first.count() / 12)
    np.testing.assert_array_equal(detailed.firm_adoption["period_median"], first.median())
    np.testing.assert_array_equal(detailed.firm_adoption[["ci_low", "ci_high"]].T, misfits.wilson(first.count(), 12))


def test_details_when_nobody_adopts():
    detailed = misfits.simulate(SCENARIO.replace(seed_share=0), 3, details=True)
    assert detailed.exemplars.empty
    assert detailed.firm_adoption["adoption_prob"].tolist() == [0] * 200
    assert detailed.firm_adoption["period_median"].isna().all()


def test_replay_needs_a_whole_row_and_the_right_graph(results):
    on_graph = misfits.simulate(SCENARIO, 1, graph=nx.cycle_graph(100)).runs.iloc[0]
    for row, graph, message in [
        (results.summary.iloc[0], None, "lacks run, network_id"),
        (results.runs.iloc[0], nx.cycle_graph(100), "only then"),
        (on_graph, None, "needs graph="),
        (on_graph, nx.path_graph(100), "not the graph that the run was made on"),
    ]:
        with pytest.raises(ValueError, match=message):
            misfits.replay(row, graph=graph)
