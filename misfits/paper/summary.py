"""What the front page and the README say, in sentences whose numbers come from the committed full run."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from .claims.criteria import FAILS, HOLDS
from .experiments_on_claims import LARGEST, PAPER_SIZE
from .scorecard import headline


class Finding(NamedTuple):
    lead: str
    chapter: str
    text: str
    # Whether the full run bears out each of its conclusions, which the front page checks by these names.
    conditions: dict[str, bool]


def summary(recorded: Callable[[str], pd.DataFrame], linked: bool) -> str:
    """The findings as a Markdown list. `recorded` reads a table of the full run by name."""
    form = "- **[{0.lead}]({0.chapter}.ipynb)** {0.text}" if linked else "- **{0.lead}** {0.text}"
    return "\n".join(map(form.format, main_findings(recorded)))


def main_findings(recorded: Callable[[str], pd.DataFrame]) -> list[Finding]:
    return [
        _replication(recorded("scorecard")),
        _pace(recorded("cells/C")),
        _unequal_firms(recorded("cells/unequal")),
        _limits(recorded("claims"), recorded("cells/size")),
    ]


def _replication(scorecard: pd.DataFrame) -> Finding:
    card = headline(scorecard)
    return Finding(
        "The numbers replicate, if we run the model as the authors coded it.",
        "scorecard",
        "Where a cascade is neither rare nor certain, our chance of one typically lies within "
        f"{100 * card.own.typical_gap:.0f} percentage points of theirs. The rules in their text differ a little from "
        "their code, and fit far worse.",
        {
            "replicates": card.own.mid_agrees > 0.85 * card.mid_range,
            "text fits worse": card.described.typical_gap > 3 * card.own.typical_gap,
        },
    )


def _pace(cells: pd.DataFrame) -> Finding:
    without, mixed = (cells.set_index("label").loc[label] for label in ("Homogeneous", "Mixture, 5% misfits"))
    return Finding(
        "Among firms that start equal, misfits set the pace.",
        "thresholds",
        "The paper's experiment makes one firm in twenty a misfit, and the rest a little harder to convince. The "
        f"chance of a cascade then rises from {without['cascade_prob']:.0%} to {mixed['cascade_prob']:.0%}. Without "
        "misfits, that experiment still converts most firms, only more slowly.",
        {
            "pace": mixed["ci_low"] > without["ci_high"],
            "no stall": without["final_adoption_median"] > 0.5 and without["t50_median"] > mixed["t50_median"],
        },
    )


def _unequal_firms(cells: pd.DataFrame) -> Finding:
    cells = cells.set_index(["degree", "initial_spread", "misfit_share"]).sort_index()
    without, mixed = cells["final_adoption_median"].loc[10, 2].loc[[0, 0.05]]
    equal, unequal = cells["cascade_prob"].loc[4, :, 0.05].loc[[0, 0.5]]
    return Finding(
        "Among unequal firms, misfits can decide the outcome.",
        "unequal",
        "The paper's firms all start the same size, and modest differences in size end the cascades of its main "
        "setting. But where very unequal firms watch ten peers, misfits lift the share that goes digital from "
        f"{without:.0%} to {mixed:.0%}.",
        {
            "outcome": without < 0.25 and mixed > 0.75,
            "needs equality": unequal < 0.05 and equal > 0.5,
        },
    )


def _limits(claims: pd.DataFrame, sizes: pd.DataFrame) -> Finding:
    verdicts = claims.query("in_abstract")["verdict"]
    small, large = (sizes.set_index("firms").loc[firms] for firms in (PAPER_SIZE, LARGEST))
    return Finding(
        "Most of the paper's claims hold, within limits.",
        "verdicts",
        "One limit lies in what it counts. A cascade needs one steep jump, and large industries change smoothly. "
        f"Among {LARGEST:,} firms, in place of the paper's {PAPER_SIZE:,}, the cascades of its main setting all "
        "but vanish, although the technology spreads just as far.",
        {
            "claims hold": (verdicts != FAILS).mean() > 0.5 > (verdicts == HOLDS).mean(),
            "vanish": large["cascade_prob"] < 0.05 and small["cascade_prob"] > 0.3,
            "as far": large["final_adoption_median"] > small["final_adoption_median"] - 0.02,
        },
    )
