"""The claims of the paper's abstract. Each is one test, on the cells of the paper's setting or of a move from it."""

import math

from ...results import Results
from ..estimates import Interval, gain, probability, tipping
from ..published import paper_value
from ..reinforcement import unrepeatable
from .criteria import (
    ABSENT,
    CLOSE,
    STRONG,
    Check,
    Trial,
    absent,
    at_least,
    at_most,
    every,
    near,
    of_the_abstract,
    other_rule,
    usual,
)
from .mechanisms import needed_more

NULLS = ("Hazard", "Frequency")
HUMAN_DEGREES = (20, 50)


def _each(cells: Results, *labels: str) -> list[Results]:
    return [cells.where(label=label) for label in labels]


def _chances(cells: Results, *labels: str) -> list[Interval]:
    return [probability(cell) for cell in _each(cells, *labels)]


def _lifts(seen: str, *contests: tuple[Results, Results, float]) -> Trial:
    """Whether the first cell of each contest is likelier to cascade than the second, by the given margin."""
    checks = [at_least(gain(treated, control), by) for treated, control, by in contests]
    lost = [contest for contest, check in zip(contests, checks, strict=True) if not check.passed]
    # A lever that does harm has failed, however little room it had to do good.
    crowded = [
        probability(control).value > 1 - by and gain(treated, control).value > -ABSENT for treated, control, by in lost
    ]
    return Trial(seen, every(checks), bool(lost) and all(crowded))


def contrast(rules: Results) -> Check:
    """Whether the success rule cascades and the two nulls do not."""
    success, *nulls = _chances(rules, "Success", *NULLS)
    return every([usual(success), *map(absent, nulls)])


@of_the_abstract(
    "copying success makes cascades",
    "Firms cascade if they copy the neighbours ahead of them, and not if they copy the crowd or adopt by chance.",
    sentence="4 (i)",
    section="6.1",
    chapter="imitation",
    test="in Experiment A's setting, copying success cascades in at least half of runs, and each rival in at most 5%.",
)
def mechanism(cells: Results) -> Trial:
    success, *nulls = _chances(cells, "Success", *NULLS)
    seen = f"copying success cascades in {success:.0%} of runs, and the better of its rivals in {max(nulls):.0%}"
    return Trial(seen, contrast(cells))


@of_the_abstract(
    "cascades need a network with reach",
    "With the number of neighbours held fixed, cascades set in only once enough ties span the network.",
    sentence="4 (ii)",
    section="6.2",
    chapter="reach",
    test="at most a tenth of runs cascade when one tie in ten is rewired, and at least half when all are.",
    experiment="abstract-reach",
)
def reach(cells: Results) -> Trial:
    low, high = (probability(cells.where(label="small world", rewiring=rewiring)) for rewiring in (0.1, 1.0))
    seen = f"{low:.0%} of runs cascade when one tie in ten is rewired, and {high:.0%} when all are"
    return Trial(seen, every([at_most(low, CLOSE), usual(high)]))


@of_the_abstract(
    "the tipping point is where the paper puts it",
    "Half of all runs cascade when about two ties in five are rewired.",
    sentence="4 (ii)",
    section="6.2",
    chapter="readings",
    test="our tipping point is within five points of the paper's.",
    experiment="abstract-reach",
)
def tipping_value(cells: Results) -> Trial:
    ours, paper = tipping(cells.where(label="small world")), float(paper_value("Section 6.2", "Tipping point β*"))
    beyond = {
        math.inf: "fewer than half of runs cascade, however many ties are rewired",
        -math.inf: "half of runs cascade even at the least rewiring that we tried",
    }
    return Trial(beyond.get(ours.value, f"the tipping point is at {ours:.0%} of ties"), near(ours, paper, 0.05))


@of_the_abstract(
    "reach is no single statistic",
    "Short paths, little clustering and well-connected firms make reach together, and none of them decides alone.",
    sentence="4 (ii)",
    section="6.2",
    chapter="reach",
    test="a random network, whose firms differ more in their ties, beats a fully rewired small world by five points. "
    "Yet a scale-free network, which all three statistics favour, trails a partly rewired one by ten.",
    experiment="abstract-reach",
)
def no_single_statistic(cells: Results) -> Trial:
    partly, fully = (cells.where(label="small world", rewiring=rewiring) for rewiring in (0.7, 1.0))
    random, scale_free = _each(cells, "random", "scale-free")
    seen = (
        f"the random network cascades in {probability(random):.0%} of runs against {probability(fully):.0%}, and the "
        f"scale-free one in {probability(scale_free):.0%} against {probability(partly):.0%}"
    )
    return _lifts(seen, (random, fully, 0.05), (partly, scale_free, CLOSE))


@of_the_abstract(
    "a few receptive firms can start a cascade",
    "A population with some very receptive firms can cascade where a uniform one with the same average does not.",
    sentence="4 (iii)",
    section="6.3",
    chapter="misfit-gain",
    test="in Experiment C's setting, misfits and widely spread thresholds each add twenty points to the chance.",
)
def lower_tail(cells: Results) -> Trial:
    equal, misfits, spread = _each(cells, "equal thresholds", "misfits", "higher variance")
    seen = (
        f"{probability(equal):.0%} of runs cascade with equal thresholds, {probability(misfits):.0%} with misfits "
        f"and {probability(spread):.0%} with widely spread ones"
    )
    return _lifts(seen, (misfits, equal, STRONG), (spread, equal, STRONG))


