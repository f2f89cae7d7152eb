"""The same seed gives the same results on a processor without this one's vector and fused instructions."""

import json
import pickle

import pytest
from fresh_python import output_of
from same_results import assert_same

import misfits

BASE = {"firms": 403, "degree": 6, "seed_share": 0.03, "threshold_mean": 0.6, "threshold_sd": 0.1}
CHANGES = [
    *({"returns": law} for law in ("normal", "truncated", "lognormal")),
    *({"benchmark": benchmark} for benchmark in ("mean", "median", "p75")),
    *({"rule": rule, "min_digital": 1} for rule in ("frequency", "hazard", "count")),
    *({"network": family} for family in ("scale_free", "random", "block")),
    *({"seed_placement": place, "misfit_placement": place} for place in ("hub", "bridge", "hub_bridge", "clustered")),
    # Every firm on a ring is as much a bridge as any other, so that rounding alone could choose among them.
    {"seed_placement": "bridge", "rewiring": 0.0},
    {"schedule": "asynchronous", "abandon_prob": 0.1, "entrant_digital_prob": 0.1},
    {"degree": 50, "benchmark": "mean", "denominator": "all", "threshold_mean": 0.2},
    {"periods": 1200, "stop_at": None, "stall_periods": None, "abandon_prob": 0.1, "benchmark": "mean"},
]
OPTIONS = {"replications": 12, "networks": 3, "seed": 5, "details": True, "structure": True}
SCRIPT = """
    import json, pickle, sys
    import misfits
    from numba.core.registry import cpu_target

    fields, options = json.loads(sys.argv[1])
    results = misfits.simulate_many([misfits.Scenario(**each) for each in fields], **options)
    with open("results.pickle", "wb") as file:
        pickle.dump(results, file)
    print(json.dumps(cpu_target.target_context.codegen().magic_tuple()[1:]))
"""


@pytest.mark.slow
def test_a_generic_processor_gives_the_same_results(tmp_path):
    fields = [BASE | changes for changes in CHANGES]
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": str(tmp_path / "compiled")}
    compiled_for = output_of(SCRIPT, tmp_path, json.dumps([fields, OPTIONS]), **generic)
    assert json.loads(compiled_for) == ["generic", ""]
    here = misfits.simulate_many([misfits.Scenario(**each) for each in fields], **OPTIONS)
    assert_same(pickle.loads((tmp_path / "results.pickle").read_bytes()), here)
