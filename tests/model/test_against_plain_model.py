"""The compiled loop gives what the plain model gives, firm by firm and period by period."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from plain_model import GROWTH, PlainRun

import misfits
from misfits import Scenario

pytestmark = pytest.mark.filterwarnings("ignore:.*rounds to no firm")
SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
PLACEMENTS = ["random", "hub", "bridge", "hub_bridge", "clustered"]
BENCHMARKS = ["own", "mean", "median", "p75"]
NO_STOP = {"stop_at": None, "stall_periods": None}


def log10(value):
    return value.adjusted() + math.log10(value.scaleb(-value.adjusted(), GROWTH))


def assert_agrees(scenario, seed=1, run=0, graph=None, **parts):
    industry = misfits.Industry(graph, **parts) if parts else None
    traced = misfits.trace(scenario, seed=seed, run=run, graph=industry or graph)
    plain = PlainRun(scenario, traced.graph if graph is None else graph, seed, run, **parts)

    def table(read):
        return np.array([[read(firm) for firm in firms] for firms in plain.history])

    np.testing.assert_array_equal(traced.digital, table(lambda firm: firm.digital))
    np.testing.assert_array_equal(traced.misfit, table(lambda firm: firm.misfit))
    np.testing.assert_array_equal(traced.age, table(lambda firm: firm.age))
    np.testing.assert_allclose(traced.threshold, table(lambda firm: float(firm.threshold)), rtol=0, atol=1e-14)
    np.testing.assert_allclose(traced.log10_value, table(lambda firm: log10(firm.value)), rtol=0, atol=1e-10)
    np.testing.assert_allclose(traced.size, plain.sizes, rtol=1e-14)
    adoptions = [(period, plain.labels[firm], *seen) for period, firm, *seen in sorted(plain.adoptions)]
    assert list(traced.adoptions.itertuples(index=False, name=None)) == adoptions

    # On one network, earlier runs use the same arrays first, so anything that they leave behind shows here.
    results = misfits.simulate(scenario, run + 1, seed=seed, graph=industry or traced.graph, workers=1)
    assert results.curves.iloc[run].tolist() == [float(share) for share in plain.curve]
    row = results.outcomes.iloc[run].to_dict()
    for outcomes in (row | {"cascade": results.definition.holds(row)}, traced.outcomes):
        assert {name: None if pd.isna(outcomes[name]) else outcomes[name] for name in plain.outcomes} == plain.outcomes
    return plain, traced


def one_of(*values):
    return st.sampled_from(values)


NETWORKS = st.fixed_dictionaries(
    {
        "firms": one_of(20, 30, 64, 70),
        "network": one_of("small_world", "scale_free", "random", "block"),
        "degree": one_of(4, 2, 6, 10),
        "rewiring": one_of(0.4, 0, 1),
        "communities": st.just(2),
        "between_share": st.just(0.3),
    }
)
NOISY_RETURNS = st.fixed_dictionaries(
    {
        "returns": one_of("normal", "truncated", "lognormal"),
        "traditional_mean": one_of(0.15, 0.01, 0.6),
        "traditional_sd": one_of(0.1, 0.8, 0),
        "digital_mean": one_of(1.5, 0.2),
        "digital_sd": one_of(1.0, 3.0, 0.1),
    }
)
# These multiply without rounding for 20 periods, so equal valuations are common and are equal in both models.
CERTAIN_RETURNS = st.fixed_dictionaries(
    {
        "traditional_mean": one_of(0.25, 0, -0.5, -1),
        "traditional_sd": st.just(0),
        "digital_mean": one_of(1.5, 0.25, 0, -0.5),
        "digital_sd": st.just(0),
    }
)
OTHER_FIELDS = st.fixed_dictionaries(
    {
        "periods": one_of(12, 1, 20),
        "hazard_rate": one_of(0.1, 0, 1),
        "denominator": one_of("better", "all"),
        "min_digital": one_of(0, 0, 1, 2),
        "min_better": one_of(0, 0, 2, 3),
        "threshold_mean": one_of(0.5, 0.25, 0.7, 0.3, 0.75, 0, 1),
        "threshold_sd": one_of(0, 0, 0.01, 0.4),
        "misfit_share": one_of(0, 0.05, 0.25, 1),
        "misfit_threshold": one_of(0.05, 0, 0.5),
        "misfit_placement": one_of(*PLACEMENTS),
        "misfit_count": one_of(None, None, 3),
        "seed_share": one_of(0.15, 0.05, 0.4, 0, 1),
        "seed_placement": one_of(*PLACEMENTS),
        "seed_count": one_of(None, None, 5),
        "initial_value": one_of(10, 1),
        "initial_spread": one_of(0, 0, 0.2, 2),
        "warm_up": one_of(0, 0, 1, 4),
        "performance": one_of("value", "value", "growth"),
        "exit_below": one_of(1, 0, 10),
        "abandon_prob": one_of(0, 0, 0.3, 1),
        "entrant_digital_prob": one_of(0, 0.3, 1),
        "stop_at": one_of(None, 0.9, 0.5),
        "stall_periods": one_of(None, 1, 4),
    }
)
FIELDS = st.tuples(NETWORKS, NOISY_RETURNS | CERTAIN_RETURNS, OTHER_FIELDS).map(lambda p: p[0] | p[1] | p[2])
SEEDS = st.integers(0, 2**63 - 1)


@pytest.mark.parametrize("schedule", ["synchronous", "asynchronous"])
@pytest.mark.parametrize(
    ("rule", "benchmark"),
    [*(("success", name) for name in BENCHMARKS), ("frequency", "own"), ("hazard", "own"), ("count", "median")],
)
@settings(SEEDED, max_examples=10)
@given(fields=FIELDS, seed=SEEDS, run=st.integers(0, 3))
def test_every_rule_and_variant(rule, benchmark, schedule, fields, seed, run):
    fields = fields | {"min_digital": max(fields["min_digital"], int(rule == "count"))}
    assert_agrees(Scenario(**fields, rule=rule, benchmark=benchmark, schedule=schedule), seed, run)


@settings(SEEDED, max_examples=25)
@given(
    fields=FIELDS,
    rule=one_of("success", "frequency", "hazard"),
    benchmark=one_of(*BENCHMARKS),
    ties=st.integers(0, 40),
    seed=SEEDS,
)
def test_graphs_with_names_lone_firms_and_small_components(fields, rule, benchmark, ties, seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(17, ties, seed=seed), lambda number: f"firm {17 - number}")
    scenario = Scenario(**fields, rule=rule, benchmark=benchmark)
    assert_agrees(scenario.replace(seed_firms=["firm 3", "firm 12"]) if ties % 3 == 0 else scenario, seed, 1, graph)


def everything_counts(firm):
    """A rule of one's own in which each of the things that a rule sees can tip the balance."""
    score = 0.0
    for other in range(len(firm.neighbour_values)):
        lead = int(firm.neighbour_values[other] > firm.value) + firm.neighbour_growth[other] - firm.growth
        score += firm.neighbour_weights[other] * lead * (1 if firm.neighbour_digital[other] else -0.3)
    firm.memory[0] += score
    return firm.memory[0] * firm.chance > firm.threshold + firm.age / firm.period


