"""Every chapter's code under other assumptions, with few runs: a quick form of `make book CHANGES=...`."""

import re

import nbformat
import pandas as pd
import papermill
import pytest
from misfits.book.paper_tables import table_c1

from misfits.book import display
from misfits.book.site.notebooks import chapters
from misfits.paper import cells, sensitivity
from misfits.paper.parameters import book_folder

FEW = 20
CHANGES = {
    "nothing cascades": "firms=500 digital_mean=0.05",
    "everything cascades": "firms=500 seed_share=0.1 threshold_mean=0.3",
    "a rule of one's own": f"firms=500 rule={book_folder() / 'docs' / 'my_rules.py'}:copy_the_best",
}


@pytest.fixture
def said(monkeypatch):
    """The Markdown that a chapter displays, which gets few runs to say it with."""
    texts, runs = [], cells.Experiment.runs
    monkeypatch.setattr(display, "display", lambda bundle, **_: texts.append(bundle.get("text/markdown", "")))
    monkeypatch.setitem(cells.RUNS, "quick", FEW)
    monkeypatch.setitem(sensitivity.POINTS, "quick", 16)
    monkeypatch.setattr(cells.Experiment, "runs", lambda it, mode: min(runs(it, mode), 2 * (it.networks or FEW // 2)))
    monkeypatch.setenv("MISFITS_PROGRESS", "0")
    return texts


@pytest.mark.slow
@pytest.mark.parametrize("path", chapters(book_folder()), ids=lambda path: path.stem)
@pytest.mark.parametrize("changes", CHANGES.values(), ids=CHANGES)
def test_no_chapter_fails_under_changes(changes, path, said):
    names = {}
    for cell in nbformat.read(path, 4).cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "code" and "solution" not in tags:  # a solution knows nothing of the page's parameters
            exec(compile(cell.source, path.name, "exec"), names)
        if "parameters" in tags:
            names["changes"] = changes
    assert "changed assumptions" in said[0] and "firms=500" in said[0]
    assert not re.findall(r".{0,40}(?:\bnan\b|–%|<function ).{0,20}", "\n".join(said))


@pytest.mark.parametrize(
    ("parameters", "message"),
    [({"sead": 2}, "sead is not a parameter"), ({"changes": {"digtal_mean": 0.6}}, "Did you mean digital_mean")],
)
def test_papermill_stops_at_the_first_cell_with_the_wrong_name(parameters, message, tmp_path):
    with pytest.raises(papermill.PapermillExecutionError, match=message) as stopped:
        papermill.execute_notebook(book_folder() / "chapters/reach.ipynb", None, parameters, cwd=tmp_path)
    assert stopped.value.exec_count == 3  # after the defaults and papermill's own cell


@pytest.mark.filterwarnings("error")
def test_an_odds_ratio_without_bound_is_shown_without_a_warning():
    fit = pd.DataFrame({"estimate": [1e4], "standard_error": [1e6]}, ["clustering"])
    assert table_c1(fit)["Odds ratio"].item() == "∞"
