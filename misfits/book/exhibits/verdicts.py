"""The figures and tables of `verdicts.ipynb`."""

from html import escape
from typing import Any, NamedTuple

import pandas as pd

from ...drawing.style import RED, translucent
from ...output.files import write_table
from ...paper.cells import Cell
from ...paper.claims.criteria import CLAIM, ERRATUM, FAILED, FAILS, FINDING, HOLDS, LIMITED, NO_ROOM, NOT_TESTED, PASSED
from ...paper.claims.package import package_facts
from ...paper.claims.verdicts import MERGED, trials, verdicts
from ...paper.moves import MOVES, UNMOVED
from ...paper.record import recorded
from ...paper.study import Study
from .. import doubts
from ..display import say, show_table
from ..wording import count, escaped

# The cell "small premium" of the claim `bounded-region`.
SMALL_PREMIUM: Cell = {"rewiring": 0.7, "digital_mean": 0.3}
_STYLES = {HOLDS: "tip", FAILS: "warning"}
_MARKS = {HOLDS: "✓", LIMITED: "◐", FAILS: "✗", NOT_TESTED: "?"}
_SHADE = f"background:{translucent(RED, 0.3)};padding:0.2em 0.3em;margin:-0.3em"
_OUTCOMES = {PASSED: "✓", FAILED: f'<span style="{_SHADE}">✗</span>', NO_ROOM: "○"}


class Verdicts(NamedTuple):
    """What the page shows: the full run's verdicts or, under a reader's changes, the build's own."""

    source: str
    claims: pd.DataFrame
    trials: pd.DataFrame
    build: pd.DataFrame

    @property
    def abstract(self) -> pd.DataFrame:
        return self.claims[self.claims["in_abstract"]]

    @property
    def further(self) -> pd.DataFrame:
        return self.claims[(self.claims["kind"] == CLAIM) & ~self.claims["in_abstract"]]

    def undone(self) -> pd.Series:
        """For each move, how many claims pass in the paper's setting and fail after it."""
        outcomes = self.trials.pivot(index="id", columns="move", values="outcome")
        return (outcomes[outcomes[UNMOVED] == PASSED] == FAILED).sum()

    def held(self) -> int:
        return int(self.abstract["verdict"].isin([HOLDS, LIMITED]).sum())


def judge(study: Study) -> Verdicts:
    """Test every claim, and write the build's `claims.csv`."""
    build = verdicts(study)
    write_table(study.folder / "claims.csv", with_full_run(build))
    if study.changes:
        return Verdicts("this build, with your changes", build, trials(study), build)
    return Verdicts("our full run", recorded("claims").fillna(""), recorded("moves"), build)


def with_full_run(claims: pd.DataFrame) -> pd.DataFrame:
    """The verdicts, with the committed full run's as `verdict_full`."""
    return claims.assign(verdict_full=claims["id"].map(recorded("claims").set_index("id")["verdict"]).fillna("–"))


def marked(verdict: str, decided: bool = True) -> str:
    return f"{_MARKS.get(verdict, '')}\N{NO-BREAK SPACE}{verdict}{'' if decided else ' (a close call)'}"


def _title(row: Any) -> str:
    return row.short[0].upper() + row.short[1:]


def link(row: Any) -> str:
    return f"[{escaped(_title(row))}](verdicts.ipynb#claim-{row.id})"


def grid(found: Verdicts) -> pd.DataFrame:
    """The claims of the abstract by the moves, those that undo most first. A close call stands in brackets."""
    marks = found.trials["outcome"].map(_OUTCOMES)
    cells = found.trials.assign(mark=marks.where(found.trials["decided"], "(" + marks + ")"))
    table = cells.pivot(index="id", columns="move", values="mark").reindex(found.abstract["id"]).fillna("?")
    undone = found.undone()
    moves = sorted(MOVES, key=lambda name: (name != UNMOVED, -undone.get(name, 0)))
    names = {"Claim": list(map(link, found.abstract.itertuples()))}
    return pd.DataFrame(names | {MOVES[name].heading: table[name].to_list() for name in moves})


def sparse_cells(study: Study) -> pd.DataFrame:
    """The cells with four neighbours that stand behind the grid, by move and label."""
    own, moved = (study.run(it).summary if study.changes else recorded(f"cells/{it}") for it in ("abstract", "wide"))
    return pd.concat([own.assign(part=UNMOVED), moved]).set_index(["part", "label"]).sort_index()


def small_reward(study: Study) -> pd.DataFrame:
    """The summary of the setting that lacks the reward, and of its controls, which take away ruin, risk and reward."""
    steady: Cell = {"digital_sd": 0.25}
    controls = {
        "risky": {},
        "capped": {"returns": "truncated"},
        "steady": steady,
        "none": steady | {"digital_mean": 0.15},
    }
    scenarios = [study.scenario(SMALL_PREMIUM | control) for control in controls.values()]
    return study.simulate(scenarios).summary.set_axis(list(controls))


