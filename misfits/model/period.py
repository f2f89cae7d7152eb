"""One period: grow, exit, adopt."""

import numpy as np

from .compiled import inlined, pasted
from .draws import ENTRANT_DIGITAL, ENTRANT_MISFIT, ORDER, THRESHOLDS, normal, shuffle, uniform, word
from .growth import grow
from .rules import Rules
from .shortcuts import fetch_neighbours_ahead, shortlist
from .state import Firms, Places, queue_flagged, switch
from .valuations import LARGE, SMALL, in_steps, rescaled
from .variants import switches


@pasted
def step(firms: Firms, places: Places, rules: Rules, key: int, period: int) -> int:
    """Play a period of the run `key`. Returns how many firms switched by choice; they head `firms.queue`."""
    grow(firms, rules, key, period)
    replace_failures(firms, places, rules, key, period)
    return adopt(firms, places, rules, key, period) if period > 0 else 0  # until then there is nothing to adopt


@pasted
def replace_failures(firms: Firms, places: Places, rules: Rules, key: int, period: int) -> None:
    """Put an entrant in the place of each firm that is worth less than its place's floor (section 3.9)."""
    for firm in firms.queue[: _in_doubt(firms, rules.exit_below, rules.initial_spread > 0 or len(places.sizes) > 0)]:
        value, scale = rescaled(firms.value[firm], firms.scale[firm])
        firms.value[firm], firms.scale[firm] = value, scale
        if value <= 0 or in_steps(value, scale) < firms.size[firm] * rules.exit_below:
            draw = period * len(firms.value) + int(firm)
            firms.misfit[firm] = uniform(word(key, ENTRANT_MISFIT), draw) < rules.misfit_share
            enter(firms, places.thresholds, rules, firm, key, period)
            is_digital = period > 0 and uniform(word(key, ENTRANT_DIGITAL), draw) < rules.entrant_digital_prob
            if firms.digital[firm] != is_digital:
                switch(firms.digital, firms.digital_weight, places.watchers, firm)


@inlined
def _in_doubt(firms: Firms, exit_below: float, has_sizes: bool) -> int:
    """Queue the few firms that may have failed, or whose valuation needs another scale, and count them."""
    for firm in range(len(firms.value)):
        value, floor = firms.value[firm], firms.size[firm] * exit_below if has_sizes else exit_below
        firms.flags[firm] = (value < max(floor, SMALL)) | (value >= LARGE)
    return queue_flagged(firms.flags, firms.queue)


@inlined
def enter(firms: Firms, thresholds: np.ndarray, rules: Rules, firm: int, key: int, period: int) -> None:
    """Give a new firm its valuation and its threshold (equation 6)."""
    firms.value[firm], firms.scale[firm] = firms.size[firm] * rules.initial_value, 0
    firms.growth[firm], firms.entered[firm] = 0.0, period
    ordinary = thresholds[firm] if len(thresholds) else rules.ordinary_threshold
    threshold = rules.misfit_threshold if firms.misfit[firm] else ordinary
    if rules.threshold_sd > 0:
        threshold += rules.threshold_sd * normal(word(word(key, THRESHOLDS), period * len(firms.value) + int(firm)))
    firms.threshold[firm] = min(max(threshold, 0.0), 1.0)


@pasted
def adopt(firms: Firms, places: Places, rules: Rules, key: int, period: int) -> int:
    """Let firms decide: all on one snapshot, or one by one in a random order."""
    if rules.asynchronous:
        deciding = len(firms.queue)
        for firm in range(deciding):
            firms.queue[firm] = firm
        shuffle(firms.queue, deciding, word(word(key, ORDER), period))
    else:
        deciding = shortlist(firms, places.watched, rules)
    switched = 0
    for place in range(deciding):
        fetch_neighbours_ahead(firms, places.watched, place, deciding)
        firm = firms.queue[place]
        if switches(firms, places, rules, firm, key, period):
            firms.queue[switched] = firm
            switched += 1
            if rules.asynchronous:
                switch(firms.digital, firms.digital_weight, places.watchers, firm)
    if not rules.asynchronous:
        for place in range(switched):
            switch(firms.digital, firms.digital_weight, places.watchers, firms.queue[place])
    return switched
