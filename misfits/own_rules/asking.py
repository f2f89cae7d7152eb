"""What a rule is shown. The model calls `_ask` by its address, and `_ask` calls the rule by its address.

So the model is compiled once for all rules, and those who write none never wait for this file to be compiled.
"""

import ctypes
import functools
import math
import threading
from typing import Any, NamedTuple

import numba
import numpy as np
from cachetools import cached
from numba import carray
from numba.extending import intrinsic, overload

from ..model.compiled import compiled_for_address, inlined
from ..model.instructions import call
from ..model.valuations import LARGE, STEP

MEMORY, NO_ANSWER = 4, -1
# The first places of a desk.
_RULE, _CHECKER, _RATES, _CLOSELY, _ANSWER, _FIRMS, _MEMORIES, _STAMPS, _VALUES, _SPARE, _DIGITAL = range(11)
# The table of rates has the chance that each kind of decision is checked, and last what a check multiplies that by.
_KIND_BITS = 14
DECAY = 2**_KIND_BITS
# Looking up a decision's kinds takes a third as long as making it, so after so many only a share are looked up.
WATCHED_CLOSELY, _WATCHED_LATER = 10_000_000, 1 / 32
_MIX = np.uint64(0x9E3779B97F4A7C15)
_LEFT_OUT: Any = None


class Firm(NamedTuple):
    """What a rule of your own is shown: a traditional firm, when its turn comes to decide."""

    value: float
    """Its valuation, on the same scale as its neighbours'."""
    neighbour_values: np.ndarray
    """Its neighbours' valuations. A firm with no ties has none."""
    neighbour_digital: np.ndarray
    """Which of them are digital."""
    threshold: float
    """Its θ."""
    misfit: bool
    """Whether it is a misfit."""
    age: int
    """Periods since it entered."""
    period: int
    """The period, from 1."""
    chance: float
    """A uniform draw for this firm and period: the one that the hazard rule uses."""
    memory: np.ndarray
    """Four floats that the rule may write to, 0 when the firm enters."""
    growth: float = 0.0
    """Its return in this period, and 0 if it has just entered."""
    neighbour_growth: np.ndarray = _LEFT_OUT
    """Its neighbours' returns."""
    neighbour_weights: np.ndarray = _LEFT_OUT
    """The weights of its ties to them, which are 1 unless an `Industry` gives them."""


@functools.wraps(_as_given := Firm.__new__)
def _completed(cls: type[Firm], *fields: Any, **named: Any) -> Firm:
    """A firm that is built by hand may leave out growth and weights."""
    firm = _as_given(cls, *fields, **named)
    if firm.neighbour_growth is _LEFT_OUT:
        firm = firm._replace(neighbour_growth=np.zeros(len(firm.neighbour_values)))
    if firm.neighbour_weights is _LEFT_OUT:
        firm = firm._replace(neighbour_weights=np.ones(len(firm.neighbour_values)))
    return firm


Firm.__new__ = staticmethod(_completed)  # type: ignore[assignment, method-assign]


class Desk:
    """The room in which one thread asks one rule: the firms' memories, and a copy of one neighbourhood.

    A checker is asked again about a sample of the decisions, and about any in which the rule gave no answer.
    It is given the memory as it was, and behind that the memory and the answer that the rule left.
    """

    def __init__(
        self, rule_address: int, firms: int, checker: int = 0, rates: np.ndarray | None = None, closely: int = 0
    ) -> None:
        memories = np.zeros(MEMORY * firms), np.zeros(2 * firms, np.int64)
        # Valuations, growth and weights; what the checker is given; who is digital.
        self._room = *memories, np.empty(3 * firms), np.empty(2 * MEMORY + 1), np.empty(firms, bool)
        first = [rule_address, checker, 0 if rates is None else rates.ctypes.data, closely, 0, firms]
        self._places = np.array([*first, *(array.ctypes.data for array in self._room)], np.int64)
        self.addresses: dict[str, Any] = {"ask": _asker()[0], "desk": self._places.ctypes.data}

    @property
    def closely(self) -> int:
        """How many more decisions are to be watched closely."""
        return int(self._places[_CLOSELY])

    @property
    def has_failed(self) -> bool:
        return bool(self._places[_ANSWER] == NO_ANSWER)


