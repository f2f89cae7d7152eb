"""The paper's findings at about four neighbours, as its abstract states them."""

import itertools

from ...results import Results
from ..published import paper_value
from ..study import Study
from .criteria import CLOSE, SOONER, STRONG, Check, Finding, absent, at_least, at_most, claim, every, near, some, usual
from .estimates import Interval, gain, head_start, probability, tipping
from .experiments import (
    HUB_MISFITS,
    HUB_SEEDS,
    LARGEST,
    MISFITS_PLACED,
    MIXTURE,
    NO_MISFITS,
    PAPER_REWIRINGS,
    READINGS,
    SCATTERED,
    SEEDS_PLACED,
)
from .takeoff import takeoff

NULLS = ("Hazard", "Frequency")
_SOONER = "half of the firms are digital at least 5 periods sooner, under both readings and among 16,000 firms."


def contrast(rules: Results) -> Check:
    """Whether the success rule cascades and the two nulls do not."""
    nulls = [absent(probability(rules.where(label=name))) for name in NULLS]
    return every([usual(probability(rules.where(label="Success"))), *nulls])


def tipping_under(study: Study, label: str) -> Interval:
    """β* under a reading, or halfway between the two, on the paper's values of β."""
    return tipping(study.run("readings-reach").where(label=label, rewiring=list(PAPER_REWIRINGS)))


def _largest(study: Study) -> Results:
    return study.run("size-findings").where(firms=LARGEST)


def _leads(study: Study, treated: str, control: str, treated_when_large: str | None = None) -> list[Interval]:
    """A treatment's head start under each reading, and then in the largest population."""
    settings = [(study.run("readings").where(reading=reading), treated) for reading in READINGS]
    settings.append((_largest(study), treated_when_large or treated))
    return [head_start(cells.where(label=label), cells.where(label=control)) for cells, label in settings]


@claim(
    "copying success makes cascades",
    "In the calibrated regime, copying successful neighbours produces cascades; a hazard and copying the crowd do not.",
    section="Abstract (i); 6.1",
    chapter="size",
    narrow="in Experiment A the success rule cascades in at least half of runs, and each null in at most 5%.",
    wide="the same under both readings; among 16,000 firms, its chance of takeoff leads each null's by 0.5 or more.",
)
def mechanism(study: Study) -> Finding:
    rules, large = study.run("A"), takeoff(_largest(study))
    success, hazard, frequency = (probability(rules.where(label=name)) for name in ("Success", *NULLS))
    leads = [gain(large.where(label="Success"), large.where(label=name)) for name in NULLS]
    return Finding(
        f"The success rule gives {success}, the hazard {hazard} and the frequency rule {frequency}. "
        f"Among 16,000 firms its chance of takeoff leads theirs by {min(leads)} or more.",
        contrast(rules),
        every([*(contrast(study.run("readings").where(reading=name)) for name in READINGS), *map(usual, leads)]),
    )


def _tips(sweep: Results) -> Check:
    low, high = (probability(sweep.where(rewiring=rewiring)) for rewiring in (0.1, 1.0))
    return every([at_most(low, 0.1), at_least(high, 0.8)])


@claim(
    "cascades need a network with reach",
    "At a fixed degree, adoption tips once the network supplies enough reach.",
    section="Abstract (ii); 6.2",
    chapter="size",
    narrow="in Experiment B the probability is at most 0.1 at β = 0.1, and at least 0.8 at β = 1.",
    wide="the same under both readings, and for takeoff among 16,000 firms.",
)
def reach(study: Study) -> Finding:
    sweep = study.run("B").where(network="small_world")
    large = takeoff(study.run("size-reach").where(firms=LARGEST))
    low, high, large_low, large_high = (
        probability(cells.where(rewiring=rewiring)) for cells in (sweep, large) for rewiring in (0.1, 1.0)
    )
    readings = [study.run("readings-reach").where(label=name.capitalize()) for name in READINGS]
    return Finding(
        f"From β = 0.1 to 1 the probability goes from {low} to {high}. "
        f"Among 16,000 firms the chance of takeoff goes from {large_low} to {large_high}.",
        _tips(sweep),
        every(map(_tips, [*readings, large])),
    )


@claim(
    "the tipping point is near β = 0.41",
    "The tipping point is at a rewiring of β* ≈ 0.41.",
    section="Abstract (ii); 6.2",
    chapter="readings",
    narrow="under the published reading, β* is within 0.05 of the paper's.",
    wide="the same under the described reading.",
)
def tipping_value(study: Study) -> Finding:
    paper = float(paper_value("Section 6.2", "Tipping point β*"))
    published, described = tipping_under(study, "Published"), tipping_under(study, "Described")
    return Finding(
        f"β* is {published} in the model behind the paper's numbers, and {described} in the one its text describes.",
        near(published, paper, 0.05),
        near(described, paper, 0.05),
    )


