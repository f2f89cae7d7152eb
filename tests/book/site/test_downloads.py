"""What the site offers a reader who wants to run it. `.ci/install` takes that path from an empty environment."""

import io
import re
import zipfile

import pytest
from nbformat.v4 import new_notebook

from misfits.book.site import downloads, pages
from misfits.paper.parameters import book_folder

WORKFLOW = {"GITHUB_SERVER_URL": "https://github.com", "GITHUB_REPOSITORY": "owner/book", "GITHUB_SHA": "abc123"}


def addresses_on_a_page(monkeypatch, environment):
    for name in (*WORKFLOW, "MISFITS_REPOSITORY"):
        monkeypatch.setenv(name, environment.get(name, ""))
    page, _ = pages.page(new_notebook(metadata={"kernelspec": {"name": "python3", "display_name": "3"}}), "reach")
    return re.findall(r'href="(http[^"]*)"', page.cells[-1].source)


def test_the_archive_holds_the_wheel_the_notebooks_and_what_to_install(tmp_path):
    downloads.write_downloads(book_folder(), [book_folder() / "chapters" / "reach.ipynb"], tmp_path)
    archive = zipfile.Path(tmp_path / downloads.BUNDLE, "misfits-book/")
    assert (archive / "requirements.txt").read_text().split() == [f"./{downloads.WHEEL}[book]", "jupyterlab"]
    assert (archive / "chapters/reach.ipynb").exists()
    wheel = (archive / downloads.WHEEL).read_bytes()
    assert wheel == (tmp_path / downloads.WHEEL).read_bytes()
    needed = {"misfits/data/published.csv", "misfits/book/live/worker.js", "misfits/book/standalone.js"}
    assert needed <= set(zipfile.ZipFile(io.BytesIO(wheel)).namelist())


@pytest.mark.parametrize(
    ("environment", "source", "repository"),
    [
        (WORKFLOW, "gh/owner/book/abc123", "https://github.com/owner/book"),
        (
            WORKFLOW | {"MISFITS_REPOSITORY": "https://example.org/a/b.git"},
            "git/https%3A%2F%2Fexample.org%2Fa%2Fb/HEAD",
            "https://example.org/a/b",
        ),
    ],
)
def test_a_published_page_links_to_binder_and_its_repository(monkeypatch, environment, source, repository):
    binder = f"https://mybinder.org/v2/{source}?urlpath=lab/tree/chapters/reach.ipynb"
    assert addresses_on_a_page(monkeypatch, environment) == [binder, repository]


def test_no_address_is_made_up(monkeypatch):
    assert addresses_on_a_page(monkeypatch, {}) == []
    with pytest.raises(ValueError, match="MISFITS_REPOSITORY must be a web address"):
        addresses_on_a_page(monkeypatch, {"MISFITS_REPOSITORY": "owner/book"})