def invented(seed, firms=24, ties=90):
    """Repeats, self-ties, ties of no weight, equal sizes, and shares of weight that are exactly at a threshold."""
    random, graph = np.random.default_rng(seed), nx.MultiDiGraph()
    for firm in range(firms):
        size, caution = random.choice([1, 1, 2, 8, 2.0**40]), random.choice([0, 0.25, 0.3, 0.5, 0.7, 0.75, 1])
        graph.add_node(f"firm {firms - firm}", revenue=float(size), caution=float(caution))
    for one, other in random.choice(list(graph), (ties, 2)).tolist():
        graph.add_edge(one, other, amount=float(random.choice([0, 0.1, 0.1, 0.2, 0.3, 0.7, 40])))
    return graph


ALL_PARTS = {"directed": True, "weight": "amount", "size": "revenue", "threshold": "caution"}
PARTS = st.fixed_dictionaries(
    {"directed": one_of(True, False), **{part: one_of(ALL_PARTS[part], None) for part in list(ALL_PARTS)[1:]}}
)


@pytest.mark.parametrize("rule", ["success", "frequency", "hazard", "count", everything_counts])
@settings(SEEDED, max_examples=10)
@given(fields=FIELDS, parts=PARTS, benchmark=one_of(*BENCHMARKS), at_once=st.booleans(), seed=SEEDS)
def test_every_rule_respects_an_industry(rule, fields, parts, benchmark, at_once, seed):
    fields = fields | {"min_digital": max(fields["min_digital"], int(rule == "count")), "benchmark": benchmark}
    scenario = Scenario(**fields, rule=rule, schedule="synchronous" if at_once else "asynchronous")
    assert_agrees(scenario, seed, 1, invented(seed), **parts)


