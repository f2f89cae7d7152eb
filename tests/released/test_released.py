"""What was written or saved with a release still works. Each folder here is a release's, and must not be edited.

`names.txt` has what it offered or its chapters imported, and `chapters/` the code cells of each chapter.
"""

import pickle
from pathlib import Path

import nbformat
import networkx as nx
import pandas as pd
import pytest
from fresh_python import output_of

import misfits
from misfits.book.site.notebooks import Kernels
from misfits.moved import MOVED

HERE = Path(__file__).parent
RELEASES = [HERE / "00e1d21", HERE / "d31141e"]


def test_every_released_name_imports_from_where_it_did(tmp_path):
    names = [line.split(":") for release in RELEASES for line in (release / "names.txt").read_text().split()]
    imports = "".join(f"from {module} import {name}\n" for module, name in names)
    assert output_of(imports + "print('imported')", tmp_path) == "imported\n"


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_name_gives_the_same_module(old, new):
    assert __import__(old, fromlist=["_"]) is __import__(new, fromlist=["_"])


def test_a_released_module_is_found_as_an_attribute_and_by_a_pickle():
    assert misfits.simulation.simulate is misfits.simulate
    assert pickle.loads(b"cmisfits.tracing\nTrace\n.") is misfits.Trace


def test_released_results_open_whole_and_their_runs_can_be_made_again():
    saved = misfits.Results.load(HERE / "d31141e" / "saved_results")
    scenario = misfits.Scenario(firms=60, periods=12, seed_share=0.05)
    fresh = misfits.sweep(scenario, {"misfit_share": [0, 0.1]}, 4, seed=3, workers=1)
    pd.testing.assert_frame_equal(saved.runs, fresh.runs)
    pd.testing.assert_frame_equal(saved.curves, fresh.curves)
    assert misfits.replay(saved.runs.iloc[-1]).curve.iloc[-1] == pytest.approx(saved.curves.iloc[-1, -1])


def test_a_released_comparison_opens_whole():
    folder = HERE / "d31141e" / "saved_comparison"
    saved = misfits.Results.load(folder)
    assert saved.metadata["comparison"]["format_version"] == 2
    scenario = misfits.Scenario(periods=10, seed_share=0.06)
    fresh = misfits.compare_placements(scenario, 6, graph=nx.karate_club_graph(), workers=1)
    pd.testing.assert_frame_equal(saved.curves, fresh.results.curves)
    pd.testing.assert_frame_equal(saved.firm_adoption, fresh.firms)
    for name in ("placements", "picks"):
        table = pd.read_csv(folder / f"{name}.csv")
        pd.testing.assert_frame_equal(table, getattr(fresh, name).astype(table.dtypes))
    answers = {role: found["text"] for role, found in saved.metadata["comparison"]["answers"].items()}
    assert answers == {role: found.text for role, found in fresh.answers.items()}


def plotted_points(notebook):
    """Later releases print error bars and guides as well."""
    texts = [output.data.get("text/plain", "") for cell in notebook.cells for output in cell.get("outputs", [])]
    lines = [line for text in texts if text.startswith("Figure") for line in text.splitlines()[1:]]
    return {line.rpartition(": ")[2] for line in lines}


def test_a_released_chapter_runs_unchanged_and_draws_the_same_points():
    with Kernels() as kernels:
        for path in (release / "reach.ipynb" for release in RELEASES):
            ran = kernels.execute(path, {"mode": "quick", "seed": 1, "reading": "published"})
            assert plotted_points(ran) >= plotted_points(nbformat.read(path, 4)) != set()


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(HERE.glob("*/chapters/*.txt")), ids=lambda it: f"{it.parts[-3]}-{it.stem}")
def test_the_code_of_every_released_chapter_runs(path, capsys, monkeypatch):
    monkeypatch.setenv("MISFITS_PROGRESS", "0")
    exec(compile(path.read_text("utf-8"), path.name, "exec"), {"__name__": "__main__"})
    assert capsys.readouterr().out
