"""Where seeds and misfits start."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import misfits
from misfits import Scenario

NOBODY = Scenario(periods=1, seed_share=0, misfit_share=0, rule="hazard", hazard_rate=0, digital_sd=0)


def placed(graph, placement, count, role="seed", run=0):
    scenario = NOBODY.replace(**{f"{role}_placement": placement, f"{role}_count": count})
    return set(misfits.trace(scenario, graph=graph, run=run).firms().query(role).index)


@pytest.mark.parametrize("role", ["seed", "misfit"])
@pytest.mark.parametrize(
    ("placement", "count", "firms"),
    [
        ("hub", 2, {3, 7}),
        ("hub", 3, {3, 7, 0}),
        ("bridge", 1, {5}),
        ("bridge", 2, {5, 4}),
        ("hub_bridge", 1, {3}),
        ("hub_bridge", 3, {3, 7, 5}),
        ("hub_bridge", 9, {3, 7, 0, 1, 2, 5, 4, 6, 8}),
    ],
    ids=str,
)
def test_two_cliques_joined_by_a_path(role, placement, count, firms):
    """Firms 0 to 3 and 7 to 10 are the cliques, and 3, 4, 5, 6, 7 the path."""
    graph = nx.empty_graph(11)
    graph.add_edges_from(nx.barbell_graph(4, 3).edges)
    assert placed(graph, placement, count, role) == firms


@pytest.mark.parametrize("placement", ["hub", "bridge", "hub_bridge"])
def test_ties_go_to_the_earlier_firm_even_where_sums_round_differently(placement):
    torus = nx.grid_2d_graph(9, 11, periodic=True)
    assert placed(torus, placement, 7) == set(list(torus)[:7])


@pytest.mark.parametrize("placement", ["random", "hub", "bridge", "hub_bridge", "clustered"])
@pytest.mark.parametrize("count", [0, 1, 19, 20])
def test_exactly_so_many_are_placed(placement, count):
    assert len(placed(nx.gnm_random_graph(20, 12, seed=1), placement, count)) == count


def test_a_cluster_is_the_firms_nearest_to_a_random_one():
    clusters = {frozenset(placed(nx.cycle_graph(6), "clustered", 3, run=run)) for run in range(50)}
    assert clusters == {frozenset({(firm - 1) % 6, firm, (firm + 1) % 6}) for firm in range(6)}


def test_a_cluster_fills_its_component_before_it_is_topped_up():
    for run in range(10):
        firms = placed(nx.caveman_graph(10, 4), "clustered", 6, run=run)
        assert (len(firms), np.bincount([firm // 4 for firm in firms]).max()) == (6, 4)


def test_every_firm_is_as_likely_to_be_a_random_seed():
    results = misfits.simulate(NOBODY.replace(seed_count=3), 5000, graph=nx.star_graph(19), details=True)
    assert stats.chisquare(results.firm_adoption["adoption_prob"] * 5000).pvalue > 0.001


def test_seeds_and_misfits_are_placed_independently():
    traced = misfits.trace(NOBODY.replace(firms=10_000, seed_share=0.5, misfit_share=0.5))
    assert (traced.digital[0] & traced.misfit[0]).mean() == pytest.approx(0.25, abs=0.01)


def test_names_come_before_a_count_and_a_count_before_a_share():
    by_count = NOBODY.replace(seed_share=0.5, seed_count=3)
    by_name = by_count.replace(seed_firms=np.array([7, 2]))
    assert misfits.trace(by_count).digital[0].sum() == 3
    assert np.flatnonzero(misfits.trace(by_name).digital[0]).tolist() == [2, 7]
    assert by_name.replace(seed_firms=None) == by_name.replace(seed_placement="random") == by_count
