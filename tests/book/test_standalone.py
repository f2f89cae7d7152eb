"""A chapter that papermill has run, as its reader meets it: in JupyterLab and as an export, with no internet."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from nbconvert import HTMLExporter

from misfits.book.site import notebooks
from misfits.paper.parameters import book_folder

pytestmark = pytest.mark.browser

DRAWN = "[...document.querySelectorAll('.js-plotly-plot')].filter(plot => plot.querySelector('.trace')).length"
RAW = ("{glue", "{cite", ":::", "$", "**", "](", "<a", "say(", "import ")


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    path = tmp_path_factory.mktemp("executed") / "reach.ipynb"
    notebook = notebooks.execute(book_folder() / "chapters" / path.name, {"seed": 2})
    # This chapter has every kind of output, but no equation of its own.
    notebook.cells.insert(-1, nbformat.v4.new_markdown_cell("With $\\beta$:\n\n$$v = 1 + r \\tag{3}$$"))
    notebooks.write(notebook, path)
    return path


@pytest.fixture
def offline(chromium):
    """A tall page, so that JupyterLab draws every cell. nbconvert's own template asks for scripts, and gets none."""
    with chromium.new_context(viewport={"width": 1200, "height": 9000}) as context:
        context.set_default_timeout(120_000)
        context.route(lambda url: not url.startswith(("file:", "http://127.0.0.1:")), lambda route: route.abort())
        yield context.new_page()


@pytest.fixture
def lab_address(executed, tmp_path):
    folders = ("JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    token = secrets.token_hex()
    environment = os.environ | dict.fromkeys(folders, str(tmp_path)) | {"JUPYTER_TOKEN": token}
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", f"--notebook-dir={executed.parent}"]
    options += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *options], env=environment) as server:
        try:
            while not list(tmp_path.glob("jpserver-*-open.html")):
                assert server.poll() is None
                time.sleep(0.1)
            port = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/{executed.name}?token={token}"
        finally:
            server.terminate()


def reads_as_a_document(page, executed):
    outputs = [output for cell in nbformat.read(executed, 4).cells for output in cell.get("outputs", [])]
    figures = sum(output.data.get("text/plain", "").startswith("Figure") for output in outputs)
    page.wait_for_function(f"{DRAWN} === {figures} && document.querySelector('mjx-container')")
    prose = "[...document.querySelectorAll('.jp-RenderedMarkdown')].map(part => part.innerText).join(' ')"
    page.wait_for_function(f"{prose}.includes('with random seed 2') && !{prose}.includes('$')")
    text = page.evaluate(prose)
    assert figures > 0
    assert not [mark for mark in RAW if mark in text]
    assert all(words in text for words in ("Figure 2.", "Exercise"))
    assert page.locator(".jp-RenderedMarkdown table").count() > 0
    code = " ".join(page.locator(".jp-CodeCell .cm-editor:visible").all_inner_texts())
    assert "mode =" in code
    assert "Chapter(" not in code


def test_an_export_reads_as_a_document(executed, offline):
    export, faults = executed.with_suffix(".html"), []
    export.write_text(HTMLExporter().from_filename(str(executed))[0], "utf-8")
    offline.on("pageerror", lambda error: faults.append(str(error)))
    offline.goto(export.as_uri())
    reads_as_a_document(offline, executed)
    assert not [fault for fault in faults if "mermaid" not in fault]
    solution = offline.locator(".celltag_solution .cm-editor").first
    assert not solution.is_visible()
    offline.get_by_text("Show the solution").first.click()
    assert solution.is_visible()
    assert offline.locator("a[href$='.ipynb']").count() == 0


def test_jupyterlab_shows_a_document_before_it_is_trusted(executed, offline, lab_address):
    offline.goto(lab_address)
    reads_as_a_document(offline, executed)
