"""A reader edits an experiment cell, or an assumption, and the page stays true."""

import ast

import nbformat
import pytest

from misfits import Scenario
from misfits.book import Chapter
from misfits.book.site.notebooks import chapters
from misfits.paper.parameters import book_folder

QUICK = {"reach", "thresholds", "placement"}
WITH_EXPERIMENTS = [
    pytest.param(path.stem, marks=[pytest.mark.slow] * (path.stem not in QUICK))
    for path in chapters(book_folder())
    if any("experiment" in cell.metadata.get("tags", []) for cell in nbformat.read(path, 4).cells)
]
# No experiment varies this field.
NEW_AXIS = "(lambda grid: [*map(widen, grid)] if isinstance(grid, list | tuple) else widen(grid))".replace(
    "widen", '(lambda one: {**one, "initial_value": [10.0, 20.0]})'
)


def with_a_new_axis(source):
    tree = ast.parse(source)
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "book.sweep":
            call.args[1] = ast.parse(f"{NEW_AXIS}({ast.unparse(call.args[1])})", mode="eval").body
    return ast.unparse(tree)


@pytest.mark.parametrize("name", WITH_EXPERIMENTS)
def test_a_new_axis_is_shown_and_then_held_still(name, page_of):
    edited = []
    page = page_of(name, lambda source: edited.append(source) or with_a_new_axis(source))
    sweeps = sum("book.sweep(" in source for source in edited)
    assert page.count("do not know that initial\\_value can vary") >= sweeps
    assert page.count("| initial\\_value |") >= sweeps


def test_two_sizes_are_never_compared_as_the_effect_of_something_else(said):
    book = Chapter("quick", 1, "published", "")
    grid = {"seed_placement": ["random", "hub"], "firms": [300, 200]}
    results = book.sweep(Scenario(), grid, 4, experiment="D")
    assert len(results.summary) == 4
    with book.exhibits(results) as runs:
        sizes = set(runs.summary["firms"])
    assert sizes == {300}
    assert "what follows holds firms=300" in said[-1]


@pytest.mark.parametrize(
    ("condition", "has_held"), [(True, True), (lambda: True, True), (lambda: False, False), (lambda: 1 / 0, False)]
)
def test_a_check_quotes_its_words_unless_it_holds(condition, has_held, said):
    Chapter("quick", 1, "published", "").check("hubs *help*", condition)
    warning = "> **Not so here.** The page says “hubs \\*help\\*”, but these runs do not bear that out."
    assert said == [warning] * (not has_held)


def test_a_block_that_cannot_be_shown_says_so_and_the_page_goes_on(said):
    with Chapter("quick", 1, "published", "").exhibits():
        raise KeyError("hub")
    assert said[0].startswith("> **Not checked here.**") and "KeyError" in said[0]
