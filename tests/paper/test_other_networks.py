import pytest

from misfits import Scenario
from misfits.paper.other_networks import NETWORKS, on_networks, regular, with_shortcuts
from misfits.paper.parameters import Settings
from misfits.paper.study import Study

SMALL = Scenario(firms=200, degree=6, rewiring=0.5, seed_share=0.05, periods=5)


def test_a_regular_network_has_equal_ties_and_shortcuts_are_added():
    assert {degree for _, degree in regular(SMALL, 1).degree} == {6}
    assert with_shortcuts(SMALL, 1).number_of_edges() == pytest.approx(600 * 1.5, rel=0.05)


def test_runs_are_spread_over_networks_that_differ(tmp_path):
    results = on_networks(Study(Settings(), tmp_path), regular, SMALL, 2 * NETWORKS)
    assert results.cell()[["runs", "networks", "firms", "seeds"]].tolist() == [2 * NETWORKS, NETWORKS, 200, 10]
    assert results.outcomes.groupby("network_id")["final_adoption"].sum().nunique() > NETWORKS / 2
