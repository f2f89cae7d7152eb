"""The paper's further claims about larger neighbourhoods: a critical mass of seeds, a ceiling, and its own criteria."""

import numpy as np
import pandas as pd

from ...model.rules import rules_of
from ...results import Results
from ...results.rows import scenario_of
from ..estimates import Interval, each_probability, gain, probability
from ..study import Study
from .abstract import HUMAN_DEGREES, contrast
from .criteria import Check, Judgement, absent, at_least, claim, every, other_rule, some, usual
from .mechanisms import saw_several
from .package import theirs


def thresholds_by_mean(degree_map: Results) -> pd.DataFrame:
    """What each mean threshold comes to: the `ordinary` firms' threshold, and whether the mean is still `matched`.

    `needed` is how many better digital neighbours an ordinary firm needs to overlook one better traditional one.
    """
    table = degree_map.summary.drop_duplicates("threshold_mean")
    scenarios = map(scenario_of, table.to_dict("records"))
    ordinary = pd.Series([rules_of(scenario, scenario.firms).ordinary_threshold for scenario in scenarios], table.index)
    return table[["threshold_mean", "realised_threshold_mean"]].assign(
        ordinary=ordinary,
        matched=np.isclose(table["threshold_mean"], table["realised_threshold_mean"]),
        needed=np.ceil((ordinary / (1 - ordinary)).round(9)),
    )


def open_contests(ignition: Results) -> pd.DataFrame:
    """The settings of the strict rules in which random and clustered seeds neither both fail nor both succeed."""
    cells = ignition.where(min_digital=[2, 3], seed_placement=["random", "clustered"]).summary
    means = cells.groupby(["degree", "min_digital", "seed_share"])["cascade_prob"].mean()
    contested = means[means.between(0.05, 0.95)]
    return (contested if len(contested) else means).index.to_frame(index=False)


def lead_over_random(ignition: Results, placement: str) -> Interval:
    """What a placement of seeds adds to the probability, on average over `open_contests`."""
    cells = ignition.scenarios.merge(open_contests(ignition))
    placed, scattered = (
        ignition.where(scenario=cells["scenario"][cells["seed_placement"] == name].tolist())
        for name in (placement, "random")
    )
    return gain(placed, scattered)


def _needs_a_mass(ignition: Results) -> Check:
    """Whether the rule that asks for two exemplars fails from a single seed, and cascades from some larger cluster."""
    cells = ignition.where(min_digital=2, seed_placement="clustered")
    by_degree = [each_probability(cells.where(degree=degree)) for degree in HUMAN_DEGREES]
    return every(every([absent(single), some(map(usual, larger))]) for single, *larger in by_degree)


def _moves(lead: Interval) -> str:
    if lead.low <= 0 <= lead.high:
        return "make no clear difference"
    points = round(100 * abs(lead.value))
    return f"{'raise' if lead.value > 0 else 'lower'} the chance of a cascade by {points} point{'s' * (points != 1)}"


@claim(
    "strict rules need a mass of well-placed seeds",
    "A rule that asks for several exemplars needs a critical mass of seeds, and gains if they are clustered or on "
    "bridges.",
    section="6.6; 9; Appendix K",
    chapter="fair-comparisons",
    narrow="it fails from one seed and cascades from more, and where Experiment L's outcome is open, one of the two "
    "placements adds five points.",
    wide="clustering does, which the paper prefers.",
    obstacle=other_rule,
)
def clustered_seeds(study: Study) -> Judgement:
    ignition = study.run("L-ignition")
    clustered, placed = (lead_over_random(ignition, name) for name in ("clustered", "hub_bridge"))
    return Judgement(
        f"Against random seeds, those on hubs and bridges {_moves(placed)}, and clustered ones {_moves(clustered)}.",
        every([_needs_a_mass(ignition), some(at_least(lead, 0.05) for lead in (clustered, placed))]),
        at_least(clustered, 0.05),
    )


def _falls(cells: Results) -> Check:
    return every([usual(probability(cells.where(degree=50))), absent(probability(cells.where(degree=150)))])


@claim(
    "there is a ceiling at 50 to 100 neighbours",
    "Cascades end somewhere between fifty and a hundred neighbours, which the paper likens to Dunbar's limit.",
    section="6.6; Appendix K",
    chapter="degree",
    narrow="at the paper's thresholds, at least half of runs cascade with 50 neighbours, and at most 5% with 150.",
    wide="the same at a mean threshold of 0.95, with misfits and without.",
)
def ceiling(study: Study) -> Judgement:
    papers = study.run("L-scale")
    mixed, uniform = (study.run(name).where(threshold_mean=0.95) for name in ("degree", "ceiling"))
    large = [probability(cells.where(degree=150)) for cells in (papers, mixed, uniform)]
    return Judgement(
        f"With 150 neighbours, {large[0]:.0%} of runs cascade at the paper's threshold. At a slightly lower one, "
        f"{large[1]:.0%} do with misfits, whose offset makes every other firm stricter, and {large[2]:.0%} without.",
        _falls(papers),
        every(map(_falls, (mixed, uniform))),
    )


@claim(
    "the pre-registered criteria are met",
    "The model passes the four criteria that the authors set themselves for Experiment L.",
    section="Appendix K",
    chapter="degree",
    narrow="only copying success cascades; most adopters see two exemplars or more; a rule that "
    "asks for two cascades from at most 5% seeds; cascades end by 150 neighbours.",
    obstacle=other_rule,
)
def preregistered(study: Study) -> Judgement:
    rules = [study.run("L-core").where(part="Rules", degree=degree) for degree in HUMAN_DEGREES]
    criteria = [
        every(map(contrast, rules)),
        every(usual(saw_several(study.run("L-exemplars").where(degree=degree))) for degree in HUMAN_DEGREES),
        _needs_a_mass(study.run("L-ignition")),
        _falls(study.run("L-scale")),
    ]
    return Judgement(
        f"Our runs pass {sum(check.passed for check in criteria)} of the 4. The second is weak, because firms that "
        "adopt by chance meet it too. The authors' package records the criteria of Experiment K, which starts from one "
        f"seed, as “{theirs('verdict-k')}”. The paper does not mention that verdict.",
        every(criteria),
    )


CLAIMS = [clustered_seeds, ceiling, preregistered]
