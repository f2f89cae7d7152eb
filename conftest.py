"""Where the tests keep their runs, and the kernel in which nbval executes the chapters."""

import os
import tempfile
from typing import Any

import nbval.plugin
import pytest
from nbval.kernel import RunningKernel

# A test runs these. nbval would hold their wording against today's.
collect_ignore_glob = ["tests/released/*/reach.ipynb"]
_idle: list["KeptKernel"] = []


class KeptKernel(RunningKernel):
    """Loading the libraries takes longer than most chapters, so a kernel forgets one chapter and runs the next."""

    def stop(self) -> None:
        self.await_reply(self.execute_cell_input("get_ipython().reset(new_session=True)"), timeout=600)
        _idle.append(self)


def _kernel(*arguments: Any, **options: Any) -> KeptKernel:
    if _idle:
        return _idle.pop()
    kernel = KeptKernel(*arguments, **options)
    kernel.await_reply(kernel.execute_cell_input("%env MISFITS_STANDALONE=0"), timeout=600)
    return kernel


def pytest_configure(config: pytest.Config) -> None:
    """Tests use a fresh store, which parallel workers share: a stored result would prove nothing."""
    nbval.plugin.RunningKernel = _kernel
    if not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory(prefix="misfits-results-")
        config.add_cleanup(folder.cleanup)
        os.environ["MISFITS_RESULTS"] = folder.name


def pytest_unconfigure() -> None:
    for kernel in _idle:
        RunningKernel.stop(kernel)
