"""The two ways in which a rule answers when it is asked: as machine code, or as plain Python."""

import ctypes
import functools
import inspect
import re
import threading
import warnings
from bdb import BdbQuit
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numba
import numpy as np
from cachetools import LRUCache, cached
from numba.extending import intrinsic

from .asking import DECAY, MEMORY, NO_ANSWER, WATCHED_CLOSELY, Firm
from .faults import RuleError, field_hint, is_library, located, place, wrong_answer
from .snapshot import Snapshot

# What a rule is passed: the addresses of the answer and of three arrays, four integers and four floats.
_ADDRESSES = [numba.types.CPointer(kind) for kind in (numba.int64, numba.float64, numba.boolean, numba.float64)]
_COMPILED = numba.int64(*_ADDRESSES, *[numba.int64] * 4, *[numba.float64] * 4)
_OPTIONS: dict[str, Any] = {"boundscheck": True, "no_cfunc_wrapper": True, "forceinline": True}
_PLAIN = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 8, *[ctypes.c_double] * 4)


@dataclass
class Compiled:
    """Machine code and how far it has been checked, or the reason why there is none."""

    code: Any = None
    obstacle: str = ""
    checks: int = 0
    closely: int = WATCHED_CLOSELY
    seconds: float = 0.0
    rates: np.ndarray = field(default_factory=lambda: np.ones(DECAY + 1))


def jitted(function: Callable[..., Any]) -> Any:
    """A function and its helpers, to be compiled afresh with checks on their indices."""
    return Snapshot(function, numba.njit(**_OPTIONS), detached=True).function


@cached(LRUCache(256), key=lambda key, _: key, condition=threading.Condition())
def compile_rule(key: str, function: Callable[..., Any]) -> Compiled:
    if not inspect.isfunction(function.func if type(function) is functools.partial else function):
        return Compiled(obstacle="numba compiles only plain functions.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", numba.NumbaWarning)
            return Compiled(numba.cfunc(_COMPILED)(_answering(jitted(function))))
    except Exception as error:  # numba's refusals come as many kinds of exception
        return Compiled(obstacle=_obstacle(error))


def _answering(rule: Any) -> Callable[..., int]:
    if isinstance(rule, functools.partial):
        raise TypeError("a partial may give only keywords")
    defaults = getattr(rule, "py_func", rule).__defaults__ or ()  # numba does more with arguments than with defaults
    defaults = defaults[len(defaults) + 1 - rule.__code__.co_argcount :]

    def answer(
        slot: Any, values: Any, digital: Any, memory: Any, degree: int, misfit: int, age: int,
        period: int, value: float, threshold: float, chance: float, growth: float,
    ) -> int:  # fmt: skip
        memory = numba.carray(memory, MEMORY)
        seen, digital = numba.carray(values, (3, degree)), numba.carray(digital, degree)
        firm = Firm(
            value, seen[0], digital, threshold, misfit != 0, age, period, chance, memory, growth, seen[1], seen[2]
        )
        arguments = (firm,) + defaults  # noqa: RUF005 (numba cannot unpack here)
        try:  # noqa: SIM105 (numba has no `suppress`)
            slot[0] = _as_answer(rule(*arguments))  # type: ignore[call-arg]
        except Exception:  # the slot goes on saying that there is no answer
            pass
        return 0

    return answer


@intrinsic
def _as_answer(_: Any, given: Any) -> Any:
    def answer(given: Any) -> int:
        return NO_ANSWER if given is None else 1 if given == 1 else 0 if given == 0 else NO_ANSWER

    def nothing(given: Any) -> int:
        return NO_ANSWER

    is_number = isinstance(getattr(given, "type", given), numba.types.Boolean | numba.types.Number)
    body = answer if is_number else nothing
    return numba.int64(given), lambda context, builder, kinds, one: context.compile_internal(builder, body, kinds, one)


def _obstacle(error: Exception) -> str:
    """numba's first specific complaint, and the user's line that it is about."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    lines = [(file, int(line)) for file, line in re.findall(r'File "(.+?)", line (\d+)', text)]
    where = next((f" at {place(*line)}" for line in lines if not is_library(str(Path(line[0]).resolve()))), ".")
    if misspelt := re.search(r"Unknown attribute '(\w+)' of type Firm\(", text):
        raise RuleError(f"A rule asks for firm.{misspelt[1]}{where} {field_hint(misspelt[1])}") from None
    reason = next((line for line in text.splitlines() if line.strip() and not line.startswith("Failed in")), "")
    return f"numba cannot compile it ({reason.strip(' :.')[:160] or type(error).__name__}){where}"


class _NotAnAnswer(Exception):
    pass


class Plain:
    """Answers in Python. An exception cannot pass through the compiled model, so it waits in `error`."""

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        self.name, self.function = name, function
        # An interruption that lands before the `try` below is the only way to fail without setting this.
        self.error: BaseException = KeyboardInterrupt()
        self._callback = _PLAIN(self._answer)
        self.address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0

    def _answer(self, slot: int, values: int, digital: int, memory: int, *facts: Any) -> int:
        degree, misfit, age, period, value, threshold, chance, growth = facts

        def shown() -> Firm:
            seen, *more = copied(values, 3 * 8 * degree, float).reshape(3, degree)
            neighbours = seen, copied(digital, degree, bool)
            remembered = copied(memory, 8 * MEMORY, float)
            return Firm(value, *neighbours, threshold, bool(misfit), age, period, chance, remembered, growth, *more)

        try:
            ctypes.c_int64.from_address(slot).value = self._decide(shown, memory)
        except _NotAnAnswer as wrong:
            self.error = self._failure(period, str(wrong))
        except BdbQuit:  # the user has left the debugger
            self.error = KeyboardInterrupt()
        except Exception as error:
            self.error = self._failure(period, located(error))
            self.error.__cause__ = error
        except BaseException as error:
            self.error = error
        return 0

    def _decide(self, shown: Callable[[], Firm], memory: int) -> int:
        answer, remembered = self._asked(shown)
        ctypes.memmove(memory, remembered.tobytes(), 8 * MEMORY)
        return answer

    def _asked(self, shown: Callable[[], Firm]) -> tuple[int, np.ndarray]:
        """The answer, and the memory afterwards."""
        answer = self.function(firm := shown())
        if not (isinstance(answer, int | float | np.bool_ | np.number) and answer in (0, 1)):
            raise _NotAnAnswer(wrong_answer(self.function, shown(), answer))
        return int(answer), firm.memory

    def _failure(self, period: int, what: str) -> RuleError:
        return RuleError(f"The rule {self.name} failed in period {period}: {what}")


def copied(address: int, size: int, kind: type) -> np.ndarray:
    return np.frombuffer(bytearray(ctypes.string_at(address, size)), kind)