def repeated(found: Verdicts) -> pd.DataFrame:
    """This build's tests beside the full run's verdicts, for the paper's claims."""
    rows = with_full_run(found.build[found.build["kind"] == CLAIM]).itertuples()
    return pd.DataFrame(
        [(link(row), marked(row.verdict_full), marked(row.verdict, row.decided), row.evidence) for row in rows],
        columns=["Claim", "Full run", "This build", "What this build sees"],
    )


def survivors(claims: pd.DataFrame) -> str:
    """Which of the paper's conclusions survive a reader's changes: the build's verdicts against the full run's."""
    rows = with_full_run(claims[claims["kind"] == CLAIM])
    held, holds = (rows[column].isin([HOLDS, LIMITED]) for column in ("verdict_full", "verdict"))
    groups = {
        "These survive": held & holds,
        "These no longer hold": held & (rows["verdict"] == FAILS),
        "These hold only with your changes": ~held & holds,
        "These fail either way": ~held & (rows["verdict"] == FAILS),
        "These cannot be tested with your changes": rows["verdict"] == NOT_TESTED,
    }

    def named(row: Any) -> str:
        return f"[{escaped(row.short)}](verdicts.ipynb#claim-{row.id}){'' if row.decided else ' (a close call)'}"

    lines = [
        f"- **{lead}:** {'; '.join(map(named, rows[chosen].itertuples()))}."
        for lead, chosen in groups.items()
        if chosen.any()
    ]
    return (
        f"Under the paper's assumptions, {count(held.sum())} of the claims that we test hold in its own setting. "
        f"**With your changes, {count((held & holds).sum())} of those still hold.**\n\n" + "\n".join(lines)
    )


def show_what_changed(study: Study, found: Verdicts) -> None:
    """Under a reader's changes: the paper's claims that survive, and the book's sentences that do not."""
    if not study.changes:
        return
    say(survivors(found.build))
    listed = doubts.of_the_book(study)
    if listed is None:
        return say("Build the whole book with these changes, and this page will list the sentences that fail.")
    if listed.empty:
        return say("Every conclusion that the other chapters check still holds with your changes.")
    show_table(
        doubted(listed),
        f"The sentences of the other chapters that are **{doubts.NOT_SO}**, in the latest build with your changes.",
        markdown=["Chapter"],
        name="not-so-here",
    )


def doubted(listed: pd.DataFrame) -> pd.DataFrame:
    """A part that could not be checked has an error for its words, which would mean nothing here."""
    words = ("“" + listed["words"] + "”").where(listed["kind"] == doubts.NOT_SO, "A part could not be checked.")
    chapters = "[" + listed["title"].map(escaped) + "](" + listed["chapter"] + ".ipynb)"
    return pd.DataFrame({"Chapter": chapters, "It says": words}).drop_duplicates()


def cards(claims: pd.DataFrame, verdict: str | None = None, changed: bool = False) -> str:
    """A folded box for each claim, or for each with this verdict. `changed` adds the verdict without the changes."""
    rows = with_full_run(claims if verdict is None else claims[claims["verdict"] == verdict]).itertuples()
    return "\n\n".join(_card(row, changed) for row in rows) or "No claim has this verdict here."


def _card(row: Any, changed: bool) -> str:
    sentences = f"sentence{'s' * ('–' in str(row.sentence))} {row.sentence}"
    section = row.section.replace("Abstract; ", f"Abstract, {sentences}; section ")
    moves = [" | ".join(map(escaped, line.split(", ", 1))) for line in row.limits.splitlines()]
    limits = "\n".join(f"| {line} |" for line in ["Where it fails | What we see", ":-- | :--", *moves])
    paragraphs = [
        # The anchor is inside, so that a link to it opens the box.
        f'<a id="claim-{row.id}"></a>*{escaped(row.claim)}*' + f" ({escaped(section)}.)" * bool(section),
        escaped(row.criterion),
        f"{escaped(row.evidence)} [More]({row.chapter}.ipynb).",
        f"Without your changes: {row.verdict_full}." * changed,
        limits * (row.verdict == LIMITED and bool(moves)),
    ]
    summary = f"{escape(_title(row))} <small>{marked(row.verdict, row.decided)}</small>"
    heading = f'<details class="claim {_STYLES.get(row.verdict, "note")}"><summary>{summary}</summary>'
    return "\n\n".join(filter(None, [heading, *paragraphs, "</details>"]))


def elsewhere(found: Verdicts) -> pd.DataFrame:
    """The rows of `claims.csv` that have no box here. Links to the boxes that they once had lead to this table."""
    homes = {
        ERRATUM: "A slip of reporting, in [the errata](readings.ipynb#errata)",
        FINDING: "A finding of ours, in [its chapter]({}.ipynb)",
        MERGED: "Part of [the claim on reach](verdicts.ipynb#claim-no-single-statistic)",
    }
    rows = found.claims[found.claims["kind"] != CLAIM].itertuples()
    return pd.DataFrame(
        [(f'<a id="claim-{row.id}"></a>`{row.id}`', _title(row), homes[row.kind].format(row.chapter)) for row in rows],
        columns=["Id", "Statement", "Where"],
    )


def their_results() -> pd.DataFrame:
    return package_facts()[["quantity", "value", "runs"]].rename(columns=str.capitalize)
