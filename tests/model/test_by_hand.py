"""Cases small enough to work out on paper, and the exact ties among them."""

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import CascadeDefinition, Scenario
from misfits.engine.graphs import from_networkx
from misfits.model.outcomes import measure
from misfits.model.placement import fixed_pick
from misfits.model.rules import rules_of
from misfits.model.run import advance
from misfits.model.state import allocate_firms

CERTAIN = Scenario(traditional_sd=0, digital_sd=0, misfit_share=0, stop_at=None, stall_periods=None)


def is_digital_after_a_period(own, digital=(), traditional=(), *, starts_digital=False, **fields):
    """The decision of a firm worth `own`, whose neighbours have these valuations. Nobody grows."""
    values = [own, *digital, *traditional]
    places = from_networkx(nx.star_graph(len(values) - 1)).places
    rules = rules_of(CERTAIN.replace(traditional_mean=0, digital_mean=0, **fields), len(values))
    seeds = fixed_pick(range(0 if starts_digital else 1, len(digital) + 1))
    firms = allocate_firms(len(values))
    advance(firms, places, rules, seeds, fixed_pick([]), 1, 0)
    firms.value[:] = values
    advance(firms, places, rules, seeds, fixed_pick([]), 1, 1)
    return bool(firms.digital[0])


@pytest.mark.parametrize("schedule", ["synchronous", "asynchronous"])
@pytest.mark.parametrize("fields", [{}, {"denominator": "all"}, {"rule": "frequency"}], ids=str)
@pytest.mark.parametrize(("threshold", "adopts"), [(0.7, True), (0.1 * 7, True), (0.700001, False)])
def test_seven_of_ten_meets_a_threshold_of_seven_tenths(schedule, fields, threshold, adopts):
    fields = fields | {"threshold_mean": threshold, "schedule": schedule}
    assert is_digital_after_a_period(5, [9] * 7, [9] * 3, **fields) == adopts


def test_every_share_in_hundredths_is_met_exactly_and_not_by_one_firm_fewer():
    for count in range(1, 101):
        assert is_digital_after_a_period(5, [9] * count, [9] * (100 - count), threshold_mean=count / 100)
        assert not is_digital_after_a_period(5, [9] * (count - 1), [9] * (101 - count), threshold_mean=count / 100)


@pytest.mark.parametrize(
    ("own", "digital", "traditional", "fields", "adopts"),
    [
        # Only better neighbours count, and an equal one is not better.
        (5, [9], [2, 3, 4], {}, True),
        (5, [9], [2, 3, 6], {}, False),
        (5, [9], [5, 5, 5], {}, True),
        (5, [5, 5], [], {}, False),
        (5, [4], [3], {"threshold_mean": 0}, False),
        (5, [], [6], {"threshold_mean": 0}, True),
        (5, [9], [2, 3, 4], {"denominator": "all", "threshold_mean": 0.25}, True),
        (5, [9, 2], [3, 4], {"denominator": "all", "threshold_mean": 0.26}, False),
        (5, [9, 8], [2], {"min_digital": 2}, True),
        (5, [9, 4], [2], {"min_digital": 2}, False),
        (5, [9], [6, 2], {"min_better": 2, "threshold_mean": 0.5}, True),
        (5, [9], [5, 2], {"min_better": 2, "threshold_mean": 0.5}, False),
        # Of 2, 3, 4, 11 the mean is 5, the median 3.5 and the upper quartile 5.75.
        (99, [11], [2, 3, 4], {}, False),
        (99, [11], [2, 3, 4], {"benchmark": "mean"}, True),
        (99, [11], [2, 3, 4], {"benchmark": "median"}, False),
        (99, [11, 4], [2, 3], {"benchmark": "median"}, True),
        (99, [11], [2, 3, 4], {"benchmark": "p75"}, True),
        # A neighbour that is exactly at the benchmark is not above it.
        (1, [4], [2, 3], {"benchmark": "mean"}, True),
        (1, [4], [2, 3], {"benchmark": "median"}, True),
        (1, [6], [2, 3, 4, 5], {"benchmark": "p75"}, True),
        (1, [3.3] * 7, [], {"benchmark": "mean"}, False),
        (5, [2, 2, 2], [9], {"rule": "frequency"}, True),
        (5, [9, 9], [2, 2], {"rule": "frequency"}, False),
        (5, [], [], {"rule": "frequency", "threshold_mean": 0}, False),
        (5, [], [2], {"rule": "frequency", "threshold_mean": 0}, True),
        (5, [6, 7], [9] * 8, {"rule": "count", "min_digital": 2, "threshold_mean": 1, "benchmark": "p75"}, True),
        (5, [5, 7], [], {"rule": "count", "min_digital": 2, "threshold_mean": 0}, False),
        (5, [], [], {"rule": "hazard", "hazard_rate": 1}, True),
        (5, [9], [], {"rule": "hazard", "hazard_rate": 0}, False),
    ],
    ids=str,
)
def test_one_decision(own, digital, traditional, fields, adopts):
    assert is_digital_after_a_period(own, digital, traditional, **fields) == adopts


