"""Every claim with its verdict."""

import pandas as pd

from ..moves import MOVES
from ..study import Study
from . import abstract, comparisons, errata, findings, neighbourhoods
from .criteria import ERRATUM, NOT_TESTED, Check, Claim, Judgement

CLAIMS = [*abstract.CLAIMS, *neighbourhoods.CLAIMS, *comparisons.CLAIMS, *errata.CLAIMS, *findings.CLAIMS]


def verdicts(study: Study, chapter: str | None = None) -> pd.DataFrame:
    """A row for each claim, or for each of one chapter's, with those of the abstract first.

    `decided` is False where the intervals would allow another verdict. `fails_with` names the moves under which a claim
    of the abstract fails, and `limits` says in a sentence each what happens there. Under changed assumptions a
    claim may be `not tested`, and its evidence then says why.
    """
    claims = [claim for claim in CLAIMS if chapter in (None, claim.chapter)]
    if not claims:
        raise ValueError(f"No claim is judged in a chapter called {chapter!r}.")
    return pd.DataFrame([_row(claim, study) for claim in claims])


def _obstacle(claim: Claim, study: Study) -> str:
    if claim.kind == ERRATUM and study.changes:
        return "It compares the paper's text with the paper's numbers, which other assumptions cannot test."
    return claim.obstacle(study.scenario()) if claim.obstacle else ""


def _row(claim: Claim, study: Study) -> dict[str, object]:
    obstacle = _obstacle(claim, study)
    judgement = Judgement(obstacle, Check(False, True)) if obstacle else claim.judge(study)
    return {
        "claim": claim.claim,
        "section": claim.section,
        "evidence": judgement.evidence,
        "verdict": NOT_TESTED if obstacle else judgement.verdict,
        "criterion": claim.criterion,
        "chapter": claim.chapter,
        "decided": judgement.decided,
        "id": claim.id,
        "short": claim.short,
        "in_abstract": claim.section.startswith("Abstract"),
        "kind": claim.kind,
        "fails_with": "; ".join(move for move, _ in judgement.limits),
        "limits": "\n".join(f"{MOVES[move].phrase.capitalize()}, {seen}." for move, seen in judgement.limits),
    }
