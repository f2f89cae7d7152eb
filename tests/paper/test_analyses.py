"""Analyses and the scorecard's rules, on results whose answers are known."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import misfits
from misfits.paper import analyses
from misfits.paper.agreement import measure, rounding
from misfits.paper.tipping import crossing, tipping_point


def made_up(cells, cascades, networks=None, **columns):
    """Results of these cells in which each run cascades, or not, as told."""
    cascades = np.asarray(cascades, bool)
    runs = cascades.shape[1]
    real = misfits.simulate_many(
        [misfits.Scenario(firms=200, periods=1, **cell) for cell in cells], runs, networks=networks
    )
    outcomes = real.outcomes.assign(final_adoption=cascades.ravel() * 0.9, transition=10.0, max_slope=0.1, **columns)
    return misfits.Results(real.scenarios, outcomes, metadata=real.metadata)


def shares(probabilities, runs=200):
    return [np.arange(runs) < round(probability * runs) for probability in probabilities]


def agrees(results, kind, printed, runs, cell="", **more):
    found = measure(
        SimpleNamespace(measure=kind, printed=printed, published=float(printed), runs=runs, cell=cell, **more), results
    )
    return found.agrees_from <= float(printed) <= found.agrees_to


def test_the_crossing_is_linear_in_the_logarithm():
    assert crossing(np.array([0.01, 0.1, 1.0]), np.array([0, 0.25, 0.75])) == pytest.approx(10**-0.5)
    assert crossing(np.array([0, 0.2]), np.array([0, 1])) == pytest.approx(0.1)
    assert np.isnan(crossing(np.array([0.1, 1.0]), np.array([0.1, 0.4])))


def test_the_tipping_points_interval_narrows_with_runs_and_is_open_beyond_the_sweep():
    cells = [{"rewiring": 0.1}, {"rewiring": 1.0}]
    few, many = (tipping_point(made_up(cells, shares([0.25, 0.75], runs))) for runs in (100, 1600))
    assert few.low < many.low < many.value == pytest.approx(10**-0.5)
    assert (few.high - few.low) / (many.high - many.low) == pytest.approx(4, rel=0.2)
    barely = tipping_point(made_up(cells, shares([0.1, 0.51])))
    assert barely.low < barely.value < 1
    assert np.isnan(barely.high)


def test_the_regression_recovers_known_coefficients():
    generator = np.random.default_rng(0)
    runs = pd.DataFrame(generator.normal(size=(20_000, 4)), columns=analyses.COVARIATES)
    runs["network"] = generator.choice(["random", *analyses.FAMILIES], len(runs))
    odds = 0.5 - runs["clustering"] + 2 * runs["mean_degree"] - 0.7 * (runs["network"] == "small_world")
    fit = analyses.regression(SimpleNamespace(runs=runs.assign(cascade=generator.random(len(runs)) < expit(odds))))
    assert (abs(fit["estimate"] - [0.5, 0, 2, -1, 0, 0, -0.7]) < 3 * fit["standard_error"]).all()
    assert (fit["standard_error"] < 0.06).all()


def test_a_term_that_the_runs_do_not_determine_has_no_estimate():
    generator = np.random.default_rng(0)
    runs = pd.DataFrame(generator.normal(size=(600, 4)), columns=analyses.COVARIATES)
    runs = runs.assign(network=generator.choice(["random", *analyses.FAMILIES], 600), mean_degree=[4, 4, 6] * 200)
    by_chance = generator.random(600) < expit(runs["clustering"])

    def undetermined(cascade):
        fit = analyses.regression(SimpleNamespace(runs=runs.assign(cascade=cascade)))
        assert (fit["estimate"].isna() == np.isinf(fit["standard_error"])).all()
        return set(fit.index[fit["estimate"].isna()])

    dense = runs["mean_degree"] > 4
    assert undetermined(by_chance | dense) == {"intercept", "mean_degree"}
    assert undetermined((by_chance | dense) & (runs.index != 2)) == set()
    assert len(undetermined(True)) == 7


def test_a_reversal_is_counted_when_another_definition_flips_a_clear_order():
    results = made_up([{"rewiring": 0.1}, {"rewiring": 1.0}], shares([0.9, 0.5]))
    steady = analyses.reclassified(results).assign(experiment="X")
    results.outcomes.loc[results.outcomes["scenario"] == 0, "max_slope"] = 0.02
    flipped = analyses.reclassified(results).assign(experiment="X")
    assert len(steady) == 2 * 30
    assert analyses.orderings(steady).to_numpy().tolist() == [["X", "rewiring 0.1", "rewiring 1.0", False]]
    assert analyses.orderings(flipped)["reversed"].tolist() == [True]


def test_exemplar_medians_are_those_of_the_traced_adoptions():
    results = misfits.simulate(misfits.Scenario(degree=20, threshold_mean=0.9), 3, details=True)
    adoptions = pd.concat(misfits.replay(row).adoptions for _, row in results.runs.iterrows())
    found = analyses.exemplars(results).iloc[0]
    assert found["adoptions"] == len(adoptions)
    assert found["exemplars_median"] == adoptions["better_digital"].quantile(0.5, "lower")
    assert found["single_exemplar"] == (adoptions["better_digital"] == 1).mean()
    assert agrees(results, "exemplars_median", f"{found['exemplars_median']:g}", 60)
    assert not agrees(results, "exemplars_median", "2", 60)


def test_the_least_seed_is_the_first_that_ignites():
    cells = [{"seed_share": share, "min_digital": least} for least in (2, 3) for share in (0.01, 0.02, 0.05)]
    results = made_up(cells, shares([0, 0.6, 1, 0, 0, 0.04], 1000))
    assert analyses.minimum_seeds(results)["seed_share"].tolist() == pytest.approx([0.02, np.nan], nan_ok=True)
    verdicts = [agrees(results, "minimum_seed", share, 60, "min_digital=2") for share in ("0.01", "0.02", "0.05")]
    assert verdicts == [False, True, False]


def test_calibration_takes_the_nearest_cell_and_the_lower_threshold_of_a_tie():
    results = made_up([{"degree": 10, "threshold_mean": mean} for mean in (0.95, 0.9, 0.8)], shares([0.3, 0.35, 0.9]))
    assert analyses.calibrated(results)[["threshold_mean", "authors_threshold"]].to_numpy().tolist() == [[0.9, 1.0]]


@pytest.mark.parametrize(("printed", "half"), [("0.50", 0.005), ("1.0", 0.05), ("83", 0.5), ("2e-10", 5e-11)])
def test_rounding_is_half_of_the_last_printed_digit(printed, half):
    assert rounding(printed) == pytest.approx(half)


def test_a_probability_agrees_within_both_sides_error_and_the_rounding():
    results = made_up([{}], shares([0.5], 1000))
    # 2.576 × sqrt(0.25 × 2 / 1000) + 0.005 = 0.063
    assert agrees(results, "cascade_prob", "0.56", 1000)
    assert not agrees(results, "cascade_prob", "0.57", 1000)
    assert agrees(results, "cascade_prob", "0.57", 50)
    assert agrees(results, "cascade_prob", "0.6", 1000)


def test_networks_that_differ_widen_the_allowance():
    by_network = made_up([{}], [np.arange(1000) % 20 < 10])
    assert agrees(by_network, "cascade_prob", "0.80", 1000)


def test_a_median_agrees_within_its_error_and_a_missing_one_never_does():
    times = np.random.default_rng(0).normal(50, 10, 1000)
    results = made_up([{}], shares([1], 1000), networks=1000, t50=times)
    assert agrees(results, "t50_median", "53", 50)
    assert not agrees(results, "t50_median", "53", 1000)
    assert not agrees(made_up([{}], shares([1]), t50=np.nan), "t50_median", "50", 50)


def test_a_tipping_point_far_from_ours_differs():
    results = made_up([{"rewiring": 0.1}, {"rewiring": 1.0}], shares([0.25, 0.75], 1000))
    assert agrees(results, "tipping_point", "0.33", 1000, published_low=0.31, published_high=0.35)
    assert not agrees(results, "tipping_point", "0.41", 1000, published_low=0.39, published_high=0.43)
