"""The paper's rule (equations 3 to 5): a firm adopts when enough of the neighbours ahead of it are digital."""

from .compiled import inlined, pasted
from .rules import COUNT, Rules
from .shortcuts import most_against, remember_rival
from .state import Firms, Network, Places, ties_of, whole_weight
from .valuations import benchmark_of, exceeds


@pasted
def imitates(firms: Firms, places: Places, rules: Rules, firm: int) -> bool:
    """Equations 4 and 5. Exposure is the digital share of the better neighbours, and must meet the firm's threshold."""
    network, benchmark = places.watched, benchmark_of(firms, places.watched, rules, firm)
    better, exemplars, better_weight, exemplar_weight = (
        look_around(firms, network, rules, firm, benchmark, True)
        if len(network.weights)  # chosen out here, so that the paper's model does not pay for weights at each tie
        else look_around(firms, network, rules, firm, benchmark, False)
    )
    firms.better[firm], firms.better_digital[firm] = better, exemplars
    if better < max(1, rules.min_better) or exemplars < rules.min_digital:
        return False
    # A quotient of counts is rounded as the threshold was, so 7 / 10 meets 0.7.
    exposure = exemplar_weight / (whole_weight(network, firm) if rules.divide_by_all else better_weight)
    return rules.rule == COUNT or exposure >= firms.threshold[firm] * places.leeway


@inlined
def look_around(
    firms: Firms, network: Network, rules: Rules, firm: int, benchmark: tuple[float, int], is_weighted: bool
) -> tuple[int, int, int, int]:
    """Equation 3. Count the better neighbours and the digital ones among them, and weigh both."""
    better = exemplars = better_weight = exemplar_weight = 0
    limit = most_against(firms, rules, firm)
    for tie in ties_of(network, firm):
        other, weight = network.neighbours[tie], network.weights[tie] if is_weighted else 1
        is_better = exceeds(firms.performance, other, benchmark[0], benchmark[1])
        is_exemplar = is_better & firms.digital[other]
        better, better_weight = better + is_better, better_weight + is_better * weight
        exemplars, exemplar_weight = exemplars + is_exemplar, exemplar_weight + is_exemplar * weight
        if better_weight - exemplar_weight > limit:  # the rest cannot change the answer
            remember_rival(firms, network, firm, tie)
            break
    return better, exemplars, better_weight, exemplar_weight
