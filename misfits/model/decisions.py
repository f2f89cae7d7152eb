"""One firm's decision (equations 3 to 5), and a quick way to rule most firms out."""

import numpy as np

from .compiled import inlined
from .draws import ABANDONMENT, HAZARDS, uniform, word
from .instructions import call
from .rules import COUNT, FREQUENCY, HAZARD, OWN, OWN_RULE, SUCCESS, Rules
from .state import Firms, Network, degree_of, fetch_rival_ahead, queue_flagged, ties_of
from .valuations import benchmark_of, exceeds, is_below_median


@inlined
def switches(firms: Firms, network: Network, rules: Rules, firm: int, key: int, period: int) -> bool:
    """Whether a traditional firm adopts, or a digital one abandons."""
    draw = period * len(firms.digital) + firm
    if firms.digital[firm]:
        return uniform(word(key, ABANDONMENT), draw) < rules.abandon_prob and is_below_median(firms, network, firm)
    if rules.rule == HAZARD:
        return uniform(word(key, HAZARDS), draw) < rules.hazard_rate
    degree = degree_of(network, firm)
    if rules.rule == OWN_RULE:  # a function of the user's: own_rules/asking.py takes these, and shows it the firm
        return call(rules.ask, (
            rules.desk, key, firm, period, network.starts[firm], degree, firms.misfit[firm], firms.entered[firm],
            network.neighbours, firms.value, firms.scale, firms.digital, firms.better, firms.better_digital,
            firms.threshold[firm], uniform(word(key, HAZARDS), draw),
        )) == 1  # fmt: skip
    if degree == 0:
        return False
    # A quotient of counts is rounded as the threshold was, so 7 / 10 meets 0.7.
    if rules.rule == FREQUENCY:
        return firms.digital_neighbours[firm] / degree >= firms.threshold[firm]
    better, digital = look_around(firms, network, rules, firm)
    if rules.rule == COUNT:
        return digital >= rules.min_digital
    if better < max(1, rules.min_better) or digital < rules.min_digital:
        return False
    return digital / (degree if rules.divide_by_all else better) >= firms.threshold[firm]


@inlined
def look_around(firms: Firms, network: Network, rules: Rules, firm: int) -> tuple[int, int]:
    """Count the better neighbours (equation 3) and the digital ones among them.

    The count ends early once so many are traditional that even all digital neighbours could not meet the threshold.
    """
    value, scale = benchmark_of(firms, network, firm, rules.benchmark)
    enough = firms.digital_neighbours[firm] / firms.threshold[firm] - firms.digital_neighbours[firm] + 1e-6
    tolerated = int(enough) if rules.rule == SUCCESS and enough < len(firms.value) else len(firms.value)
    better, digital, rival = 0, 0, np.uint32(firm)
    for tie in ties_of(network, firm):
        other = network.neighbours[tie]
        is_better = exceeds(firms, other, value, scale)
        better += is_better
        digital += is_better & firms.digital[other]
        if better - digital > tolerated:
            rival = other
            break
    firms.better[firm], firms.better_digital[firm], firms.rival[firm] = better, digital, rival
    return better, digital


@inlined
def shortlist(firms: Firms, rules: Rules) -> int:
    """Queue the firms that might switch, and count them. This saves time and changes no decision."""
    needed = 0 if rules.rule >= HAZARD else 1 if rules.rule == FREQUENCY else max(1, rules.min_digital)
    may_abandon = rules.abandon_prob > 0
    for firm in range(len(firms.digital)):
        may_adopt = (firms.digital_neighbours[firm] >= needed) | (firms.threshold[firm] == 0)
        firms.flags[firm] = (firms.digital[firm] & may_abandon) | ((not firms.digital[firm]) & may_adopt)
    exposed = queue_flagged(firms)
    if rules.rule != SUCCESS or rules.benchmark != OWN or may_abandon:
        return exposed
    kept = np.uint64(0)
    for place, firm in enumerate(firms.queue[:exposed]):
        fetch_rival_ahead(firms, place, exposed)
        firms.queue[kept] = firm
        kept += np.uint64(not _is_held_back(firms, firm))
    return np.int64(kept)  # type: ignore[return-value]


@inlined
def _is_held_back(firms: Firms, firm: int) -> bool:
    """While one traditional neighbour is ahead, d digital neighbours give an exposure of d / (d + 1) at most."""
    # Here and in `look_around`, the margin of 1e-6 leaves a near tie to the exact test in `switches`.
    rival, digital = firms.rival[firm], firms.digital_neighbours[firm]
    is_ahead = exceeds(firms, rival, firms.value[firm], firms.scale[firm])
    return is_ahead & (not firms.digital[rival]) & (digital + 1e-6 < firms.threshold[firm] * (digital + 1))
