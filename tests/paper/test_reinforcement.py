"""Adoptions with one exemplar fewer, against cases worked by hand and against the model's own counts."""

import math

import networkx as nx
import pytest

from misfits import Scenario, trace
from misfits.paper.experiments_k_and_l import l_cell
from misfits.paper.reinforcement import RULES, counterfactuals, decisions, needed_reinforcement, share

SURE = {"periods": 1, "misfit_share": 0, "digital_sd": 0, "traditional_sd": 0, "stop_at": None}
TESTS = ["saw_several", "needed_all", "needed_several", "needed_number"]


def star(exemplars, **fields):
    """A hub whose neighbours are all seeds, and so all ahead of it after a period."""
    graph = nx.star_graph(["hub", *(f"seed {number}" for number in range(exemplars))])
    nx.set_node_attributes(graph, {firm: firm != "hub" for firm in graph}, "seed")
    return trace(Scenario(**SURE | fields), graph=graph)


@pytest.mark.parametrize(
    ("exemplars", "fields", "expected"),
    [
        (1, {}, [False, True, False, False]),
        (3, {"threshold_mean": 0.7}, [True, True, True, False]),  # 2/3 falls short, and 2/2 does not
        (4, {"threshold_mean": 0.75}, [True, False, False, False]),  # 3/4 is just enough
        (2, {"threshold_mean": 0.1, "min_digital": 2}, [True, True, True, True]),
        (2, {"threshold_mean": 0.1, "min_better": 2}, [True, False, False, True]),
        (1, RULES["Simple contagion"], [False, True, False, False]),
        (2, RULES["Simple contagion"], [True, False, False, False]),
        (2, {"rule": "count", "min_digital": 2}, [True, True, True, True]),
        (2, {"rule": "hazard", "hazard_rate": 1}, [True, False, False, False]),
    ],
)
def test_one_decision_by_hand(exemplars, fields, expected):
    assert counterfactuals(star(exemplars, **fields))[TESTS].to_numpy().tolist() == [expected]


@pytest.mark.parametrize("rule", ["Success", "Simple contagion"])
def test_the_recount_is_what_the_firms_saw(rule):
    run = trace(Scenario(**l_cell(20) | RULES[rule], entrant_digital_prob=0.3, initial_spread=0.1))
    assert len(run.adoptions) > 800
    assert (decisions(run)[["better", "exemplars"]].to_numpy() == run.adoptions[["better", "better_digital"]]).all(
        axis=None
    )


def test_early_adopters_include_the_period_that_reaches_a_tenth():
    run = trace(Scenario(**l_cell(20)))
    assert decisions(run)["early"].tolist() == (run.adoptions["period"] <= run.outcomes["t10"]).tolist()


@pytest.mark.parametrize("rule", RULES)
def test_the_controls_see_several_exemplars_and_need_none_of_them(rule):
    run = trace(Scenario(**l_cell(50) | RULES[rule]))
    assert share("saw_several")(run) > 0.5
    assert needed_reinforcement(run) > 0.5 if rule == "Success" else needed_reinforcement(run) == 0


def test_a_run_without_adoptions_has_no_share():
    assert math.isnan(needed_reinforcement(star(1, min_digital=2)))


@pytest.mark.parametrize(
    "fields",
    [
        {"schedule": "asynchronous"},
        {"rule": "frequency"},
        {"benchmark": "mean"},
        {"abandon_prob": 0.1},
        {"denominator": "all"},
        {"performance": "growth"},
    ],
)
def test_what_cannot_be_taken_again_is_refused(fields):
    with pytest.raises(ValueError, match="can be taken again only"):
        counterfactuals(star(2, **fields))
    assert math.isnan(needed_reinforcement(star(2, **fields)))
