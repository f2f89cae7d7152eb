"""Where the tests keep their runs, how their processes start, and the kernel in which nbval executes the chapters."""

import gc
import os
import subprocess
import sys
import tempfile
from typing import Any

import nbval.plugin
import pytest
from nbval.kernel import RunningKernel

# A test runs these. nbval would hold their wording against today's.
collect_ignore_glob = ["tests/released/*/reach.ipynb"]
# The libraries and numba make millions of objects that last, which Python would search for garbage again and again.
SELDOM = 50_000
PREPARE = f"%env MISFITS_STANDALONE=0\n__import__('gc').set_threshold({SELDOM})"
FORGET = "get_ipython().reset(new_session=True); import gc; gc.get_freeze_count() or gc.freeze(); del gc"
COMPILE = f"import gc, misfits; gc.set_threshold({SELDOM}); misfits.simulate(replications=1, structure=True)"
_idle: list["KeptKernel"] = []


class KeptKernel(RunningKernel):
    """Loading the libraries takes longer than most chapters, so a kernel forgets one chapter and runs the next."""

    def stop(self) -> None:
        self.await_reply(self.execute_cell_input(FORGET), timeout=600)
        _idle.append(self)


def _kernel(*arguments: Any, **options: Any) -> KeptKernel:
    if _idle:
        return _idle.pop()
    kernel = KeptKernel(*arguments, **options)
    kernel.await_reply(kernel.execute_cell_input(PREPARE), timeout=600)
    return kernel


def pytest_configure(config: pytest.Config) -> None:
    """Tests use a fresh store, which parallel workers share: a stored result would prove nothing."""
    nbval.plugin.RunningKernel = _kernel
    gc.set_threshold(SELDOM)
    if hasattr(config, "workerinput"):
        return
    folder = tempfile.TemporaryDirectory(prefix="misfits-results-")
    config.add_cleanup(folder.cleanup)
    os.environ["MISFITS_RESULTS"] = folder.name
    if config.getoption("numprocesses", None):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the other workers' cores
        # The model is compiled once, while the workers collect their tests, and not once by each of them.
        config.add_cleanup(subprocess.Popen([sys.executable, "-c", COMPILE], stderr=subprocess.DEVNULL).wait)


def pytest_unconfigure() -> None:
    for kernel in _idle:
        RunningKernel.stop(kernel)
