"""The paper's rule (equations 3 to 5): a firm adopts when enough of the neighbours ahead of it are digital."""

from .compiled import inlined, pasted
from .rules import COUNT, Rules
from .state import Firms, Network, Places, ties_of, weight_of, whole_weight
from .valuations import benchmark_of, exceeds


@pasted
def imitates(firms: Firms, places: Places, rules: Rules, firm: int) -> bool:
    """Equations 4 and 5. Exposure is the digital share of the better neighbours, and must meet the firm's threshold."""
    network = places.watched
    value, scale = benchmark_of(firms, network, rules, firm)
    better, exemplars, better_weight, exemplar_weight = look_around(firms, network, firm, value, scale)
    firms.better[firm], firms.better_digital[firm] = better, exemplars
    if better < max(1, rules.min_better) or exemplars < rules.min_digital:
        return False
    # A quotient of counts is rounded as the threshold was, so 7 / 10 meets 0.7.
    exposure = exemplar_weight / (whole_weight(network, firm) if rules.divide_by_all else better_weight)
    return rules.rule == COUNT or exposure >= firms.threshold[firm] * places.leeway


@inlined
def look_around(firms: Firms, network: Network, firm: int, value: float, scale: int) -> tuple[int, int, int, int]:
    """Equation 3. Count the neighbours above a benchmark and the digital ones among them, and weigh both."""
    better = exemplars = better_weight = exemplar_weight = 0
    for tie in ties_of(network, firm):
        other, weight = network.neighbours[tie], weight_of(network, tie)
        is_better = exceeds(firms.performance, other, value, scale)
        is_exemplar = is_better & firms.digital[other]
        better, better_weight = better + is_better, better_weight + is_better * weight
        exemplars, exemplar_weight = exemplars + is_exemplar, exemplar_weight + is_exemplar * weight
    return better, exemplars, better_weight, exemplar_weight