@of_the_abstract(
    "where seeds and misfits sit matters",
    "The chance of a cascade depends strongly on where the seeds are, and on where the misfits are.",
    sentence="4 (iv)",
    section="6.4",
    chapter="placement",
    test="in the baseline, moving either onto hubs and bridges adds twenty points to the chance.",
)
def placement(cells: Results) -> Trial:
    scattered, seeds, misfits = _each(cells, "scattered", "placed seeds", "placed misfits")
    seen = (
        f"{probability(scattered):.0%} of runs cascade with both scattered, {probability(seeds):.0%} with the seeds "
        f"placed and {probability(misfits):.0%} with the misfits placed"
    )
    return _lifts(seen, (seeds, scattered, STRONG), (misfits, scattered, STRONG))


@of_the_abstract(
    "among many neighbours, contagion is complex",
    "Among twenty to fifty neighbours, it takes several exemplars to move a firm.",
    sentence="5",
    section="6.6",
    chapter="degree",
    test="at both sizes, at least half of adopters would have waited had all their exemplars but one been absent.",
    experiment="abstract-dense",
    obstacle=unrepeatable,
)
def many_exemplars(cells: Results) -> Trial:
    shares = [needed_more(cell) for cell in _each(cells, *(f"k = {degree}" for degree in HUMAN_DEGREES))]
    seen = (
        f"at most {shares[0]:.0%} of adopters needed more than one exemplar in the smaller neighbourhood, and "
        f"{shares[1]:.0%} in the larger"
    )
    return Trial(seen, every(map(usual, shares)))


@of_the_abstract(
    "cascades survive a rule that needs two exemplars",
    "There a large enough cluster of seeds starts a cascade even if no firm will follow a lone exemplar.",
    sentence="5",
    section="6.6",
    chapter="neighbourhoods",
    test="at both sizes, half of runs or more cascade from a cluster of 5% of firms, and at most 5% from one seed.",
    experiment="abstract-dense",
    obstacle=other_rule,
)
def strict_rule(cells: Results) -> Trial:
    many, one = (
        _chances(cells, *(f"k = {degree}, {start}" for degree in HUMAN_DEGREES))
        for start in ("strict", "strict, one seed")
    )
    seen = (
        f"the cluster makes {many[0]:.0%} of runs cascade in the smaller neighbourhood and {many[1]:.0%} in the "
        f"larger, against {max(one):.0%} from next to no seeds"
    )
    return Trial(seen, every([*map(usual, many), *map(absent, one)]))


@of_the_abstract(
    "cascades weaken in large neighbourhoods",
    "Cascades happen among a few dozen neighbours, and become less likely among many more.",
    sentence="5",
    section="6.6",
    chapter="degree",
    test="at least half of runs cascade with fifty neighbours, and twenty points fewer with three times as many.",
    experiment="abstract-dense",
)
def human_scale(cells: Results) -> Trial:
    some, many = _each(cells, "k = 50", "k = 150")
    seen = (
        f"{probability(some):.0%} of runs cascade in the smaller neighbourhood, and {probability(many):.0%} in the "
        "larger"
    )
    return Trial(seen, every([usual(probability(some)), at_least(gain(some, many), STRONG)]))


@of_the_abstract(
    "cascades need reach, a reward and a start",
    "The mechanism works only within bounds: it takes reach, a large reward and enough firms to start.",
    sentence="6",
    section="6.8",
    chapter="scope",
    test="at least half of runs cascade with seven ties in ten rewired. At most a tenth do with one in ten, or with a "
    "twofold reward at the usual risk, or with one seed and no misfits.",
)
def bounded_region(cells: Results) -> Trial:
    working, *lacking = _chances(cells, "working", "little reach", "small premium", "little start")
    seen = (
        f"{working:.0%} of runs cascade with all three, {lacking[0]:.0%} without the reach, "
        f"{lacking[1]:.0%} without the reward and {lacking[2]:.0%} without the start"
    )
    return Trial(seen, every([usual(working), *(at_most(chance, CLOSE) for chance in lacking)]))


@of_the_abstract(
    "a few well-placed misfits are enough",
    "The average firm need not change: a few misfits in the right places can convert most of the population.",
    sentence="7–8",
    section="10",
    chapter="placement",
    test="at the baseline's mean threshold, misfits on hubs and bridges make at least half of runs cascade, and add "
    "twenty points.",
)
def few_misfits(cells: Results) -> Trial:
    none, placed = _each(cells, "no misfits", "placed misfits")
    seen = f"{probability(none):.0%} of runs cascade without misfits, and {probability(placed):.0%} with them"
    lift, enough = _lifts(seen, (placed, none, STRONG)), usual(probability(placed))
    return Trial(seen, every([lift.check, enough]), lift.no_room and enough.passed)


CLAIMS = [
    *(mechanism, reach, tipping_value, no_single_statistic, lower_tail, placement),
    *(many_exemplars, strict_rule, human_scale, bounded_region, few_misfits),
]
