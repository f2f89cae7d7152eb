"""The committed chapters hold only what every reader of notebooks can show."""

import copy
import re

import nbformat
import pytest

from misfits.book.references import cite
from misfits.book.site import notebooks
from misfits.paper.parameters import book_folder

CHAPTERS = {path.name: nbformat.read(path, 4) for path in notebooks.chapters(book_folder())}
MYST = re.compile(r"(?m)\{[a-z:-]+\}`|^\s*(?::::+|```+)\{|^\([\w-]+\)=$|\[\]\(")


def prose(name):
    parts = []
    for cell in CHAPTERS[name].cells:
        parts += [cell.source] if cell.cell_type == "markdown" else []
        parts += [output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", [])]
    return "\n\n".join(parts)


def anchors(name):
    return re.findall(r'<a id="([\w-]+)">', prose(name))


@pytest.mark.parametrize("text", ["{glue:text}`low`", "a {ref}`b`", ":::{tip}", "```{bibliography}", "(x)=", "[](a)"])
def test_myst_is_recognised(text):
    assert MYST.search(text)


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_holds_no_role_or_directive_and_its_plumbing_is_folded(name):
    notebook = CHAPTERS[name]
    assert not MYST.findall(prose(name))
    assert not [cell.source for cell in notebook.cells if re.search(r"\bglue\(", cell.source)]
    assert notebooks.stripped(copy.deepcopy(notebook)) == notebook, "refresh the chapter"


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapters_links_lead_somewhere_without_sphinx(name):
    for text, page, anchor in re.findall(r"\[([^\]]*)\]\((?!https?:)([\w.-]*)#?([\w-]*)\)", prose(name)):
        assert (page or name) in CHAPTERS, text
        assert not anchor or anchor in anchors(page or name), text
        if page == "references.ipynb" and anchor:
            link = f"[{' '.join(text.split())}]({page}#{anchor})"
            assert link in (cite(anchor, in_sentence=True), cite(anchor)[1:-1])
