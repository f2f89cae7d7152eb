"""Every field of a scenario, and every choice that a field offers, changes the result."""

import itertools
from functools import cache
from typing import Literal, get_args, get_origin

import numpy as np
import pytest

import misfits
from misfits import Scenario
from misfits.model.scenario import BUILT_IN_RULES

BASE = Scenario(firms=200, periods=40, seed_share=0.03, min_digital=1, communities=4)
# A field, another value for it, and what else must hold for it to matter.
CHANGES = {
    "firms": (202, {}),
    "periods": (10, {}),
    "network": ("random", {}),
    "degree": (5, {}),
    "rewiring": (0.1, {}),
    "communities": (8, {"network": "block"}),
    "between_share": (0.5, {"network": "block"}),
    "rule": ("frequency", {}),
    "hazard_rate": (0.02, {"rule": "hazard"}),
    "denominator": ("all", {}),
    "min_digital": (2, {}),
    "min_better": (2, {}),
    "benchmark": ("mean", {}),
    "performance": ("growth", {}),
    "threshold_mean": (0.5, {}),
    "threshold_sd": (0.15, {}),
    "misfit_share": (0.2, {}),
    "misfit_threshold": (0.6, {}),
    "misfit_placement": ("hub", {}),
    "misfit_count": (40, {}),
    "misfit_firms": ((5, 6, 7), {"misfit_firms": (1, 2, 3)}),
    "seed_share": (0.05, {}),
    "seed_placement": ("hub", {}),
    "seed_count": (9, {}),
    "seed_firms": ((5, 6, 7), {"seed_firms": (1, 2, 3)}),
    "returns": ("lognormal", {}),
    "traditional_mean": (0.5, {}),
    "traditional_sd": (0.3, {}),
    "digital_mean": (0.75, {}),
    "digital_sd": (0.5, {}),
    "initial_value": (1.1, {}),
    "initial_spread": (0.5, {}),
    "warm_up": (5, {}),
    "exit_below": (9.5, {}),
    "schedule": ("asynchronous", {}),
    "abandon_prob": (0.2, {}),
    "entrant_digital_prob": (0.5, {}),
    "stop_at": (0.5, {}),
    "stall_periods": (1, {}),
}
CHOICES = {
    name: [choice for choice in get_args(field.annotation) if choice != "named"]
    for name, field in Scenario.model_fields.items()
    if get_origin(field.annotation) is Literal
} | {"rule": list(BUILT_IN_RULES)}


@cache
def final_counts(scenario):
    return misfits.simulate(scenario, 10, networks=5).counts[:, -1]


def test_every_field_has_a_case():
    assert set(CHANGES) == set(Scenario.model_fields)


@pytest.mark.parametrize("name", CHANGES)
def test_a_field_changes_the_result(name):
    value, context = CHANGES[name]
    scenario = BASE.replace(**context)
    assert not np.array_equal(final_counts(scenario), final_counts(scenario.replace(**{name: value})))


@pytest.mark.parametrize("name", CHOICES)
def test_no_two_choices_give_the_same_result(name):
    unequal = BASE.replace(initial_spread=0.1)  # so that some firms are the largest
    results = [final_counts(unequal.replace(**{name: choice})) for choice in CHOICES[name]]
    assert not any(np.array_equal(*pair) for pair in itertools.combinations(results, 2))


def test_the_defaults_are_the_transition_cell():
    probability = misfits.simulate(replications=600).summary["cascade_prob"].item()
    assert probability == pytest.approx(0.5, abs=0.08)
