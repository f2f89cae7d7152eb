"""The table of verdicts as Markdown, each beside the committed full run's."""

from html import escape
from typing import Any

import pandas as pd

from ..paper.claims.criteria import CLAIM, ERRATUM, FAILS, FINDING, HOLDS, LIMITED, VERDICTS
from ..paper.claims.moves import MOVES, UNMOVED
from ..paper.record import full_run
from .display import escaped

_STYLES = {HOLDS: "tip", LIMITED: "note", FAILS: "warning"}


def with_full_run(claims: pd.DataFrame) -> pd.DataFrame:
    """The verdicts, with the committed full run's as `verdict_full`."""
    return claims.assign(verdict_full=claims["id"].map(full_run().claims.set_index("id")["verdict"]).fillna("–"))


def _verdict(row: Any) -> str:
    return row.verdict if row.decided else f"{row.verdict} (a close call)"


def _both_verdicts(row: Any) -> str:
    if row.decided and row.verdict == row.verdict_full:
        return f"**{row.verdict}**, here and in the full run"
    return f"**{row.verdict_full}** in the full run; here, {_verdict(row)}"


def _title(row: Any) -> str:
    return row.short[0].upper() + row.short[1:]


def _link(row: Any) -> str:
    return f"[{escaped(_title(row))}](verdicts.ipynb#claim-{row.id})"


def tally(claims: pd.DataFrame) -> str:
    """How the paper's claims fare. Errata and findings of ours are counted apart."""

    def counted(rows: pd.DataFrame) -> str:
        holds, limited, fails = ((rows["verdict"] == verdict).sum() for verdict in VERDICTS)
        return f"{holds or 'none'} without limits, {limited or 'none'} with limits, and {fails or 'none'} not at all"

    abstract, kinds = claims[claims["in_abstract"]], claims["kind"].value_counts()
    others = claims[(claims["kind"] == CLAIM) & ~claims["in_abstract"]]
    return (
        f"We split the abstract into {len(abstract)} claims, and in this build "
        f"**{(abstract['verdict'] != FAILS).sum()} of them hold in the paper's own setting**. Of those, "
        f"{(abstract['verdict'] == HOLDS).sum() or 'none'} survive every move away from it. We also tested "
        f"{len(others)} claims from the body of the paper, which hold as follows: {counted(others)}. Apart from these "
        f"stand {kinds.get(ERRATUM, 0)} slips of reporting, and {kinds.get(FINDING, 0)} findings of our own."
    )


def overview(claims: pd.DataFrame) -> pd.DataFrame:
    """A line a claim, whose first column is a link to its card."""
    rows = list(with_full_run(claims).itertuples())
    table = pd.DataFrame(
        [(_link(row), _verdict(row), row.verdict_full) for row in rows], columns=["Claim", "This build", "Full run"]
    )
    if claims["in_abstract"].all():
        moves = len(MOVES.keys() - {UNMOVED})
        table["Moves survived"] = [f"{moves - len(row.limits.splitlines())} of {moves}" for row in rows]
    return table


def listed(claims: pd.DataFrame) -> str:
    kinds = {CLAIM: "", ERRATUM: " (the paper's text)", FINDING: " (our finding)"}
    rows = with_full_run(claims).itertuples()
    return "\n".join(f"- {_link(row)}{kinds[row.kind]}: {_both_verdicts(row)}." for row in rows)


def cards(claims: pd.DataFrame, verdict: str | None = None) -> str:
    """A folded box for each claim, or for each with this verdict: its evidence, its test and a link to its chapter."""
    rows = with_full_run(claims if verdict is None else claims[claims["verdict"] == verdict]).itertuples()
    return "\n\n".join(map(_card, rows)) or "No claim has this verdict here."


def _card(row: Any) -> str:
    limits = [f"- {escaped(line)}" for line in row.limits.splitlines()] if row.verdict == LIMITED else []
    paragraphs = [
        f'<a id="claim-{row.id}"></a>*{escaped(row.claim)}*',  # inside, so that a link to it opens the box
        f"Verdict: {_both_verdicts(row)}. {escaped(row.evidence)}",
        *(["The same test fails after these moves:", "\n".join(limits)] if limits else []),
        escaped(row.criterion),
        f"In the paper: {escaped(row.section)}. In this book: [the chapter that tests it]({row.chapter}.ipynb).",
    ]
    heading = f'<details class="{_STYLES[row.verdict]}"><summary>{escape(_title(row))}</summary>'
    return "\n\n".join([heading, *paragraphs, "</details>"])
