"""From a chapter's outputs to its page, its downloads and its committed form."""

import copy
import io

import nbformat
import pandas as pd
import plotly.graph_objects as go
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

import misfits
from misfits.book import display, standalone
from misfits.book.figure_data import plotted
from misfits.book.site import downloads, notebooks, pages
from misfits.book.site.myst import upgraded
from misfits.drawing import plot_kinds
from misfits.drawing.animation import animation

CELLS = pd.DataFrame({"label": ["=1+1", "</script>"], "cascade_prob": [0.5, 0.25], "ci_low": 0.125, "ci_high": 0.75})


@pytest.fixture
def executed(monkeypatch):
    """A chapter with one figure, as papermill leaves it."""
    cell = new_code_cell("show(...)", metadata={"tags": ["remove-input"]})

    def keep(data, raw, metadata=None):
        cell.outputs.append(new_output("display_data", data, metadata=metadata or {}))

    monkeypatch.setattr(display, "display", keep)
    monkeypatch.setattr(standalone, "display", keep)
    monkeypatch.setattr(standalone, "LIBRARIES", {})
    monkeypatch.delenv("MISFITS_STANDALONE", raising=False)
    standalone.equip()
    display.show(plot_kinds.dots(CELLS, "label"), "Two dots.", "Figure 2", alt='A "dot" plot')
    own = new_code_cell('seed = 1  # any\nchanges = ""', metadata={"tags": ["parameters", "remove-cell"]})
    injected = new_code_cell("# Parameters\nseed = 2\n", metadata={"tags": ["injected-parameters", "remove-cell"]})
    return new_notebook(cells=[own, injected, cell], metadata={"kernelspec": {"name": "python3", "display_name": "3"}})


def test_a_page_has_the_figure_and_leaves_libraries_and_data_to_files(executed):
    page, files = pages.page(executed, "reach")
    opening, plot, caption = (next(iter(output.data.values())) for output in page.cells[2].outputs)
    assert opening == '<figure id="figure-2">'
    assert "**Figure 2.** Two dots." in caption
    assert 'aria-label="A &quot;dot&quot; plot"' in plot
    assert 'href="reach-figure-2.csv"' in plot
    assert plot.count("</script>") == 1
    assert len(nbformat.writes(page)) < 20_000
    data = pd.read_csv(io.BytesIO(files["reach-figure-2.csv"]))
    rows = [["'=1+1", 0.5, 0.125, 0.75], ["</script>", 0.25, 0.125, 0.75]]
    assert data[["label", "x", "low", "high"]].to_numpy().tolist() == rows


def test_the_download_has_the_builds_parameters_in_its_own_cell(executed):
    own, line, figure = nbformat.reads(pages.page(executed, "reach")[1]["reach.ipynb"].decode(), 4).cells
    assert f'pip install "./{downloads.WHEEL}[book]"' in line.source
    assert own.source == 'seed = 2  # any\nchanges = ""'
    assert "jupyter" not in own.metadata
    assert figure.metadata.jupyter == {"source_hidden": True}


def test_a_chapter_of_the_site_is_not_equipped(monkeypatch):
    monkeypatch.setenv("MISFITS_STANDALONE", "0")
    monkeypatch.setattr(standalone, "display", lambda *shown, **options: pytest.fail("it packed its libraries"))
    standalone.equip()


def test_a_committed_figure_keeps_its_words_and_numbers_alone(executed):
    outputs = notebooks.stripped(copy.deepcopy(executed)).cells[2].outputs
    assert {mime for output in outputs for mime in output.data} == {"text/markdown", "text/plain"}
    assert "x 0.5 0.25" in outputs[1].data["text/plain"]


def test_a_name_that_cannot_be_an_anchor_is_refused():
    with pytest.raises(ValueError, match="small letters, digits and hyphens"):
        display.show(go.Figure(), "A caption.", name="My figure")


def test_the_data_of_panels_and_maps_says_where_each_number_belongs():
    cells = pd.DataFrame({"rewiring": [0.1, 0.2], "degree": 4, "cascade_prob": [0.3, 0.6]})
    parts = {"Line": plot_kinds.lines(cells, "rewiring"), "Map": plot_kinds.heatmap(cells, "rewiring", "degree")}
    data = plotted(plot_kinds.panels(parts))
    rows = [["Line", 0.1, 0.3], ["Line", 0.2, 0.6], ["Map", 0.1, 4], ["Map", 0.2, 4]]
    assert data[["panel", "x", "y"]].to_numpy().tolist() == rows
    assert list(data["value"].dropna()) == [0.3, 0.6]


def test_the_data_of_an_animation_says_who_is_digital_when():
    run = misfits.trace(misfits.Scenario(firms=20, seed_share=0.1, periods=5))
    assert list(plotted(animation(run)).groupby("frame")["value"].sum()) == list(run.digital.sum(axis=1))


@pytest.mark.parametrize(
    ("plain", "myst"),
    [
        ("> **Exercise.** Try\n> this.", "::::{admonition} Exercise\n:class: tip\n\nTry\nthis.\n::::"),
        ('<a id="errata"></a>\n\n## Errata', "(errata)=\n\n## Errata"),
        ('<a id="t"></a>Cap.\n\n| a |\n|--|', ":::{table} Cap.\n:name: t\n\n| a |\n|--|\n\n:::"),
        ("{cite:t}`watts2002`", "[Watts (2002)](references.ipynb#watts2002)"),
        ("> **A quotation.**", "> **A quotation.**"),
        ("```\n> **Note.** Code.\n```", "```\n> **Note.** Code.\n```"),
    ],
)
def test_plain_forms_are_upgraded_for_the_site(plain, myst):
    assert upgraded(plain) == myst