@pytest.mark.parametrize(
    "fields",
    [
        {"seed_placement": "largest", "misfit_placement": "hub"},
        {"seed_placement": "hub_bridge", "misfit_placement": "largest", "initial_spread": 1, "performance": "growth"},
        {"denominator": "all", "min_digital": 2, "misfit_share": 0.7, "seed_share": 0.4, "warm_up": 3},
        {"rule": "frequency", "digital_sd": 2, "entrant_digital_prob": 0.2},
        {"rule": everything_counts, "performance": "growth", "digital_sd": 2},
    ],
    ids=lambda fields: " ".join(fields),
)
def test_an_industry_with_every_part_in_which_adoption_spreads(fields):
    scenario = Scenario(periods=15, seed_share=0.1, misfit_share=0.1).replace(**fields)
    plain, _ = assert_agrees(scenario, 3, 2, invented(1, 100, 700), **ALL_PARTS)
    assert len(plain.adoptions) > 20


@pytest.mark.parametrize(
    "fields",
    [
        {"firms": 1100, "periods": 25, "seed_share": 0.02},  # more firms than draw their returns at one go
        {"initial_spread": 0.5, "seed_placement": "largest", "degree": 6, "seed_share": 0.02, "periods": 20},
        {"performance": "growth", "seed_share": 0.02, "periods": 15},
        {
            "returns": "truncated",
            "entrant_digital_prob": 0.01,
            "seed_placement": "hub",
            "seed_share": 0.02,
            "periods": 25,
        },
        {"network": "scale_free", "threshold_sd": 0.15, "seed_share": 0.02, "periods": 20},
        {"degree": 15, "threshold_mean": 0.8, "min_digital": 2, "seed_share": 0.05, "periods": 20},
        {"degree": 40, "threshold_mean": 0.2, "denominator": "all", "seed_share": 0.05, "periods": 15},
        {"degree": 150, "threshold_mean": 0.9, "seed_share": 0.02, "periods": 25},
    ],
    ids=str,
)
def test_large_runs_where_the_shortcuts_skip_most_firms(fields):
    plain, _ = assert_agrees(Scenario(firms=300).replace(**fields), run=1)
    assert len(plain.adoptions) > 100


def test_simulate_plays_each_run_on_the_network_that_trace_shows():
    scenario = Scenario(firms=40, periods=15, seed_share=0.1)
    results = misfits.simulate(scenario, 7, networks=3, seed=5)
    for run in range(7):
        graph = misfits.trace(scenario, seed=5, network_id=run % 3).graph
        assert results.curves.iloc[run].tolist() == [float(share) for share in PlainRun(scenario, graph, 5, run).curve]


LONG = Scenario(firms=12, periods=500, seed_share=0.5, misfit_share=0, threshold_mean=0.5, **NO_STOP)


@pytest.mark.parametrize("benchmark", BENCHMARKS)
@pytest.mark.parametrize(
    ("fields", "direction"),
    [
        ({"returns": "truncated", "traditional_mean": 14, "traditional_sd": 5, "digital_mean": 15, "digital_sd": 5}, 1),
        (
            {
                "traditional_mean": -0.94,
                "traditional_sd": 0.01,
                "digital_mean": -0.939,
                "digital_sd": 0.008,
                "exit_below": 0,
            },
            -1,
        ),
    ],
    ids=["growing", "shrinking"],
)
def test_firms_still_decide_rightly_when_valuations_leave_the_range_of_a_float(benchmark, fields, direction):
    plain, traced = assert_agrees(LONG.replace(benchmark=benchmark, abandon_prob=0.3, threshold_mean=0.3, **fields))
    beyond_floats = np.median(direction * traced.log10_value, axis=1) > 324
    assert sum(beyond_floats[period] for period, *_ in plain.adoptions) > 20


@pytest.mark.parametrize("benchmark", BENCHMARKS)
def test_entrants_beside_firms_that_are_worth_hundreds_of_digits_more(benchmark):
    fields = {"traditional_mean": 0.9, "digital_mean": 600, "digital_sd": 250, "abandon_prob": 0.05}
    plain, traced = assert_agrees(LONG.replace(benchmark=benchmark, entrant_digital_prob=0.3, **fields))
    assert np.ptp(traced.log10_value, axis=1).max() > 400
    assert plain.exits > 5


@pytest.mark.parametrize("floor", [1e-30, 1e30])
def test_firms_exit_at_the_lowest_and_highest_floors(floor):
    scenario = LONG.replace(periods=300, traditional_mean=-0.5, digital_mean=-0.4, digital_sd=0.1, initial_value=1e30)
    plain, _ = assert_agrees(scenario.replace(exit_below=floor))
    assert plain.exits > 5
