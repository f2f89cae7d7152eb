"""The theory against the package's own runs, against a slow solution on a grid of ranks, and against known limits."""

import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import poisson

import misfits
from misfits.theory import critical_share, final_adoption

FROZEN = {"initial_spread": 1, "traditional_sd": 0, "digital_sd": 0, "stop_at": None, "periods": 400}


def simulated(degree, threshold, misfit_share, seed_share, misfit_threshold=0.05):
    scenario = misfits.Scenario(
        **FROZEN,
        firms=40_000,
        network="random",
        degree=degree,
        threshold_mean=round(threshold - misfit_share * (threshold - misfit_threshold), 9),  # undoes the offset
        misfit_share=misfit_share,
        misfit_threshold=misfit_threshold,
        seed_share=seed_share,
    )
    return misfits.simulate(scenario, 2, workers=1).outcomes["final_adoption"].mean()


@pytest.mark.parametrize("seed", range(8))
def test_final_adoption_is_that_of_a_large_frozen_industry_at_a_setting_drawn_at_random(seed):
    rng = np.random.default_rng(seed)
    degree = int(rng.integers(3, 9))
    threshold, share, *rest = rng.uniform([0.55, 0, 0.005, 0.02], [1, 0.15, 0.04, 0.35]).round(3).tolist()
    # Beside a jump a run can end on either side, so the share of misfits is allowed to be 3% off.
    low, high = (final_adoption(degree, threshold, share * times, *rest) for times in (0.97, 1.03))
    assert low - 0.01 < simulated(degree, threshold, share, *rest) < high + 0.01


@pytest.mark.parametrize(
    "setting",
    [
        (3, 0.5, 0, 0.02),  # one of two is a tie, and is met
        (3, 0.501, 0, 0.02),
        (5, 0.75, 0, 0.08),  # as is three of four
        (5, 0.751, 0, 0.08),
        (5, 1, 0.03, 0, 0),  # misfits that need no exemplar
    ],
)
def test_ties_and_thresholds_of_zero_are_treated_as_in_the_model(setting):
    assert final_adoption(*setting) == pytest.approx(simulated(*setting), abs=0.015)


@pytest.mark.parametrize(("degree", "threshold", "misfit_threshold"), [(5, 0.9, 0.05), (8, 0.8, 0.3)])
def test_a_few_seeds_spread_only_above_the_critical_share(degree, threshold, misfit_threshold):
    critical = critical_share(degree, threshold, misfit_threshold)
    below, above = (
        simulated(degree, threshold, round(times * critical, 3), 0.0005, misfit_threshold) for times in (0.7, 1.4)
    )
    assert below < 0.01 < 0.1 < above


@pytest.mark.parametrize(("degree", "tolerated"), [(3, 19), (9, 19), (9, 2)])
def test_at_the_critical_share_the_leading_eigenvalue_is_one(degree, tolerated):
    share, ranks = critical_share(degree, 0.7, 1 / (1 + tolerated)), 400
    depth = (np.arange(ranks) + 0.5) * degree / ranks
    down = (1 - share) * poisson.cdf(0, depth) + share * poisson.cdf(tolerated, depth)
    up = share * poisson.cdf(tolerated - 1, depth)
    is_above = np.tri(ranks, k=-1) + np.eye(ranks) / 2
    step, exposure = (is_above * down + (1 - is_above) * up) * degree / ranks, np.ones(ranks)
    for _ in range(60):
        exposure = step @ (exposure / exposure.mean())
    assert exposure.mean() == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("degree", [0.5, 4, 200])
def test_without_misfits_a_seed_ends_as_at_most_e_firms(degree):
    assert final_adoption(degree, 0.9, 0, 1e-8) / 1e-8 == pytest.approx(math.exp(1 - math.exp(-degree)), rel=1e-3)


def test_the_rule_of_thumb_holds_from_three_neighbours_to_fifteen():
    for degree in range(3, 16):
        assert critical_share(degree, 0.7) == pytest.approx(1 / (math.e * (degree - 1)), rel=0.05)


def test_just_short_of_a_jump_adoption_stops_on_the_lower_branch():
    short, past = (final_adoption(10, 0.7, share, 0.01) for share in (0.05, 0.0501))
    assert final_adoption(10, 0.7, 0.0499, 0.01) < short < 0.2 < 0.99 < past


def test_the_ends():
    assert critical_share(6, 0.5) == 0 < critical_share(6, 0.5001) == critical_share(6, 1)
    assert critical_share(0.9, 0.7) == critical_share(6, 0.7, misfit_threshold=0.6) == math.inf
    assert final_adoption(6, 0.7, 0.5, 0) == 0
    assert final_adoption(6, 0.7, 0.05, 1) == pytest.approx(1)
    assert final_adoption(12, 0.1 * 7, 0, 0.03) == final_adoption(12, 0.7, 0, 0.03) > final_adoption(12, 0.701, 0, 0.03)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (critical_share, (0, 0.7), "degree"),
        (critical_share, (math.inf, 0.7), "at most 200"),
        (critical_share, ("4", 0.7), "degree must be one number"),
        (critical_share, (4, [0.6, 0.7]), "threshold must be one number"),
        (critical_share, (4, 0.7, 0), "misfit_threshold must be above 0"),
        (final_adoption, (4, 0.7, 5, 0.01), "misfit_share must be from 0 to 1"),
        (final_adoption, (4, 0.7, 0.05, math.nan), "seed_share must be from 0 to 1"),
        (final_adoption, (4, True, 0.05, 0.01), "threshold must be one number"),
    ],
)
def test_a_bad_argument_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


@pytest.mark.filterwarnings("error")
def test_any_kind_of_number_will_do_however_small():
    assert final_adoption(np.float16(4), Fraction(3, 4), Fraction(1, 8), 0.01) == final_adoption(4, 0.75, 0.125, 0.01)
    assert final_adoption(1e-320, 0.7, 0.1, 0.1) == pytest.approx(0.1)


def test_the_theory_is_reached_from_the_top_of_the_package_and_loads_on_first_use():
    program = "import sys, misfits; assert 'scipy' not in sys.modules; misfits.theory.critical_share(4, 0.7)"
    subprocess.run([sys.executable, "-c", program], check=True)
