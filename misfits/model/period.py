"""One period: grow, exit, adopt."""

from .compiled import inlined, pasted
from .decisions import shortlist, switches
from .draws import (
    ENTRANT_DIGITAL,
    ENTRANT_MISFIT,
    ORDER,
    THRESHOLDS,
    normal,
    shuffle,
    uniform,
    word,
)
from .growth import grow
from .rules import Rules
from .state import Firms, Network, fetch_neighbours_ahead, queue_flagged, switch
from .valuations import LARGE, SMALL, at_scale, rescaled


@pasted
def step(firms: Firms, network: Network, rules: Rules, key: int, period: int) -> int:
    """Play a period of the run `key`. Returns how many firms switched by choice; they head `firms.queue`."""
    grow(firms, rules, key, period)
    replace_failures(firms, network, rules, key, period)
    return adopt(firms, network, rules, key, period)


@inlined
def replace_failures(firms: Firms, network: Network, rules: Rules, key: int, period: int) -> None:
    """Put an entrant in the place of each firm that is worth less than the floor (section 3.9)."""
    count, safe = len(firms.value), max(rules.exit_below, SMALL)
    for firm in range(count):
        firms.flags[firm] = (firms.value[firm] < safe) | (firms.value[firm] >= LARGE)
    for firm in firms.queue[: queue_flagged(firms)]:
        firms.value[firm], firms.scale[firm] = rescaled(firms.value[firm], firms.scale[firm])
        if firms.value[firm] <= 0 or at_scale(firms, firm, 0) < rules.exit_below:
            draw = period * count + firm
            firms.misfit[firm] = uniform(word(key, ENTRANT_MISFIT), draw) < rules.misfit_share
            enter(firms, rules, firm, key, period)
            if firms.digital[firm] != (uniform(word(key, ENTRANT_DIGITAL), draw) < rules.entrant_digital_prob):
                switch(firms, network, firm)


@inlined
def enter(firms: Firms, rules: Rules, firm: int, key: int, period: int) -> None:
    """Give a new firm its valuation and its threshold (equation 6)."""
    firms.value[firm], firms.scale[firm], firms.entered[firm] = rules.initial_value, 0, period
    threshold = rules.misfit_threshold if firms.misfit[firm] else rules.ordinary_threshold
    if rules.threshold_sd > 0:
        threshold += rules.threshold_sd * normal(word(word(key, THRESHOLDS), period * len(firms.value) + firm))
    firms.threshold[firm] = min(max(threshold, 0.0), 1.0)


@pasted
def adopt(firms: Firms, network: Network, rules: Rules, key: int, period: int) -> int:
    """Let firms decide: all on one snapshot, or one by one in a random order."""
    if rules.asynchronous:
        deciding = len(firms.queue)
        for firm in range(deciding):
            firms.queue[firm] = firm
        shuffle(firms.queue, deciding, word(word(key, ORDER), period))
    else:
        deciding = shortlist(firms, rules)
    switched = 0
    for place in range(deciding):
        fetch_neighbours_ahead(firms, network, place, deciding)
        firm = firms.queue[place]
        if switches(firms, network, rules, firm, key, period):
            firms.queue[switched] = firm
            switched += 1
            if rules.asynchronous:
                switch(firms, network, firm)
    if not rules.asynchronous:
        for place in range(switched):
            switch(firms, network, firms.queue[place])
    return switched
