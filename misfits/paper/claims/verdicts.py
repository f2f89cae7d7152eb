"""Every claim with its verdict."""

import pandas as pd

from ..study import Study
from . import comparisons, findings, neighbourhoods, reporting
from .criteria import Claim

CLAIMS = [*findings.CLAIMS, *neighbourhoods.CLAIMS, *comparisons.CLAIMS, *reporting.CLAIMS]


def verdicts(study: Study, chapter: str | None = None) -> pd.DataFrame:
    """A row for each claim, or for each of one chapter's, with those of the abstract first.

    `decided` is False where the intervals would allow another verdict.
    """
    claims = [claim for claim in CLAIMS if chapter in (None, claim.chapter)]
    if not claims:
        raise ValueError(f"No claim is judged in a chapter called {chapter!r}.")
    table = pd.DataFrame([_row(claim, study) for claim in claims])
    return table.sort_values("in_abstract", ascending=False, kind="stable", ignore_index=True)


def _row(claim: Claim, study: Study) -> dict[str, object]:
    finding = claim.judge(study)
    return {
        "claim": claim.claim,
        "section": claim.section,
        "evidence": finding.evidence,
        "verdict": finding.verdict,
        "criterion": claim.criterion,
        "chapter": claim.chapter,
        "decided": finding.decided,
        "id": claim.id,
        "short": claim.short,
        "in_abstract": claim.section.startswith("Abstract"),
    }
