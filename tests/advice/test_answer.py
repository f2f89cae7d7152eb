"""The answer names firms and is true of the runs; and when nothing cascades, the right cause is given."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import misfits
from misfits import CascadeDefinition, Scenario
from misfits.advice.wording import percentages, some
from misfits.results.intervals import mean_interval

GRAPH = nx.relabel_nodes(nx.barabasi_albert_graph(150, 2, seed=3), "F{}".format)
SEEDS = Scenario(seed_count=2, misfit_count=0, periods=40)
EAGER = Scenario(seed_count=1, misfit_count=0, threshold_mean=0.2)


def mean_adoption(scenario):
    return misfits.simulate(scenario, 80, graph=GRAPH).curves.clip(upper=0.9).to_numpy().mean()


def test_the_answer_comes_first_and_its_figures_are_those_of_plain_runs():
    comparison = misfits.compare_placements(SEEDS, 80, graph=GRAPH)
    answer = comparison.answers["seed"]
    best, random = mean_adoption(SEEDS.replace(seed_firms=answer.firms)), mean_adoption(SEEDS)
    assert str(comparison).startswith("Make {} and {} the seeds".format(*answer.firms))
    assert f"{best:.0%} of firms are then digital, against {random:.0%} with 2 random seeds" in answer.text
    assert answer.gain == pytest.approx(best - random) == comparison.placements["gain"].max()
    too_few, enough = (mean_adoption(SEEDS.replace(seed_count=count + answer.more_random)) for count in (1, 2))
    assert too_few < best <= enough
    assert f"about {answer.more_random} more random seeds" in answer.text


@pytest.mark.parametrize(("placement", "unit"), [("random", "seed"), ("hub", "misfit")])
def test_misfits_are_valued_in_random_seeds_where_the_seeds_are_random(placement, unit):
    scenario = SEEDS.replace(misfit_count=4, seed_placement=placement, threshold_mean=0.9)
    assert f"more random {unit}" in misfits.compare_placements(scenario, 80, graph=GRAPH).answers["misfit"].text


def test_no_firm_is_advised_where_placement_cannot_matter():
    answer = misfits.compare_placements(SEEDS, 20, graph=nx.empty_graph(50)).answers["seed"]
    assert answer.text.startswith("No named firms") and answer.more_random is None


def test_placements_with_the_same_firms_are_said_to_have_them():
    comparison = misfits.compare_placements(EAGER, 40, graph=nx.star_graph(30))
    assert "hub, bridge and hub/bridge pick the same firms, and these help most" in comparison.verdicts["seed"]
    assert "It comes to the same firms as the bridges and a mix" in comparison.answers["seed"].text
    assert "cannot tell" not in str(comparison)
    assert list(comparison.placements.query("leads")["placement"]) == ["hub", "bridge", "hub_bridge"]


@pytest.mark.parametrize(
    ("scenario", "graph", "definition", "words"),
    [
        (EAGER, nx.disjoint_union(nx.star_graph(44), nx.empty_graph(55)), {}, "group holds only 45% of the firms"),
        (EAGER.replace(seed_count=0, misfit_count=1), GRAPH, {}, "There are no seeds"),
        (EAGER.replace(min_digital=3), GRAPH, {}, "stopped after 20 periods without progress"),
        (EAGER.replace(periods=5), nx.cycle_graph(100), {}, "used all 5 periods"),
        (EAGER.replace(rule="hazard", periods=5), nx.empty_graph(100), {}, "used all 5 periods"),
        (EAGER, nx.cycle_graph(100), {"window": 5}, "too slowly"),
        (EAGER, nx.cycle_graph(100), {"slope": 0.3}, "30 firms adopt"),
    ],
)
def test_it_says_why_nothing_cascades(scenario, graph, definition, words):
    comparison = misfits.compare_placements(scenario, 10, graph=graph, definition=CascadeDefinition(**definition))
    [why] = comparison.obstacles
    assert words in why and words in " ".join(str(comparison).split())


def test_one_cascade_leaves_nothing_to_explain():
    assert misfits.compare_placements(EAGER, 10, graph=GRAPH).obstacles == ()


def test_the_mean_s_interval_is_scipy_s():
    values = np.random.default_rng(1).uniform(size=12)
    assert mean_interval(values)[1:] == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval())
    assert mean_interval(values[:1], -1, 1)[1:] == (-1, 1)


def test_close_shares_and_names_with_commas_stay_apart():
    assert percentages(0.498, 0.5) == ["49.8%", "50.0%"]
    assert percentages(0.003, 0.5) == ["0.3%", "50.0%"]
    assert some(["Acme, Inc.", "Bolt", 7]) == "Acme, Inc.; Bolt and 7"
    assert some(range(9)) == "firms 0, 1, 2, 3, 4 and 4 others"
