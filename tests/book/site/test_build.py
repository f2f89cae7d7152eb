"""Real builds of a small book: one that fails, one that is killed, and two at once."""

import os
import shutil
import subprocess
import sys
import tempfile
import time

import nbformat
import pytest

from misfits.book.site.build import build as build_site
from misfits.book.site.notebooks import BuildError, execute
from misfits.paper.parameters import Settings, book_folder

# The real command, with Experiments A and G in the place of all.
COMMAND = """
import runpy
from misfits.paper.experiments import EXPERIMENTS
for name in set(EXPERIMENTS) - {"A", "G"}:
    del EXPERIMENTS[name]
runpy.run_module("misfits.book", run_name="__main__")
"""
CHAPTER = "from misfits.book.chapter import Chapter\nChapter(mode, seed, reading).run('G')"


def write_chapter(book, code):
    parameters = nbformat.v4.new_code_cell("mode = seed = reading = None", metadata={"tags": ["parameters"]})
    cells = [nbformat.v4.new_markdown_cell("# Only"), parameters, nbformat.v4.new_code_cell(code)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), book / "chapters" / "only.ipynb")


def small_book(book):
    (book / "chapters").mkdir(parents=True)
    shutil.copytree(book_folder() / "data", book / "data")
    shutil.copy(book_folder() / "_config.yml", book)
    (book / "_toc.yml").write_text("format: jb-book\nroot: chapters/only\n")
    write_chapter(book, CHAPTER)
    return book


def start(book):
    environment = os.environ | {"MISFITS_BOOK": str(book), "MISFITS_RESULTS": str(book / "results")}
    return subprocess.Popen(
        [sys.executable, "-c", COMMAND, "build"], env=environment, stderr=subprocess.PIPE, text=True
    )


def finish(build):
    errors = build.communicate(timeout=600)[1]
    return build.returncode, errors


def outputs(book):
    paths = [book / "_build/html/chapters/only.html", *sorted(book.glob("results/quick-*/*/*.csv"))]
    return [path.read_bytes() for path in paths]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    book = small_book(tmp_path_factory.mktemp("book"))
    code, errors = finish(start(book))
    assert code == 0, errors
    assert b"cascade probability" in outputs(book)[0]
    return book


def test_a_chapter_that_raises_is_named_and_the_last_site_stays(tmp_path, monkeypatch):
    book = small_book(tmp_path)
    (book / "_build/html/chapters").mkdir(parents=True)
    (book / "_build/html/chapters/only.html").write_text("the last site")
    write_chapter(book, "1 / 0")
    monkeypatch.setenv("MISFITS_BOOK", str(book))
    with pytest.raises(BuildError, match=r"Chapter only\.ipynb failed in cell 3: ZeroDivisionError"):
        build_site(Settings(), book / "_build", only=["only"])
    assert outputs(book) == [b"the last site"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        ("import os; os._exit(1)", "Chapter only.ipynb failed"),
        ("from misfits.book.display import say; say('[a link](only.ipynb#nowhere)')", "nowhere"),
    ],
)
def test_the_command_says_why_it_failed_and_the_last_site_stays(built, code, complaint):
    before = outputs(built)
    write_chapter(built, code)
    status, errors = finish(start(built))
    assert status != 0
    assert complaint in errors
    assert outputs(built) == before


@pytest.mark.slow
def test_a_killed_build_goes_on_and_ends_with_the_same_numbers(built, tmp_path):
    book = small_book(tmp_path)
    build = start(book)
    while not (kept := list(book.glob("results/store/*/*/*.chunk"))):
        assert build.poll() is None
        time.sleep(0.005)
    build.kill()
    finish(build)
    assert not (book / "_build/html").exists()
    written = [path.stat().st_mtime_ns for path in kept]
    assert finish(start(book))[0] == 0
    assert [path.stat().st_mtime_ns for path in kept] == written
    assert outputs(book) == outputs(built)


@pytest.mark.slow
def test_two_builds_at_once_do_no_harm(built, tmp_path):
    book = small_book(tmp_path)
    assert [finish(build)[0] for build in [start(book), start(book)]] == [0, 0]
    assert outputs(book) == outputs(built)


@pytest.mark.slow
def test_a_chapter_in_myst_still_makes_a_page(tmp_path):
    book = small_book(tmp_path)
    chapter = nbformat.read(book / "chapters" / "only.ipynb", 4)
    figure = {"mystnb": {"figure": {"caption": "A line.", "name": "a-line"}}}
    imports = "import plotly.graph_objects as go\nfrom misfits.book.display import glue, say, show\n"
    chapter.cells += [
        nbformat.v4.new_code_cell(imports + "glue(low=0.25)\nsay(':::{tip}\\nSaid.\\n:::')"),
        nbformat.v4.new_code_cell("show(go.Figure(go.Scatter(x=[1, 2], y=[3, 4])))", metadata=figure),
        nbformat.v4.new_markdown_cell("From {glue:text}`low`, in {ref}`a-line` {cite:p}`watts2002`."),
    ]
    nbformat.write(chapter, book / "chapters" / "only.ipynb")
    chapter.cells = [nbformat.v4.new_markdown_cell("# References\n\n```{bibliography}\n```")]
    nbformat.write(chapter, book / "chapters" / "references.ipynb")
    with (book / "_toc.yml").open("a") as contents:
        contents.write("chapters:\n- file: chapters/references\n")
    code, errors = finish(start(book))
    assert code == 0, errors
    html = outputs(book)[0].decode()
    parts = (">0.25<", "admonition tip", '<figure class="align-default" id="a-line">', "references.html#watts2002")
    assert [part for part in (*parts, "Made in", "plotly.newPlot") if part not in html] == []


def test_a_long_temporary_folder_does_not_stop_a_kernel(tmp_path, monkeypatch):
    (folder := tmp_path / ("long" * 25)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    (tmp_path / "chapters").mkdir()
    write_chapter(tmp_path, "print(1 + 1)")
    ran = execute(tmp_path / "chapters" / "only.ipynb", None)
    assert ran.cells[-1].outputs[0].text == "2\n"
