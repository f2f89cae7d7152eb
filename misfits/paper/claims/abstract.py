"""The claims of the paper's abstract. Each is one test, on the cells of the paper's setting or of a move from it."""

import math

from ...results import Results
from ..estimates import Interval, gain, probability, tipping
from ..published import paper_value
from ..reinforcement import needed_reinforcement, unrepeatable
from .criteria import CLOSE, STRONG, Check, absent, at_least, at_most, every, near, of_the_abstract, other_rule, usual
from .mechanisms import inside

NULLS = ("Hazard", "Frequency")
HUMAN_DEGREES = (20, 50)


def _chances(cells: Results, *labels: str) -> list[Interval]:
    return [probability(cells.where(label=label)) for label in labels]


def _lead(cells: Results, treated: str, control: str) -> Interval:
    return gain(cells.where(label=treated), cells.where(label=control))


def contrast(rules: Results) -> Check:
    """Whether the success rule cascades and the two nulls do not."""
    success, *nulls = _chances(rules, "Success", *NULLS)
    return every([usual(success), *map(absent, nulls)])


@of_the_abstract(
    "copying success makes cascades",
    "At the paper's settings, firms cascade if they copy the neighbours that are ahead of them, and not if they copy "
    "the crowd or adopt by chance.",
    section="6.1",
    chapter="imitation",
    test="in the favourable setting, copying success cascades in at least half of runs, and each rival in at most 5%.",
)
def mechanism(cells: Results) -> tuple[str, Check]:
    success, *nulls = _chances(cells, "Success", *NULLS)
    seen = f"copying success cascades in {success:.0%} of runs, and the better of its two rivals in {max(nulls):.0%}"
    return seen, contrast(cells)


@of_the_abstract(
    "cascades need a network with reach",
    "With the number of neighbours held fixed, cascades set in only once enough ties span the network.",
    section="6.2",
    chapter="reach",
    test="at most a tenth of runs cascade when one tie in ten is rewired, and at least half when all are.",
    experiment="wide-reach",
)
def reach(cells: Results) -> tuple[str, Check]:
    low, high = (probability(cells.where(label="small world", rewiring=rewiring)) for rewiring in (0.1, 1.0))
    seen = f"{low:.0%} of runs cascade when one tie in ten is rewired, and {high:.0%} when all are"
    return seen, every([at_most(low, CLOSE), usual(high)])


@of_the_abstract(
    "the tipping point is where the paper puts it",
    "Half of all runs cascade when about two ties in five are rewired.",
    section="6.2",
    chapter="readings",
    test="the rewiring at which half of runs cascade is within five points of the paper's.",
    experiment="wide-reach",
)
def tipping_value(cells: Results) -> tuple[str, Check]:
    ours, paper = tipping(cells.where(label="small world")), float(paper_value("Section 6.2", "Tipping point β*"))
    beyond = {
        math.inf: "fewer than half of runs cascade, however many ties are rewired",
        -math.inf: "half of runs cascade even at the least rewiring that we tried",
    }
    return beyond.get(ours.value, f"the tipping point is at {ours:.0%} of ties"), near(ours, paper, 0.05)


@of_the_abstract(
    "no single network statistic explains reach",
    "Neither path length, nor clustering, nor the size of hubs tells by itself which network will cascade.",
    section="6.2",
    chapter="reach",
    test="a scale-free network has shorter paths, less clustering and larger hubs than a small world with seven ties "
    "in ten rewired. Any one of these statistics would favour it, yet it cascades less often, by 0.1 or more.",
    experiment="wide-reach",
)
def no_single_statistic(cells: Results) -> tuple[str, Check]:
    small_world, scale_free = cells.where(label="small world", rewiring=0.7), cells.where(label="scale-free")
    seen = (
        f"the scale-free network cascades in {probability(scale_free):.0%} of runs, "
        f"and the small world in {probability(small_world):.0%}"
    )
    return seen, at_least(gain(small_world, scale_free), CLOSE)


@of_the_abstract(
    "hubs add to a network's reach",
    "Firms with very many ties are among the things that give a network its reach.",
    section="6.2",
    chapter="reach",
    test="with the same number of ties, a network with hubs cascades more often than a random one, by 0.05 or more.",
    experiment="wide-reach",
)
def hubs_add_reach(cells: Results) -> tuple[str, Check]:
    hubs, random = _chances(cells, "scale-free", "random")
    seen = f"the network with hubs cascades in {hubs:.0%} of runs, and the random one in {random:.0%}"
    return seen, at_least(_lead(cells, "scale-free", "random"), 0.05)


@of_the_abstract(
    "a few receptive firms can start a cascade",
    "A population with some very receptive firms can cascade where a uniform one with the same average stalls.",
    section="6.3",
    chapter="misfit-gain",
    test="in Experiment C's setting, misfits and a wider spread of thresholds each raise the probability of a cascade "
    "by 0.2 or more.",
)
def lower_tail(cells: Results) -> tuple[str, Check]:
    shapes = ("misfits", "higher variance")
    equal, misfits, spread = _chances(cells, "equal thresholds", *shapes)
    seen = (
        f"{equal:.0%} of runs cascade with equal thresholds, {misfits:.0%} with misfits "
        f"and {spread:.0%} with a wider spread"
    )
    return seen, every(at_least(_lead(cells, shape, "equal thresholds"), STRONG) for shape in shapes)


