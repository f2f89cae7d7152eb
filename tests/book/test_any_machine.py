"""What nbval compares is the same on every processor and in every folder, and includes the intervals."""

import shutil
import subprocess
import sys

import numpy as np
import plotly.graph_objects as go
import pytest

from misfits.book import number, percent, points, with_interval
from misfits.book.figure_data import key_numbers
from misfits.book.injected import check_parameters
from misfits.paper.parameters import book_folder


def plotted(value):
    return key_numbers(go.Figure(go.Scatter(x=[0, 1], y=[value, 0.5], error_y={"array": [abs(value), 0.1]})))


@pytest.mark.parametrize("shown", [number, percent, points, plotted, lambda value: with_interval(value, value, 1)])
@pytest.mark.parametrize("value", [0.0, 0.005, 0.125, 0.285, 0.12345, 0.995, -0.125])
def test_the_last_bits_and_the_sign_of_zero_change_nothing(shown, value):
    near = [value, value + 1e-16, value - 1e-16, np.nextafter(value, 1), np.nextafter(value, -1), value or -0.0]
    assert len({shown(each) for each in near}) == 1


def test_a_narrower_bar_or_band_is_seen():
    def bars(below, above):
        return key_numbers(go.Figure(go.Bar(y=["a"], x=[0.5], error_x={"array": [above], "arrayminus": [below]})))

    def band(low):
        return key_numbers(go.Figure(go.Scatter(x=[0, 1, 1, 0], y=[0.6, 0.7, low, 0.4], fill="toself")))

    assert len({bars(0.1, 0.1), bars(0.065, 0.1), bars(0.1, 0.065)}) == 3
    assert band(0.4) != band(0.45)


def test_papermill_may_inject_its_paths():
    check_parameters(["seed = 1", "# Parameters\nseed = 2\nPAPERMILL_INPUT_PATH = 'a'\nPAPERMILL_OUTPUT_PATH = 'b'"])
    with pytest.raises(ValueError, match="PAPERMILL_PATH is not a parameter"):
        check_parameters(["seed = 1", "# Parameters\nPAPERMILL_PATH = 'a'"])


@pytest.mark.slow
def test_plain_nbval_passes_a_chapter_outside_the_checkout(tmp_path):
    shutil.copy(book_folder() / "chapters" / "imitation.ipynb", tmp_path)
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
