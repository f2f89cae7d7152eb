"""For the same seed, the browser's model gives the package's runs."""

import math
import random

import numpy as np
import pytest

import misfits
from misfits import Scenario
from misfits.book.live.facts import facts
from misfits.book.live.script import script
from misfits.model import draws
from misfits.model.scenario import exact

pytestmark = [pytest.mark.browser, pytest.mark.filterwarnings("ignore:.*rounds to no firm")]

FIELDS = facts()["fields"]
VALUES = {name: [choice for choice in field["choices"] if choice != "named"] for name, field in FIELDS.items()} | {
    "firms": [12, 25, 30, 64, 70, 150],
    "periods": [1, 30, 60],
    "degree": [1, 2, 3, 4, 4, 6, 10, 11],
    "rewiring": [0, 0.1, 0.4, 1],
    "communities": [1, 2, 3, 7],
    "between_share": [0, 0.25, 0.7],
    "hazard_rate": [0, 0.03, 0.2],
    "min_digital": [0, 0, 1, 2],
    "min_better": [0, 0, 2, 3],
    "threshold_mean": [0, 0.01, 1 / 3, 0.5, 0.1 * 7, 2 / 3, 0.75, math.pi / 5, 1],
    "threshold_sd": [0, 0, 0.2, 2],
    "misfit_share": [0, 0.05, 0.1, 0.35, 1],
    "misfit_threshold": [0, 0.05, 0.25, math.e / 10],
    "misfit_count": [None, None, 0, 5],
    "misfit_firms": [None, None, None, None, [7, 0, 3]],
    "seed_share": [0, 0.05, 0.1, 0.3],
    "seed_count": [None, None, 1, 4],
    "seed_firms": [None, None, None, None, [11, 2]],
    "traditional_mean": [0.15, 0.15, 0.6, -0.1],
    "traditional_sd": [0, 0.1, 0.8],
    "digital_mean": [1.5, 1.5, 0.2, -0.995],
    "digital_sd": [0, 1, 3],
    "initial_value": [10, 1, 1e-20],
    "initial_spread": [0, 0.1, 2, 10],
    "warm_up": [0, 0, 1, 5],
    "exit_below": [0, 1, 9, 1e-31],
    "abandon_prob": [0, 0, 0.1, 1],
    "entrant_digital_prob": [0, 0.01, 0.5],
    "stop_at": [None, 0.4, 0.5, 0.9, 0.9, 1],
    "stall_periods": [None, 2, 20],
}
ENDLESS = {"firms": 40, "periods": 700, "stop_at": None, "stall_periods": None, "seed_share": 0.3, "abandon_prob": 0.3}
HUGE = {"traditional_mean": 900, "traditional_sd": 300, "digital_mean": 900, "digital_sd": 300}
TINY = {"traditional_mean": -0.9, "traditional_sd": 0.02, "digital_mean": -0.9, "digital_sd": 0.02, "exit_below": 0}
SIMULATE = (
    """([fields, options]) => misfits.simulate(fields, options).catch(error => `${error.name}: ${error.message}`)"""
)


@pytest.fixture
def simulate(page):
    page.evaluate(f"() => {{ window.misfits = {script('page/workers.js')} }}")
    return lambda fields, **options: page.evaluate(SIMULATE, [fields, options])


def drawn(count):
    chance = random.Random(1)
    for _ in range(count):
        fields = {name: chance.choice(values) for name, values in VALUES.items()}
        yield fields | {f"{role}_placement": "named" for role in ("seed", "misfit") if fields[f"{role}_firms"]}


def in_python(fields, **options):
    return misfits.simulate(Scenario(**fields), **options, workers=1).counts.tolist()


def test_drawn_scenarios_give_the_same_runs_or_are_refused_by_both(simulate):
    assert all(VALUES.values()), "a new field needs values to draw from"
    moved = []
    for seed, fields in enumerate(drawn(600)):
        options = {"replications": 3, "networks": 2, "seed": seed}
        try:
            expected = in_python(fields, **options)
        except ValueError:
            assert str(simulate(fields, **options)).startswith("RangeError"), fields
            continue
        assert simulate(fields, **options, workers=1) == expected, (seed, fields)
        moved += [fields] if np.ptp(expected, axis=1).max() > 1 else []
    for name, field in FIELDS.items():
        seen = {str(fields[name]) for fields in moved}
        assert len(seen) > 1 and seen >= set(field["choices"]), f"{name} was not put to the test"


@pytest.mark.parametrize(
    "cases",
    [
        [{}, {"returns": "truncated"}, {"degree": 50, "threshold_mean": 0.97, "seed_placement": "clustered"}],
        [{"rewiring": beta, "seed_placement": "bridge", "misfit_placement": "hub_bridge"} for beta in (0, 0.002, 0.4)],
        [ENDLESS | size | {"benchmark": name} for size in (HUGE, TINY) for name in FIELDS["benchmark"]["choices"]],
    ],
    ids=["the paper's size", "ties in betweenness", "valuations beyond a float"],
)
def test_hard_cases_give_the_same_runs(simulate, cases):
    for fields in cases:
        assert simulate(fields, replications=6, networks=2) == in_python(fields, replications=6, networks=2), fields


