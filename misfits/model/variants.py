"""Who decides by what: the paper's rule, the rules that it is compared with, a user's own, and going back."""

from .compiled import pasted
from .decisions import imitates
from .draws import ABANDONMENT, HAZARDS, uniform, word
from .instructions import call
from .rules import FREQUENCY, HAZARD, OWN_RULE, Rules
from .shortcuts import is_held_back
from .state import Firms, Places, degree_of, whole_weight
from .valuations import is_below_median


@pasted
def switches(firms: Firms, places: Places, rules: Rules, firm: int, key: int, period: int) -> bool:
    """Whether a traditional firm adopts, or a digital one abandons."""
    network, draw = places.watched, period * len(firms.digital) + firm
    if firms.digital[firm]:
        return uniform(word(key, ABANDONMENT), draw) < rules.abandon_prob and is_below_median(firms, network, firm)
    if rules.rule == HAZARD:
        return uniform(word(key, HAZARDS), draw) < rules.hazard_rate
    degree = degree_of(network, firm)
    if rules.rule == OWN_RULE:  # own_rules/asking.py takes these, and shows the firm to the user's function
        return call(rules.ask, (
            rules.desk, key, firm, period, network.starts[firm], degree, firms.misfit[firm], firms.entered[firm],
            rules.by_growth, len(places.weights), network.neighbours, places.weights, firms.value, firms.scale,
            firms.growth, firms.digital, firms.better, firms.better_digital,
            firms.threshold[firm], uniform(word(key, HAZARDS), draw),
        )) == 1  # fmt: skip
    if degree == 0:
        return False
    if rules.rule == FREQUENCY:
        return firms.digital_weight[firm] / whole_weight(network, firm) >= firms.threshold[firm] * places.leeway
    return not is_held_back(firms, network, rules, firm) and imitates(firms, places, rules, firm)
