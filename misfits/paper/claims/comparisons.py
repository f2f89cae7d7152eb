"""The paper's claims that rest on a comparison: with null models, other budgets, benchmarks, entrants and sizes."""

from ...results import Results
from ..study import Study
from .criteria import ABSENT, CLOSE, Finding, absent, at_least, claim, every, near
from .estimates import Interval, gain, probability, tipping
from .experiments import BETWEEN_STEPS, LARGEST, MASSES, PAPER_SIZE
from .findings import NULLS
from .mechanisms import inside, low_mass
from .package import theirs
from .takeoff import takeoff

ARMS = ("Lower mean", "Higher variance", "Mixture")
BENCHMARKS = ("own", "mean", "median", "p75")


def _each(cells: Results) -> list[Interval]:
    return [probability(cells.where(scenario=number)) for number in cells.scenarios["scenario"]]


def tipping_by_size(sweeps: Results) -> dict[int, Interval]:
    return {firms: tipping(sweeps.where(firms=firms)) for firms in sweeps.scenarios["firms"].unique().tolist()}


@claim(
    "the tipping point belongs to the network",
    "The tipping point is a property of the network's structure.",
    section="6.2; Appendix C",
    chapter="size",
    narrow="judged by takeoff, β* stays within 0.1 of its value at 1,000 firms, up to 16,000 firms.",
    wide="the same judged by equation 8.",
)
def tipping_size(study: Study) -> Finding:
    sweeps = study.run("size-reach")
    steady, papers = tipping_by_size(takeoff(sweeps)), tipping_by_size(sweeps)
    narrow, wide = (
        every(near(point.minus(points[PAPER_SIZE]), 0) for firms, point in points.items() if firms > PAPER_SIZE)
        for points in (steady, papers)
    )
    small, large = (probability(study.run("size").where(firms=firms)) for firms in (PAPER_SIZE, LARGEST))
    return Finding(
        f"From 1,000 to 16,000 firms, β* goes from {steady[PAPER_SIZE]} to {steady[LARGEST]} by takeoff, but from "
        f"{papers[PAPER_SIZE]} to {papers[LARGEST]} by equation 8, under which the transition cell goes from {small} "
        f"to {large}. The paper reports only 1,000 firms.",
        narrow,
        wide,
    )


@claim(
    "the null rules never cascade",
    "Neither a hazard nor imitating the crowd cascades under any specification.",
    section="6.5; 6.7",
    chapter="fair-comparisons",
    narrow="both cascade in at most 5% of runs in both cells of Experiment G.",
    wide="the same at every hazard rate from 0.005 to 0.05, and every mean threshold from 0.15 to 0.70.",
)
def nulls_never(study: Study) -> Finding:
    papers, swept = _each(study.run("G").where(label=list(NULLS))), study.run("nulls").where(label=list(NULLS))
    hazard = probability(swept.where(label="Hazard", hazard_rate=0.02))
    frequency = probability(swept.where(label="Frequency", threshold_mean=0.25))
    return Finding(
        f"At the paper's settings they give at most {max(papers)}. A hazard of 0.02 in place of 0.01 gives {hazard}, "
        f"and the frequency rule at θ̄ = 0.25 gives {frequency}.",
        every(map(absent, papers)),
        every(map(absent, _each(swept))),
    )


def mean_lead(effort: Results, start: float) -> Interval:
    """By how much lowering the mean by 0.05 from `start` beats the mixture that spends the same."""
    arms = effort.where(part=f"From θ̄ = {start:.2f}")
    return gain(arms.where(label="Lower mean"), arms.where(label="Mixture"))


