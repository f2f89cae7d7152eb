"""The random words, the normals made from them, and the three laws of returns."""

import networkx as nx
import numba
import numpy as np
import pytest
from plain_model import splitmix64
from scipy import stats

import misfits
from misfits import Scenario
from misfits.model import draws

# The seeds are fixed, so each test passes always or never. A sound generator fails one for one seed in a thousand.
LEVEL = 0.001


@numba.njit
def word(key, index):
    return draws.word(key, index)


@numba.njit
def normals(key, count):
    values = np.empty(count)
    for index in range(count):
        values[index] = draws.normal(draws.word(key, index))
    return values


@numba.njit
def orders(count):
    items = np.empty((count, 4), np.int64)
    for row in range(count):
        for place in range(4):
            items[row, place] = place
        draws.shuffle(items[row], 4, draws.word(7, row))
    return items


@pytest.mark.parametrize(
    ("seed", "outputs"),
    [
        (0, [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]),
        (
            1234567,
            [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431, 16408922859458223821],
        ),
    ],
)
def test_words_are_the_reference_outputs_of_splitmix64(seed, outputs):
    assert [word(seed, index) % 2**64 for index in range(len(outputs))] == outputs
    assert [splitmix64(seed, index) for index in range(len(outputs))] == outputs


def test_runs_and_networks_of_neighbouring_seeds_all_have_keys_of_their_own():
    kinds = (draws.RUNS, draws.NETWORKS)
    keys = {draws.stream(seed, kind, number) for seed in range(50) for kind in kinds for number in range(200)}
    assert len(keys) == 50 * 2 * 200


def test_the_body_of_the_normal():
    values = normals(1, 4_000_000)
    counts = np.bincount((stats.norm.cdf(values) * 1000).astype(int))
    assert stats.chisquare(counts).pvalue > LEVEL
    for moment, expected, variance in [(values, 0, 1), (values**2, 1, 2), (values[1:] * values[:-1], 0, 1)]:
        assert moment.mean() == pytest.approx(expected, abs=stats.norm.isf(LEVEL / 2) * np.sqrt(variance / len(moment)))


def test_the_tails_of_the_normal():
    batches, size = 60, 1_000_000
    far = np.concatenate([values[abs(values) > 2.5] for values in (normals(key, size) for key in range(batches))])
    for sigma in (2.5, 3, draws.TAIL_START, 4, 4.5):
        for count in ((far > sigma).sum(), (far < -sigma).sum()):
            assert stats.binomtest(count, batches * size, stats.norm.sf(sigma)).pvalue > LEVEL, sigma
    for sigma in (2.5, draws.TAIL_START):
        assert stats.kstest(abs(far[abs(far) > sigma]), stats.truncnorm(sigma, np.inf).cdf).pvalue > LEVEL


def test_every_order_is_as_likely():
    _, counts = np.unique(orders(48_000), axis=0, return_counts=True)
    assert len(counts) == 24
    assert stats.chisquare(counts).pvalue > LEVEL


def first_returns(**fields):
    """The first return of 200,000 digital firms, and NaN for those that it took below zero."""
    traced = misfits.trace(Scenario(firms=200_000, degree=2, periods=1, seed_share=1, exit_below=0, **fields))
    return np.where(traced.age[1] == 1, 10 ** (traced.log10_value[1] - traced.log10_value[0]) - 1, np.nan)


def test_normal_returns_are_unbounded_and_ruin_some_firms():
    returns = first_returns()
    assert stats.binomtest(np.isnan(returns).sum(), len(returns), stats.norm.cdf(-2.5)).pvalue > LEVEL
    assert stats.kstest(returns[~np.isnan(returns)], stats.truncnorm(-2.5, np.inf, 1.5, 1).cdf).pvalue > LEVEL


@pytest.mark.parametrize(("mean", "sd"), [(1.5, 1), (-0.99, 2)])
def test_truncated_returns_are_drawn_again_and_not_clipped(mean, sd):
    returns = first_returns(returns="truncated", digital_mean=mean, digital_sd=sd)
    assert returns.min() > -0.99 + 1e-9
    assert stats.kstest(returns, stats.truncnorm((-0.99 - mean) / sd, np.inf, mean, sd).cdf).pvalue > LEVEL


def test_lognormal_returns_have_the_given_mean_and_sd():
    returns = first_returns(returns="lognormal")
    assert (returns.mean(), returns.std()) == pytest.approx((1.5, 1.0), rel=0.015)
    assert stats.normaltest(np.log(returns)).pvalue > LEVEL


def test_threshold_noise_is_normal_and_clipped():
    thresholds = misfits.trace(Scenario(firms=50_000, periods=1, misfit_share=0, threshold_sd=0.4)).threshold[0]
    for end, chance in [(0, stats.norm.cdf(-1.75)), (1, stats.norm.sf(0.75))]:
        assert stats.binomtest((thresholds == end).sum(), len(thresholds), chance).pvalue > LEVEL
    inside = thresholds[(thresholds != 0) & (thresholds != 1)]
    assert stats.kstest(inside, stats.truncnorm(-1.75, 0.75, 0.7, 0.4).cdf).pvalue > LEVEL


def test_a_hazard_gives_the_curve_of_its_formula():
    scenario = Scenario(rule="hazard", hazard_rate=0.05, periods=20, seed_share=0, digital_sd=0)
    curve = misfits.simulate(scenario, 200, graph=nx.empty_graph(1000)).curves.mean()
    assert curve.tolist() == pytest.approx(1 - 0.95 ** np.arange(21), abs=0.004)
