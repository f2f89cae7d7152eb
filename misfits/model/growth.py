"""How valuations grow (equations 1 and 2), in passes that the processor takes several firms at a time."""

import math

from .compiled import inlined, pasted
from .draws import RETURNS, fill_with_words, normal, normal_candidate, word
from .rules import LOGNORMAL, TRUNCATED, Rules
from .scenario import LOWEST_TRUNCATED_RETURN
from .state import Firms, queue_flagged


@pasted
def grow(firms: Firms, rules: Rules, key: int, period: int) -> None:
    """Equations 1 and 2."""
    _draw_normals(firms, rules, word(key, RETURNS), period * len(firms.value))
    # The law is chosen outside the loop, which lets the processor take several firms at a time.
    if rules.returns == LOGNORMAL:
        for firm in range(len(firms.value)):
            firms.growth[firm] = growth = math.exp(_return_of(rules, firms.digital[firm], firms.growth[firm]))
            firms.value[firm] *= 1 + growth
    else:
        for firm in range(len(firms.value)):
            firms.growth[firm] = growth = _return_of(rules, firms.digital[firm], firms.growth[firm])
            firms.value[firm] *= 1 + growth


@inlined
def _draw_normals(firms: Firms, rules: Rules, key: int, first: int) -> None:
    """A standard normal for each firm, in `growth`: nearly all in two quick passes, and the flagged rest one by one."""
    for start in range(0, len(firms.value), len(firms.words)):
        numbers, flags = firms.growth[start : start + len(firms.words)], firms.flags[start:]
        fill_with_words(firms.words, key, first + start)
        for place in range(len(numbers)):
            numbers[place], is_sure = normal_candidate(firms.words[place])
            flags[place] = not is_sure
    for firm in firms.queue[: queue_flagged(firms.flags, firms.queue)]:
        firms.growth[firm] = normal(word(key, first + int(firm)))
    if rules.returns == TRUNCATED:
        for firm in range(len(firms.value)):
            firms.flags[firm] = _return_of(rules, firms.digital[firm], firms.growth[firm]) < LOWEST_TRUNCATED_RETURN
        for firm in firms.queue[: queue_flagged(firms.flags, firms.queue)]:
            bits = word(key, first + int(firm))
            while _return_of(rules, firms.digital[firm], firms.growth[firm]) < LOWEST_TRUNCATED_RETURN:
                bits = word(bits, -2)  # an index that `normal` never reads
                firms.growth[firm] = normal(bits)


@inlined
def _return_of(rules: Rules, is_digital: bool, z: float) -> float:
    """The return that goes with a firm's normal; under the lognormal law, its logarithm."""
    if is_digital:
        return rules.digital_centre + rules.digital_spread * z
    return rules.traditional_centre + rules.traditional_spread * z
