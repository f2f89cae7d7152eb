"""Bad input is refused before any work, with the name of the field and what it allows."""

import itertools
import warnings

import networkx as nx
import numpy as np
import pytest

import misfits
from misfits import CascadeDefinition, Scenario
from misfits.engine import simulation


def assert_refused(call, *phrases):
    with pytest.raises(ValueError) as error:
        call()
    for phrase in phrases:
        assert phrase in str(error.value)


@pytest.fixture
def no_work(monkeypatch):
    for name in ("Collection", "dispatch"):
        monkeypatch.setattr(simulation, name, lambda *_, **__: pytest.fail("Work began before the input was refused."))


@pytest.mark.parametrize(
    ("fields", "phrases"),
    [
        ({"rewireing": 0.2}, ["rewireing is not a field", "Did you mean rewiring?"]),
        ({"network": "smallworld"}, ["network must be one of small_world, scale_free, random", "'smallworld'"]),
        ({"misfit_share": 5}, ["misfit_share must be a number from 0 to 1; got 5"]),
        ({"seed_share": -0.1, "rule": "copy"}, ["seed_share must be", "rule must be"]),
        ({"firms": 10.5}, ["firms must be a whole number from 2 to 20,000,000"]),
        ({"firms": 10**12}, ["firms must be a whole number from 2 to 20,000,000"]),
        ({"periods": 0}, ["periods must be a whole number from 1 to 100,000"]),
        ({"stall_periods": 0}, ["stall_periods must be a whole number from 1", "or None"]),
        ({"digital_sd": -1}, ["digital_sd must be a number from 0"]),
        ({"exit_below": 1e-100}, ["exit_below must be 0, or 1e-30 or more"]),
        ({"degree": 1000}, ["degree must be below firms (1,000)"]),
        ({"degree": 3, "firms": 101}, ["degree must be even when firms is odd"]),
        ({"degree": 3, "network": "scale_free"}, ["degree must be even in a scale_free network"]),
        ({"degree": 1000, "firms": 10**6}, ["degree", "at most 200,000,000 ties"]),
        ({"network": "block", "communities": 1001}, ["communities must be at most firms"]),
        ({"network": "block", "communities": 500}, ["degree 4", "1,800 ties within", "room for 500"]),
        ({"network": "block", "communities": 1}, ["between_share 0.1", "200 ties between", "room for 0"]),
        ({"rule": "count"}, ["min_digital must be 1 or more"]),
        ({"returns": "lognormal", "traditional_mean": 0}, ["traditional_mean must be above 0"]),
        ({"returns": "truncated", "digital_mean": -2}, ["digital_mean must be -0.99 or more"]),
        ({"seed_firms": [1, 1]}, ["seed_firms must be a list of different firms"]),
        ({"seed_firms": "Acme"}, ["seed_firms must be a list"]),
        ({"seed_placement": "named"}, ["seed_placement", "seed_firms"]),
        ({"misfit_placement": "hub", "misfit_firms": [1]}, ["misfit_placement must be named"]),
    ],
    ids=str,
)
def test_a_bad_scenario(fields, phrases):
    assert_refused(lambda: Scenario(**fields), *phrases)
    assert_refused(lambda: Scenario().replace(**fields), *phrases)


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, True, "many"], ids=str)
def test_no_field_takes_nonsense(value):
    for name in Scenario.model_fields:
        with pytest.raises(ValueError, match=f"^{name} must be (one of|a number from|a whole number from|a list)"):
            Scenario(**{name: value})


def test_numpy_numbers_are_welcome():
    assert Scenario(firms=np.int32(500), degree=np.float64(6)) == Scenario(firms=500, degree=6)


