"""What a rule is shown, and that the built-in rules can be written as one."""

import runpy

import networkx as nx
import numpy as np
import pytest
from fresh_python import output_of

import misfits
from misfits import Rule, Scenario
from misfits.model import run
from misfits.own_rules.asking import _rescaled
from misfits.paper.parameters import book_folder

EXAMPLES = runpy.run_path(str(book_folder() / "docs" / "my_rules.py"))
SMALL = Scenario(firms=60, periods=15, seed_count=3, threshold_mean=0.5, threshold_sd=0.2)
RESTLESS = SMALL.replace(exit_below=9.7, abandon_prob=0.2, entrant_digital_prob=0.1, stop_at=None, stall_periods=None)
pytestmark = pytest.mark.filterwarnings("error")


def on_the_third_asking(firm):
    firm.memory[3] += 1
    return firm.memory[3] == 3


def scribbling(firm):
    adopts = firm.chance < 0.01
    firm.neighbour_values[:] = -1
    firm.neighbour_digital[:] = True
    firm.memory[:] = np.nan
    return adopts


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize(
    ("built_in", "function"),
    [
        ("success", EXAMPLES["copy_the_successful"]),
        ("success", EXAMPLES["copy_the_successful_in_a_loop"]),
        ("hazard", scribbling),
    ],
)
def test_a_built_in_rule_written_as_a_function_gives_the_same_runs(built_in, function, compiled):
    settings = (SMALL, RESTLESS, SMALL.replace(network="random", degree=1))
    scenarios = [one.replace(schedule=schedule) for one in settings for schedule in ("synchronous", "asynchronous")]
    theirs, ours = (
        misfits.simulate_many([one.replace(rule=rule) for one in scenarios], 2, details=True)
        for rule in (built_in, Rule(function, compiled=compiled))
    )
    assert np.array_equal(theirs.counts, ours.counts) and ours.counts.max() > 3
    assert theirs.firm_adoption.equals(ours.firm_adoption)
    assert built_in == "hazard" or theirs.exemplars.equals(ours.exemplars)


def test_the_model_is_not_compiled_again():
    misfits.simulate(SMALL, 1)
    before = len(run._play.signatures)
    misfits.simulate(SMALL.replace(rule=scribbling), 1)
    assert len(run._play.signatures) == before


def test_a_rule_is_shown_each_traditional_firm_once_a_period_as_the_trace_has_it():
    seen = []
    graph = nx.gnm_random_graph(30, 40, seed=1)
    scenario = RESTLESS.replace(abandon_prob=0, rule=Rule(lambda firm: bool(seen.append(firm)), compiled=False))
    trace = misfits.trace(scenario, graph=graph)
    asked = [(period, firm) for period in range(1, 16) for firm in np.flatnonzero(~trace.digital[period])]
    assert len(seen) == len(asked) and min(dict(graph.degree).values()) == 0
    for shown, (period, firm) in zip(seen, asked, strict=True):
        neighbours, values = sorted(graph[firm]), 10 ** trace.log10_value[period]
        assert (shown.period, shown.age) == (period, trace.age[period, firm])
        assert (shown.threshold, shown.misfit) == (trace.threshold[period, firm], trace.misfit[period, firm])
        assert [shown.value, *shown.neighbour_values] == pytest.approx(values[[firm, *neighbours]])
        assert np.array_equal(shown.neighbour_digital, trace.digital[period, neighbours])


@pytest.mark.parametrize("compiled", [True, False])
def test_memory_is_each_firms_own_and_is_wiped_for_entrants_and_new_runs(compiled):
    def by_age(firm):
        return firm.age == (3 if firm.age == firm.period else 2)

    scenario = RESTLESS.replace(abandon_prob=0, exit_below=9.99, traditional_mean=0.02, digital_mean=0)
    remembering, ageing = (
        misfits.simulate(scenario.replace(rule=rule), 3, networks=1).counts
        for rule in (Rule(on_the_third_asking, compiled=compiled), Rule(by_age, compiled=False))
    )
    assert np.array_equal(remembering, ageing) and remembering.max() > 10


def test_memory_is_wiped_when_a_run_is_played_again_to_make_room_for_details():
    def every_other_time(firm):
        firm.memory[0] += 1
        return firm.memory[0] % 2 == 0

    scenario = RESTLESS.replace(periods=101, abandon_prob=1, exit_below=0, digital_mean=0.1, digital_sd=0.1)
    scenario = scenario.replace(rule=Rule(every_other_time, compiled=False))
    detailed = misfits.simulate(scenario, 1, details=True)
    assert detailed.exemplars["adoptions"].sum() > 2 * scenario.firms
    assert np.array_equal(detailed.counts, misfits.simulate(scenario, 1).counts)


def test_valuations_compare_rightly_long_after_they_outgrow_a_float():
    scenario = SMALL.replace(periods=2500, threshold_mean=1, misfit_share=0, stop_at=None, stall_periods=None)
    scenario = scenario.replace(returns="lognormal", traditional_mean=3, traditional_sd=60, digital_mean=1)
    own = misfits.trace(scenario.replace(rule=EXAMPLES["copy_the_successful"]))
    assert own.log10_value.max() > 500 and np.array_equal(own.digital, misfits.trace(scenario).digital)


def test_valuations_too_far_apart_for_a_ratio_keep_their_order():
    seen = [_rescaled(value, steps) for steps in (-9, -3, -2, -1, 1, 2, 3, 9) for value in (2.0**-256, 1, 2.0**255)]
    assert seen[0] > 0 and np.isfinite(seen[-1]) and (np.diff(seen) > 0).all()


@pytest.mark.slow
def test_rules_work_without_numba(tmp_path):
    script = """
        import misfits
        scenario = misfits.Scenario(firms=30, periods=9, seed_count=2, hazard_rate=0.1)
        print(misfits.simulate(scenario.replace(rule=lambda firm: firm.chance < 0.1), 2).counts.tolist())
    """
    expected = misfits.simulate(Scenario(firms=30, periods=9, seed_count=2, hazard_rate=0.1, rule="hazard"), 2)
    assert output_of(script, tmp_path, NUMBA_DISABLE_JIT="1").strip() == str(expected.counts.tolist())
