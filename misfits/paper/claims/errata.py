"""Where the paper's text differs from the code behind its numbers. A verdict here is on what the text says."""

from dataclasses import replace

import pandas as pd

from ..estimates import probability
from ..experiments_on_claims import MASSES, MIXTURE, READINGS, SCATTERED
from ..published import paper_value
from ..study import Study
from .comparisons import ARMS, entrants
from .criteria import ERRATUM, Judgement, claim, every, near, some
from .mechanisms import at_start, low_mass
from .package import theirs


def printed_baseline() -> float:
    return float(paper_value("Section 6.2", "Cascade probability: β = 0.4"))


@claim(
    "losses are capped",
    "A firm can lose at most 99% of its value in one period.",
    section="3.4; Appendix J",
    chapter="readings",
    narrow="with that cap, the baseline comes within 0.1 of the probability that the paper prints for it.",
    kind=ERRATUM,
)
def capped_returns(study: Study) -> Judgement:
    free, capped = (probability(study.run("readings").where(reading=name, label=SCATTERED)) for name in READINGS)
    return Judgement(
        f"The paper has {printed_baseline():.0%} of baseline runs cascading. We get {capped:.0%} with the cap, and "
        f"{free:.0%} without it, which is how the authors' code runs.",
        near(capped, printed_baseline()),
    )


@claim(
    "the baseline has 0.3% seeds",
    "The baseline, which Experiment B shares, starts with three digital firms in a thousand.",
    section="5; Table 2",
    chapter="readings",
    narrow="under either reading, three seeds bring the baseline within 0.1 of the paper's probability for it.",
    kind=ERRATUM,
)
def baseline_seed(study: Study) -> Judgement:
    stated = [probability(study.run("stated-seeds").where(reading=name)) for name in READINGS]
    return Judgement(
        f"The paper has {printed_baseline():.0%} of baseline runs cascading. With three seeds we get {stated[0]:.0%}, "
        f"or {stated[1]:.0%} if losses are capped. In the authors' files, {theirs('transition-seeds')} of firms are "
        "seeds.",
        some(near(estimate, printed_baseline()) for estimate in stated),
    )


@claim(
    "the calibration cascaded as often as the paper reports",
    "When the model was calibrated, three runs in ten cascaded with equal thresholds, and eight in ten with misfits.",
    section="Appendix B",
    chapter="readings",
    narrow="the two settings, as Appendix B describes them, each come within 0.1 of those values.",
    kind=ERRATUM,
)
def calibration(study: Study) -> Judgement:
    cells = study.run("calibration").where(threshold_mean=0.70)
    ours = [probability(cells.where(label=label)) for label in ("Homogeneous", MIXTURE)]
    names = ("homogeneous", "mixture, 5% misfits")
    papers = [float(paper_value("Appendix B", f"Cascade probability: {name}, θ̄ = 0.70")) for name in names]
    return Judgement(
        f"We get cascades in {ours[0]:.0%} of runs with equal thresholds and {ours[1]:.0%} with misfits. The authors' "
        f"package has {float(theirs('calibration')):.0%} for both.",
        every(map(near, ours, papers)),
    )


@claim(
    "Table D1's changes have equal budgets",
    "In the last two rows of Table D1, every change brings the same share of firms below a critical threshold.",
    section="Table D1",
    chapter="fair-comparisons",
    narrow="each of the paper's six settings has a share within 0.01 of its budget.",
    kind=ERRATUM,
)
def equal_budgets(study: Study) -> Judgement:
    cells = study.run("C-effort")
    spent = {
        (mass, arm): at_start(cells.where(part=f"Low mass {mass}", label=arm), low_mass, most=10)[0]
        for mass in MASSES
        for arm in ARMS
    }
    small = MASSES[0]
    return Judgement(
        f"Where the budget is {small:.0%} of firms, the lower mean brings {spent[small, ARMS[0]]:.0%} below the "
        f"threshold, and the wider spread {spent[small, ARMS[1]]:.0%}.",
        every(near(mass, budget, 0.01) for (budget, _), mass in spent.items()),
    )


@claim(
    "Table E1 has steady digital returns",
    "The robustness checks of Table E1 use steady digital returns unless noted, and no exception is noted.",
    section="Table E1",
    chapter="robustness",
    narrow="with steady returns, the baseline comes within 0.1 of what the table's row on seeds prints for it.",
    kind=ERRATUM,
)
def steady_returns(study: Study) -> Judgement:
    cells = study.run("F").where(part="Premium", label="10×")
    steady, volatile = (probability(cells.where(digital_sd=sd)) for sd in (0.25, 1.0))
    printed = float(paper_value("Table E1", "Cascade probability: 0.6% seeds"))
    return Judgement(
        f"The table has {printed:.0%} of baseline runs cascading. We get {steady:.0%} with steady returns, and "
        f"{volatile:.0%} with the usual ones.",
        near(steady, printed),
    )


CLAIMS = [capped_returns, baseline_seed, calibration, equal_budgets, steady_returns]
# What the authors' package does instead. The paper itself discloses the entrants, so they count as a claim.
CODE = {
    capped_returns.id: "Losses have no cap, so a digital firm is now and then wiped out.",
    baseline_seed.id: "It starts with six.",
    entrants.id: "An entrant is digital once in a hundred times, whatever the share of seeds.",
    calibration.id: "Its record of the calibration has no cascades at those settings.",
    equal_budgets.id: "The lower mean and the wider spread are the same in both rows.",
    steady_returns.id: "Only the row on the premium does.",
}
_ENTRANTS_IN_THE_TEXT = "Entrants are traditional; the paper adds that its code made them digital as often as seeds."
_NOT_MODELLED = (
    "3.9",
    "An entrant draws its threshold like any other firm.",
    "In Experiments A to F, an entrant is never a misfit.",
)


def errata(study: Study) -> pd.DataFrame:
    """A row for each difference: its `section`, what the `text` says, what the `code` does, and the `effect`.

    Changed assumptions cannot test the paper's text against its numbers, and leave the effects empty.
    """
    claims = {claim.id: claim for claim in (*CLAIMS, replace(entrants, claim=_ENTRANTS_IN_THE_TEXT))}
    effects = {id: "" if study.changes else claims[id].judge(study).evidence for id in CODE}
    rows = [(claims[id].section, claims[id].claim, code, effects[id]) for id, code in CODE.items()]
    rows.append((*_NOT_MODELLED, "" if study.changes else "We follow the text here, and have not measured the effect."))
    return pd.DataFrame(rows, columns=["section", "text", "code", "effect"])
