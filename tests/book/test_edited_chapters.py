"""A reader edits an experiment cell, or an assumption, and the page stays true."""

import ast

import nbformat
import pytest
from fresh_python import output_of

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


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("thresholds", '"Homogeneous"', '"Alike"', "Even with equal thresholds"),
        ("thresholds", "0.10]}]", '0.10], "threshold_mean": [0.6]}]', "misfits at one mean threshold"),
        ("placement", '["random", "hub_bridge"]', '["hub_bridge", "random"]', "With the misfits at random, runs"),
        ("placement", ', "misfit_placement": where', "", "These differ in nothing"),
        ("reach", "rewirings},", 'rewirings}, {"rewiring": [0.3], "degree": [6]},', "what follows holds degree=4"),
        ("reach", "[0.001, 0.005, 0.01, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0]", "[0, 1]", "ours is not to be read off"),
    ],
)
def test_an_edit_is_compared_like_with_like_or_not_at_all(name, old, new, words, page_of):
    assert words in page_of(name, lambda source: source.replace(old, new), changes="firms=300")


def test_a_refused_value_gets_a_sentence_and_the_readers_own_error_a_traceback(tmp_path):
    start = "from misfits.book import Chapter; Chapter('quick', 1, 'published', '')"
    cells = [start, "import misfits; misfits.Scenario(rewiring=40)", "int('a')"]
    program = f"import IPython; list(map(IPython.InteractiveShell.instance(ipython_dir='.').run_cell, {cells}))"
    refused, _, own = output_of(program, tmp_path).partition("rewiring must be")
    assert "Traceback" not in refused and "Traceback" in own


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


@pytest.mark.parametrize(
    ("grids", "field", "value", "rows"),
    [
        ([{"rewiring": [0.1, 0.4], "misfit_share": [0, 0.1]}, {"network": ["random"]}], "misfit_share", 0, 2),
        ([{"rewiring": [0.1, 0.4]}, {"rewiring": [0.2], "degree": [6]}], "degree", 4, 2),
    ],
)
def test_a_new_axis_in_one_grid_or_across_two_is_held_where_most_rows_are(grids, field, value, rows, said):
    book = Chapter("quick", 1, "published", "")
    with book.exhibits(book.sweep(Scenario(), grids, 2, experiment="B")) as runs:
        kept = runs.summary[field].tolist()
    assert kept == [value] * rows
    assert f"{field}={value}" in said[-1].replace("\\", "")
