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
from numba.extending import intrinsic, overload, register_jitable

from ..model.compiled import compiled_for_address, inlined
from ..model.instructions import call
from ..model.valuations import LARGE, STEP

MEMORY, NO_ANSWER = 4, -1
_FACTS = dict.fromkeys(["firm", "degree", "misfit", "age", "period"], "i8")
_FACTS |= dict.fromkeys(["value", "threshold", "chance", "growth"], "f8")
_DESK = np.dtype(
    [
        ("unread", "i8", (2,)),
        *_FACTS.items(),
        *((address, "i8") for address in ("rule", "checker", "rates", "memories", "stamps", "numbers", "digital")),
        ("firms", "i8"),
        ("closely", "i8"),  # how many more decisions are to be watched closely
        ("answer", "i8"),
        ("given", "i8"),  # the rule's answer, while the checker is asked
        ("remembered", "f8", (MEMORY,)),  # the firm's memory before the rule was asked
    ],
    align=True,
)
# The table of rates has the chance that each kind of decision is checked, and last what a check multiplies that by.
_KIND_BITS = 15
DECAY = 2**_KIND_BITS
# Looking up a decision's kinds takes about as long as making it, so after so many only a share are looked up.
WATCHED_CLOSELY, _WATCHED_LATER = 5_000_000, 1 / 32
_MIX = np.uint64(0x9E3779B97F4A7C15)
_LEFT_OUT: Any = None
_inlined_with_arrays = register_jitable(forceinline=True, no_cfunc_wrapper=True, error_model="numpy")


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
    """Where one thread puts each question to one rule, and finds its answer. A rule is passed only the desk's address.

    A checker is asked again about a sample of the decisions, and about any in which the rule gave no answer.
    """

    def __init__(self, firms: int) -> None:
        self._memories, self._stamps = np.zeros((firms, MEMORY)), np.zeros((firms, 2), np.int64)
        self._numbers, self._digital = np.empty(3 * firms), np.empty(firms, bool)  # valuations, growth and weights
        whole = np.zeros(1, _DESK)
        self.slots, self._facts, self._remembered = whole[0], whole[list(_FACTS)], whole["remembered"][0]
        for name in ("memories", "stamps", "numbers", "digital"):
            self.slots[name] = getattr(self, f"_{name}").ctypes.data
        self.slots["firms"] = firms
        self.addresses: dict[str, Any] = {"ask": _asker()[0], "desk": whole.ctypes.data}

    @property
    def has_failed(self) -> bool:
        return bool(self.slots["answer"] == NO_ANSWER)

    @property
    def memory(self) -> np.ndarray:
        """The firm's own, and no copy."""
        return self._memories[self.slots["firm"]]

    def firm(self) -> Firm:
        """A copy of the question, for Python."""
        _, degree, misfit, age, period, value, threshold, chance, growth = self._facts.item()
        seen, digital = self._numbers[: 3 * degree].copy(), self._digital[:degree].copy()
        fields = value, seen[:degree], digital, threshold, misfit != 0, age, period, chance, self._remembered.copy()
        return Firm._make((*fields, growth, seen[degree : 2 * degree], seen[2 * degree :]))


@_inlined_with_arrays
def desk_at(address: int) -> Any:
    return carray(_pointer(address), 1, _DESK)[0]


@_inlined_with_arrays
def firm_at(desk: Any) -> Firm:
    """The question, for machine code."""
    seen = carray(_pointer(desk["numbers"]), (3, desk["degree"]), np.float64)
    digital = carray(_pointer(desk["digital"]), desk["degree"], np.bool_)
    memory = carray(_pointer(desk["memories"] + 8 * MEMORY * desk["firm"]), MEMORY, np.float64)
    return Firm(
        desk["value"], seen[0], digital, desk["threshold"], desk["misfit"] != 0, desk["age"], desk["period"],
        desk["chance"], memory, desk["growth"], seen[1], seen[2],
    )  # fmt: skip