@of_the_abstract(
    "where seeds and misfits sit matters",
    "The chance of a cascade depends strongly on where the seeds are, and on where the misfits are.",
    section="6.4",
    chapter="placement",
    test="in Experiment E's setting, moving either onto hubs and bridges raises the probability by 0.2 or more.",
)
def placement(cells: Results) -> tuple[str, Check]:
    placed = ("placed seeds", "placed misfits")
    scattered, seeds, misfits = _chances(cells, "scattered", *placed)
    seen = (
        f"{scattered:.0%} of runs cascade with both scattered, {seeds:.0%} with the seeds placed "
        f"and {misfits:.0%} with the misfits placed"
    )
    return seen, every(at_least(_lead(cells, label, "scattered"), STRONG) for label in placed)


@of_the_abstract(
    "a few well-placed misfits are enough",
    "The average firm need not change: a few misfits in the right places can convert most of the population.",
    section="10",
    chapter="placement",
    test="at the same mean threshold, one misfit in twenty, on hubs and bridges, makes at least half of runs cascade, "
    "and raises the probability by 0.2 or more.",
)
def few_misfits(cells: Results) -> tuple[str, Check]:
    none, placed = _chances(cells, "no misfits", "placed misfits")
    seen = f"{none:.0%} of runs cascade without misfits, and {placed:.0%} with well-placed ones"
    return seen, every([usual(placed), at_least(_lead(cells, "placed misfits", "no misfits"), STRONG)])


@of_the_abstract(
    "cascades need reach, a reward and a start",
    "Cascades take three things together: reach, a large reward for going digital, and enough firms to start.",
    section="6.8",
    chapter="scope",
    test="at least half of runs cascade with seven ties in ten rewired, and at most a tenth once any of the three is "
    "taken away: one tie in ten rewired, a twofold premium, or a single seed and no misfits.",
)
def bounded_region(cells: Results) -> tuple[str, Check]:
    working, *lacking = _chances(cells, "working", "little reach", "small premium", "little start")
    seen = (
        f"{working:.0%} of runs cascade with all three, {lacking[0]:.0%} without the reach, "
        f"{lacking[1]:.0%} without the reward and {lacking[2]:.0%} without the start"
    )
    return seen, every([usual(working), *(at_most(chance, CLOSE) for chance in lacking)])


@of_the_abstract(
    "with many neighbours, the contagion is truly complex",
    "Among twenty to fifty neighbours, a firm adopts because several exemplars reinforce one another.",
    section="6.6",
    chapter="degree",
    test="at twenty and at fifty neighbours, at least half of adopters had two or more exemplars and would not have "
    "adopted had one of them been traditional. No adopter passes this under a hazard or under simple contagion.",
    experiment="wide-dense",
    obstacle=unrepeatable,
)
def many_exemplars(cells: Results) -> tuple[str, Check]:
    shares = [inside(cells.where(label=f"k = {degree}"), needed_reinforcement)[0] for degree in HUMAN_DEGREES]
    seen = (
        f"{shares[0]:.0%} of adopters needed reinforcement in the smaller neighbourhood, "
        f"and {shares[1]:.0%} in the larger"
    )
    return seen, every(map(usual, shares))


@of_the_abstract(
    "cascades survive a rule that needs two exemplars",
    "Among twenty to fifty neighbours, a large enough cluster of seeds starts a cascade even if no firm will follow a "
    "lone exemplar.",
    section="6.6",
    chapter="neighbourhoods",
    test="at twenty and at fifty neighbours, a cluster of 5% of the firms, the largest that the paper tries, makes at "
    "least half of runs cascade.",
    experiment="wide-dense",
    obstacle=other_rule,
)
def strict_rule(cells: Results) -> tuple[str, Check]:
    chances = _chances(cells, *(f"k = {degree}, strict" for degree in HUMAN_DEGREES))
    seen = f"{chances[0]:.0%} of runs cascade in the smaller neighbourhood, and {chances[1]:.0%} in the larger"
    return seen, every(map(usual, chances))


@of_the_abstract(
    "cascades weaken in large neighbourhoods",
    "Cascades happen among a few dozen neighbours, and become less likely among many more.",
    section="6.6",
    chapter="degree",
    test="at the paper's thresholds, at least half of runs cascade with fifty neighbours, and the probability is "
    "lower by 0.2 or more with three times as many.",
    experiment="wide-dense",
)
def human_scale(cells: Results) -> tuple[str, Check]:
    some, many = _chances(cells, "k = 50", "k = 150")
    seen = f"{some:.0%} of runs cascade in the smaller neighbourhood, and {many:.0%} in the larger"
    return seen, every([usual(some), at_least(_lead(cells, "k = 50", "k = 150"), STRONG)])


CLAIMS = [
    *(mechanism, reach, tipping_value, no_single_statistic, hubs_add_reach, lower_tail, placement, few_misfits),
    *(bounded_region, many_exemplars, strict_rule, human_scale),
]
