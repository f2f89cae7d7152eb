"""A plot that displays itself is seen in an export and on the site."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

import misfits
from misfits.book.site import pages
from misfits.drawing import showing

SMALL = misfits.Scenario(firms=20, periods=4, seed_count=2)


@pytest.fixture
def notebook(monkeypatch):
    """As a kernel leaves it: a plot, the same again, and an animation."""
    cell, plot = new_code_cell("..."), misfits.simulate(SMALL, 2).plot()
    monkeypatch.setattr(
        "IPython.display.display", lambda data, raw: cell.outputs.append(new_output("display_data", data))
    )
    monkeypatch.setattr(showing.Figure, "has_library", False)
    monkeypatch.setattr(showing.pio.renderers, "default", "plotly_mimetype")
    monkeypatch.setattr(showing.pio.renderers, "render_on_display", True)
    plot.update_layout(title="</script>")._ipython_display_()
    plot.show()
    misfits.trace(SMALL).animate()._ipython_display_()
    return new_notebook(
        cells=[new_code_cell(), cell], metadata={"kernelspec": {"name": "python3", "display_name": "3"}}
    )


def test_only_the_first_plot_carries_the_library_and_the_site_has_its_own(notebook):
    assert [len(output.data["text/html"]) > 10**6 for output in notebook.cells[1].outputs] == [True, False, False]
    page, _ = pages.page(notebook, "mine")
    assert [list(output.data) for output in page.cells[1].outputs] == [["text/html"]] * 3
    assert all("newPlot" in output.data["text/html"] for output in page.cells[1].outputs)
    assert len(nbformat.writes(page)) < 50_000


@pytest.mark.browser
def test_an_export_draws_each_plot_with_no_internet_and_can_play_the_animation(notebook, page, tmp_path):
    from nbconvert import HTMLExporter

    (tmp_path / "page.html").write_text(HTMLExporter(template_name="basic").from_notebook_node(notebook)[0], "utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    page.wait_for_function("document.querySelectorAll('.js-plotly-plot:has(.trace)').length == 3")
    page.get_by_text("Play", exact=True).click(force=True)
    page.wait_for_function("document.querySelector('.slider-label').textContent != 'Period 0'")
