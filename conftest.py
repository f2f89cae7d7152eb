"""How nbval checks the chapters."""

import os
import tempfile

import pytest

# A test runs these. nbval would hold their wording against today's.
collect_ignore_glob = ["tests/released/*/reach.ipynb"]


def pytest_configure(config: pytest.Config) -> None:
    """Tests use a fresh store, which parallel workers share: a stored result would prove nothing."""
    if not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory(prefix="misfits-results-")
        config.add_cleanup(folder.cleanup)
        os.environ["MISFITS_RESULTS"] = folder.name