def _ask(
    desk_at: int, key: int, firm: int, period: int, first_tie: int, degree: int, misfit: int, entered: int,
    by_growth: int, weighted: int, neighbours_at: int, weights_at: int, value_at: int, scale_at: int, growth_at: int,
    digital_at: int, better_at: int, better_digital_at: int, threshold: float, chance: float,
) -> int:  # fmt: skip
    """Whether the rule adopts. It sees copies, so that all it can change is the firm's memory."""
    desk = carray(_pointer(desk_at), _DIGITAL + 1, np.int64)
    if desk[_ANSWER] == NO_ANSWER:  # it has failed, and the runs are hurried to their end
        return 0
    firms = desk[_FIRMS]
    value, scale = carray(_pointer(value_at), firms, np.float64), carray(_pointer(scale_at), firms, np.int32)
    growth, digital = carray(_pointer(growth_at), firms, np.float64), carray(_pointer(digital_at), firms, np.bool_)
    neighbours = carray(_pointer(neighbours_at + 4 * first_tie), degree, np.uint32)
    weights = carray(_pointer(weights_at + 8 * first_tie), degree if weighted else 0, np.float64)
    seen_values = carray(_pointer(desk[_VALUES]), 3 * degree, np.float64)
    seen_digital = carray(_pointer(desk[_DIGITAL]), degree, np.bool_)

    # A memory is wiped if it was another run's or an earlier firm's, or if this run has begun again.
    memory_at, stamp = desk[_MEMORIES] + 8 * MEMORY * firm, carray(_pointer(desk[_STAMPS] + 16 * firm), 2, np.int64)
    memory, spare = (
        carray(_pointer(memory_at), MEMORY, np.float64),
        carray(_pointer(desk[_SPARE]), 2 * MEMORY + 1, np.float64),
    )
    is_stale = stamp[0] != key ^ entered or stamp[1] >= period
    for place in range(MEMORY):
        memory[place] = spare[place] = 0.0 if is_stale else memory[place]
    stamp[0], stamp[1] = key ^ entered, period

    for asked in (_RULE, _CHECKER):  # each gets fresh copies, since the rule may have written to them
        better = better_digital = digitals = 0
        for place in range(degree):
            other = neighbours[place]
            steps = scale[other] - scale[firm]
            seen = value[other] if steps == 0 else _rescaled(value[other], steps)
            seen_values[place], seen_digital[place] = seen, digital[other]
            seen_values[degree + place] = growth[other]
            seen_values[2 * degree + place] = weights[place] if weighted else 1.0
            is_better = growth[other] > growth[firm] if by_growth else seen > value[firm]
            better += is_better
            better_digital += is_better & digital[other]
            digitals += digital[other]
        carray(_pointer(better_at), firms, np.int32)[firm] = better
        carray(_pointer(better_digital_at), firms, np.int32)[firm] = better_digital

        # The rule answers by writing, so one that is cut short has not answered.
        desk[_ANSWER], age = NO_ANSWER, period - entered
        addresses = (desk_at + 8 * _ANSWER, desk[_VALUES], desk[_DIGITAL], memory_at)
        call(desk[asked], (*addresses, degree, misfit, age, period, value[firm], threshold, chance, growth[firm]))
        if asked == _CHECKER or not desk[_CHECKER]:
            break
        desk[_CLOSELY] -= 1
        luck = chance * 2**24 - int(chance * 2**24)  # digits of the draw that no rule is likely to go by
        if desk[_ANSWER] != NO_ANSWER and desk[_CLOSELY] < 0 and luck >= _WATCHED_LATER:
            break
        kinds = (
            _rough(period, 2), _rough(age, 0), _rough(degree, 1), _rough(value[firm], -2), _rough(threshold, 2),
            _rough(chance, 0), _rough(growth[firm], -1), _rough(memory[0] + memory[1] + memory[2] + memory[3], -2),
            _rough(weights[0] if weighted and degree else 1.0, -2),
            np.uint64(min(digitals, 3) + 4 * min(better, 3) + 16 * (digitals == degree) + 32 * (better == degree)),
        )  # fmt: skip
        rates = carray(_pointer(desk[_RATES]), DECAY + 1, np.float64)
        situation = desk[_ANSWER] + 2 * misfit + 4 * (digitals > 0)
        if desk[_ANSWER] != NO_ANSWER and not _is_picked(rates, situation, kinds, luck):
            break
        for place in range(MEMORY):
            spare[MEMORY + place] = memory[place]
        spare[2 * MEMORY], memory_at = desk[_ANSWER], desk[_SPARE]
    return int(desk[_ANSWER] == 1)


@inlined
def _rough(number: float, digits: int) -> np.uint64:
    """A number's sign and size, to so many binary digits."""
    return np.float64(number).view(np.uint64) >> np.uint64(52 - digits)


@inlined
def _is_picked(rates: np.ndarray, situation: int, kinds: tuple[np.uint64, ...], luck: float) -> bool:
    """A decision is of one kind by each fact about it, and its least checked kind decides.

    So what is rare or comes late, such as a firm with no ties or a draw near 0, is checked as surely as what is usual.
    """
    rate = 0.0
    for fact in range(len(kinds)):
        rate = max(rate, rates[_place(kinds[fact], fact, situation)])
    if luck >= rate:
        return False
    for fact in range(len(kinds)):
        rates[_place(kinds[fact], fact, situation)] *= rates[DECAY]
    return True


@inlined
def _place(kind: np.uint64, fact: int, situation: int) -> np.uint64:
    return ((kind << np.uint64(7)) + np.uint64(8 * fact + situation)) * _MIX >> np.uint64(64 - _KIND_BITS)


@inlined
def _rescaled(value: float, steps: int) -> float:
    """A valuation in units that are `steps` smaller. Those too far off for a float stay finite and in order."""
    if -2 < steps < 2:
        return value * STEP if steps > 0 else value / STEP
    distance = math.log(value) + steps * math.log(STEP)
    return LARGE * STEP * distance if steps > 0 else -1 / (LARGE * STEP * distance)


def _pointer(address: int) -> Any:
    return ctypes.c_void_p(int(address))


@intrinsic
def _inttoptr(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.inttoptr(given[0], context.get_value_type(signature.return_type))

    return numba.types.voidptr(numba.int64), emit


@overload(_pointer)
def _compiled_pointer(address: Any) -> Any:
    def convert(address: Any) -> Any:
        return _inttoptr(address)  # type: ignore[call-arg]

    return convert


@cached({}, condition=threading.Condition())
def _asker() -> tuple[int | None, Any]:
    """The address of `_ask`, and what must be kept alive for it to stay valid."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        plain = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 18, *[ctypes.c_double] * 2)(_ask)
        return ctypes.cast(plain, ctypes.c_void_p).value, plain
    compiled = compiled_for_address(_ask, [numba.int64] * 18 + [numba.float64] * 2)
    return compiled.address, compiled
