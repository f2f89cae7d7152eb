"""The paper's claims about larger neighbourhoods: reinforcement, ignition and a ceiling."""

import numpy as np
import pandas as pd

from ...model.rules import rules_of
from ...results import Results
from ...rows import scenario_of
from ..analyses import exemplars
from ..dense import IGNITION_SEEDS
from ..study import Study
from .criteria import Check, Finding, absent, at_least, claim, every, some, usual
from .estimates import Interval, gain, probability
from .findings import contrast
from .mechanisms import inside, reinforced, reinforced_early
from .package import theirs

HUMAN_DEGREES = (20, 50)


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


def _reinforcement(study: Study) -> list[list[Interval]]:
    cells = study.run("L-core").where(part="Rules", label="Success")
    return [inside(cells.where(degree=degree), reinforced, reinforced_early) for degree in HUMAN_DEGREES]


@claim(
    "adopters see many successful exemplars",
    "At a human-scale degree, adoptions are triggered by reinforcement from many successful exemplars.",
    section="Abstract; 6.6",
    chapter="degree",
    narrow="at k = 20 and 50, at least half of adopters see two or more better digital neighbours.",
    wide="the same for the adopters who start the cascade, up to 10% adoption.",
)
def many_exemplars(study: Study) -> Finding:
    overall, early = zip(*_reinforcement(study), strict=True)
    medians = exemplars(study.run("L-exemplars")).set_index("degree")["exemplars_median"]
    return Finding(
        f"The median adopter sees {medians[20]:.0f} exemplars at k = 20 and {medians[50]:.0f} at k = 50. Two or more "
        f"are seen by {overall[0]} and {overall[1]} of all adopters, and by {early[0]} and {early[1]} of early ones.",
        every(map(usual, overall)),
        every(map(usual, early)),
    )


def _from_clusters(study: Study, least: int) -> list[list[Interval]]:
    """By degree, the probability at each share of clustered seeds."""
    cells = study.run("L-ignition").where(min_digital=least, seed_placement="clustered")
    return [
        [probability(cells.where(degree=degree, seed_share=share)) for share in IGNITION_SEEDS]
        for degree in HUMAN_DEGREES
    ]


def _ignites(by_degree: list[list[Interval]]) -> Check:
    return every(some(map(usual, shares)) for shares in by_degree)


