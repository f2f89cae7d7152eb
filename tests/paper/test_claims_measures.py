"""The estimates and measures behind the verdicts, against cases whose answers are known."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from misfits import Results, Scenario, simulate, simulate_many, trace
from misfits.paper.cells import cells_of, scenario_for
from misfits.paper.claims import mechanisms
from misfits.paper.claims.criteria import Check, Judgement, at_least, at_most, every, near, some
from misfits.paper.claims.neighbourhoods import thresholds_by_mean
from misfits.paper.claims.spread import network_sd, simulated_coverage, wilson_coverage
from misfits.paper.claims.takeoff import acceleration, conditions, jitter, speed, takeoff
from misfits.paper.estimates import Interval, gain, mean, tipping
from misfits.paper.experiments_on_claims import equal_mass_arms
from misfits.results.intervals import between_network_variance

PASS, FAIL, MAY_PASS, MAY_FAIL = Check(True, True), Check(False, True), Check(True, False), Check(False, False)


def cell(cascades, networks=20, **outcomes):
    """One cell in which these runs cascade."""
    cascades = np.asarray(cascades, bool)
    run = np.arange(len(cascades))
    table = {"scenario": 0, "run": run, "network_id": run % networks, "final_adoption": 1.0 * cascades}
    table |= {"transition": 10, "max_slope": 0.1} | outcomes
    return Results(pd.DataFrame({"scenario": [0], "periods": 100}), pd.DataFrame(table))


def test_a_check_is_decided_only_if_its_interval_is_on_one_side():
    estimate = Interval(0.5, 0.4, 0.6)
    assert [at_least(estimate, bound) for bound in (0.4, 0.5, 0.6, 0.7)] == [PASS, MAY_PASS, MAY_FAIL, FAIL]
    assert [at_most(estimate, bound) for bound in (0.6, 0.5, 0.4, 0.3)] == [PASS, MAY_PASS, MAY_FAIL, FAIL]
    assert [near(estimate, target, 0.15) for target in (0.5, 0.6, 0.7, 0.2)] == [PASS, MAY_PASS, MAY_FAIL, FAIL]


@pytest.mark.parametrize(
    ("checks", "together", "either"),
    [([PASS, PASS], PASS, PASS), ([PASS, MAY_FAIL], MAY_FAIL, PASS), ([MAY_PASS, FAIL], FAIL, MAY_PASS)],
)
def test_one_sure_check_can_settle_a_group(checks, together, either):
    assert (every(checks), some(checks)) == (together, either)


def test_the_wide_test_matters_only_if_the_narrow_one_passes():
    findings = [Judgement("", *checks) for checks in [(FAIL, MAY_PASS), (PASS, MAY_FAIL), (MAY_PASS, PASS)]]
    expected = [("does not hold", True), ("holds with limits", False), ("holds", False)]
    assert [(finding.verdict, finding.decided) for finding in findings] == expected


def test_the_variance_between_networks_by_hand():
    # Mean squares of 16 between and 0.5 within, with two runs a network.
    assert between_network_variance([1, 2, 5, 6, np.nan], list("aabbc")) == pytest.approx(7.75)
    for values, networks in [([1, 5], [0, 0]), ([1, 5], [0, 1]), ([1, 5, 1, 5], [0, 0, 1, 1]), ([], [])]:
        assert between_network_variance(values, networks) == 0
    with pytest.raises(ValueError, match="same length"):
        between_network_variance([1, 2], [0])


def test_the_variance_between_networks_is_unbiased_with_unequal_runs():
    generator = np.random.default_rng(1)
    networks = np.repeat(np.arange(6), [2, 2, 3, 5, 20, 60])
    samples = generator.normal(0, 2, (3000, 6))[:, networks] + generator.normal(size=(3000, len(networks)))
    assert np.mean([between_network_variance(values, networks) for values in samples]) == pytest.approx(4, rel=0.05)


def test_the_spread_between_networks_is_recovered():
    generator = np.random.default_rng(1)
    chances = np.tile(generator.normal(0.5, 0.05, (100, 40)), 100)
    _, low, high = np.transpose([network_sd(cell(draws, 40)) for draws in generator.random(chances.shape) < chances])
    assert ((low <= 0.05) & (high >= 0.05)).mean() >= 0.88
    assert np.median(high - low) < 0.06


def test_exact_and_simulated_coverage_agree():
    table = simulated_coverage(0.5, 0.05, 1000, seed=1).set_index(["design", "interval"])["coverage"]
    assert table["1 × 1,000", "Wilson"] == pytest.approx(wilson_coverage(0.5, 0.05), abs=0.05)
    assert wilson_coverage(0.5, 0.05) < 0.5 < 0.94 < wilson_coverage(0.5, 0) < 0.96
    assert table.xs("Network", level="interval").min() > 0.93


def test_pairing_narrows_a_gain_but_never_to_nothing():
    control = np.random.default_rng(1).random(1000) < 0.5
    same = gain(cell(control), cell(control))
    assert same.value == 0
    assert -0.01 < same.low < 0 < same.high < 0.01
    assert gain(cell(np.ones(1000)), cell(control)).value == pytest.approx(1 - control.mean())
    with pytest.raises(ValueError, match="same runs on the same networks"):
        gain(cell(control), cell(control, networks=10))


def test_a_mean_counts_networks_and_not_runs():
    assert mean([0] * 50 + [2] * 50, [0] * 50 + [1] * 50) == pytest.approx((1, 1 - 12.706, 1 + 12.706), abs=1e-3)


@pytest.mark.parametrize(("rate", "text"), [(0.0, "above the sweep"), (0.5, "below the sweep")])
def test_a_tipping_point_outside_the_sweep_is_on_the_right_side(rate, text):
    sweep = simulate_many([Scenario(firms=100, rule="hazard", hazard_rate=rate, rewiring=b) for b in (0.1, 1)], 5)
    assert str(tipping(sweep)) == text


def test_a_steady_climb_takes_off_without_a_steep_period():
    runs = simulate(Scenario(), 20)
    times = {"t10": 10, "transition": 40, "max_slope": 0.01, "final_adoption": 1.0}
    steady = replace(runs, outcomes=runs.outcomes.assign(**times), counts=np.tile(np.arange(101) * 10, (20, 1)))
    shares = conditions(steady).set_index("condition")["share"].to_dict()
    assert shares == {"high": 1, "quick": 1, "steep": 0, "all three": 0}
    assert takeoff(steady).cell()["cascade_prob"] == 1
    assert (speed(steady).value, acceleration(steady).value, jitter(steady).value) == pytest.approx((0.01, 1, 0))


def test_a_hazard_behaves_as_its_arithmetic_says():
    scenario = Scenario(rule="hazard", stall_periods=None)
    runs, ruin = simulate(scenario, 100), mechanisms.ruin_chance(scenario)
    failures, clustering = mechanisms.inside(runs, mechanisms.digital_failures, mechanisms.clustering_of_adoption)
    assert failures.value == pytest.approx(1000 * ruin, rel=0.1)
    assert clustering.value == pytest.approx(0, abs=0.02)
    assert runs.outcomes["final_adoption"].mean() == pytest.approx(mechanisms.hazard_adoption(scenario, ruin), abs=0.01)
    # About 700 firms may adopt and 300 may fail each period, and both are all but Poisson counts.
    assert jitter(runs).value == pytest.approx(np.sqrt(700 * 0.01 + 300 * ruin) / 1000, rel=0.1)
    assert acceleration(runs).high < 1


@pytest.mark.parametrize(("seeds", "correlation", "exposed"), [((0, 1, 2, 3), 0.5, 0), ((0, 2, 4, 6), -1, 4)])
def test_clustering_and_exposure_on_a_ring(seeds, correlation, exposed):
    run = trace(Scenario(seed_firms=seeds, misfit_share=0), graph=nx.cycle_graph(8))
    assert mechanisms.clustering_of_adoption(run) == pytest.approx(correlation)
    assert mechanisms.doubly_exposed(run) == exposed


@pytest.mark.parametrize("arm", cells_of({}, equal_mass_arms(0.03)), ids=lambda arm: arm["label"])
def test_the_exact_arms_meet_their_budget(arm):
    run = trace(scenario_for(arm | {"firms": 50_000, "periods": 1}, "published"))
    assert mechanisms.low_mass(run) == pytest.approx(0.03, abs=0.003)


def test_the_start_is_the_same_whether_or_not_a_run_is_played_out():
    runs = simulate(Scenario(firms=200, seed_share=0.1), 20)
    whole = [mechanisms.doubly_exposed(trace(Scenario(firms=200, seed_share=0.1), run=run)) for run in range(10)]
    assert mechanisms.at_start(runs, mechanisms.doubly_exposed)[0].value == pytest.approx(np.mean(whole))


def test_a_mean_threshold_above_the_cap_is_not_matched():
    table = thresholds_by_mean(simulate_many([Scenario(threshold_mean=mean) for mean in (0.715, 0.9525, 0.96)], 2))
    assert list(table["ordinary"]) == pytest.approx([0.75, 1, 1])
    assert list(table["matched"]) == [True, True, False]
    assert list(table["needed"]) == [3, np.inf, np.inf]


def test_four_neighbours_give_two_steps():
    assert list(mechanisms.exposures(4, 0.6, 0.8).index) == ["2/3", "3/4"]
