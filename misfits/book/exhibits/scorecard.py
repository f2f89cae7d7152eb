"""The figures and tables of `scorecard.ipynb`."""

import numpy as np
import pandas as pd

from ...output.files import write_table
from ...paper.record import full_run
from ...paper.scorecard import as_described, distinct, guessed, headline, mid_range, score, scorecard, settings
from ...paper.study import Study
from ..display import say
from ..wording import points
from .shared import against_the_paper, listing

__all__ = ["against_the_paper", "distinct", "guessed", "headline", "listing", "mid_range", "score"]

UNEXPLAINED = "We do not know. Chance alone makes about one number in a hundred differ."
_UNBOUNDED = (
    "In the authors' files every dense network cascaded, so no finite value fits best, and theirs is presumably "
    "where the fit stopped. With more runs, a few of ours fail."
)
# What we know about rows that may differ, by the start of "item: quantity".
REASONS = {
    "Appendix B": "The authors' own file has 0.00 for this setting. The appendix on calibration looks into it.",
    "Table 5: Cascade probability: small world, hub": "Probably the authors' one network, on which the same firms "
    "are hubs in every run.",
    "Table C1: Coefficient: mean degree": _UNBOUNDED,
    "Table C1: Odds ratio: mean degree": "It follows from the coefficient.",
    "Table C1: Coefficient: intercept": "It offsets the coefficient of mean degree, which is about 4 in most settings.",
}
OTHER_READING = "The paper's numbers come from the other reading."


def cards(study: Study) -> tuple[pd.DataFrame, pd.DataFrame]:
    """This build's scorecard, which is also written to `scorecard.csv`, and the full run's."""
    card = scorecard(study)
    write_table(study.folder / "scorecard.csv", card)
    return card, full_run().scorecard


def most_repeated(card: pd.DataFrame) -> int:
    """How many mid-range probabilities belong to the setting that the paper reports most often."""
    return int(settings(mid_range(card)).value_counts().max())


def show_what_changed(study: Study, card: pd.DataFrame) -> None:
    if study.changes:
        say(
            "**This build changed the assumptions, so its own scores measure how far your changes move the paper's "
            f"numbers.** They move a mid-range probability by {points(score(card).typical_gap)}, typically. The full "
            "run remains the test of the replication."
        )


def contenders(card: pd.DataFrame, reading: str) -> pd.DataFrame:
    """How the readings, and two guesses that need no model, fare on the paper's probabilities."""
    nearer_end = guessed(card, card["published"].round())
    cards = {
        f"Our model, {reading} reading": card,
        "Our model, described reading": as_described(card),
        "Guessing 0 or 1, whichever is nearer": nearer_end,
        "Always guessing one half": guessed(card, 0.5),
    }
    middle = mid_range(card).index
    ends = nearer_end.index.difference(middle)

    return pd.DataFrame(
        [
            (name, _agreeing(rows.loc[middle]), score(rows).typical_gap, _agreeing(rows.loc[ends]))
            for name, rows in cards.items()
        ],
        columns=["Source", "Mid-range: agree", "Mid-range: typical gap", "Near 0 or 1: agree"],
    )


def _agreeing(rows: pd.DataFrame) -> str:
    found = score(rows)
    return f"{found.agrees} of {found.agrees + found.differs}"


def totals(card: pd.DataFrame, full: pd.DataFrame, reading: str) -> pd.DataFrame:
    """The count of each verdict, in this build and in the committed full run."""
    cards = {
        ("This build", reading): card,
        ("This build", "described"): as_described(card),
        ("Full run", "published"): full,
        ("Full run", "described"): as_described(full),
    }
    return pd.DataFrame(
        [
            (*names, *score(rows)[:3], _agreeing(mid_range(rows)), score(rows).typical_gap)
            for names, rows in cards.items()
        ],
        columns=["Runs", "Reading", "Agree", "Differ", "Uninformative", "Mid-range: agree", "Typical gap"],
    )


def tally(card: pd.DataFrame) -> pd.DataFrame:
    names = {"agrees": "Agree", "differs": "Differ", "uninformative": "Uninformative"}
    marks = pd.DataFrame({"Numbers": 1} | {name: card["verdict"] == verdict for verdict, name in names.items()})
    return marks.groupby(card["item"].rename("Where"), sort=False).sum().reset_index()


def differences(card: pd.DataFrame, reading: str) -> pd.DataFrame:
    rows = card[card["verdict"] == "differs"]
    if reading != "published":
        return listing(rows).drop(columns="Verdict").assign(Why=OTHER_READING)
    names = rows["item"] + ": " + rows["quantity"]
    why = [next((reason for start, reason in REASONS.items() if name.startswith(start)), UNEXPLAINED) for name in names]
    return listing(rows).drop(columns="Verdict").assign(Why=why)


def set_aside(card: pd.DataFrame) -> pd.DataFrame:
    """The uninformative rows, with the verdict that each would have had without the rule about width."""
    rows = card[card["verdict"] == "uninformative"]
    inside = rows["published"].between(rows["agrees_from"], rows["agrees_to"])
    return listing(rows).drop(columns="Verdict").assign(**{"Without the rule": np.where(inside, "agrees", "differs")})
