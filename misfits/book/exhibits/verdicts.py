"""The figures and tables of `verdicts.ipynb`."""

from html import escape
from typing import Any

import pandas as pd

from ...paper.claims.criteria import CLAIM, FAILS, HOLDS, LIMITED, NOT_TESTED
from ...paper.moves import MOVES, UNMOVED
from ...paper.record import full_run
from ..wording import count, escaped

_STYLES = {HOLDS: "tip", LIMITED: "note", FAILS: "warning", NOT_TESTED: "note"}
_MARKS = {HOLDS: "●", LIMITED: "◐", FAILS: "○", NOT_TESTED: "?"}
_MOVES = len(MOVES.keys() - {UNMOVED})


def with_full_run(claims: pd.DataFrame) -> pd.DataFrame:
    """The verdicts, with the committed full run's as `verdict_full`."""
    return claims.assign(verdict_full=claims["id"].map(full_run().claims.set_index("id")["verdict"]).fillna("–"))


def _verdict(row: Any) -> str:
    return row.verdict if row.decided else f"{row.verdict} (a close call)"


def _marked(verdict: str) -> str:
    return f"{_MARKS.get(verdict.partition(' (')[0], '')}\N{NO-BREAK SPACE}{verdict}"


def both_verdicts(row: Any, changed: bool = False) -> str:
    if changed:
        return f"**{_verdict(row)}** with your changes; without them, {row.verdict_full}"
    if row.decided and row.verdict == row.verdict_full:
        return f"**{row.verdict}**, here and in the full run"
    return f"**{row.verdict_full}** in the full run; here, {_verdict(row)}"


def _title(row: Any) -> str:
    return row.short[0].upper() + row.short[1:]


def link(row: Any) -> str:
    return f"[{escaped(_title(row))}](verdicts.ipynb#claim-{row.id})"


def tally(claims: pd.DataFrame) -> str:
    """How the claims of the abstract fare in the full run."""
    verdicts = with_full_run(claims[claims["in_abstract"]])["verdict_full"]
    return (
        f"We split the paper's abstract into {count(len(verdicts))} claims. In our full run, "
        f"**{count((verdicts != FAILS).sum())} of them hold in the paper's own setting**, and "
        f"{count((verdicts == HOLDS).sum())} of those also survive each of {count(_MOVES)} modest changes to it."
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


def overview(claims: pd.DataFrame, changed: bool = False) -> pd.DataFrame:
    """A line a claim, whose first column is a link to its card. `changed` says that the assumptions were."""
    rows = list(with_full_run(claims).itertuples())
    table = pd.DataFrame(
        [(link(row), _marked(row.verdict_full), _marked(_verdict(row))) for row in rows],
        columns=["Claim", *(("Without your changes", "With them") if changed else ("Full run", "This build"))],
    )
    if claims["in_abstract"].all():
        table["Moves survived here"] = [
            f"{_MOVES - len(row.limits.splitlines())} of {_MOVES}" if row.verdict in (HOLDS, LIMITED) else ""
            for row in rows
        ]
    return table


def cards(claims: pd.DataFrame, verdict: str | None = None, changed: bool = False) -> str:
    """A folded box for each claim, or for each with this verdict: its evidence, its test and a link to its chapter."""
    rows = with_full_run(claims if verdict is None else claims[claims["verdict"] == verdict]).itertuples()
    return "\n\n".join(_card(row, changed) for row in rows) or "No claim has this verdict here."


def _card(row: Any, changed: bool) -> str:
    limits = [f"- {escaped(line)}" for line in row.limits.splitlines()] if row.verdict == LIMITED else []
    paragraphs = [
        f'<a id="claim-{row.id}"></a>*{escaped(row.claim)}*',  # inside, so that a link to it opens the box
        escaped(row.criterion),
        f"Verdict: {both_verdicts(row, changed)}. {escaped(row.evidence)}",
        *(["After each of these moves, some part of the test is missed:", "\n".join(limits)] if limits else []),
        f"In the paper: {escaped(row.section)}. In this book: [the chapter that tests it]({row.chapter}.ipynb).",
    ]
    verdict = row.verdict if changed else row.verdict_full
    summary = f"{escape(_title(row))} <small>{_marked(verdict)}</small>"
    heading = f'<details class="claim {_STYLES.get(verdict, "note")}"><summary>{summary}</summary>'
    return "\n\n".join([heading, *paragraphs, "</details>"])
