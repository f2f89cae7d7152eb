"""Measures of a network, against networkx."""

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import Scenario
from misfits.engine.graphs import from_networkx
from misfits.model import structure

GRAPHS = {
    "karate": nx.karate_club_graph(),
    "novel": nx.les_miserables_graph(),
    "grid": nx.grid_2d_graph(7, 9),
    "star": nx.star_graph(8),
    "complete": nx.complete_graph(7),
    "fragments": nx.gnm_random_graph(90, 70, seed=1),
    "no ties": nx.empty_graph(4),
    "one firm": nx.empty_graph(1),
}


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_betweenness(graph):
    expected = list(nx.betweenness_centrality(graph, normalized=False).values())
    assert structure.betweenness(from_networkx(graph).network) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_structure(graph):
    degrees = [degree for _, degree in graph.degree]
    lengths = [length for _, row in nx.shortest_path_length(graph) for length in row.values() if length]
    expected = {
        "mean_degree": np.mean(degrees),
        "degree_variance": np.var(degrees),
        "clustering": nx.transitivity(graph),
        "path_length": np.mean(lengths) if lengths else np.nan,
        "giant_share": max(map(len, nx.connected_components(graph))) / len(graph),
    }
    summary = misfits.simulate(Scenario(seed_count=1, misfit_count=0), 1, graph=graph, structure=True).summary
    assert summary.loc[0, list(expected)].to_dict() == pytest.approx(expected, nan_ok=True)


def test_sampled_path_length_is_close_to_the_whole():
    graph = nx.connected_watts_strogatz_graph(400, 4, 0.2, seed=1)
    measured = structure.measure_structure(from_networkx(graph).network)["path_length"]
    assert measured == pytest.approx(nx.average_shortest_path_length(graph), rel=0.02)


def test_sampled_betweenness_is_that_of_its_sources_scaled_up(monkeypatch):
    graph = nx.barabasi_albert_graph(300, 2, seed=1)
    network = from_networkx(graph).network
    whole = structure.betweenness(network)
    monkeypatch.setattr(structure, "EXACT_BETWEENNESS_FIRMS", 299)
    monkeypatch.setattr(structure, "BETWEENNESS_SOURCES", 100)
    sampled, sources = structure.betweenness(network), set(structure._sources(300, 100).tolist())
    expected = nx.betweenness_centrality_subset(graph, sources, list(graph))
    assert sampled == pytest.approx(3 * np.array(list(expected.values())))
    assert np.corrcoef(sampled, whole)[0, 1] > 0.98


def test_more_shortest_paths_than_a_float_can_count_are_refused():
    diamonds = nx.Graph((3 * n + a, 3 * n + b) for n in range(1030) for a, b in [(0, 1), (0, 2), (1, 3), (2, 3)])
    with pytest.raises(ValueError, match="too many shortest paths"):
        misfits.simulate(Scenario(seed_placement="bridge"), 1, graph=diamonds)


def test_structure_is_measured_on_request_and_for_each_runs_own_network():
    scenario = Scenario(firms=200, periods=1)
    assert "clustering" not in misfits.simulate(scenario, 5).runs
    for row in misfits.simulate(scenario, 5, networks=3, structure=True).runs.to_dict("records"):
        assert row["clustering"] == pytest.approx(nx.transitivity(misfits.replay(row).graph))
