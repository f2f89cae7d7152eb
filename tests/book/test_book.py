"""The committed chapters, the committed full run, and the pieces that chapters are made of."""

import re

import nbformat
import numpy as np
import pandas as pd
import papermill
import plotly.graph_objects as go
import pytest
from misfits.book.paper_tables import significant

import misfits
from misfits.book import display
from misfits.book.figure_data import key_numbers
from misfits.book.site import notebooks
from misfits.drawing import plot_kinds as plots
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.parameters import book_folder
from misfits.paper.published import published
from misfits.paper.record import full_run, record_folder, with_findings
from misfits.paper.scorecard import COLUMNS
from misfits.results.rows import scenario_of

CHAPTERS = notebooks.chapters(book_folder())


def test_every_notebook_is_in_the_contents():
    assert sorted(CHAPTERS) == sorted((book_folder() / "chapters").glob("*.ipynb"))


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_has_parameters_and_outputs_for_nbval_to_check(path):
    assert list(papermill.inspect_notebook(path)) == ["mode", "seed", "reading", "changes"], (
        "papermill skips a parameter whose line has a second =, even in a comment"
    )
    code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    # nbval passes a cell that was never executed, whatever it gives now.
    assert all(cell.execution_count for cell in code)
    outputs = [output for cell in code for output in cell.outputs]
    assert "Made in **quick** mode" in outputs[-1].data["text/markdown"]
    assert not any(
        output.get("name") == "stderr" or display.PLOTLY_MIME in output.get("data", {}) for output in outputs
    )


def test_a_chapter_runs_alone_from_any_folder_with_other_parameters(tmp_path):
    parameters = {"seed": 2, "reading": "described"}
    ran = papermill.execute_notebook(book_folder() / "chapters/imitation.ipynb", None, parameters, cwd=tmp_path)
    shown = [output.data for cell in ran.cells for output in cell.get("outputs", [])]
    assert "**described** reading, with random seed **2**" in shown[-1]["text/markdown"]
    assert sum(display.PLOTLY_MIME in data for data in shown) == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"mode": "fast"}, "mode must be one of quick, full; got 'fast'"),
        ({"changes": {"digtal_mean": 0.6}}, "Did you mean digital_mean"),
    ],
)
def test_a_wrong_parameter_fails_the_chapter(parameters, message, page_of, said):
    with pytest.raises(ValueError, match=message):
        page_of("reach", **parameters)
    assert said == []


def test_the_committed_full_run_is_of_this_model_and_these_numbers():
    run = full_run()
    assert (run.metadata["mode"], run.metadata["versions"]["model"]) == ("full", misfits.MODEL_VERSION)
    assert list(run.scorecard)[: len(COLUMNS)] == COLUMNS
    keys = ["item", "quantity", "printed"]
    assert run.scorecard[keys].to_numpy().tolist() == published()[keys].to_numpy().tolist()
    readme = (book_folder() / "README.md").read_text("utf-8")
    assert "**The numbers replicate, if" in readme
    assert with_findings(readme) == readme


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_committed_full_run_has_the_cells_that_are_defined(name):
    cells = pd.read_csv(record_folder() / "cells" / f"{name}.csv", engine="pyarrow")
    assert [scenario_of(row) for row in cells.to_dict("records")] == EXPERIMENTS[name].scenarios("published")
    assert set(cells["runs"]) == {EXPERIMENTS[name].runs("full")}


def test_a_figures_text_changes_with_any_of_its_numbers():
    def text(values):
        return key_numbers(plots.paths({"A run": pd.Series(values)}))

    values = np.linspace(0, 1, 101)
    moved = np.where(np.arange(101) == 50, values + 0.001, values)
    assert text(values) == text(values.copy()) != text(moved)
    assert key_numbers(go.Figure(layout_meta="3 firms")) == "Figure: 3 firms"


def test_a_dot_has_its_interval_and_the_papers_value():
    cell = {"label": "A", "cascade_prob": 0.5, "ci_low": 0.4, "ci_high": 0.7, "paper": 0.45, "printed": "0.45"}
    ours, theirs = plots.dots(pd.DataFrame([cell]), "label").data
    assert [ours.x[0], ours.error_x.arrayminus[0], ours.error_x.array[0], theirs.x[0]] == pytest.approx(
        [0.5, 0.1, 0.2, 0.45]
    )


def test_text_in_a_table_stays_text(monkeypatch):
    from markdown_it import MarkdownIt

    said, names = [], ["<b>a|b</b>", "*x* [y](z) `w`", "a\nb &amp;"]
    monkeypatch.setattr(display, "say", said.append)
    display.show_table(pd.DataFrame({"Firm": names}), "Caption")
    cells = re.findall(r"<td[^>]*>(.*?)</td>", MarkdownIt().enable("table").render(said[0]))
    assert cells == ["&lt;b&gt;a|b&lt;/b&gt;", "*x* [y](z) `w`", "a b &amp;amp;"]


@pytest.mark.parametrize(("value", "text"), [(1234.5, "1,230"), (-0.5, "−0.5"), (2e-10, "2.0 × 10⁻¹⁰"), (np.nan, "–")])
def test_numbers_of_any_size_are_readable(value, text):
    assert significant(value).replace("\N{NO-BREAK SPACE}", " ") == text
