"""Every number that the paper prints, beside ours under both readings, with a verdict."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..model.scenario import Scenario
from ..results import Results
from .agreement import PROBABILITIES, guess, measure, too_wide
from .cells import Cell
from .experiments import EXPERIMENTS
from .published import published, selector
from .study import Study

COLUMNS = ["item", "quantity", "published", "ours", "ci_low", "ci_high", "runs", "verdict"]
# The columns that the described reading has too, with "_described" after their names.
BY_READING = ["ours", "verdict", "ci_low", "ci_high", "agrees_from", "agrees_to"]
MID_RANGE = (0.05, 0.95)


class Score(NamedTuple):
    """How one model fares on some rows of the scorecard."""

    agrees: int
    differs: int
    uninformative: int
    repeats: int
    """The odds ratios among `agrees`, each of which restates a coefficient."""
    mid_agrees: int
    mid_differs: int
    mid_uninformative: int
    typical_gap: float
    """The median distance from the paper's value over all mid-range probabilities, whatever their verdicts."""


class Headline(NamedTuple):
    numbers: int
    mid_range: int
    own: Score
    """Under the reading that the card was made with: the published one, in the committed full run."""
    described: Score


def scorecard(study: Study) -> pd.DataFrame:
    """COLUMNS, the range in which the paper's number would agree, what it measures, and the described reading."""
    own = _scored(study.run)
    described = own if study.settings.reading == "described" else _scored(lambda name: described_cells(study, name))
    table = own[[*COLUMNS, "agrees_from", "agrees_to", "printed", "published_runs", "measure"]]
    return table.join(described[BY_READING].add_suffix("_described"))


def described_cells(study: Study, name: str) -> Results:
    """Those cells of an experiment from which the paper prints a number, under the described reading."""
    wanted = [selector(cell) for cell in published()["cell"][published()["experiment"] == name]]
    # A term of the regression depends on every cell.
    return study.run_cells(name, "described", [{} if "term" in values else values for values in wanted])


def _scored(run: Callable[[str], Results]) -> pd.DataFrame:
    theirs = published()
    results = {name: run(name) for name in theirs["experiment"].unique()}
    ours = pd.DataFrame([measure(row, results[row.experiment]) for row in theirs.itertuples()])
    return judged(theirs.rename(columns={"runs": "published_runs"}).join(ours))


def judged(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its verdicts. Width comes first, so a wide row counts neither for nor against."""
    inside = table["published"].between(table["agrees_from"], table["agrees_to"])
    return table.assign(verdict=np.select([too_wide(table), inside], ["uninformative", "agrees"], "differs"))


def as_described(card: pd.DataFrame) -> pd.DataFrame:
    """The card with the described reading in the place of its own."""
    if "verdict_described" not in card:
        raise ValueError("This scorecard has no columns for the described reading. `make record` writes them.")
    return card.assign(**{name: card[f"{name}_described"] for name in BY_READING})


def guessed(card: pd.DataFrame, guesses: float | pd.Series) -> pd.DataFrame:
    """The card's probabilities, scored as if our runs had given these guesses: a null with no model behind it."""
    rows = card.assign(ours=guesses)[card["measure"].isin(PROBABILITIES)]
    found = pd.DataFrame([guess(row) for row in rows.itertuples()], rows.index)
    return judged(rows.assign(**{str(name): column for name, column in found.items()}))


def mid_range(card: pd.DataFrame) -> pd.DataFrame:
    """The probabilities that could most easily have differed. The paper's value alone decides which they are."""
    return card[card["measure"].isin(PROBABILITIES) & card["published"].between(*MID_RANGE, inclusive="neither")]


def distinct(card: pd.DataFrame) -> pd.DataFrame:
    """The card with one mid-range probability a setting: the one that the authors gave the most runs."""
    middle = mid_range(card).sort_values("published_runs", ascending=False, kind="stable")
    return card.drop(middle.index[settings(middle).duplicated()])


def settings(rows: pd.DataFrame) -> pd.Series:
    """What each of a card's probabilities measures. Digital entrants are too rare to make a setting another."""
    theirs = published().set_index(["item", "quantity"]).loc[list(zip(rows["item"], rows["quantity"], strict=True))]
    return pd.Series([(_scenario(it.experiment, it.cell), it.measure) for it in theirs.itertuples()], rows.index)


@cache
def _scenario(name: str, cell: str) -> Scenario:
    [scenario] = {it for names, it in _cells(name) if selector(cell).items() <= names.items()}
    return scenario.replace(entrant_digital_prob=0)


@cache
def _cells(name: str) -> list[tuple[Cell, Scenario]]:
    pairs = zip(EXPERIMENTS[name].labels("published"), EXPERIMENTS[name].scenarios("published"), strict=True)
    return [(labels | dict(scenario), scenario) for labels, scenario in pairs]


def score(card: pd.DataFrame) -> Score:
    def counts(rows: pd.DataFrame) -> tuple[int, int, int]:
        agrees, differs, wide = (int((rows["verdict"] == v).sum()) for v in ("agrees", "differs", "uninformative"))
        return agrees, differs, wide

    middle, repeats = mid_range(card), counts(card[card["measure"] == "odds_ratio"])[0]
    gap = float((middle["ours"] - middle["published"]).abs().median())
    return Score(*counts(card), repeats, *counts(middle), gap)


def headline(card: pd.DataFrame) -> Headline:
    return Headline(len(card), len(mid_range(card)), score(card), score(as_described(card)))