@claim(
    "a lower mean beats misfits at equal effort",
    "At an L1 budget of 0.05, lowering the mean threshold overtakes a mixture with misfits.",
    section="6.3; Appendix D",
    chapter="fair-comparisons",
    narrow="from the paper's θ̄ of 0.70, the lower mean is likelier to cascade, by 0.05 or more.",
    wide="the same from θ̄ = 0.72, where neither change takes a threshold past an exposure of 2/3 or 3/4.",
)
def mean_beats_mixture(study: Study) -> Finding:
    effort = study.run("effort")
    papers, between = mean_lead(effort, 0.70), mean_lead(effort, BETWEEN_STEPS)
    over, short = (probability(effort.where(label="Lower mean", threshold_mean=mean)) for mean in (0.65, 0.67))
    return Finding(
        f"The lower mean leads by {papers} from θ̄ = 0.70 and by {between} from 0.72. What it achieves depends on "
        f"passing the step at 2/3: θ̄ = 0.65 gives {over}, and 0.67 gives {short}.",
        at_least(papers, 0.05),
        at_least(between, 0.05),
    )


@claim(
    "misfits trail at an equal mass of low thresholds",
    "With an equal mass of firms below a critical threshold, a lower mean or a higher variance beats the mixture.",
    section="6.3; Table D1",
    chapter="fair-comparisons",
    narrow="with masses of exactly 3% and 5%, neither of the two is less likely to cascade than the mixture, and at "
    "3% both lead it by 0.05 or more.",
    wide="the arms of Table D1 themselves each have a mass within 0.01 of their budget.",
)
def equal_mass(study: Study) -> Finding:
    exact, papers = study.run("effort"), study.run("C-effort")
    parts = {mass: f"Low mass {mass}" for mass in MASSES}
    leads = {
        mass: [gain(exact.where(part=part, label=arm), exact.where(part=part, label="Mixture")) for arm in ARMS[:2]]
        for mass, part in parts.items()
    }
    spent = {
        (mass, arm): inside(papers.where(part=parts[mass], label=arm), low_mass)[0] for mass in MASSES for arm in ARMS
    }
    small, large = MASSES
    return Finding(
        f"With exact budgets the two lead the mixture by at least {min(leads[small])} at 3% and {min(leads[large])} at "
        f"5%. In the paper's cells for 3%, the lower mean puts {spent[small, ARMS[0]]} of firms below the critical "
        f"threshold, and the higher variance {spent[small, ARMS[1]].text(3)}.",
        every([*(at_least(lead, 0.05) for lead in leads[small]), *(at_least(lead, 0) for lead in leads[large])]),
        every(near(mass, budget, 0.01) for (budget, _), mass in spent.items()),
    )


@claim(
    "cascades survive every benchmark",
    "The cascade is preserved across definitions of the benchmark.",
    section="6.5; Appendix E",
    chapter="fair-comparisons",
    narrow="in Experiment F each of the four benchmarks cascades in at least 5% of runs.",
)
def benchmarks(study: Study) -> Finding:
    cells = study.run("F").where(part="Benchmark")
    own, mean, median, upper = estimates = [probability(cells.where(benchmark=name)) for name in BENCHMARKS]
    return Finding(
        f"A firm's own valuation gives {own}, its neighbours' mean {mean}, their 75th percentile {upper} and their "
        f"median {median}. The authors' package has {theirs('benchmark-median')} for the median.",
        every(at_least(estimate, ABSENT) for estimate in estimates),
    )


@claim(
    "digital entrants do not drive the results",
    "The results are not an artefact of entrants that start digital.",
    section="3.9; 6.5",
    chapter="readings",
    narrow="in every cell of Experiment I, the two rules for entrants differ by at most 0.1.",
)
def entrants(study: Study) -> Finding:
    cells = study.run("I")
    pairs = [cells.where(**names) for names in cells.scenarios[["part", "label"]].drop_duplicates().to_dict("records")]
    changes = [gain(pair.where(entrant_digital_prob=0.01), pair.where(entrant_digital_prob=0.0)) for pair in pairs]
    return Finding(
        f"Over {len(pairs)} cells, the largest change that digital entrants make is "
        f"{max(changes, key=lambda change: abs(change.value))}.",
        every(near(change, 0, CLOSE) for change in changes),
    )


CLAIMS = [tipping_size, nulls_never, mean_beats_mixture, equal_mass, benchmarks, entrants]
