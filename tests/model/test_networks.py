"""The four families of networks."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats

from misfits import Scenario
from misfits.engine.graphs import LabelledNetwork, from_networkx
from misfits.model.networks import generate
from misfits.model.structure import measure_structure


def drawn(key=1, **fields):
    """A generated network, which must be simple, undirected and sorted, as a networkx graph."""
    network = generate(Scenario(**fields), key)
    graph = LabelledNetwork(network, range(network.firms)).to_networkx()
    lists = np.split(network.neighbours, network.starts[1:-1])
    assert [neighbours.tolist() for neighbours in lists] == [sorted(graph[firm]) for firm in graph]
    return graph


@pytest.mark.parametrize(
    "fields", [{"rewiring": 0}, {"rewiring": 0.4}, {"rewiring": 1}, {"network": "random"}], ids=str
)
@pytest.mark.parametrize(
    ("firms", "degree"), [(2, 1), (3, 2), (10, 1), (10, 8), (10, 9), (11, 10), (12, 9), (101, 4), (200, 15), (200, 150)]
)
def test_there_are_exactly_as_many_ties_as_the_degree_asks_for(firms, degree, fields):
    for key in range(3):
        graph = drawn(key, firms=firms, degree=degree, **fields)
        assert (len(graph), graph.number_of_edges()) == (firms, firms * degree // 2)


@pytest.mark.parametrize(("degree", "distances"), [(4, [1, 2]), (5, [1, 2, 10]), (1, [10])])
def test_the_ring_and_the_opposite_firm_of_an_odd_degree(degree, distances):
    assert nx.utils.graphs_equal(drawn(firms=20, degree=degree, rewiring=0), nx.circulant_graph(20, distances))


@pytest.mark.parametrize("degree", [4, 5])
def test_a_share_of_ties_is_moved_and_each_keeps_its_first_end(degree):
    ring, graph = drawn(firms=5000, degree=degree, rewiring=0), drawn(firms=5000, degree=degree, rewiring=0.3)
    moved = [tie for tie in graph.edges if tie not in ring.edges]
    assert len(moved) / ring.number_of_edges() == pytest.approx(0.3, abs=0.015)
    assert min(count for _, count in graph.degree) == 2
    assert stats.kstest([min(abs(a - b), 5000 - abs(a - b)) / 2500 for a, b in moved], "uniform").pvalue > 0.001


@pytest.mark.parametrize(
    ("fields", "theirs"),
    [
        ({"rewiring": 0.05}, lambda seed: nx.watts_strogatz_graph(300, 4, 0.05, seed)),
        ({"rewiring": 0.4}, lambda seed: nx.watts_strogatz_graph(300, 4, 0.4, seed)),
        ({"rewiring": 0.8, "degree": 10}, lambda seed: nx.watts_strogatz_graph(300, 10, 0.8, seed)),
        ({"network": "scale_free"}, lambda seed: nx.barabasi_albert_graph(300, 2, seed)),
        ({"network": "random"}, lambda seed: nx.gnm_random_graph(300, 600, seed)),
    ],
    ids=["β 0.05", "β 0.4", "β 0.8", "scale_free", "random"],
)
def test_structure_is_distributed_as_in_the_generators_of_networkx(fields, theirs):
    ours = [measure_structure(generate(Scenario(firms=300, **fields), key)) for key in range(60)]
    others = [measure_structure(from_networkx(theirs(seed)).network) for seed in range(60)]
    for name in ("clustering", "path_length", "degree_variance"):
        assert stats.ttest_ind([row[name] for row in ours], [row[name] for row in others]).pvalue > 0.001, name


@pytest.mark.parametrize(("firms", "degree"), [(3, 2), (11, 10), (500, 2), (500, 8)])
def test_a_scale_free_network_attaches_each_new_firm_to_half_the_degree(firms, degree):
    graph, links = drawn(network="scale_free", firms=firms, degree=degree), degree // 2
    assert graph.number_of_edges() == (firms - links) * links
    assert all(sum(other < firm for other in graph[firm]) == links for firm in range(links + 1, firms))
    assert nx.is_connected(graph)


def test_every_pair_is_as_likely_in_a_random_network():
    total = sum(nx.to_numpy_array(drawn(key, network="random", firms=6, degree=2)) for key in range(1000))
    assert stats.chisquare(total[np.triu_indices(6, 1)]).pvalue > 0.001


@pytest.mark.parametrize(
    ("firms", "degree", "communities", "share", "between"),
    [
        (100, 4, 5, 0.1, 20),
        (103, 6, 10, 0.5, 154),
        (20, 4, 4, 0, 0),
        (20, 10, 2, 1, 100),
        (9, 4, 1, 0, 0),
        (8, 7, 8, 1, 28),
    ],
)
def test_a_block_network_has_its_share_of_ties_between_communities(firms, degree, communities, share, between):
    graph = drawn(network="block", firms=firms, degree=degree, communities=communities, between_share=share)
    assert graph.number_of_edges() == firms * degree // 2
    assert sum(a * communities // firms != b * communities // firms for a, b in graph.edges) == between


@pytest.mark.parametrize("network", ["small_world", "scale_free", "random", "block"])
def test_the_key_fixes_the_network(network):
    first, again, other = (set(drawn(key, network=network, firms=100).edges) for key in (1, 1, 2))
    assert first == again != other
