"""Long work shows a bar on standard error, unless it is turned off."""

import time

import pytest

import misfits
from misfits.engine import dispatch


@pytest.mark.parametrize(
    ("variable", "progress", "is_shown"), [("", None, True), ("0", None, False), ("", False, False), ("0", True, True)]
)
def test_long_work(monkeypatch, capsys, variable, progress, is_shown):
    def slowly(*arguments):
        time.sleep(1.1)
        return compute(*arguments)

    compute = dispatch.compute
    monkeypatch.setattr(dispatch, "compute", slowly)
    monkeypatch.setenv("MISFITS_PROGRESS", variable)
    misfits.simulate(replications=3, progress=progress)
    output, errors = capsys.readouterr()
    assert output == ""
    assert "3/3" in errors if is_shown else errors == ""