@claim(
    "no single network statistic explains reach",
    "Reach is not carried by any single statistic of the network.",
    section="Abstract (ii); 6.2",
    chapter="reach",
    narrow="for each of path length, clustering and degree variance, Experiment B has two networks of degree 4 of "
    "which the one that the statistic favours is less likely to cascade, by 0.1 or more.",
)
def no_single_statistic(study: Study) -> Finding:
    cells = study.run("B").where(degree=4)
    summary = cells.summary.set_index("scenario")
    each = {number: cells.where(scenario=number) for number in summary.index}
    gains = {pair: gain(each[pair[0]], each[pair[1]]) for pair in itertools.permutations(each, 2)}
    merits = (-summary["path_length"], -summary["clustering"], summary["degree_variance"])
    upsets = [[lead for (first, second), lead in gains.items() if merit[second] > merit[first]] for merit in merits]
    paths, clustering, variance = map(max, upsets)
    return Finding(
        f"A network can beat one with shorter paths by {paths}, one with less clustering by {clustering}, "
        f"and one with more unequal degrees by {variance}.",
        every(some(at_least(lead, CLOSE) for lead in leads) for leads in upsets),
    )


@claim(
    "a receptive lower tail triggers cascades",
    "At a fixed mean threshold, a receptive lower tail can trigger cascades that equal thresholds cannot.",
    section="Abstract (iii); 6.3",
    chapter="size",
    narrow="in Experiment C, 5% misfits and a higher variance each raise the probability by 0.2 or more.",
    wide=f"with each, {_SOONER}",
)
def lower_tail(study: Study) -> Finding:
    cells, shapes = study.run("C"), (MIXTURE, "Higher variance")
    gains = [gain(cells.where(label=shape), cells.where(label="Homogeneous")) for shape in shapes]
    leads = [lead for shape in shapes for lead in _leads(study, shape, "Homogeneous")]
    return Finding(
        f"Equal thresholds give {probability(cells.where(label='Homogeneous'))}. Misfits add {gains[0]}, and a higher "
        f"variance {gains[1]}. The least head start, over readings and sizes, is {min(leads).text(0)} periods.",
        every(at_least(value, STRONG) for value in gains),
        every(at_least(lead, SOONER) for lead in leads),
    )


@claim(
    "where seeds and misfits sit matters",
    "The position of both the first adopters and the misfits strongly conditions the probability of a cascade.",
    section="Abstract (iv); 6.4",
    chapter="size",
    narrow="in Experiment E, moving either onto hubs and bridges raises the probability by 0.2 or more.",
    wide=f"with either, {_SOONER}",
)
def placement(study: Study) -> Finding:
    cells = study.run("E")
    gains = [gain(cells.where(label=label), cells.where(label=SCATTERED)) for label in (SEEDS_PLACED, MISFITS_PLACED)]
    leads = _leads(study, SEEDS_PLACED, SCATTERED, HUB_SEEDS) + _leads(study, MISFITS_PLACED, SCATTERED, HUB_MISFITS)
    return Finding(
        f"Placing the seeds adds {gains[0]}, and placing the misfits {gains[1]}. "
        f"The least head start, over readings and sizes, is {min(leads).text(0)} periods.",
        every(at_least(value, STRONG) for value in gains),
        every(at_least(lead, SOONER) for lead in leads),
    )


@claim(
    "a few well-placed misfits are enough",
    "No broad change is needed: a small receptive minority, well placed, is enough for system-wide adoption.",
    section="Abstract; 10",
    chapter="size",
    narrow="at the same mean threshold, 5% misfits on hubs and bridges raise the probability by 0.5 or more over none.",
    wide="the same under both readings, and for takeoff among 16,000 firms.",
)
def few_misfits(study: Study) -> Finding:
    large = takeoff(_largest(study))
    when_large = gain(large.where(label=HUB_MISFITS), large.where(label=NO_MISFITS))
    pairs = {
        name: [study.run("readings").where(reading=name, label=label) for label in (MISFITS_PLACED, NO_MISFITS)]
        for name in READINGS
    }
    placed, none = pairs[study.settings.reading]
    return Finding(
        f"Without misfits the transition cell gives {probability(none)}, and with 5% on hubs and bridges "
        f"{probability(placed)}. Among 16,000 firms, misfits on hubs add {when_large} to the chance of takeoff.",
        usual(gain(placed, none)),
        every([usual(when_large), *(usual(gain(*pair)) for pair in pairs.values())]),
    )


@claim(
    "cascades occupy a bounded region",
    "The mechanism holds over a bounded region of the parameters.",
    section="Abstract; 6.8",
    chapter="scope",
    narrow="each map of Experiment J has a cell that cascades in at least half of runs, and one in at most 5%.",
)
def bounded_region(study: Study) -> Finding:
    cells = study.run("J").summary
    estimates = cells[["cascade_prob", "network_ci_low", "network_ci_high"]]
    maps = [list(map(Interval._make, part.to_numpy())) for _, part in estimates.groupby(cells["part"])]
    often, never = (sum(test(cell).passed for plane in maps for cell in plane) for test in (usual, absent))
    return Finding(
        f"Of {len(cells)} cells, {often} cascade in at least half of runs, and {never} in at most 5%.",
        every(some(map(test, plane)) for plane in maps for test in (usual, absent)),
    )


CLAIMS = [mechanism, reach, tipping_value, no_single_statistic, lower_tail, placement, few_misfits, bounded_region]
