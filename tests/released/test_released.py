"""What was written against release 00e1d21 still works. The files here are that release's, and must not be edited.

`names.txt` has what it offered or its chapters imported, and `chapters/` the code cells of each chapter.
"""

import pickle
from pathlib import Path

import papermill
import pytest
from fresh_python import output_of

import misfits
from misfits.moved import MOVED

HERE = Path(__file__).parent


def test_every_released_name_imports_from_where_it_did(tmp_path):
    names = [line.split(":") for line in (HERE / "names.txt").read_text().split()]
    imports = "".join(f"from {module} import {name}\n" for module, name in names)
    assert output_of(imports + "print('imported')", tmp_path) == "imported\n"


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_name_gives_the_same_module(old, new):
    assert __import__(old, fromlist=["_"]) is __import__(new, fromlist=["_"])


def test_a_released_module_is_found_as_an_attribute_and_by_a_pickle():
    assert misfits.simulation.simulate is misfits.simulate
    assert pickle.loads(b"cmisfits.tracing\nTrace\n.") is misfits.Trace


def test_a_released_chapter_runs_unchanged_with_its_three_parameters(tmp_path):
    parameters = {"mode": "quick", "seed": 1, "reading": "published"}
    ran = papermill.execute_notebook(HERE / "reach.ipynb", None, parameters, cwd=tmp_path, progress_bar=False)
    released = papermill.iorw.load_notebook_node(str(HERE / "reach.ipynb"))

    def figures(notebook):
        texts = (output.data.get("text/plain", "") for cell in notebook.cells for output in cell.get("outputs", []))
        return [[line.rpartition(": ")[2] for line in text.splitlines()] for text in texts if text.startswith("Figure")]

    assert figures(ran) == figures(released) != []


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(HERE.glob("chapters/*.txt")), ids=lambda path: path.stem)
def test_the_code_of_every_released_chapter_runs(path, capsys, monkeypatch):
    monkeypatch.setenv("MISFITS_PROGRESS", "0")
    exec(compile(path.read_text("utf-8"), path.name, "exec"), {})
    assert "quick" in capsys.readouterr().out
