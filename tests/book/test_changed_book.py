"""Every chapter's code under other assumptions, with few runs: a quick form of `make book CHANGES=...`."""

import pandas as pd
import papermill
import pytest
from misfits.book.paper_tables import table_c1

from misfits.book.site.notebooks import chapters
from misfits.paper.parameters import book_folder

CHANGES = {
    "nothing cascades": "firms=500 digital_mean=0.05",
    "everything cascades": "firms=500 seed_share=0.1 threshold_mean=0.3",
    "a rule of one's own": f"firms=500 rule={book_folder() / 'docs' / 'my_rules.py'}:copy_the_best",
}


@pytest.mark.slow
@pytest.mark.parametrize("path", chapters(book_folder()), ids=lambda path: path.stem)
@pytest.mark.parametrize("changes", CHANGES.values(), ids=CHANGES)
def test_no_chapter_fails_or_prints_a_raw_warning_under_changes(changes, path, page_of):
    page = page_of(path.stem, changes=changes)
    assert "changed assumptions" in page[:40] and "firms=500" in page[:200]


def test_a_sentence_that_a_change_makes_false_is_marked(page_of):
    assert "> **Not so here.** The page says" in page_of("reach", changes="seed_share=0.2 firms=300")


def test_papermill_stops_at_the_first_cell_with_the_wrong_name(tmp_path):
    with pytest.raises(papermill.PapermillExecutionError, match="sead is not a parameter") as stopped:
        papermill.execute_notebook(book_folder() / "chapters/reach.ipynb", None, {"sead": 2}, cwd=tmp_path)
    assert stopped.value.exec_count == 3  # after the defaults and papermill's own cell


@pytest.mark.filterwarnings("error")
def test_an_odds_ratio_without_bound_is_shown_without_a_warning():
    fit = pd.DataFrame({"estimate": [1e4], "standard_error": [1e6]}, ["clustering"])
    assert table_c1(fit)["Odds ratio"].item() == "∞"
