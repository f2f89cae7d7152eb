"""The search finds what rules of thumb miss, within its budget, and is judged on runs that it never saw."""

from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import pytest

import misfits
from misfits import Scenario
from misfits.advice import trials
from misfits.advice.candidates import Candidates
from misfits.advice.search import Search
from misfits.engine import dispatch
from misfits.engine.graphs import from_networkx

# Four communities with no tie between them. The first is dense, and so holds every hub.
COMMUNITIES = nx.disjoint_union_all(
    [nx.gnm_random_graph(40, 240, seed=1), *(nx.barabasi_albert_graph(40, 2, seed=seed) for seed in range(3))]
)
SEEDS = Scenario(seed_count=4, misfit_count=0, threshold_mean=0.5, periods=40)
SMALL = {
    "scenario": Scenario(firms=60, seed_count=2, periods=20),
    "replications": 5,
    "search": True,
    "search_runs": 200,
}


def searched(comparison, role="seed"):
    return list(comparison.picks.query("role == @role and placement == 'searched'")["firm"])


def test_it_puts_a_seed_in_each_community_and_beats_the_hubs():
    graph = nx.relabel_nodes(COMMUNITIES, lambda firm: f"{firm // 40}-{firm}")
    comparison = misfits.compare_placements(SEEDS, 40, graph=graph, search=True, search_runs=1000)
    rows = comparison.placements.set_index("placement")
    assert {firm[0] for firm in searched(comparison)} == set("0123")
    assert rows["mean_adoption_low"]["searched"] > rows["mean_adoption_high"]["hub"] + 0.1
    alone = misfits.simulate(SEEDS.replace(seed_firms=searched(comparison)), 40, graph=graph)
    assert rows["mean_adoption"]["searched"] == pytest.approx(alone.curves.clip(upper=0.9).to_numpy().mean())


def test_exchanges_alone_lead_away_from_a_bad_start(monkeypatch):
    monkeypatch.setattr(Candidates, "starts", lambda *_: [])
    on = trials.Trials(SEEDS, 1, from_networkx(COMMUNITIES))
    found = Search(on, "seed", Candidates(on.places, 1)).best([[0, 1, 2, 3]], 6000)
    assert {firm // 40 for firm in found} >= {1, 2, 3}


def test_candidates_follow_direction_weight_and_size():
    graph = nx.DiGraph()
    graph.add_edges_from(((firm, "watched") for firm in range(6)), share=1)
    graph.add_edges_from((("watching", firm) for firm in range(9)), share=1)
    graph.add_edges_from(((firm, "trusted") for firm in range(4)), share=50)
    graph.add_edges_from(((firm, "large") for firm in (7, 8)), share=1)
    nx.set_node_attributes(graph, dict.fromkeys(graph, 1) | {"large": 5}, "revenue")

    def firsts(**parts):
        starts = Candidates(misfits.Industry(graph, **parts).places, 1).starts(1, [])
        return [list(graph)[firm] for [firm] in starts]

    assert firsts(directed=False)[1] == "watching" and "watching" not in firsts(directed=True)
    assert (firsts(directed=True)[1], firsts(directed=True, weight="share")[1]) == ("watched", "trusted")
    assert (firsts(directed=True)[3], firsts(directed=True, size="revenue")[3]) == ("watched", "large")


def test_it_keeps_to_its_budget_and_to_runs_that_judge_nothing(monkeypatch):
    chunks, compute = [], dispatch.compute
    monkeypatch.setattr(dispatch, "compute", lambda chunk, graph: chunks.append(chunk) or compute(chunk, graph))
    on = trials.Trials(SEEDS, 1, from_networkx(COMMUNITIES))
    Search(on, "seed", Candidates(on.places, 1)).best([[0, 1, 2, 3]], 1000)
    assert 300 < sum(len(chunk.runs) for chunk in chunks) <= 1000
    assert min(chunk.runs.start for chunk in chunks) >= misfits.engine.checks.MAX_RUNS


def test_it_is_the_same_on_any_workers_and_resumes_from_a_store(tmp_path, monkeypatch):
    first = misfits.compare_placements(**SMALL, workers=1)
    with ThreadPoolExecutor(3) as executor:
        second = misfits.compare_placements(**SMALL, executor=executor, store=tmp_path)
    monkeypatch.setattr(dispatch, "compute", lambda *_: pytest.fail("A run was made again."))
    for other in (second, misfits.compare_placements(**SMALL, store=tmp_path)):
        pd.testing.assert_frame_equal(other.picks, first.picks)
        assert str(other) == str(first)
    assert (len(searched(first)), len(set(searched(first, "misfit")))) == (2, 3)


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        (nx.empty_graph(1), 1),
        (nx.empty_graph(9), 4),
        (nx.complete_graph(3), 1),
        (nx.star_graph(8), 6),
        (nx.star_graph(8), 9),
    ],
)
def test_any_count_on_any_network_gets_that_many_firms(graph, count):
    scenario = Scenario(seed_count=count, misfit_count=count, periods=5)
    comparison = misfits.compare_placements(scenario, 2, graph=graph, search=True, search_runs=200)
    assert len(set(searched(comparison))) == len(set(searched(comparison, "misfit"))) == count
    seeds, followers = set(comparison.plan.seeds), set(comparison.plan.misfits)
    assert (len(seeds), len(followers), len(seeds | followers)) == (count, count, min(2 * count, len(graph)))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"search": 5000}, "search must be True or False"),
        ({"search_runs": 500}, "needs search=True"),
        ({"search": True, "search_runs": 3}, "search_runs must be a whole number from 200"),
        ({"search": True, "workers": 0}, "workers must"),
        ({"search": True, "seed": -1}, "seed must"),
        ({"search": True, "search_runs": 10**9}, "search_runs must"),
        ({"search": True, "scenario": Scenario(stop_at=0.2)}, "cannot be judged"),
        ({"search": True, "scenario": Scenario(misfit_placement="largest")}, "all firms are the same size"),
        ({"search": True, "replications": 0}, "replications must"),
    ],
)
def test_a_bad_option_is_refused_before_any_run(options, words, monkeypatch):
    monkeypatch.setattr(dispatch, "compute", lambda *_: pytest.fail("The work began."))
    with pytest.raises(ValueError, match=words):
        misfits.compare_placements(**options)