@claim(
    "cascades survive a rule that needs two exemplars",
    "Given an adequate, clustered seed, the cascade survives a demand for two or more successful digital neighbours.",
    section="Abstract; 6.6",
    chapter="fair-comparisons",
    narrow="at k = 20 and at k = 50, some share of clustered seeds up to 5% makes the ≥ 2 rule cascade in at least "
    "half of runs.",
)
def strict_rule(study: Study) -> Finding:
    two, three = _from_clusters(study, 2), _from_clusters(study, 3)
    return Finding(
        f"At the best seed share the ≥ 2 rule gives {max(two[0])} at k = 20 and {max(two[1])} at k = 50. "
        f"The ≥ 3 rule, which the abstract does not claim, gives {max(three[0])} and {max(three[1])}.",
        _ignites(two),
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


@claim(
    "clustering the seeds helps strict rules",
    "The strict rules ignite more readily from clustered seeds, which is the signature of complex contagion.",
    section="6.6; 9; Appendix K",
    chapter="fair-comparisons",
    narrow="where the outcome is open in Experiment L (a mean probability from 0.05 to 0.95), clustered seeds beat "
    "random ones by 0.05 or more on average.",
)
def clustered_seeds(study: Study) -> Finding:
    clustered, placed = (lead_over_random(study.run("L-ignition"), name) for name in ("clustered", "hub_bridge"))
    return Finding(
        f"Against random seeds, clustered ones change the probability by {clustered}. "
        f"Seeds on hubs and bridges, which the paper also recommends, change it by {placed}.",
        at_least(clustered, 0.05),
    )


def _falls(cells: Results) -> Check:
    return every([usual(probability(cells.where(degree=50))), absent(probability(cells.where(degree=150)))])


@claim(
    "cascades weaken in large neighbourhoods",
    "The cascade operates within human-scale neighbourhoods and weakens beyond them.",
    section="Abstract; 6.6",
    chapter="degree",
    narrow="at the paper's thresholds, at least half of runs cascade at k = 50, and at most 5% at k = 150.",
    wide="the same at θ̄ = 0.90.",
)
def human_scale(study: Study) -> Finding:
    scale, lower = study.run("L-scale"), study.run("degree").where(threshold_mean=0.90)
    at = [probability(cells.where(degree=degree)) for cells in (scale, lower) for degree in (50, 150)]
    return Finding(
        f"From k = 50 to 150 the probability goes from {at[0]} to {at[1]} at the paper's thresholds, where ordinary "
        f"firms need every better neighbour to be digital. At θ̄ = 0.90 it goes from {at[2]} to {at[3]}.",
        _falls(scale),
        _falls(lower),
    )


@claim(
    "there is a ceiling at 50 to 100 neighbours",
    "The size of the neighbourhood itself sets a ceiling, at about 50 to 100 firms, in line with Dunbar's limit.",
    section="6.6; Appendix K",
    chapter="degree",
    narrow="at some fixed θ̄ that the misfits leave matched, at least half of runs cascade at k = 50 and at most 5% at "
    "k = 150.",
    wide="the same at every matched θ̄ of the map, from 0.80 up.",
)
def ceiling(study: Study) -> Finding:
    cells = study.run("degree")
    means = thresholds_by_mean(cells).query("matched")["threshold_mean"]
    falls = {mean: _falls(cells.where(threshold_mean=mean)) for mean in means}
    with_ceiling, without = (
        ", ".join(f"{mean:.2f}" for mean, check in falls.items() if check.passed == wanted) or "none of those tried"
        for wanted in (True, False)
    )
    described = probability(study.run("readings").where(reading="described", label="k = 100"))
    return Finding(
        f"Cascades end by k = 150 at θ̄ = {with_ceiling}, and do not at θ̄ = {without}. At θ̄ = 0.90, k = 200 gives "
        f"{probability(cells.where(threshold_mean=0.90, degree=200))}. Under the described reading the paper's cell "
        f"at k = 100 gives {described}.",
        some(falls.values()),
        every(falls.values()),
    )


@claim(
    "the pre-registered criteria are met",
    "At a realistic degree the model meets its pre-registered criteria.",
    section="Appendix K",
    chapter="degree",
    narrow="Experiment L's four criteria pass at k = 20 and 50: only the success rule cascades; most adopters see two "
    "exemplars or more; the ≥ 2 rule cascades from at most 5% seeds; cascades end by k = 150.",
    wide="so does Experiment K's earlier form of the third: the ≥ 2 rule cascades from a single seed.",
)
def preregistered(study: Study) -> Finding:
    rules, single = study.run("L-core").where(part="Rules"), study.run("K").where(label="≥ 2 digital")
    criteria = [
        every(contrast(rules.where(degree=degree)) for degree in HUMAN_DEGREES),
        every(usual(overall) for overall, _ in _reinforcement(study)),
        _ignites(_from_clusters(study, 2)),
        _falls(study.run("L-scale")),
    ]
    from_one = [probability(single.where(degree=degree)) for degree in single.scenarios["degree"]]
    return Finding(
        f"{sum(check.passed for check in criteria)} of Experiment L's 4 criteria pass. From a single seed the ≥ 2 rule "
        f"gives at most {max(from_one)}, a failure that the paper reports in section 6.6. "
        f"The authors' package records Experiment K as “{theirs('verdict-k')}”.",
        every(criteria),
        some(map(usual, from_one)),
    )


CLAIMS = [many_exemplars, strict_rule, human_scale, ceiling, clustered_seeds, preregistered]
