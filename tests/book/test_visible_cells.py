"""The cells that a reader sees: experiments are those of the scorecard, and solutions run on their own."""

import ast
import json
from collections import defaultdict
from unittest.mock import MagicMock

import pytest

from misfits.book.site.notebooks import chapters
from misfits.paper.analyses import DEFINITIONS
from misfits.paper.edits import design_of
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.parameters import book_folder

CHAPTERS = {path.stem: json.loads(path.read_text("utf-8"))["cells"] for path in chapters(book_folder())}
SECTION_6 = {
    "imitation": {"A"},
    "reach": {"B"},
    "thresholds": {"C", "C-map"},
    "placement": {"D", "E"},
    "stricter-rules": {"G", "I"},
    "neighbourhoods": {"L-exemplars", "L-ignition", "L-scale"},
    "definition": {"H-baseline"},
    "scope": {"J"},
}


def sources(chapter, tag=None):
    cells = (cell for cell in CHAPTERS[chapter] if cell["cell_type"] == "code")
    return ["".join(cell["source"]) for cell in cells if tag is None or tag in cell["metadata"].get("tags", [])]


def recorded(chapter, edit=("", "")):
    """A stand-in for `book`, after the chapter's imports and its experiments have been run with it."""
    names, statements = {"book": MagicMock()}, ast.parse("\n".join(sources(chapter))).body
    imports = [ast.unparse(line) for line in statements if isinstance(line, ast.Import | ast.ImportFrom)]
    exec("\n".join([*imports, *sources(chapter, "experiment")]).replace(*edit), names)
    return names["book"]


def drift(book):
    """For each experiment that was swept, the rows that only the page has, and the cells that it lacks."""
    designs = defaultdict(list)
    for call in book.sweep.call_args_list:
        if name := call.kwargs.get("experiment"):
            designs[name].append(design_of(*call.args[:2], EXPERIMENTS[name], "published", {}))
    return {
        name: [label for design in found for label in design.labels if label["experiment"] is None]
        + [cell for at, cell in enumerate(EXPERIMENTS[name].cells) if all(at not in it.places for it in found)]
        for name, found in designs.items()
    }


SWEEPING = [name for name in CHAPTERS if name in SECTION_6 or "book.sweep" in "".join(sources(name, "experiment"))]


@pytest.mark.parametrize("chapter", SWEEPING)
def test_the_experiment_on_the_page_is_the_scorecards(chapter):
    book = recorded(chapter)
    differences = drift(book)
    assert book.sweep.called
    assert differences == {name: [] for name in SECTION_6.get(chapter, differences)}


@pytest.mark.parametrize(
    "edit",
    [
        ("mean - 0.02", "mean - 0.04"),
        ("[0.01, 0.03, 0.05, 0.10]", "[0.01, 0.05, 0.10]"),
        ("Scenario(threshold_mean", "Scenario(degree=6, threshold_mean"),
        ("Lower mean", "Lower"),
    ],
)
def test_an_edit_to_an_experiment_is_noticed(edit):
    assert drift(recorded("thresholds", edit))["C"]


def test_the_definitions_on_the_page_are_the_scorecards():
    names = {"book": MagicMock()}
    exec(*sources("definition", "experiment"), names)
    assert names["definitions"] == {name: list(values) for name, values in DEFINITIONS.items()}


SOLUTIONS = [
    pytest.param(code, id=f"{name}-{place}", marks=[pytest.mark.slow] * (name == "scorecard"))
    for name in CHAPTERS
    for place, code in enumerate(sources(name, "solution"), 1)
]


@pytest.mark.parametrize("code", SOLUTIONS)
def test_a_solution_runs_in_an_empty_notebook_and_shows_something(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    # As in a notebook, the value of the last line is shown.
    *steps, last = ast.parse(code).body
    names = {}
    exec(compile(ast.Module(steps, []), "solution", "exec"), names)
    exec(compile(ast.Interactive([last]), "solution", "single"), names)
    assert "import misfits" in code
    assert "misfits.book" not in code
    assert capsys.readouterr().out.strip()
