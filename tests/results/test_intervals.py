"""Intervals for a probability."""

import numpy as np
import pytest
from scipy import stats

from misfits import network_interval, wilson
from misfits.results.intervals import interval_text


@pytest.mark.parametrize(
    ("successes", "trials", "interval"),
    [(81, 263, (0.2553, 0.3662)), (15, 148, (0.0624, 0.1605)), (0, 20, (0, 0.1611)), (50, 100, (0.4038, 0.5962))],
)
def test_wilson_gives_known_values(successes, trials, interval):
    assert wilson(successes, trials) == pytest.approx(interval, abs=5e-5)


def test_wilson_takes_arrays_and_agrees_with_scipy():
    expected = [stats.binomtest(count, 37).proportion_ci(method="wilson") for count in range(38)]
    np.testing.assert_allclose(np.transpose(wilson(range(38), 37)), expected, atol=1e-12)


def test_wilson_ends_exactly_at_zero_and_one():
    trials = np.arange(1, 2000)
    assert (wilson(0, trials)[0] == 0).all()
    assert (wilson(trials, trials)[1] == 1).all()


@pytest.mark.parametrize("interval", [wilson, network_interval])
@pytest.mark.parametrize(("successes", "trials"), [(0, 0), (-1, 5), (6, 5), (np.nan, 5), ([1, 9], [5, 5])])
def test_impossible_counts_are_refused(interval, successes, trials):
    with pytest.raises(ValueError, match="successes from 0 to trials"):
        interval(successes, trials)


def test_one_network_gives_no_interval():
    assert np.isnan(network_interval([5], [10])).all()


@pytest.mark.parametrize(
    ("successes", "effective_runs"), [([25] * 10, 500), ([24, 26] * 5, 500), ([0, 50] * 5, 9)], ids=str
)
def test_networks_that_differ_count_as_fewer_runs_and_never_as_more(successes, effective_runs):
    t = 2.262157  # Student's, on 9 degrees of freedom
    half = t / (2 * np.sqrt(effective_runs + t**2))
    assert network_interval(successes, [50] * 10) == pytest.approx((0.5 - half, 0.5 + half), abs=1e-6)


def test_it_covers_the_truth_where_wilson_does_not():
    generator = np.random.default_rng(1)
    samples = generator.binomial(50, generator.beta(4, 6, (2000, 20)))
    ours = np.array([network_interval(successes, 50) for successes in samples]).T
    for (low, high), (least, most) in [(ours, (0.935, 0.965)), (wilson(samples.sum(axis=1), 1000), (0, 0.7))]:
        assert least < ((low <= 0.4) & (high >= 0.4)).mean() < most


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ((0.49, 0.456, 0.52), "0.49 [0.46, 0.52]"),
        ((0, 0, 0.0038), "0.00 [0.000, 0.004]"),
        ((1, 1, 1), "1.00 [1.00, 1.00]"),
        ((-0.001, -0.04, np.nan), "0.00 [−0.04, –]"),
    ],
)
def test_ends_that_would_round_together_get_another_digit(numbers, text):
    assert interval_text(*numbers).replace("\N{NO-BREAK SPACE}", " ") == text
