"""One plan names different firms for the two roles, is judged on fresh runs, and says what it assumed about sizes."""

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import Industry, Scenario
from misfits.advice.placements import Pick
from misfits.advice.plan import _half, _why, size_ratio
from misfits.advice.trials import Trials

GRAPH = nx.relabel_nodes(nx.barabasi_albert_graph(100, 2, seed=3), "F{}".format)
BOTH, RUNS = Scenario(seed_count=2, misfit_count=3, periods=30), 30


@pytest.fixture(scope="module")
def comparison():
    return misfits.compare_placements(BOTH, RUNS, graph=GRAPH)


def test_no_firm_has_both_roles_although_each_answer_names_the_same(comparison):
    plan, answers = comparison.plan, comparison.answers
    assert set(answers["seed"].firms) & set(answers["misfit"].firms)
    assert (len(plan.seeds), len(plan.misfits), len({*plan.seeds, *plan.misfits})) == (2, 3, 5)
    assert str(comparison).startswith("Help {} and {} to go digital first. Persuade".format(*plan.seeds))
    assert plan.outcomes["mean_adoption"][0] > comparison.placements["mean_adoption"].max()


@pytest.mark.parametrize("spread", [0, 1, 2])
def test_its_figures_are_those_of_plain_runs_that_follow_the_tables(comparison, spread):
    plan, at_random = comparison.plan, BOTH.replace(initial_spread=spread)
    rows = plan.outcomes.query("initial_spread == @spread").set_index("placement")
    planned = at_random.replace(seed_firms=plan.seeds, misfit_firms=plan.misfits)
    for name, scenario in {"plan": planned, "random": at_random}.items():
        results = misfits.simulate(scenario, 2 * RUNS, graph=GRAPH)
        mean, half = results.curves[RUNS:].clip(upper=0.9).mean(axis=None), results.runs["t50"][RUNS:].fillna(np.inf)
        assert list(rows.loc[name, ["mean_adoption", "time_to_half"]]) == pytest.approx([mean, half.median()])
        assert f"{mean:.0%}" in plan.paragraphs[3 if spread else 1]
        time = f"after {np.ceil(half.median()):.0f} periods" if half.median() < np.inf else "ends short of half"
        assert spread or time in plan.paragraphs[1]


def test_misfits_are_chosen_to_suit_the_seeds():
    """Only a misfit at the gate, which a giant holds back, carries the hub's example to eight more firms."""
    graph = nx.DiGraph([(firm, "seed") for firm in range(12)] + [("gate", "seed"), ("gate", "giant")])
    graph.add_edges_from([(firm, "gate") for firm in range(12, 20)] + [(firm, "aloof") for firm in range(20, 30)])
    nx.set_node_attributes(graph, dict.fromkeys(graph, 1) | {"giant": 1e9}, "revenue")
    industry = Industry(graph, directed=True, size="revenue")
    found = misfits.compare_placements(Scenario(seed_count=1, misfit_firms=["gate"], periods=10), 20, graph=industry)
    assert (found.plan.seeds, found.plan.misfits) == (["seed"], ["gate"])
    assert list(found.plan.outcomes["placement"]) == ["plan", "random", "own"] and "your own choice" in str(found.plan)


def test_it_says_what_it_took_sizes_to_be(comparison):
    assert "taken to be equal in size" in str(comparison.plan) and "largest" not in set(comparison.picks["placement"])
    drawn = misfits.compare_placements(BOTH.replace(initial_spread=0.5, seed_placement="largest"), 2, graph=GRAPH)
    assert f"drew them at random, with the largest tenth at least {size_ratio(0.5)} times" in str(drawn.plan)
    assert set(drawn.plan.outcomes["initial_spread"]) == {0.5} and "largest" in set(drawn.placements["placement"])
    low, high = np.quantile(misfits.trace(Scenario(firms=20_000, initial_spread=1, periods=1)).size, [0.1, 0.9])
    assert float(size_ratio(1)) == pytest.approx(high / low, rel=0.05)


def test_it_says_nothing_of_sizes_or_of_doing_better_that_the_rule_does_not_bear_out():
    plan = misfits.compare_placements(BOTH.replace(rule="frequency", threshold_mean=0.4), 5, graph=GRAPH).plan
    assert "sizes make no difference" in str(plan) and set(plan.outcomes["initial_spread"]) == {0}
    assert "Persuade" in str(plan) and "does better" not in str(plan)


def test_misfits_that_it_replaced_are_not_called_your_own():
    trials = Trials(BOTH.replace(misfit_firms=[1, 2]), 1, None)
    kept, changed = (_why(Pick("misfit", "own", firms), trials) for firms in ([2, 1], [2, 3]))
    assert kept == "is your own" and changed.startswith("is your own, but with")


@pytest.mark.parametrize(("final", "words"), [(0.6, "toss-up"), (0.497, "short of half, at 49.7%")])
def test_no_share_of_half_or_more_is_called_short_of_half(final, words):
    assert words in _half({"time_to_half": np.inf, "final_adoption": final})


def test_a_rule_without_thresholds_is_given_no_misfits():
    plan = misfits.compare_placements(BOTH.replace(rule="count", min_digital=1), 2, graph=GRAPH).plan
    assert len(plan.seeds) == 2 and plan.misfits == [] and "misfit" not in str(plan)


@pytest.mark.parametrize("spread", [0, 0.1])
def test_with_sizes_and_direction_a_large_firm_can_be_the_one_to_convert(spread):
    """Twelve firms watch a giant. Fifteen watch a small firm, but also a large one that holds them back."""
    graph = nx.DiGraph([(firm, "giant") for firm in range(12)])
    graph.add_edges_from((firm, other) for firm in range(12, 27) for other in ("popular", "second"))
    nx.set_node_attributes(graph, dict.fromkeys(graph, 1) | {"giant": 1e4, "second": 1e3}, "revenue")
    industry = Industry(graph, directed=True, size="revenue")
    scenario = Scenario(seed_count=1, misfit_count=0, periods=10, initial_spread=spread)
    found = misfits.compare_placements(scenario, 10, graph=industry)
    picks, means = found.picks.set_index("placement"), found.placements.set_index("placement")["mean_adoption"]
    assert list(picks.loc["hub", ["firm", "watchers", "size"]]) == ["popular", 15, 1]
    assert means["largest"] > means["hub"] and found.plan.seeds == ["giant"]
    assert spread or picks.loc["largest", "firm"] == "giant"
    assert "sizes" not in str(found.plan) and set(found.plan.outcomes["initial_spread"]) == {spread}
    assert set(found.results.scenarios["industry"]) == {"directed, size=revenue"}