@pytest.mark.parametrize(
    ("own", "neighbours", "stays"), [(4.9, [2, 4, 6, 99], False), (5, [2, 4, 6, 99], True), (2, [], True)]
)
def test_a_firm_abandons_only_below_its_neighbours_median(own, neighbours, stays):
    assert is_digital_after_a_period(own, [], neighbours, starts_digital=True, abandon_prob=1) == stays


def on_a_line(firms, **fields):
    return misfits.trace(CERTAIN.replace(seed_firms=[0], **fields), graph=nx.path_graph(firms))


def test_adoption_moves_along_a_line_one_firm_a_period():
    traced = on_a_line(4, periods=3)
    assert traced.curve.tolist() == [0.25, 0.5, 0.75, 1]
    assert traced.adoptions.to_numpy().tolist() == [[1, 1, 1, 1], [2, 2, 1, 1], [3, 3, 1, 1]]
    assert 10 ** traced.log10_value[2] == pytest.approx([62.5, 28.75, 13.225, 13.225])


def test_asynchronous_firms_see_changes_at_once():
    # The third firm follows within the period when it decides after the second, which is half the time.
    scenario = CERTAIN.replace(seed_firms=[0], periods=1, rule="frequency", threshold_mean=0.5, schedule="asynchronous")
    final = misfits.simulate(scenario, 4000, graph=nx.path_graph(3)).runs["final_adoption"]
    assert set(final) == {2 / 3, 1}
    assert (final == 1).mean() == pytest.approx(0.5, abs=0.03)


def test_a_firm_at_the_floor_stays_and_one_below_is_replaced():
    traced = on_a_line(1, periods=4, digital_mean=-0.5, initial_value=4)
    assert 10 ** traced.log10_value[:, 0] == pytest.approx([4, 2, 1, 4, 4.6])
    assert traced.age[:, 0].tolist() == [0, 1, 2, 0, 1]
    assert traced.curve.tolist() == [1, 1, 1, 0, 0]


def test_an_entrant_can_adopt_in_the_period_that_it_enters():
    traced = on_a_line(2, periods=1, traditional_mean=-1)
    assert (traced.age[1, 1], traced.digital[1, 1]) == (0, True)


def test_a_run_stops_on_reaching_stop_at_exactly_and_its_curve_is_padded():
    scenario = CERTAIN.replace(seed_firms=[0], periods=60, stop_at=0.56)  # in floats, 0.56 * 50 is above 28
    results = misfits.simulate(scenario, 1, graph=nx.path_graph(50))
    assert results.runs.loc[0, ["periods_run", "t10", "t50", "transition"]].tolist() == [27, 4, 24, 20]
    assert results.curves.iloc[0, 27:].tolist() == [0.56] * 34
    assert np.isnan(results.runs.loc[0, "t90"])


def test_a_run_stops_after_so_many_periods_without_a_new_high():
    assert on_a_line(4, stall_periods=5).outcomes["periods_run"] == 3 + 5


@pytest.mark.parametrize(
    ("share", "firms", "count"), [(0.25, 10, 2), (0.35, 10, 4), (0.0025, 1000, 2), (0.545, 100, 54), (0.575, 100, 58)]
)
def test_counts_round_halves_to_even(share, firms, count):
    traced = misfits.trace(Scenario(firms=firms, periods=1, seed_share=share, misfit_share=share))
    assert (traced.digital[0].sum(), traced.misfit[0].sum()) == (count, count)


@pytest.mark.parametrize(
    ("mean", "share", "ordinary", "realised_mean"),
    [
        (0.7, 0.05, 279 / 380, 0.7),
        (0.61, 0.2, 0.75, 0.61),
        (0.61, 0.204, 0.75, 0.61),  # the realised share is what is offset
        (0.97, 0.1, 1, 0.905),  # the cap bites
    ],
)
def test_ordinary_thresholds_offset_the_misfits(mean, share, ordinary, realised_mean):
    scenario = Scenario(firms=100, periods=1, threshold_mean=mean, misfit_share=share)
    firms = misfits.trace(scenario).firms()
    assert set(firms["threshold"][firms["misfit"]]) == {0.05}
    assert set(firms["threshold"][~firms["misfit"]]) == {ordinary}
    assert misfits.simulate(scenario, 2).summary["realised_threshold_mean"].item() == pytest.approx(realised_mean)


def is_cascade(counts):
    return CascadeDefinition().holds(measure(np.array([counts], np.uint16), 1000)).item()


def test_twenty_new_firms_in_a_thousand_are_a_slope_of_two_per_cent_from_any_level():
    for start in range(480, 981):
        assert is_cascade([start, start + 20])
        assert not is_cascade([start, start + 19, start + 19])


def test_the_cutoff_and_the_window_include_their_ends():
    assert is_cascade([0, 500])
    assert not is_cascade([0, 500, 499])
    assert is_cascade([99, *[100] * 45, 500])
    assert not is_cascade([99, *[100] * 46, 500])


def test_a_fall_is_not_a_steep_rise():
    assert measure(np.array([[900, 600, 601]], np.uint16), 1000)["max_slope"] == 0.001


def test_a_level_is_reached_by_the_first_whole_firm_at_or_above_it():
    outcomes = measure(np.array([[1, 2, 7, 8, 13, 14]]), 15)
    assert [outcomes[name].item() for name in ("t10", "t50", "t90", "transition")] == [1, 3, 5, 2]
