"""The same scenario and seed give the same results for as long as MODEL_VERSION stays the same.

If a change is meant to alter results, raise MODEL_VERSION and add its digests here. Never edit those of an old version.
"""

import hashlib

import misfits
from misfits import Scenario

SMALL = Scenario(firms=200, periods=40, seed_share=0.03)
SCENARIOS = {
    "default": Scenario(),
    "scale_free": SMALL.replace(
        network="scale_free", returns="truncated", seed_placement="hub_bridge", threshold_sd=0.1
    ),
    "random": SMALL.replace(network="random", returns="lognormal", schedule="asynchronous", seed_placement="clustered"),
    "block": SMALL.replace(network="block", rule="hazard", abandon_prob=0.2, entrant_digital_prob=0.3),
    "odd_degree": SMALL.replace(degree=15, benchmark="p75", misfit_placement="bridge", min_digital=2),
    "unequal": SMALL.replace(degree=8, initial_spread=0.5, warm_up=3, misfit_placement="largest"),
    "growth": SMALL.replace(performance="growth"),
}
PINNED = {
    1: {
        "default": "11c33e390af7602b",
        "scale_free": "6f0c244d2566ed49",
        "random": "d08aed3ac6b1f950",
        "block": "721b3e40d263d4c8",
        "odd_degree": "2db7e28ad18aec3d",
        "unequal": "e9d99d3fa53cba08",
        "growth": "286354fe2ae7d80b",
    },
}


def digest(scenario):
    return hashlib.sha256(misfits.simulate(scenario, 25, seed=1).counts.astype("<u4").tobytes()).hexdigest()[:16]


def test_results_change_only_with_the_model_version():
    assert {name: digest(scenario) for name, scenario in SCENARIOS.items()} == PINNED.get(misfits.MODEL_VERSION)
