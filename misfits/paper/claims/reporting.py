"""What the paper says of its own settings, intervals and stylized facts."""

from ..published import paper_value
from ..study import Study
from .criteria import Finding, at_least, claim, every, near, some
from .estimates import Interval, probability
from .experiments import MIXTURE, READINGS, SCATTERED
from .mechanisms import adoption_clustering
from .package import theirs
from .spread import network_sd, one_network_coverage, wilson_coverage


@claim(
    "the baseline has 0.3% seeds",
    "The baseline, which Experiment B shares, starts with 0.3% of firms digital.",
    section="5; Table 2",
    chapter="readings",
    narrow="under either reading, 0.3% seeds bring the transition cell within 0.1 of the paper's probability for it.",
)
def baseline_seed(study: Study) -> Finding:
    cells, paper = study.run("readings"), paper_value("Section 6.2", "Cascade probability: β = 0.4")
    stated = [probability(study.run("stated-seeds").where(reading=name)) for name in READINGS]
    return Finding(
        f"The paper prints {paper}. With 0.3% seeds we get {stated[0]} under the published reading and {stated[1]} "
        f"under the described one; with 0.6%, {probability(cells.where(reading='published', label=SCATTERED))} under "
        f"the published. The authors' package uses {theirs('transition-seeds')}.",
        some(near(estimate, float(paper)) for estimate in stated),
    )


@claim(
    "the calibration gave 0.30 and 0.80",
    "At θ̄ = 0.70 the calibration gave about 0.30 with equal thresholds and 0.80 with misfits.",
    section="Appendix B",
    chapter="readings",
    narrow="the two cells, as Appendix B describes them, each come within 0.1 of those values.",
)
def calibration(study: Study) -> Finding:
    cells = study.run("calibration").where(threshold_mean=0.70)
    ours = [probability(cells.where(label=label)) for label in ("Homogeneous", MIXTURE)]
    names = ("homogeneous", "mixture, 5% misfits")
    papers = [float(paper_value("Appendix B", f"Cascade probability: {name}, θ̄ = 0.70")) for name in names]
    return Finding(
        f"We get {ours[0]} and {ours[1]}. The authors' package has {theirs('calibration')} for both.",
        every(map(near, ours, papers)),
    )


@claim(
    "Wilson intervals convey the uncertainty",
    "A Wilson 95% interval conveys the uncertainty of each cascade probability.",
    section="4; 5",
    chapter="uncertainty",
    narrow="for the network that 1,000 runs were made on, it holds the true probability at least 93% of the time.",
    wide="it holds the probability over all networks of that kind at least 90% of the time, in each of three cells.",
)
def wilson_intervals(study: Study) -> Finding:
    results = study.run("networks")
    cells = [results.where(label=label) for label in results.scenarios["label"]]
    own = min(wilson_coverage(cell.cell()["cascade_prob"], 0) for cell in cells)
    family, spreads = [one_network_coverage(cell) for cell in cells], [network_sd(cell) for cell in cells]
    return Finding(
        f"For its own network the coverage is {own:.2f} or more. Networks differ with a standard deviation of "
        f"{min(spreads).text(3)} to {max(spreads).text(3)}, so that for their kind it is from {min(family)} to "
        f"{max(family)}. The authors' package uses one network for most cells.",
        at_least(Interval(own, own, own), 0.93),
        every(at_least(coverage, 0.9) for coverage in family),
    )


@claim(
    "adoption is clustered",
    "The model reproduces clustered adoption.",
    section="7; Table F1",
    chapter="fair-comparisons",
    narrow="in the paper's cell, being digital is correlated across ties by 0.1 or more.",
    wide="the same from scattered seeds, on that network and in the transition cell.",
)
def clustered_adoption(study: Study) -> Finding:
    papers, scattered, transition, hazard = adoption_clustering(study).values()
    return Finding(
        f"The paper gives no measure. The correlation across ties is {papers} in its cell, {scattered} from scattered "
        f"seeds and {transition} in the transition cell, against {hazard} under a hazard.",
        at_least(papers, 0.1),
        every([at_least(scattered, 0.1), at_least(transition, 0.1)]),
    )


CLAIMS = [clustered_adoption, wilson_intervals, baseline_seed, calibration]