def _ask(
    address: int, key: int, firm: int, period: int, first_tie: int, degree: int, misfit: int, entered: int,
    by_growth: int, weighted: int, neighbours_at: int, weights_at: int, value_at: int, scale_at: int, growth_at: int,
    digital_at: int, better_at: int, better_digital_at: int, threshold: float, chance: float,
) -> int:  # fmt: skip
    """Whether the rule adopts. It sees copies, so that all it can change is the firm's memory."""
    desk = desk_at(address)
    if desk["answer"] == NO_ANSWER:  # it has failed, and the runs are hurried to their end
        return 0
    firms = desk["firms"]
    value, scale = carray(_pointer(value_at), firms, np.float64), carray(_pointer(scale_at), firms, np.int32)
    growth, digital = carray(_pointer(growth_at), firms, np.float64), carray(_pointer(digital_at), firms, np.bool_)
    neighbours = carray(_pointer(neighbours_at + 4 * first_tie), degree, np.uint32)
    weights = carray(_pointer(weights_at + 8 * first_tie), degree if weighted else 0, np.float64)
    desk["firm"], desk["degree"], desk["misfit"] = firm, degree, misfit
    desk["age"], desk["period"], desk["threshold"], desk["chance"] = period - entered, period, threshold, chance
    desk["value"], desk["growth"] = value[np.uint64(firm)], growth[np.uint64(firm)]

    # A memory is wiped if it was another run's or an earlier firm's, or if this run has begun again.
    memory = carray(_pointer(desk["memories"] + 8 * MEMORY * firm), MEMORY, np.float64)
    stamp = carray(_pointer(desk["stamps"] + 16 * firm), 2, np.int64)
    is_stale = stamp[0] != key ^ entered or stamp[1] >= period
    for place in range(MEMORY):
        memory[place] = desk["remembered"][place] = 0.0 if is_stale else memory[place]
    stamp[0], stamp[1] = key ^ entered, period

    _show(desk, neighbours, weights, value, scale, growth, digital, by_growth)
    _put_question(desk, address, desk["rule"])
    desk["closely"] -= 1
    luck = chance * 2**24 - int(chance * 2**24)  # digits of the draw that no rule is likely to go by
    if desk["answer"] == 0 and desk["closely"] < 0 and luck >= _WATCHED_LATER:
        return 0

    # The rule may have written to its copies.
    better, better_digital, digitals = _show(desk, neighbours, weights, value, scale, growth, digital, by_growth)
    carray(_pointer(better_at), firms, np.int32)[firm] = better
    carray(_pointer(better_digital_at), firms, np.int32)[firm] = better_digital
    weight = weights[0] if len(weights) else 1.0
    if desk["checker"] and (desk["answer"] == NO_ANSWER or _is_picked(desk, digitals, better, weight, luck)):
        desk["given"] = desk["answer"]
        _put_question(desk, address, desk["checker"])
    return int(desk["answer"] == 1)


@_inlined_with_arrays
def _put_question(desk: Any, address: int, to: int) -> None:
    """As numba calls its own functions: first with places for a result and an exception, which we leave unread."""
    desk["answer"] = NO_ANSWER  # a rule answers by writing, so one that is cut short has not answered
    call(to, (address, address + 8, address))


@_inlined_with_arrays
def _show(
    desk: Any, neighbours: np.ndarray, weights: np.ndarray, value: np.ndarray, scale: np.ndarray, growth: np.ndarray,
    digital: np.ndarray, by_growth: int,
) -> tuple[int, int, int]:  # fmt: skip
    """Copy the neighbourhood to the desk. Returns how many in it are ahead, ahead and digital, and digital."""
    firm, degree = np.uint64(desk["firm"]), len(neighbours)
    better = better_digital = digitals = 0
    own_value, own_scale, own_growth = value[firm], scale[firm], growth[firm]
    numbers = carray(_pointer(desk["numbers"]), 3 * degree, np.float64)
    seen_digital = carray(_pointer(desk["digital"]), degree, np.bool_)
    for place in range(np.uint64(degree)):
        other = neighbours[place]
        seen = value[other] if scale[other] == own_scale else _rescaled(value[other], scale[other] - own_scale)
        is_better, is_digital = growth[other] > own_growth if by_growth else seen > own_value, digital[other]
        numbers[place], seen_digital[place] = seen, is_digital
        numbers[np.uint64(degree) + place] = growth[other]
        numbers[np.uint64(2 * degree) + place] = weights[place] if len(weights) else 1.0
        better += is_better
        better_digital += is_better & is_digital
        digitals += is_digital
    return better, better_digital, digitals


@inlined
def _rough(number: float, digits: int) -> np.uint64:
    """A number's sign and size, to so many binary digits."""
    return np.float64(number).view(np.uint64) >> np.uint64(52 - digits)


@_inlined_with_arrays
def _is_picked(desk: Any, digitals: int, better: int, weight: float, luck: float) -> bool:
    """A decision is of one kind by each fact about it in its situation, and its least checked kind decides.

    So what is rare or comes late, such as a firm with no ties or a draw near 0, is checked as surely as what is usual.
    """
    degree, chance, memory = desk["degree"], desk["chance"], desk["remembered"]
    tail = (chance < 2**-5) + (chance < 2**-10) + 3 * (chance > 1 - 2**-5)  # where a small probability shows
    situation = desk["answer"] + 2 * desk["misfit"] + 4 * (digitals > 0) + 8 * tail
    kinds = (
        _rough(desk["period"], 5), _rough(desk["age"], 5), _rough(degree, 3), _rough(desk["value"], -2),
        _rough(desk["threshold"], 2), _rough(chance, 0), _rough(desk["growth"], -1), _rough(weight, -2),
        _rough(memory[0] + memory[1] + memory[2] + memory[3], -2),
        np.uint64(min(digitals, 3) + 4 * min(better, 3) + 16 * (digitals == degree) + 32 * (better == degree)),
    )  # fmt: skip
    rates = carray(_pointer(desk["rates"]), DECAY + 1, np.float64)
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
    return ((kind << np.uint64(9)) + np.uint64(32 * fact + situation)) * _MIX >> np.uint64(64 - _KIND_BITS)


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
