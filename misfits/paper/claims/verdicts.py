"""Every claim with its verdict."""

import pandas as pd

from ..moves import MOVES, UNMOVED, are_quoted
from ..study import Study
from . import abstract, comparisons, errata, neighbourhoods
from .criteria import ERRATUM, FAILED, FINDING, NOT_TESTED, Claim

CLAIMS = [*abstract.CLAIMS, *neighbourhoods.CLAIMS, *comparisons.CLAIMS, *errata.CLAIMS]
NO_VERDICT, MERGED = "no verdict", "merged"
# Ids to which earlier releases gave a verdict. Each keeps its row: its kind, its chapter and what it said.
FORMER = {
    "hubs-add-reach": (MERGED, "reach", "hubs add to a network's reach"),
    "tipping-size": (FINDING, "size", "the chance of a cascade depends on the number of firms"),
    "misfits-can-harm": (FINDING, "misfit-gain", "misfits can also stop a cascade"),
    "rivals-not-numbers": (FINDING, "degree", "firms wait for agreement among those ahead, however few they are"),
    "nulls-never": (FINDING, "fair-comparisons", "the rival rules cascade at easier settings"),
    "mean-beats-mixture": (FINDING, "fair-comparisons", "whether misfits beat a lower mean depends on the start"),
    "wilson-intervals": (FINDING, "uncertainty", "an interval from one network can be too narrow"),
}
WHY_NONE = {
    MERGED: f"It is part of the claim {abstract.no_single_statistic.id}.",
    FINDING: "It is a finding of our own, which its chapter checks.",
}
_BLANK: dict[str, object] = {
    **dict.fromkeys(["claim", "section", "evidence", "verdict", "criterion", "chapter"], ""),
    **{"decided": True, "id": "", "short": "", "in_abstract": False},
    **dict.fromkeys(["kind", "fails_with", "limits", "sentence", "moves_from"], ""),
}


def verdicts(study: Study, chapter: str | None = None) -> pd.DataFrame:
    """A row for each claim, or for each of one chapter's, with those of the abstract first.

    `decided` is False where the intervals would allow another verdict. A claim of the abstract names the `sentence`
    that it judges, and in `fails_with` the moves after which it fails. `limits` says in a line each what happens there,
    and `moves_from` whose runs those are. Under changed assumptions a claim may be `not tested`, and its evidence then
    says why.
    """
    rows = [_judged(claim, study) for claim in CLAIMS if chapter in (None, claim.chapter)]
    rows += [_former(id, *about) for id, about in FORMER.items() if chapter in (None, about[1])]
    if not rows:
        raise ValueError(f"No claim is judged in a chapter called {chapter!r}.")
    return pd.DataFrame(rows)


def trials(study: Study) -> pd.DataFrame:
    """A row for each claim of the abstract that can be tested, in the paper's setting and after each move."""
    rows = [
        (claim.id, move, trial.outcome, trial.check.decided, trial.evidence)
        for claim in abstract.CLAIMS
        if not _obstacle(claim, study)
        for move, trial in claim.judge(study).trials
    ]
    return pd.DataFrame(rows, columns=["id", "move", "outcome", "decided", "evidence"])


def _obstacle(claim: Claim, study: Study) -> str:
    if claim.kind == ERRATUM and study.changes:
        return "It compares the paper's text with the paper's numbers, which other assumptions cannot test."
    return claim.obstacle(study.scenario()) if claim.obstacle else ""


def _judged(claim: Claim, study: Study) -> dict[str, object]:
    if obstacle := _obstacle(claim, study):
        return _row(claim) | {"evidence": obstacle, "verdict": NOT_TESTED}
    judgement = claim.judge(study)
    limits = {move: it.evidence for move, it in judgement.trials if move != UNMOVED and it.outcome == FAILED}
    source = "the full run" if are_quoted(study.settings, study.changes) else "this build"
    return _row(claim) | {
        "evidence": judgement.evidence,
        "verdict": judgement.verdict,
        "decided": judgement.decided,
        "fails_with": "; ".join(limits),
        "limits": "\n".join(f"{MOVES[move].phrase.capitalize()}, {seen}." for move, seen in limits.items()),
        "moves_from": source if judgement.trials else "",
    }


def _row(claim: Claim) -> dict[str, object]:
    stated = {name: getattr(claim, name) for name in _BLANK if hasattr(claim, name)}
    return _BLANK | stated | {"in_abstract": bool(claim.sentence)}


def _former(id: str, kind: str, chapter: str, short: str) -> dict[str, object]:
    said = {"claim": f"{short.capitalize()}.", "short": short, "evidence": WHY_NONE[kind], "verdict": NO_VERDICT}
    return _BLANK | said | {"id": id, "kind": kind, "chapter": chapter}
