"""The scorecard's verdicts and headline, on rows whose answers are known, and its second reading."""

import numpy as np
import pandas as pd
import pytest

from misfits.book.exhibits import regression
from misfits.book.exhibits import scorecard as shown
from misfits.paper import scorecard as module
from misfits.paper.parameters import Settings
from misfits.paper.published import published
from misfits.paper.record import full_run
from misfits.paper.scorecard import BY_READING, Score, as_described, guessed, headline, judged, scorecard
from misfits.paper.study import Study


def verdicts(*rows):
    table = pd.DataFrame(rows, columns=["measure", "cell", "published", "agrees_from", "agrees_to"])
    return judged(table)["verdict"].tolist()


@pytest.mark.parametrize(
    ("measure", "value", "low", "high", "verdict"),
    [
        ("cascade_prob", 0.0, -0.02, 0.02, "agrees"),
        ("cascade_prob", 0.5, 0.26, 0.74, "agrees"),
        ("cascade_prob", 0.9, 0.26, 0.74, "differs"),
        ("cascade_prob", 0.5, 0.24, 0.76, "uninformative"),
        ("cascade_prob", 0.9, 0.24, 0.76, "uninformative"),
        ("t50_median", 50, 26, 74, "agrees"),
        ("t50_median", 50, 24, 76, "uninformative"),
        ("t50_median", 50, 124, 176, "uninformative"),
        ("t50_median", 50, np.nan, np.nan, "differs"),
        ("coefficient", -20, -25, -15, "agrees"),
        ("coefficient", 0.003, -2.7, 0.1, "uninformative"),
        ("minimum_seed", 0.01, 0.01, 0.02, "agrees"),
    ],
)
def test_a_range_wider_than_half_of_its_scale_counts_neither_way(measure, value, low, high, verdict):
    assert verdicts((measure, "", value, low, high)) == [verdict]


def test_an_odds_ratio_is_as_informative_as_its_coefficient():
    narrow = [("coefficient", "term=a", 6, 4, 8), ("odds_ratio", "term=a", 403, 55, 2981)]
    wide = [("coefficient", "term=b", 0.003, -0.1, 0.1), ("odds_ratio", "term=b", 1.003, 0.9, 1.1)]
    assert verdicts(*narrow, *wide) == ["agrees", "agrees", "uninformative", "uninformative"]


@pytest.fixture
def card():
    rows = [
        ("cascade_prob", 0.05, 0.05, "agrees", 0.0, "agrees"),
        ("cascade_prob", 0.30, 0.31, "agrees", 0.0, "differs"),
        ("loosest_prob", 0.50, 0.47, "uninformative", 0.1, "differs"),
        ("cascade_prob", 0.80, 0.60, "differs", 0.2, "differs"),
        ("cascade_prob", 1.00, 1.00, "agrees", 1.0, "agrees"),
        ("odds_ratio", 0.50, 0.50, "agrees", 9.0, "uninformative"),
    ]
    table = pd.DataFrame(
        rows, columns=["measure", "published", "ours", "verdict", "ours_described", "verdict_described"]
    )
    bounds = {f"{name}{suffix}": 0.0 for name in BY_READING[2:] for suffix in ("", "_described")}
    return table.assign(printed=table["published"].map("{:.2f}".format), runs=1000, published_runs=1000, **bounds)


def test_the_headline_counts_each_reading(card):
    found = headline(card)
    assert (found.numbers, found.mid_range) == (6, 3)
    assert found.own == pytest.approx(Score(4, 1, 1, 1, 1, 1, 1, 0.03))
    assert found.described == pytest.approx(Score(2, 3, 1, 0, 0, 3, 0, 0.4))


def test_guesses_pass_only_where_they_are_right(card):
    assert guessed(card, card["published"].round())["verdict"].tolist() == [*["differs"] * 4, "agrees"]
    assert guessed(card, 0.5)["verdict"].tolist() == ["differs", "differs", "agrees", "differs", "differs"]


def test_a_card_of_one_reading_is_still_shown_and_says_what_it_lacks():
    card = full_run().scorecard
    card = card.drop(columns=[name for name in card if name.endswith("_described")])
    assert shown.against_the_paper(card).data
    assert shown.tally(card)["Numbers"].sum() == len(shown.listing(card)) == len(card)
    with pytest.raises(ValueError, match="no columns for the described reading"):
        headline(card)


def test_the_described_columns_are_those_of_a_whole_described_study(tmp_path, monkeypatch):
    rows = published()[published()["experiment"] == "C"].reset_index(drop=True)
    monkeypatch.setattr(module, "published", lambda: rows[:3])
    study = Study(Settings(), tmp_path)
    both, whole = scorecard(study), scorecard(Study(Settings(reading="described"), tmp_path))
    pd.testing.assert_frame_equal(as_described(both), whole)
    assert (both["ours"] != both["ours_described"]).any()
    assert len(module.described_cells(study, "C").scenarios) == 3 < len(study.run("C").scenarios)
    with pytest.raises(ValueError, match="No cell of experiment C"):
        study.run_cells("C", "described", [{"label": "Nobody"}])


def test_a_setting_that_the_paper_reports_several_times_counts_once():
    card = full_run().scorecard
    every, once = (
        module.mid_range(it).join(published()[["experiment", "cell"]]) for it in (card, module.distinct(card))
    )
    baseline = every.index[
        every["cell"].isin(["part=Schedule; schedule=synchronous", "part=Transition; label=Success"])
    ]
    assert len(baseline) and not once.index.isin(baseline).any()
    assert once.query("cell == 'network=small_world; rewiring=0.4'")["published_runs"].item() == 1000
    assert module.settings(once).is_unique and set(module.settings(once)) == set(module.settings(every))
    assert len(card) - len(module.distinct(card)) == len(every) - len(once)


def test_the_full_run_bears_out_what_the_regression_chapter_says_in_words():
    card = full_run().scorecard
    rows = card[card["measure"] == "coefficient"].set_index("quantity").rename(lambda name: name.partition(": ")[2])
    assert rows["ci_high"]["path length"] < 0 < rows["ci_low"]["mean degree"]
    assert rows["ci_high"]["clustering"] < 0
    assert rows.index[np.sign(rows["ours"]) != np.sign(rows["published"])].tolist() == ["path length"]
    assert rows.index[rows["verdict"] != "uninformative"].tolist() == ["mean degree"]
    paths = rows.loc["path length"]
    assert (paths["ci_high"] - paths["ours"]) * np.sqrt(paths["runs"] / paths["published_runs"]) > -paths["ours"]
    assert regression.coefficients(card)["Clear of zero"].sum() == 5
