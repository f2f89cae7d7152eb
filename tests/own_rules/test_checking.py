"""A compiled rule gives the runs of its Python, or its error, also where numba reads it another way."""

import inspect
import itertools
import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import Rule, Scenario
from misfits.own_rules import checking
from misfits.own_rules.rule import DISTRUSTED

SMALL = Scenario(firms=40, periods=6, seed_count=3, stall_periods=None)
LARGE = Scenario(firms=1000, periods=100, stall_periods=None)
pytestmark = pytest.mark.filterwarnings("error")


def each_check_takes(seconds, monkeypatch):
    monkeypatch.setattr(checking, "time", SimpleNamespace(thread_time=itertools.count(0, seconds).__next__))


@pytest.fixture(autouse=True)
def as_in_a_new_process(monkeypatch):
    """With a clock of its own, so that the sample does not depend on the machine."""
    each_check_takes(2e-5, monkeypatch)
    DISTRUSTED.clear()


def inverse(number):
    return number**-1  # here


def negative_power(firm):
    rate = inverse(firm.period + 9)
    return firm.chance < rate


def overflow(firm):
    return firm.chance < 0.1 and 10 ** (5 * firm.period) % 5 == 0  # here


def identity(firm):
    return firm.misfit or (firm.neighbour_values[0] > firm.value) is True  # here


def only_in_memory(firm):
    adopts = firm.memory[0] > 1
    firm.memory[0] += (firm.period + 1) ** -1  # here
    return adopts


def dividing_by_no_neighbours(firm):
    return firm.neighbour_digital[0] / np.int64(firm.period - 1) > 0.5  # here


def unassigned(firm):
    if firm.period > 1:
        rate = 0.1
    return firm.chance < rate  # here


def short_mask(firm):
    return len(firm.neighbour_values[firm.neighbour_digital[:1]]) > 0  # here


def negative_root(firm):
    return math.sqrt(3 - firm.period) > 2  # here


def place_marked_in(function):
    lines, first = inspect.getsourcelines(function)
    return f"line {first + next(place for place, line in enumerate(lines) if '# here' in line)} of test_checking.py"


def counts(rule, scenario=SMALL, **options):
    with np.errstate(all="ignore"):
        return misfits.simulate(scenario.replace(rule=rule), 2, workers=1, **options).counts.tolist()


@pytest.mark.parametrize("rule", [negative_power, overflow, identity, only_in_memory, dividing_by_no_neighbours])
def test_where_numba_answers_otherwise_python_runs_with_one_warning_that_names_the_line(rule):
    with pytest.warns(UserWarning, match=place_marked_in(inverse if rule is negative_power else rule)) as told:
        found = counts(rule)
    assert found == counts(Rule(rule, compiled=False)) and found[0][-1] > 3 and len(told) == 1


@pytest.mark.parametrize(
    ("rule", "error"), [(unassigned, "UnboundLocalError"), (short_mask, "IndexError"), (negative_root, "ValueError")]
)
def test_where_only_python_fails_that_is_the_error(rule, error):
    with pytest.raises(ValueError, match=f"{error} .* {place_marked_in(rule)}"):
        counts(rule)


def seldom(firm):
    """It differs in one place, which the scenario chooses by its threshold."""
    places = (
        firm.period > 95,
        firm.age == 45,
        firm.misfit and firm.period > 80,
        len(firm.neighbour_values) == 0 and firm.period > 20,
        firm.chance < 0.0001 and firm.period > 30,
    )
    return places[round(min(firm.threshold, 0.4) * 10)] and firm.chance < (50 + 0 * firm.age) ** -1


@pytest.mark.parametrize("place", range(5), ids=["late", "one age", "late misfits", "no ties", "a rare draw"])
def test_a_difference_that_is_rare_or_late_is_found(place, monkeypatch):
    scenario = LARGE.replace(threshold_mean=place / 10, threshold_sd=0, misfit_threshold=place / 10, network="random")
    machine = Rule(seldom)._machine()
    vars(machine).update(vars(type(machine)(machine.code, machine.address)))  # none of it checked yet
    monkeypatch.setattr("misfits.own_rules.rule.where_they_part", lambda *_: "")
    with pytest.raises(UserWarning, match="gives False where Python gives True"):
        counts(seldom, scenario)


def test_a_slow_rule_is_checked_for_under_a_second(monkeypatch):
    each_check_takes(0.002, monkeypatch)
    rule = Rule(lambda firm: firm.chance < 0.003)
    counts(rule, LARGE)
    assert 0.5 < rule._machine().seconds < 0.8


def test_a_difference_that_shows_only_in_a_search_starts_the_comparison_again():
    def at_the_hub(firm):
        return firm.misfit and len(firm.neighbour_values) == 30 and (firm.period + 1) ** -1 > 0

    scenario = SMALL.replace(rule=at_the_hub, seed_count=0, misfit_firms=[1], periods=2)
    with pytest.warns(UserWarning, match="plain Python") as told:
        found = misfits.compare_placements(scenario, 2, graph=nx.star_graph(30), search=True, search_runs=200)
    assert found.plan.misfits == [0] and len(told) == 1


def after_the_sixth(firm):
    return firm.chance < (0.02 if firm.period <= 6 else firm.period**-1)


def test_runs_made_before_the_difference_showed_are_not_kept(tmp_path, monkeypatch):
    scenarios = [SMALL.replace(rule=after_the_sixth, periods=periods) for periods in (6, 9)]
    with pytest.warns(UserWarning, match="in period 7"):
        found = misfits.simulate_many(scenarios, 2, workers=1, store=tmp_path, details=True)
    stepped = Rule(after_the_sixth, compiled=False)
    expected = misfits.simulate_many([one.replace(rule=stepped) for one in scenarios], 2, details=True)
    assert np.array_equal(found.counts, expected.counts) and found.exemplars.equals(expected.exemplars)
    DISTRUSTED.clear()
    with pytest.warns(UserWarning, match="in period 7"):  # the store remembers, though these runs would not show it
        misfits.simulate(scenarios[0], 2, store=tmp_path)


@pytest.mark.parametrize(
    "play",
    [
        lambda scenario: misfits.trace(scenario).digital,
        lambda scenario: misfits.compare_placements(scenario, 2, graph=nx.cycle_graph(9)).results.counts,
    ],
    ids=["trace", "comparison"],
)
def test_every_way_to_run_a_rule_is_checked(play):
    scenario = SMALL.replace(periods=9, misfit_count=0)
    with pytest.warns(UserWarning, match="plain Python") as told:
        found = play(scenario.replace(rule=after_the_sixth))
    assert np.array_equal(found, play(scenario.replace(rule=Rule(after_the_sixth, compiled=False)))) and len(told) == 1
