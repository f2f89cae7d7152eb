"""Comparing placements: equal counts, the right firms, and verdicts that follow the intervals."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import misfits
from misfits import Scenario
from misfits.advice.ranking import MEASURES, rank
from misfits.model import structure
from misfits.results.intervals import median_interval

GRAPH = nx.relabel_nodes(nx.barabasi_albert_graph(120, 2, seed=3), "firm {}".format)
OWN = Scenario(seed_firms=["firm 118", "firm 119"], misfit_firms=["firm 115", "firm 116", "firm 117"])
INF = np.inf


@pytest.fixture(scope="module")
def comparison():
    return misfits.compare_placements(OWN, 20, graph=GRAPH)


def picked(comparison, role, placement):
    return list(comparison.picks.query("role == @role and placement == @placement")["firm"])


def test_each_role_has_six_placements_at_equal_counts(comparison):
    summary = comparison.results.summary
    assert list(summary["placement"]) == ["random", "hub", "bridge", "hub_bridge", "clustered", "own"] * 2
    assert set(zip(summary["seeds"], summary["misfits"], strict=True)) == {(2, 3)}
    assert set(summary.query("role == 'seed'")["misfit_placement"]) == {"named"}
    assert set(summary.query("role == 'misfit'")["seed_placement"]) == {"named"}


def test_picks_are_networkx_s_hubs_and_bridges(comparison):
    for placement, scores in (("hub", dict(GRAPH.degree)), ("bridge", nx.betweenness_centrality(GRAPH))):
        assert picked(comparison, "misfit", placement) == sorted(scores, key=scores.get, reverse=True)[:3]
    assert picked(comparison, "seed", "own") == list(OWN.seed_firms)
    assert all(GRAPH.degree[row.firm] == row.ties for row in comparison.picks.itertuples())


def test_a_placement_is_its_picks_run_alone(comparison):
    scenario = OWN.replace(seed_firms=picked(comparison, "seed", "hub_bridge"))
    alone = misfits.simulate(scenario, 20, graph=GRAPH, details=True)
    row = comparison.placements.query("role == 'seed' and placement == 'hub_bridge'").iloc[0]
    assert row["cascade_prob"] == alone.runs["cascade"].mean()
    assert row["time_to_half"] == alone.runs["t50"].fillna(INF).median()
    firms = comparison.firms.query("role == 'seed' and placement == 'hub_bridge'").reset_index(drop=True)
    columns = ["firm", "adoption_prob", "period_median"]
    pd.testing.assert_frame_equal(firms[columns], alone.firm_adoption[columns])
    assert list(firms["ties"]) == [GRAPH.degree[firm] for firm in firms["firm"]]


def test_marked_firms_are_the_own_placement(comparison):
    graph = GRAPH.copy()
    nx.set_node_attributes(graph, dict.fromkeys(OWN.seed_firms, True), "seed")
    nx.set_node_attributes(graph, dict.fromkeys(OWN.misfit_firms, True), "misfit")
    marked = misfits.compare_placements(replications=20, graph=graph)
    pd.testing.assert_frame_equal(marked.placements, comparison.placements)
    counted = misfits.compare_placements(Scenario(seed_count=4), 2, graph=graph)
    assert not picked(counted, "seed", "own")
    assert "seeds that the network marks are not used" in counted.notes[0]


@pytest.mark.parametrize(("firms", "is_said"), [(83, True), (84, False)])
def test_a_small_network_gets_one_seed(firms, is_said):
    small = misfits.compare_placements(replications=2, graph=nx.cycle_graph(firms))
    assert set(small.results.summary["seeds"]) == {1}
    assert ("one seed is used" in str(small)) == is_said


def test_a_role_with_no_firms_is_left_out():
    alone = misfits.compare_placements(Scenario(firms=100, misfit_share=0), 2)
    assert list(alone.verdicts) == ["seed"]
    assert "There are no misfits to place." in alone.notes
    with pytest.raises(ValueError, match="no seeds and no misfits"):
        misfits.compare_placements(Scenario(misfit_share=0, seed_share=0))


def test_it_says_how_betweenness_was_found(comparison, monkeypatch):
    assert comparison.exact_betweenness and "is exact" in comparison.notes[-1]
    monkeypatch.setattr(structure, "EXACT_BETWEENNESS_FIRMS", 100)
    sampled = misfits.compare_placements(replications=1, graph=nx.path_graph(101))
    assert not sampled.exact_betweenness and "is sampled" in sampled.notes[-1]


def test_saved_files_load_and_are_not_overwritten(comparison, tmp_path):
    comparison.save(tmp_path)
    loaded = misfits.Results.load(tmp_path)
    pd.testing.assert_frame_equal(loaded.firm_adoption, comparison.firms)
    assert loaded.metadata["comparison"]["verdicts"] == comparison.verdicts
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "placements.csv"), comparison.placements, check_dtype=False)
    assert loaded.metadata["comparison"]["plan"] == list(comparison.plan.paragraphs)
    for name in ("firms", "outcomes"):
        saved = pd.read_csv(tmp_path / f"plan_{name}.csv")
        pd.testing.assert_frame_equal(saved, getattr(comparison.plan, name), check_dtype=False)
    with pytest.raises(FileExistsError):
        comparison.save(tmp_path)


def test_a_comparison_saved_in_format_1_opens_whole():
    loaded = misfits.Results.load(Path(__file__).parent / "comparison_format_1")
    assert loaded.metadata["comparison"]["format_version"] == 1
    assert loaded.metadata["comparison"]["verdicts"]["seed"].startswith("For seeds,")
    graph = nx.path_graph(["007", "Acme, Inc.", "Bolt", "NA", "Müller"])
    again = misfits.compare_placements(Scenario(seed_firms=["007"], misfit_share=0, periods=4), 2, graph=graph)
    pd.testing.assert_frame_equal(loaded.firm_adoption, again.firms)
    pd.testing.assert_frame_equal(loaded.curves, again.results.curves)
    placements = pd.read_csv(Path(__file__).parent / "comparison_format_1" / "placements.csv")
    pd.testing.assert_frame_equal(placements, again.placements.iloc[:, : placements.shape[1]], check_dtype=False)


SURE, NONE, HIGH, FAST = (1, 0.99, 1), (0, 0, 0.01), (0.9, 0.9, 0.9), (8, 8, 9)
NEVER = (INF, INF, INF)


@pytest.mark.parametrize(
    ("hub", "own", "leaders", "words"),
    [
        (((0.4, 0.3, 0.5), HIGH, FAST), (SURE, HIGH, (20, 19, 21)), ["own"], "own helps most. Cascade probability"),
        ((SURE, HIGH, (12, 11, 13)), (SURE, HIGH, FAST), ["own"], "Time to half puts own (8) ahead of hub (12)"),
        ((NONE, (0.3, 0.28, 0.31), NEVER), (NONE, (0.1, 0.1, 0.2), NEVER), ["hub"], "Final adoption puts hub"),
        ((SURE, (0.87,) * 3, FAST), (SURE, (0.872,) * 3, (20, 19, 21)), ["hub"], "Time to half puts hub"),
        ((SURE, HIGH, FAST), (SURE, HIGH, (10, 9, 11)), ["hub", "own"], "cannot tell the placements apart"),
        ((NONE, (0.1,) * 3, NEVER), (NONE, (0.1,) * 3, NEVER), ["hub", "own"], "cannot tell the placements apart"),
    ],
)
def test_verdicts_follow_the_intervals(hub, own, leaders, words):
    table = pd.DataFrame([np.ravel(hub), np.ravel(own)], columns=[name for m in MEASURES for name in m.columns])
    found, verdict = rank(table.assign(placement=["hub", "own"]))
    assert found == leaders
    assert words in verdict


@pytest.mark.parametrize("size", [6, 7, 20, 101, 500])
def test_the_median_s_interval_is_scipy_s(size):
    values = np.random.default_rng(size).normal(size=size)
    expected = stats.quantile_test(values).confidence_interval()
    assert median_interval(values, -INF, INF) == (np.median(values), expected.low, expected.high)


def test_five_runs_bound_no_median():
    assert median_interval(np.full(5, 7.0), 0, INF) == (7, 0, INF)


def test_a_verdict_names_no_winner_among_overlapping_leaders():
    rows = [np.ravel((chance, HIGH, FAST)) for chance in ((0.9, 0.8, 0.95), (0.8, 0.7, 0.9), NONE)]
    table = pd.DataFrame(rows, columns=[name for measure in MEASURES for name in measure.columns])
    leaders, verdict = rank(table.assign(placement=["hub", "bridge", "own"]))
    assert leaders == ["hub", "bridge"]
    assert verdict.startswith("the intervals cannot tell which of hub and bridge helps most.")
