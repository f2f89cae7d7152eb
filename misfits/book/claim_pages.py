"""The table of verdicts as Markdown."""

from typing import Any

import pandas as pd

from ..paper.claims.criteria import FAILS, HOLDS, LIMITED, VERDICTS
from .display import escaped

_STYLES = {HOLDS: "tip", LIMITED: "note", FAILS: "warning"}


def _verdict(row: Any) -> str:
    return row.verdict if row.decided else f"{row.verdict} (provisional)"


def _link(row: Any) -> str:
    return f"[{escaped(row.short[0].upper() + row.short[1:])}](#claim-{row.id})"


def _best_first(claims: pd.DataFrame) -> pd.DataFrame:
    return claims.sort_values("verdict", key=lambda verdicts: verdicts.map(VERDICTS.index), kind="stable")


def tally(claims: pd.DataFrame) -> str:
    """How many claims got each verdict, and how many verdicts the runs cannot settle."""

    def counted(rows: pd.DataFrame) -> str:
        return "; ".join(f"{verdict}: **{(rows['verdict'] == verdict).sum()}**" for verdict in VERDICTS).capitalize()

    abstract, others = claims[claims["in_abstract"]], claims[~claims["in_abstract"]]
    unsettled = (~claims["decided"]).sum()
    caution = (
        f"**There are too few runs here to settle {unsettled} of the verdicts.** They are marked *provisional*: the "
        "estimates give the verdict shown, but the intervals would allow another."
        if unsettled
        else "The runs settle every verdict: no value within the intervals would change one."
    )
    return (
        f"- The abstract makes {len(abstract)} claims. {counted(abstract)}.\n"
        f"- We examined {len(others)} more from the body and the appendices. {counted(others)}.\n\n{caution}"
    )


def overview(claims: pd.DataFrame) -> pd.DataFrame:
    """A line a claim, whose first column is a link to its card."""
    rows = [(_link(row), row.section, _verdict(row)) for row in _best_first(claims).itertuples()]
    return pd.DataFrame(rows, columns=["Claim", "Section", "Verdict"])


def listed(claims: pd.DataFrame) -> str:
    lines = [f"- {_link(row)}: **{_verdict(row)}**." for row in _best_first(claims).itertuples()]
    note = (
        [] if claims["decided"].all() else ["", "A verdict is *provisional* where the runs are too few to settle it."]
    )
    return "\n".join(lines + note)


def cards(claims: pd.DataFrame, verdict: str) -> str:
    """A box for each claim with this verdict: its criterion, its evidence and a link to its chapter."""
    boxes = [
        f":::{{admonition}} {escaped(row.claim)}\n:class: {_STYLES[verdict]}\n:name: claim-{row.id}\n\n"
        f"**{_verdict(row).capitalize()}.** {escaped(row.evidence)}\n\n{escaped(row.criterion)}\n\n"
        f"In the paper: {escaped(row.section)}. In this book: []({row.chapter}.ipynb)\n:::"
        for row in claims[claims["verdict"] == verdict].itertuples()
    ]
    return "\n\n".join(boxes) or "No claim has this verdict here."
