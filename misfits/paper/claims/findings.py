"""What we found that the authors never asserted. A verdict here is on our own statement."""

from ...results import Results
from ..estimates import Interval, each_probability, gain, probability, tipping
from ..experiments_on_claims import BETWEEN_STEPS, LARGEST, PAPER_REWIRINGS, PAPER_SIZE
from ..misfit_gain import misfit_gain
from ..reinforcement import share, unrepeatable
from ..study import Study
from .abstract import HUMAN_DEGREES, NULLS
from .comparisons import mean_lead
from .criteria import FINDING, STRONG, Judgement, absent, at_least, at_most, claim, every, near, some, usual
from .mechanisms import inside
from .spread import one_network_coverage
from .takeoff import takeoff


def tipping_under(study: Study, label: str) -> Interval:
    """β* under a reading, or halfway between the two, on the paper's values of β."""
    return tipping(study.run("readings-reach").where(label=label, rewiring=list(PAPER_REWIRINGS)))


def tipping_by_size(sweeps: Results) -> dict[int, Interval]:
    return {firms: tipping(sweeps.where(firms=firms)) for firms in sweeps.scenarios["firms"].unique().tolist()}


@claim(
    "the cascade probability depends on the number of firms",
    "By the paper's definition, cascades become rarer as the population grows, although adoption spreads as before.",
    section="4; 6.2",
    chapter="size",
    narrow="from 1,000 to 16,000 firms the baseline's probability falls by 0.2 or more, while the tipping point moves "
    "by at most 0.1 if runs are judged without their steepest period.",
    kind=FINDING,
)
def tipping_size(study: Study) -> Judgement:
    steady = tipping_by_size(takeoff(study.run("size-reach")))
    small, large = (study.run("size").where(firms=firms) for firms in (PAPER_SIZE, LARGEST))
    return Judgement(
        f"Among the paper's thousand firms {probability(small):.0%} of runs cascade, and among sixteen times as many "
        f"{probability(large):.0%}. Judged without the steepest period, the tipping point is "
        f"{steady[PAPER_SIZE]:.2f} in the one and {steady[LARGEST]:.2f} in the other.",
        every([at_least(gain(small, large), STRONG), near(steady[LARGEST].minus(steady[PAPER_SIZE]), 0)]),
    )


@claim(
    "misfits can also stop a cascade",
    "To hold the average, the paper makes ordinary firms stricter, and that can cost more than the misfits give.",
    section="6.3",
    chapter="misfit-gain",
    narrow="somewhere on our map of neighbours and thresholds, misfits lower the probability by 0.2 or more. In that "
    "same place, misfits that are simply added lower it by no more than 0.05.",
    kind=FINDING,
)
def misfits_can_harm(study: Study) -> Judgement:
    table = misfit_gain(study).set_index(["arm", "degree", "threshold_mean"])
    worst = table.loc["offset"]["gain"].astype(float).idxmin()
    none, offset, added = (table.loc[arm].loc[worst] for arm in ("none", "offset", "added"))
    offset_gain, added_gain = (Interval(*arm[["gain", "gain_low", "gain_high"]]) for arm in (offset, added))
    return Judgement(
        f"At worst, with {worst[0]} neighbours and a mean threshold of {worst[1]:.2f}, {none['cascade_prob']:.0%} of "
        f"runs cascade without misfits and {offset['cascade_prob']:.0%} with them. If the other firms are left as they "
        f"were, {added['cascade_prob']:.0%} do.",
        every([at_most(offset_gain, -STRONG), at_least(added_gain, -0.05)]),
    )


@claim(
    "the rival rules cascade at easier settings",
    "A hazard and copying the crowd never cascade in the paper's variants, as it says, but both do at easier settings.",
    section="6.5; 6.7",
    chapter="fair-comparisons",
    narrow="both cascade in at most 5% of runs throughout Experiment G, and each in at least half of runs at some "
    "hazard rate up to 0.05 or mean threshold down to 0.15.",
    kind=FINDING,
)
def nulls_never(study: Study) -> Judgement:
    papers = each_probability(study.run("G").where(label=list(NULLS)))
    hazard, frequency = swept = [each_probability(study.run("nulls").where(label=name)) for name in NULLS]
    most = f"up to {max(papers):.0%}" if max(papers).value else "none"
    return Judgement(
        f"At the paper's settings {most} of their runs cascade. With a higher hazard up to {max(hazard):.0%} do, and "
        f"up to {max(frequency):.0%} when firms copy the crowd at a lower threshold.",
        every([*map(absent, papers), *(some(map(usual, chances)) for chances in swept)]),
    )


@claim(
    "misfits or a lower mean? It depends on the start",
    "The authors find that neither lever always wins. Which one does can turn on a tiny change in the starting "
    "threshold, because thresholds act in steps.",
    section="6.3; Appendix D",
    chapter="fair-comparisons",
    narrow="for the same effort, a lower mean beats misfits by 0.05 or more from the paper's threshold of 0.70, and "
    "loses by as much from 0.72.",
    kind=FINDING,
)
def mean_beats_mixture(study: Study) -> Judgement:
    effort = study.run("effort")
    (mean, misfits), (next_mean, next_misfits) = (
        [probability(effort.where(part=f"From θ̄ = {start:.2f}", label=arm)) for arm in ("Lower mean", "Mixture")]
        for start in (0.70, BETWEEN_STEPS)
    )
    return Judgement(
        f"From the paper's threshold, a lower mean makes {mean:.0%} of runs cascade and misfits {misfits:.0%}. "
        f"From just above it, the two give {next_mean:.0%} and {next_misfits:.0%}.",
        every([at_least(mean_lead(effort, 0.70), 0.05), at_most(mean_lead(effort, BETWEEN_STEPS), -0.05)]),
    )


@claim(
    "firms wait for agreement among those ahead, however few they are",
    "Among many neighbours, what holds a firm back is a traditional firm ahead of it. The number of its exemplars "
    "hardly matters in itself.",
    section="6.6",
    chapter="degree",
    narrow="at twenty and at fifty neighbours, at most a tenth of adopters with several exemplars would have waited "
    "had one of them simply not been there.",
    kind=FINDING,
    obstacle=unrepeatable,
)
def rivals_not_numbers(study: Study) -> Judgement:
    cells = study.run("reinforcement").where(label="Success")
    shares = [inside(cells.where(degree=degree), share("needed_number"))[0] for degree in HUMAN_DEGREES]
    return Judgement(
        f"Had one of several exemplars simply not been there, at most {max(shares):.0%} of adopters would have waited.",
        every(at_most(estimate, 0.1) for estimate in shares),
    )


@claim(
    "an interval from one network is too narrow",
    "Most of the paper's intervals are right for the one network that was drawn, and too narrow for networks of that "
    "kind.",
    section="4; 5",
    chapter="uncertainty",
    narrow="in each of three settings, a 95% interval from 1,000 runs on one network holds the average over networks "
    "at most 90% of the time.",
    kind=FINDING,
)
def wilson_intervals(study: Study) -> Judgement:
    results = study.run("networks")
    coverages = [one_network_coverage(results.where(label=label)) for label in results.scenarios["label"]]
    return Judgement(
        f"Such an interval holds the average over networks between {min(coverages):.0%} and {max(coverages):.0%} of "
        "the time, depending on the setting.",
        every(at_most(coverage, 0.9) for coverage in coverages),
    )


CLAIMS = [tipping_size, misfits_can_harm, rivals_not_numbers, nulls_never, mean_beats_mixture, wilson_intervals]