def test_the_defaults_and_the_largest_seed_are_the_packages(simulate):
    assert simulate({}) == in_python({})
    assert simulate({}, replications=2, seed=str(2**63 - 1)) == in_python({}, replications=2, seed=2**63 - 1)


def test_normals_agree_into_the_tail(page):
    draw = "Array.from({length: 40000}, (_, index) => draws.normal(draws.word(draws.keyOf(7), index)))"
    found = np.array(page.evaluate(f"(draws => {draw}.join())({script('model/draws.js')})").split(","), float)
    with np.errstate(over="ignore"):
        expected = np.array([draws.normal(draws.word(7, index)) for index in range(40000)])
    assert (abs(expected) > draws.TAIL_START).any()
    np.testing.assert_allclose(found, expected, rtol=1e-15)


def test_floats_stand_for_the_same_fractions(page):
    chance = random.Random(1)
    numbers = [0, 1, 0.1 * 7, 1e-9, 1e-300, *(chance.random() ** 3 for _ in range(300))]
    read = f"numbers => numbers.map({script('model/fractions.js')}.exact).map(pair => pair.map(String))"
    assert page.evaluate(read, numbers) == [list(map(str, exact(number).as_integer_ratio())) for number in numbers]


def test_outcomes_and_intervals_are_the_packages(page):
    results = misfits.simulate(Scenario(), 60)
    read = """runs => ({
        runs: runs.map(counts => ({...model.measure(counts, 1000), cascade: model.isCascade(counts, 1000)})),
        interval: model.wilson(runs.filter(counts => model.isCascade(counts, 1000)).length, runs.length)})"""
    found = page.evaluate(f"(model => {read})({script('model/outcomes.js')})", results.counts.tolist())
    for name in found["runs"][0]:
        np.testing.assert_array_equal([run[name] for run in found["runs"]], results.runs[name].to_numpy(float))
    interval = [found["interval"][name] for name in ("share", "low", "high")]
    assert interval == pytest.approx(results.cell()[["cascade_prob", "ci_low", "ci_high"]].tolist(), abs=1e-14)


@pytest.mark.parametrize("schedule", FIELDS["schedule"]["choices"])
def test_a_trace_shows_what_each_firm_saw(page, schedule):
    scenario = Scenario(firms=80, seed_count=4, threshold_sd=0.1, digital_sd=2, schedule=schedule)
    read = """design => {
        const {frames, network: {starts}} = model.trace(design, 0, true), {AHEAD, DIGITAL, MISFIT, SWITCHED} = model;
        const saw = (frame, firm, bits) =>
            frame.seen.slice(starts[firm], starts[firm + 1]).filter(view => (view & bits) === bits).length;
        return {
            digital: frames.map(frame => [...frame.state].map(state => (state & DIGITAL) > 0)),
            misfit: frames.map(frame => [...frame.state].map(state => (state & MISFIT) > 0)),
            threshold: frames.map(frame => [...frame.threshold]),
            adoptions: frames.flatMap((frame, period) => [...frame.state].flatMap((state, firm) =>
                state & SWITCHED ? [[period, firm, saw(frame, firm, AHEAD), saw(frame, firm, AHEAD | DIGITAL)]] : [])),
        };
    }"""
    design = {"scenario": dict(scenario), "seed": "3", "networks": 1}
    found = page.evaluate(f"(model => {read})({script('model/trace.js')})", design)
    traced = misfits.trace(scenario, seed=3)
    assert len(traced.adoptions) > 10
    assert found.pop("adoptions") == traced.adoptions.to_numpy().tolist()
    for name, table in found.items():
        np.testing.assert_allclose(table, getattr(traced, name), rtol=0, atol=1e-15)


def test_bad_requests_get_a_sentence(simulate):
    for fields, options, words in [
        ({"rewiring": 2}, {}, "rewiring must be a number from 0 to 1; got 2."),
        ({"rewiring": "0.4"}, {}, "rewiring must be a number"),
        ({"firms": 100.5}, {}, "firms must be a whole number"),
        ({"constructor": 1}, {}, "is not a field"),
        ({"firms": 1_000_000}, {}, "at most 20,000 firms"),
        ({"seed_firms": [1, 1]}, {}, "different firms"),
        ({"seed_firms": [1000]}, {}, "from 0 to 999"),
        ({"rule": "mine.py:rule"}, {}, "rule must be one of success"),
        ({}, {"replications": 10**9}, "replications must be"),
        ({}, {"seed": -1}, "seed must be"),
        ({}, {"runs": 5}, "is not an option"),
    ]:
        assert words in simulate(fields, **options)
