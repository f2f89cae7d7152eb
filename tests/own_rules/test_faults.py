"""A mistake in a rule is reported at the user's own line, whether or not the rule is compiled."""

import fractions
import gc
import inspect
import threading
import warnings

import numba
import numpy as np
import pytest

import misfits
from misfits import Rule, Scenario

SMALL = Scenario(firms=40, periods=6, seed_count=3)


def misspelt(firm):
    return firm.neighbor_values.max() > firm.value  # here


def no_return(firm):
    firm.memory[0] = firm.chance  # here


def no_return_on_one_branch(firm):
    if firm.period < 4:  # here
        return False


def a_probability(firm):
    return firm.threshold / 2  # here


def an_array(firm):
    return firm.neighbour_digital  # here


def dividing(firm):
    return 1 / (firm.period - 3) > 2  # here


def raising(firm):
    if firm.period == 2:
        raise KeyError("no good")  # here
    return False


def beyond_its_memory(firm):
    firm.memory[4] = 1  # here
    return False


@numba.njit
def unchecked(values):
    values[len(values)] = 0  # here


def beyond_an_array_in_a_jitted_helper(firm):
    unchecked(firm.neighbour_values)
    return False


def setting_a_field(firm):
    firm.threshold = 0  # here
    return False


def line_marked_in(function):
    lines, first = inspect.getsourcelines(getattr(function, "py_func", function))
    return first + next(place for place, line in enumerate(lines) if "# here" in line)


@pytest.mark.filterwarnings("ignore:The rule")
@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("rule", "words"),
    [
        (misspelt, "Did you mean neighbour_values?"),
        (no_return, "`return` missing"),
        (no_return_on_one_branch, "period 4: it gave None"),
        (a_probability, "firm.chance < p"),
        (an_array, "not True or False"),
        (dividing, "period 3: ZeroDivisionError"),
        (raising, "KeyError ('no good')"),
        (beyond_its_memory, "IndexError"),
        (beyond_an_array_in_a_jitted_helper, "IndexError"),
        (setting_a_field, "can change only"),
    ],
)
def test_a_mistake_names_its_line(rule, words, compiled, tmp_path):
    with pytest.raises(ValueError) as caught:
        misfits.simulate(SMALL.replace(rule=Rule(rule, compiled=compiled)), 2, store=tmp_path)
    line = line_marked_in(unchecked if rule is beyond_an_array_in_a_jitted_helper else rule)
    assert f"line {line} of test_faults.py" in str(caught.value) and words in str(caught.value)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("rule", [lambda: True, lambda firm, other: True])
def test_a_rule_takes_one_argument(rule):
    with pytest.raises(ValueError, match="a function of one argument"):
        misfits.simulate(SMALL.replace(rule=rule), 1)


def notices_of(rule, runs=2):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = misfits.sweep(SMALL.replace(rule=rule), {"rewiring": [0.1, 0.2]}, runs)
    return results, [str(one.message) for one in caught if one.category is UserWarning]


def test_a_rule_that_numba_refuses_runs_as_python_with_one_notice():
    def exactly(firm):
        return firm.chance < fractions.Fraction(1, 100)  # here

    results, [notice] = notices_of(exactly)
    assert "Fraction" in notice and f"line {line_marked_in(exactly)} of" in notice and "times slower" in notice
    assert np.array_equal(results.counts, notices_of("hazard")[0].counts)


@pytest.mark.parametrize(
    "source",
    [
        "down = lambda n: n and down(n - 2)\nrule = lambda firm: down(firm.period)",
        "down = lambda n: n and up(n - 3)\nup = lambda n: down(n + 1)\nrule = lambda firm: down(firm.period)",
        "down = numba.njit(lambda n: n and down(n - 2))\nrule = lambda firm: down(firm.period)",
        "def rule(firm):\n firm.memory.flat[10**9] = 1",
    ],
)
def test_what_would_crash_machine_code_is_an_error(source, request):
    gc.disable()  # other tests' garbage cannot be finalised at the bottom of the stack
    request.addfinalizer(gc.enable)
    exec(source, scope := {"numba": numba})
    with pytest.raises(ValueError, match=r"RecursionError|IndexError"), pytest.warns(UserWarning, match="could crash"):
        misfits.simulate(SMALL.replace(rule=scope["rule"]), 1)


@pytest.mark.parametrize(
    "source",
    [
        "import random\nrule = lambda firm: random.random() < 0.1",
        "from random import uniform\nrule = lambda firm: uniform(0, 1) < 0.1",
        "rule = lambda firm: np.random.random() < 0.1",
        "from numpy.random import rand\nluck = lambda: rand()\nrule = lambda firm: luck() < 0.1",
        "generator = np.random.default_rng(1)\nrule = lambda firm: generator.random() < 0.1",
        "def rule(firm):\n import random\n return random.random() < 0.1",
        "class Rule:\n def __call__(self, firm): return np.random.random() < 0.1\nrule = Rule()",
        "import networkx as nx\nrule = lambda firm: nx.utils.powerlaw_sequence(1)[0] > 9",
    ],
)
def test_a_rule_that_draws_its_own_chance_is_told_once_that_it_will_not_repeat(source):
    exec(source, scope := {"np": np})
    assert sum("will not repeat" in notice for notice in notices_of(scope["rule"], 1)[1]) == 1


def test_a_breakpoint_stops_in_the_rule_in_the_callers_thread_and_can_be_left(monkeypatch):
    stops = []

    def debugger():
        stops.append((inspect.stack()[1].frame.f_locals["firm"].period, threading.current_thread()))
        raise KeyboardInterrupt

    def rule(firm):
        if firm.period == 2:
            breakpoint()
        return False

    monkeypatch.setattr("sys.breakpointhook", debugger)
    with pytest.raises(KeyboardInterrupt), pytest.warns(UserWarning, match="plain Python"):
        misfits.simulate(SMALL.replace(rule=rule), 5)
    assert stops == [(2, threading.current_thread())]
