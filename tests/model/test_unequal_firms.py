"""What `initial_spread`, `performance` and `warm_up` mean, apart from the plain model."""

import numpy as np
import pytest
from scipy import stats

import misfits
from misfits import Scenario

SMALL = Scenario(firms=200, periods=15, seed_share=0.05, stop_at=None)


def test_sizes_are_lognormal_and_drawn_anew_for_each_run():
    scenario = Scenario(firms=5000, periods=1, initial_spread=0.7)
    first, second = (misfits.trace(scenario, run=run) for run in (0, 1))
    assert stats.kstest(np.log(first.size), "norm", (0, 0.7)).pvalue > 0.01
    assert abs(np.corrcoef(np.log([first.size, second.size]))[0, 1]) < 0.05
    np.testing.assert_allclose(10 ** first.log10_value[0], 10 * first.size)


@pytest.mark.parametrize("fields", [{"performance": "growth"}, {"rule": "frequency", "threshold_mean": 0.4}], ids=str)
def test_size_changes_who_is_ahead_in_value_and_not_who_fails(fields):
    equal, unequal = (misfits.trace(SMALL.replace(**fields, digital_sd=3, initial_spread=spread)) for spread in (0, 3))
    assert (equal.age[1:] == 0).sum() > 10
    np.testing.assert_array_equal(equal.age, unequal.age)
    np.testing.assert_array_equal(equal.digital, unequal.digital)


def test_a_warm_up_spreads_valuations_and_leaves_the_seeds_as_they_were():
    level, grown = (misfits.trace(SMALL.replace(firms=2000, warm_up=periods)) for periods in (0, 25))
    np.testing.assert_array_equal(grown.digital[0], level.digital[0])
    assert set(grown.age[0]) == {25}
    assert np.std(grown.log10_value[0]) * np.log(10) == pytest.approx(25**0.5 * 0.10 / 1.15, rel=0.06)


def test_an_animation_shows_sizes_and_the_seeds_after_a_warm_up():
    run = misfits.trace(SMALL.replace(firms=30, periods=2, seed_count=3, misfit_share=0, initial_spread=1, warm_up=2))
    firms, ordinary = run.animate().data[1], ~run.digital[0]
    assert np.count_nonzero(firms.marker.symbol) == 3
    assert stats.spearmanr(np.array(firms.marker.size)[ordinary], run.size[ordinary])[0] > 0.99
    assert firms.hovertext[0] == f"Firm 0, size {run.size[0]:.3g}"


def test_a_firm_can_be_built_from_the_nine_first_fields():
    firm = misfits.Firm(1.0, np.array([2.0, 3.0]), np.array([True, False]), 0.5, False, 1, 1, 0.5, np.zeros(4))
    assert (firm.growth, firm.neighbour_growth.tolist(), firm.neighbour_weights.tolist()) == (0, [0, 0], [1, 1])