def test_a_scenario_cannot_be_changed():
    with pytest.raises(ValueError, match="frozen"):
        Scenario().rewiring = 0.1


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        ({"scenario": {"firms": 10}}, ["scenario must be a misfits.Scenario"]),
        ({"replications": 0}, ["replications must be a whole number from 1"]),
        ({"replications": 2.5}, ["replications must be a whole number from 1"]),
        ({"replications": 10**12}, ["replications", "50,000,000"]),
        ({"replications": 40_000_000}, ["2,000,000,000", "curves=False"]),
        ({"seed": -1}, ["seed must be a whole number from 0"]),
        ({"seed": None}, ["seed must be a whole number from 0"]),
        ({"seed": 2**63}, ["seed must be a whole number from 0"]),
        ({"workers": 0}, ["workers must be a whole number from 1"]),
        ({"networks": np.nan}, ["networks must be a whole number from 1"]),
        ({"networks": 2, "graph": nx.path_graph(500)}, ["networks must be 1"]),
        ({"executor": 4}, ["executor must be a concurrent.futures.Executor"]),
        ({"definition": {"cutoff": 0.7}}, ["definition must be a misfits.CascadeDefinition"]),
        ({"graph": "edges.csv"}, ["graph must be a networkx graph"]),
        ({"graph": nx.Graph()}, ["graph must have from 1 to"]),
        ({"labels": [{}, {}]}, ["labels must have one entry for each"]),
        ({"labels": ["first"]}, ["labels must be a list of dictionaries"]),
        ({"labels": {"arm": "first"}}, ["labels must be a list of dictionaries"]),
        ({"labels": [{"cascade": 1}]}, ["label cannot be called cascade"]),
        ({"labels": [{"rule": 1}]}, ["label cannot be called rule"]),
        ({"scenario": Scenario(seed_count=1001)}, ["seed_count must be at most the number of firms (1,000)"]),
        ({"scenario": Scenario(misfit_firms=[1000])}, ["misfit_firms", "from 0 to 999"]),
        (
            {"scenario": Scenario(seed_firms=["Valjan"]), "graph": nx.les_miserables_graph()},
            ["seed_firms names 'Valjan'", "Did you mean 'Valjean'?"],
        ),
        ({"scenario": Scenario(stop_at=0.4)}, ["stop_at must be at least the cutoff"]),
        ({"definition": CascadeDefinition(cutoff=0.95)}, ["stop_at=0.9", "cutoff=0.95"]),
    ],
    ids=lambda value: " ".join(value),
)
def test_a_bad_request(arguments, phrases):
    assert_refused(lambda: misfits.simulate(**arguments), *phrases)


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize(
    ("grid", "phrases"),
    [
        ([0.1, 0.2], ["a grid of fields and values"]),
        ({"rewireing": [0.1]}, ["Did you mean rewiring?"]),
        ({"rewiring": [0.1, 2]}, ["rewiring must be a number from 0 to 1; got 2"]),
        ({"rewiring": 0.1}, ["rewiring a list of one or more values"]),
        ({"rewiring": []}, ["rewiring a list of one or more values"]),
        ({"rule": "hazard"}, ["rule a list of one or more values"]),
        ({"periods": range(1, 2000), "firms": range(10, 2000)}, ["size of the grid", "1,000,000"]),
        ({"firms": itertools.count(10)}, ["size of the grid", "1,000,000"]),
    ],
    ids=str,
)
def test_a_bad_grid(grid, phrases):
    assert_refused(lambda: misfits.sweep(Scenario(), grid), *phrases)


def test_a_graph_cannot_be_swept_over_the_fields_that_it_replaces():
    assert_refused(lambda: misfits.sweep(Scenario(), {"degree": [2]}, graph=nx.path_graph(9)), "degree cannot be swept")


def test_a_bad_trace():
    assert_refused(lambda: misfits.trace(run=-1), "run must be a whole number from 0")
    assert_refused(lambda: misfits.trace(Scenario(firms=10**7)), "firms × periods", "200,000,000")
    assert_refused(lambda: misfits.trace(Scenario(periods=3)).firms(4), "period must be a whole number from 0 to 3")


@pytest.mark.parametrize("fields", [{"cutoff": 50}, {"window": -1}, {"window": np.nan}, {"slope": np.nan}], ids=str)
def test_a_bad_definition(fields):
    assert_refused(lambda: CascadeDefinition(**fields), f"{next(iter(fields))} must be a number from 0")


@pytest.mark.parametrize("role", ["seed", "misfit"])
def test_a_share_that_rounds_to_no_firm_warns_at_the_callers_line(role):
    with pytest.warns(UserWarning, match=f"{role}_share=0.0005 of 1,000 firms rounds to no firm") as caught:
        misfits.simulate(Scenario(**{f"{role}_share": 0.0005}), 1)
    assert [warning.filename for warning in caught] == [__file__]


def test_the_warning_counts_the_firms_of_a_graph():
    with pytest.warns(UserWarning, match="of 34 firms rounds to no firm"):
        misfits.simulate(replications=1, graph=nx.karate_club_graph())


@pytest.mark.parametrize("fields", [{"seed_share": 0}, {"seed_count": 0}, {"seed_share": 0.0006}], ids=str)
def test_no_warning_where_none_is_due(fields):
    with warnings.catch_warnings(action="error"):
        misfits.simulate(Scenario(**fields), 1)
