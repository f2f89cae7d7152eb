"""What a committed chapter may import, and how its prose is tied to its runs."""

import ast
import re

import nbformat
import pytest

import misfits
import misfits.book
from misfits.book.doubts import found_in
from misfits.book.site.notebooks import chapters
from misfits.paper.parameters import book_folder

CHAPTERS = {path: nbformat.read(path, 4) for path in chapters(book_folder())}
each_chapter = pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)


def nodes(path):
    code = [cell.source for cell in CHAPTERS[path].cells if cell.cell_type == "code"]
    return [node for source in code for node in ast.walk(ast.parse(source))]


def plain(text):
    """Without links, emphasis, escapes, capitals or line breaks."""
    return " ".join(re.sub(r"\]\([^)]*\)|[\[*_`\\]|^>", "", text, flags=re.MULTILINE).lower().split())


def test_the_door_is_narrow_and_documented():
    documented = (book_folder() / "docs" / "authoring.md").read_text("utf-8")
    assert len(misfits.book.__all__) < 20
    assert [name for name in misfits.book.__all__ if not re.search(rf"`{name}\b", documented)] == []


@each_chapter
def test_a_chapter_imports_through_the_door(path):
    own = f"misfits.book.exhibits.{path.stem.replace('-', '_')}"
    allowed = {"misfits", "misfits.theory", own, *(f"misfits.{name}" for name in misfits.__all__)}
    allowed |= {f"misfits.book.{name}" for name in misfits.book.__all__}
    imported = [
        f"{node.module}.{name.name}" if isinstance(node, ast.ImportFrom) else name.name
        for node in nodes(path)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for name in node.names
    ]
    ours = [name for name in imported if name.split(".")[0] == "misfits"]
    assert [
        name for name in ours if name not in allowed and name.rpartition(".")[0] not in (own, "misfits.theory")
    ] == []


@each_chapter
def test_the_words_of_every_check_are_on_the_page(path):
    cells = CHAPTERS[path].cells
    shown = [output.get("data", {}).get("text/markdown", "") for cell in cells for output in cell.get("outputs", [])]
    page = plain("\n".join([*(cell.source for cell in cells if cell.cell_type == "markdown"), *shown]))
    checks = [node for node in nodes(path) if isinstance(node, ast.Call) and ast.unparse(node.func) == "book.check"]
    words = [ast.literal_eval(check.args[0]) for check in checks]
    assert [text for text in words if plain(text) not in page] == []


@each_chapter
def test_say_does_not_choose_between_sentences(path):
    says = [node for node in nodes(path) if isinstance(node, ast.Call) and ast.unparse(node.func) == "say"]
    assert [ast.unparse(part) for call in says for part in ast.walk(call) if isinstance(part, ast.IfExp)] == []


def test_no_usual_build_doubts_a_sentence():
    assert found_in(CHAPTERS).to_dict("records") == []
