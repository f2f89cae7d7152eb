"""What the front page and the README say, in sentences whose numbers come from the committed full run."""

from collections.abc import Callable

import pandas as pd

from .claims.criteria import FAILS, HOLDS
from .experiments_on_claims import LARGEST, PAPER_SIZE, SCATTERED
from .scorecard import headline


def summary(recorded: Callable[[str], pd.DataFrame], linked: bool) -> str:
    """The findings as a Markdown list. `recorded` reads a table of the full run by name."""

    def point(lead: str, chapter: str, text: str) -> str:
        return f"- **[{lead}]({chapter}.ipynb)** {text}" if linked else f"- **{lead}** {text}"

    card, claims = headline(recorded("scorecard")), recorded("claims").query("in_abstract")
    baseline = recorded("cells/readings").set_index(["label", "reading"])["cascade_prob"][SCATTERED]
    by_size = recorded("cells/size").set_index("firms")["cascade_prob"]
    places = recorded("misfit_gain").pivot(index=["degree", "threshold_mean"], columns="arm", values="cascade_prob")
    gains = places["offset"] - places["none"]
    best, worst = places.loc[gains.idxmax()], places.loc[gains.idxmin()]
    return "\n".join(
        [
            point(
                "The numbers replicate, if we run the model as the authors coded it.",
                "scorecard",
                "Luck plays a part, so the paper simulates each setting many times, and reports the chance of a "
                "cascade. The hardest chances to match are those that are neither near zero nor near "
                f"certainty. The paper prints {card.mid_range} of these and we match {card.own.mid_agrees}, typically "
                f"to within {100 * card.own.typical_gap:.0f} percentage points.",
            ),
            point(
                "The paper's text describes a slightly different model.",
                "readings",
                "The text limits how much a firm can lose at once, and the code does not. With that limit, the chance "
                f"of a cascade in the paper's main setting is {baseline['described']:.0%} instead of "
                f"{baseline['published']:.0%}, and only {card.described.mid_agrees} of those results match. The main "
                "comparisons still point the same way.",
            ),
            point(
                "The chance of a cascade depends on the number of firms.",
                "size",
                f"In the paper's main setting it falls from {by_size[PAPER_SIZE]:.0%} among {PAPER_SIZE:,} firms to "
                f"{by_size[LARGEST]:.0%} among {LARGEST:,}. The technology spreads just as far and as fast, but the "
                "paper counts a cascade only if there is one steep jump, and large populations change smoothly. "
                "Judged by speed, the paper's main comparisons still hold.",
            ),
            point(
                "Misfits help where adoption would otherwise stall.",
                "misfit-gain",
                f"There they can lift the chance of a cascade from {best['none']:.0%} to {best['offset']:.0%}. But in "
                f"{(places['none'] >= 0.9).mean():.0%} of the settings that we mapped, a cascade is all but certain "
                "without them. To keep the average unchanged, the paper also makes all other firms harder to convince, "
                f"and that can backfire: at worst the chance falls from {worst['none']:.0%} to {worst['offset']:.0%}.",
            ),
            point(
                "Nearly all of the paper's claims hold in its own setting, and most have limits nearby.",
                "verdicts",
                f"We split its abstract into {len(claims)} claims, and {(claims['verdict'] != FAILS).sum()} hold where "
                f"the paper makes them. Only {(claims['verdict'] == HOLDS).sum()} also survive every modest change "
                "that we tried, such as giving each firm a few more neighbours, or starting with more digital firms.",
            ),
        ]
    )
