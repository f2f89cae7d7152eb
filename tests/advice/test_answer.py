"""The answer names firms and is true of the runs; and when nothing cascades, the right cause is given."""

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import misfits
from misfits import CascadeDefinition, Industry, Scenario
from misfits.advice.answer import is_ahead
from misfits.advice.obstacles import obstacle
from misfits.advice.trials import Trials
from misfits.advice.wording import percentages, some
from misfits.engine.graphs import from_networkx
from misfits.results.intervals import mean_interval

GRAPH = nx.relabel_nodes(nx.barabasi_albert_graph(150, 2, seed=3), "F{}".format)
SEEDS = Scenario(seed_count=2, misfit_count=0, periods=40)
EAGER = Scenario(seed_count=1, misfit_count=0, threshold_mean=0.2)


def mean_adoption(scenario):
    return misfits.simulate(scenario, 80, graph=GRAPH).curves.clip(upper=0.9).to_numpy().mean()


def test_the_answer_s_figures_are_those_of_plain_runs():
    comparison = misfits.compare_placements(SEEDS, 80, graph=GRAPH)
    answer = comparison.answers["seed"]
    best, random = mean_adoption(SEEDS.replace(seed_firms=answer.firms)), mean_adoption(SEEDS)
    assert answer.text.startswith("Make {} and {} the seeds".format(*answer.firms))
    assert f"{best:.0%} of firms are then digital, against {random:.0%} with 2 random seeds" in answer.text
    assert answer.gain == pytest.approx(best - random) == comparison.placements["gain"].max()
    too_few, enough = (mean_adoption(SEEDS.replace(seed_count=count + answer.more_random)) for count in (1, 2))
    assert too_few < best <= enough
    assert f"about {answer.more_random} more random seeds" in answer.text


@pytest.mark.parametrize(("placement", "unit"), [("random", "seed"), ("hub", "misfit")])
def test_misfits_are_valued_in_random_seeds_where_the_seeds_are_random(placement, unit):
    scenario = SEEDS.replace(misfit_count=4, seed_placement=placement, threshold_mean=0.9)
    assert f"more random {unit}" in misfits.compare_placements(scenario, 40, graph=GRAPH).answers["misfit"].text


def test_no_firm_is_advised_where_placement_cannot_matter():
    stuck = misfits.compare_placements(SEEDS, 20, graph=nx.empty_graph(50))
    assert stuck.answers["seed"].text.startswith("No named firms") and stuck.answers["seed"].more_random is None
    assert str(stuck).startswith("No plan that was tried does clearly better") and "not clearly ahead" in str(
        stuck.plan
    )
    assert "No run was a cascade, under any placement. The largest connected group" in str(stuck)


def test_placements_with_the_same_firms_are_said_to_have_them():
    comparison = misfits.compare_placements(EAGER, 40, graph=nx.star_graph(30))
    assert "hub, bridge and hub/bridge pick the same firms, and these help most" in comparison.verdicts["seed"]
    assert "It comes to the same firms as the bridges and a mix" in comparison.answers["seed"].text
    assert "cannot tell" not in str(comparison) and comparison.obstacles == ()
    assert list(comparison.placements.query("leads")["placement"]) == ["hub", "bridge", "hub_bridge"]


@pytest.mark.parametrize(
    ("scenario", "graph", "definition", "words"),
    [
        (EAGER, nx.disjoint_union(nx.star_graph(44), nx.empty_graph(55)), {}, "group holds only 45% of the firms"),
        (
            EAGER,
            Industry(nx.DiGraph((0, firm) for firm in range(1, 20)), directed=True),
            {},
            "5% of firms watch another",
        ),
        (EAGER.replace(seed_count=0, misfit_count=1), GRAPH, {}, "There are no seeds"),
        (EAGER.replace(min_digital=3), GRAPH, {}, "stopped after 20 periods without progress"),
        (EAGER.replace(periods=5), nx.cycle_graph(100), {}, "used all 5 periods"),
        (EAGER.replace(rule="hazard", periods=5), nx.empty_graph(100), {}, "used all 5 periods"),
        (EAGER, nx.cycle_graph(100), {"window": 5}, "too slowly"),
        (EAGER, nx.cycle_graph(100), {"slope": 0.3}, "30 firms adopt"),
    ],
)
def test_it_says_why_nothing_cascades(scenario, graph, definition, words):
    results = misfits.simulate(scenario, 10, graph=graph, definition=CascadeDefinition(**definition))
    assert words in obstacle(results, scenario, from_networkx(graph).places)


def test_a_placement_that_is_no_better_is_called_ahead_once_in_forty_times():
    """On a ring every firm is as good a seed as any other. The model's scores are far from normal: many runs fail."""
    scenario = Scenario(seed_count=1, misfit_count=0, periods=10, threshold_mean=0.6)
    trials = Trials(scenario, 1, from_networkx(nx.circulant_graph(12, [1, 2])))
    scores = trials.scores([scenario.replace(seed_firms=[0]), scenario], range(30_000)).reshape(2, -1, 30)
    ahead, behind = (np.mean(list(map(is_ahead, *pair))) for pair in (scores, scores[::-1]))
    assert 0.01 < ahead < 0.04 and 0.01 < behind < 0.04
    assert ahead + behind == pytest.approx(0.05, abs=0.02)


def test_a_small_lead_is_seen_through_the_luck_that_placements_share():
    luck, noise = np.random.default_rng(1).uniform(size=(2, 30))
    assert is_ahead(luck + 0.02 * noise, luck) and not is_ahead(luck, luck)


def test_the_mean_s_interval_is_scipy_s():
    values = np.random.default_rng(1).uniform(size=12)
    assert mean_interval(values)[1:] == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval())
    assert mean_interval(values[:1], -1, 1)[1:] == (-1, 1)


def test_close_shares_and_names_with_commas_stay_apart():
    assert percentages(0.498, 0.5) == ["49.8%", "50.0%"]
    assert percentages(0.003, 0.5) == ["0.3%", "50.0%"]
    assert some(["Acme, Inc.", "Bolt", 7]) == "Acme, Inc.; Bolt and 7"
    assert some(range(9)) == "firms 0, 1, 2, 3, 4 and 4 others"
