"""The model where numba is switched off, or can keep nothing."""

import json
import runpy
import sys

import pytest
from fresh_python import PATIENCE, output_of, started

import misfits

BASE = {"firms": 70, "periods": 25, "degree": 6, "seed_share": 0.05, "threshold_mean": 0.6, "threshold_sd": 0.1}
CHANGES = [
    {
        "returns": "truncated",
        "warm_up": 3,
        "traditional_sd": 0.8,
        "seed_placement": "clustered",
        "misfit_placement": "hub_bridge",
    },
    {"returns": "lognormal", "benchmark": "mean", "network": "scale_free", "performance": "growth"},
    {"schedule": "asynchronous", "abandon_prob": 0.3, "entrant_digital_prob": 0.1, "network": "random"},
    {"rule": "hazard", "network": "block", "communities": 3, "initial_spread": 1, "seed_placement": "largest"},
    {"threshold_sd": 0.0, "misfit_threshold": 0.0, "benchmark": "median", "digital_mean": 900},
]
SCRIPT = """
    import json, sys
    import misfits

    scenarios = [misfits.Scenario(**fields) for fields in json.loads(sys.argv[1])]
    results = misfits.simulate_many(scenarios, 3, details=True, structure=True)
    print(results.runs.to_csv(), results.exemplars.to_csv(), misfits.replay(results.runs.iloc[0]).adoptions.to_csv())
"""


def test_plain_python_gives_the_compiled_runs(tmp_path, monkeypatch, capsys):
    fields = json.dumps([BASE | changes for changes in CHANGES])
    plain = output_of(SCRIPT, tmp_path, fields, NUMBA_DISABLE_JIT="1", PYTHONWARNINGS="error::RuntimeWarning")
    monkeypatch.setattr(sys, "argv", ["script.py", fields])
    runpy.run_path(str(tmp_path / "script.py"))
    assert plain == capsys.readouterr().out


@pytest.mark.slow
def test_with_no_folder_to_write_it_compiles_and_says_so(tmp_path):
    # Root can write anywhere, so numba's own test of each folder is made to fail.
    script = """
        import gc
        import numba.core.caching

        def refuse(self):
            raise PermissionError

        numba.core.caching._CacheLocator.ensure_cache_path = refuse
        import misfits

        misfits.trace()  # it is this that compiles, and so must say so
        print(misfits.simulate(replications=5).outcomes["t10"].tolist(), gc.isenabled())
    """
    with started(script, tmp_path, MISFITS_PROGRESS="1") as process:
        output, errors = process.communicate(timeout=PATIENCE)
    assert output == f"{misfits.simulate(replications=5).outcomes['t10'].tolist()} True\n"
    assert errors.count("Compiling the model, which takes some seconds. Set NUMBA_CACHE_DIR") == 1
    assert "\r" not in errors
