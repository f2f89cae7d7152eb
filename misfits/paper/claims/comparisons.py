"""Further claims of the paper: about budgets, benchmarks, entrants and the familiar patterns of diffusion."""

from ...results import Results
from ..estimates import Interval, each_probability, gain, probability
from ..experiments_on_claims import MASSES
from ..study import Study
from .criteria import ABSENT, CLOSE, Judgement, at_least, claim, every, near, other_rule, some, usual
from .mechanisms import adoption_clustering
from .package import theirs
from .takeoff import late_surge

ARMS = ("Lower mean", "Higher variance", "Mixture")
BENCHMARKS = ("own", "mean", "median", "p75")


def mean_lead(effort: Results, start: float) -> Interval:
    """By how much lowering the mean by 0.05 from `start` beats the mixture that spends the same."""
    arms = effort.where(part=f"From θ̄ = {start:.2f}")
    return gain(arms.where(label="Lower mean"), arms.where(label="Mixture"))


@claim(
    "misfits trail at an equal share of low thresholds",
    "If every change must bring the same share of firms below a critical threshold, misfits do less than a lower mean "
    "or a wider spread.",
    section="6.3; Table D1",
    chapter="fair-comparisons",
    narrow="with shares of exactly 3% and 5%, neither trails misfits, and at 3% both lead by five points.",
)
def equal_mass(study: Study) -> Judgement:
    small, large = ([study.run("effort").where(part=f"Low mass {mass}", label=arm) for arm in ARMS] for mass in MASSES)
    mean, spread, misfits = map(probability, small)
    return Judgement(
        f"With the smaller share, {misfits:.0%} of runs cascade with misfits, against {mean:.0%} with a lower mean and "
        f"{spread:.0%} with a wider spread.",
        every(at_least(gain(arm, arms[-1]), by) for arms, by in ((small, 0.05), (large, 0)) for arm in arms[:-1]),
    )


@claim(
    "cascades survive every benchmark",
    "Cascades happen whatever a firm measures its neighbours against.",
    section="6.5; Appendix E",
    chapter="fair-comparisons",
    narrow="in Experiment F each of the four benchmarks cascades in at least 5% of runs.",
    obstacle=other_rule,
)
def benchmarks(study: Study) -> Judgement:
    cells = study.run("F").where(part="Benchmark")
    own, mean, median, upper = estimates = [probability(cells.where(benchmark=name)) for name in BENCHMARKS]
    return Judgement(
        f"Against the neighbours' median, {median:.0%} of runs cascade, and the authors' package has a probability of "
        f"{theirs('benchmark-median')}. The other three benchmarks give {min(own, mean, upper):.0%} or more.",
        every(at_least(estimate, ABSENT) for estimate in estimates),
    )


@claim(
    "digital entrants do not drive the results",
    "It makes little difference that a few of the firms that replace failed ones start out digital.",
    section="3.9; 6.5",
    chapter="readings",
    narrow="they move no chance in Experiment I by more than ten points, though some lie between 10% and 90%.",
)
def entrants(study: Study) -> Judgement:
    cells = study.run("I")
    pairs = [cells.where(**names) for names in cells.scenarios[["part", "label"]].drop_duplicates().to_dict("records")]
    changes = [gain(pair.where(entrant_digital_prob=0.01), pair.where(entrant_digital_prob=0.0)) for pair in pairs]
    most = max(abs(change.value) for change in changes)
    return Judgement(
        f"Digital entrants move the chance of a cascade by {100 * most:.1f} percentage points at most."
        if most
        else "Digital entrants leave the chance of a cascade just as it was, in every setting.",
        # Where cascades are certain or impossible, nothing could make a difference.
        every([*(near(it, 0, CLOSE) for it in changes), some(near(it, 0.5, 0.4) for it in each_probability(cells))]),
    )


@claim(
    "adoption is clustered",
    "Adopters are found next to one another, as they are in studies of real diffusion.",
    section="7; Table F1",
    chapter="fair-comparisons",
    narrow="in the paper's scenario, being digital is correlated across ties by 0.1 or more.",
    wide="the same from scattered seeds, since the paper's scenario starts from a cluster.",
)
def clustered_adoption(study: Study) -> Judgement:
    papers, scattered, transition, hazard = adoption_clustering(study).values()
    return Judgement(
        f"The correlation is {papers:.2f} in its scenario and {scattered:.2f} "
        f"from scattered seeds, against {hazard:.2f} under a hazard.",
        at_least(papers, 0.1),
        every([at_least(scattered, 0.1), at_least(transition, 0.1)]),
    )


@claim(
    "the model shows a sudden takeoff",
    "In the paper's scenario for it, adoption takes off suddenly, though late.",
    section="7; Table F1",
    chapter="stylized-facts",
    narrow="the typical run gains half as much again in the second half of its time as in the first.",
    wide="at least half of runs have one steep period.",
)
def sudden_takeoff(study: Study) -> Judgement:
    cell = study.run("facts").where(label="Sudden takeoff")
    surge, hazard = late_surge(cell), late_surge(study.run("A").where(label="Hazard"))
    steep = probability(cell, "steep")
    return Judgement(
        f"The typical run gains {surge:.1f} times as much in its second half as in its first, against {hazard:.1f} "
        f"under a hazard. A steep period occurs in {steep:.0%} of runs.",
        at_least(surge, 1.5),
        usual(steep),
    )


CLAIMS = [equal_mass, benchmarks, entrants, clustered_adoption, sudden_takeoff]
