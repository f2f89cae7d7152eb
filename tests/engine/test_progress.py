"""Long work shows progress on standard error, unless it is turned off."""

import sys
import time

import pytest

import misfits
from misfits.engine import dispatch, progress


@pytest.mark.parametrize(
    ("variable", "asked", "is_shown"), [("", None, True), ("0", None, False), ("", False, False), ("0", True, True)]
)
def test_long_work(monkeypatch, capsys, variable, asked, is_shown):
    def slowly(*arguments):
        time.sleep(1.1)
        return compute(*arguments)

    misfits.simulate(replications=1, progress=False)  # compiled first
    compute = dispatch.compute
    monkeypatch.setattr(dispatch, "compute", slowly)
    monkeypatch.setenv("MISFITS_PROGRESS", variable)
    misfits.simulate(replications=3, progress=asked)
    output, errors = capsys.readouterr()
    assert output == ""
    assert errors == ("3/3 runs\n" if is_shown else "")


def test_a_terminal_gets_a_bar_that_is_redrawn(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    with progress.Progress(3, "run", True) as shown:
        shown.update()
    assert "\r" in capsys.readouterr().err
