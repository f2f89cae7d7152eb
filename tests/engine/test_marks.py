"""A graph's seed and misfit attributes name those firms, unless the scenario has its own say."""

import networkx as nx
import pandas as pd
import pytest

import misfits
from misfits import Scenario


@pytest.fixture
def plain():
    return nx.relabel_nodes(nx.watts_strogatz_graph(200, 4, 0.4, seed=1), "firm {}".format)


@pytest.fixture
def marked(plain):
    graph = plain.copy()
    for number, firm in enumerate(graph):
        graph.nodes[firm].update(seed=number in (3, 50, 90), misfit=number in (4, 51))
    return graph


NAMED = Scenario(seed_firms=["firm 3", "firm 50", "firm 90"], misfit_firms=["firm 4", "firm 51"])


def test_marks_are_the_same_as_names(plain, marked):
    by_name = misfits.simulate(NAMED, 10, graph=plain).runs
    pd.testing.assert_frame_equal(misfits.simulate(replications=10, graph=marked).runs, by_name)
    firms = misfits.trace(graph=marked).firms()
    assert tuple(firms.index[firms["seed"]]) == NAMED.seed_firms
    assert tuple(firms.index[firms["misfit"]]) == NAMED.misfit_firms


@pytest.mark.parametrize(
    "choice",
    [
        {"seed_count": 2},
        {"seed_share": 0.006},
        {"seed_placement": "hub"},
        {"seed_placement": "random"},
        {"seed_firms": ["firm 7"]},
    ],
    ids=str,
)
def test_a_scenario_overrules_the_marks_of_that_role_alone(plain, marked, choice):
    expected = misfits.simulate(Scenario(misfit_firms=NAMED.misfit_firms, **choice), 5, graph=plain).runs
    pd.testing.assert_frame_equal(misfits.simulate(Scenario(**choice), 5, graph=marked).runs, expected)


@pytest.mark.parametrize("placements", [["random", "hub"], ["random"]])
def test_a_swept_role_is_never_taken_from_the_marks(marked, placements):
    summary = misfits.sweep(Scenario(), {"seed_placement": placements}, 2, graph=marked).summary
    assert list(summary["seed_placement"]) == placements
    assert set(summary["misfit_placement"]) == {"named"}


def test_every_row_replays_with_the_marked_graph(marked):
    runs = misfits.sweep(Scenario(), {"misfit_share": [0, 0.05]}, 3, graph=marked).runs
    for _, row in runs.iterrows():
        replayed = misfits.replay(row, graph=marked)
        assert replayed.misfit[0].sum() == row["misfits"] == row["misfit_share"] * 200
        assert replayed.outcomes["final_adoption"] == row["final_adoption"]


def test_a_column_that_marks_nobody_means_nobody(plain):
    nx.set_node_attributes(plain, False, "misfit")
    assert misfits.simulate(replications=1, graph=plain).cell()["misfits"] == 0


def test_an_attribute_that_is_no_mark_is_refused(plain):
    plain.nodes["firm 5"]["seed"] = "no"
    with pytest.raises(ValueError, match="'firm 5' has 'no'"):
        misfits.simulate(graph=plain)


def test_a_default_that_is_asked_for_in_a_copy_overrules_marks(marked):
    cell = misfits.simulate(Scenario().replace(seed_placement="random"), 1, graph=marked).cell()
    assert (cell["seed_placement"], cell["misfit_placement"]) == ("random", "named")
