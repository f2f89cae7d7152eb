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

from .asking import DECAY, NO_ANSWER, WATCHED_CLOSELY, Desk, desk_at, firm_at
from .faults import RuleError, field_hint, is_library, located, place, wrong_answer
from .snapshot import Snapshot

_OPTIONS: dict[str, Any] = {"boundscheck": True, "no_cfunc_wrapper": True, "forceinline": True}
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_PLAIN = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 3)


@dataclass
class Compiled:
    """Machine code and how far it has been checked, or the reason why there is none."""

    code: Any = None
    address: int = 0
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
            code: Any = numba.njit("void(int64)", **_UNWRAPPED)(_answering(jitted(function)))
        [made] = code.overloads.values()
        return Compiled(code, address=made.library.get_pointer_to_function(made.fndesc.llvm_func_name))
    except Exception as error:  # numba's refusals come as many kinds of exception
        return Compiled(obstacle=_obstacle(error))


def _answering(rule: Any) -> Callable[[int], None]:
    if isinstance(rule, functools.partial):
        raise TypeError("a partial may give only keywords")
    defaults = getattr(rule, "py_func", rule).__defaults__ or ()  # numba does more with arguments than with defaults
    defaults = defaults[len(defaults) + 1 - rule.__code__.co_argcount :]

    def answer(address: int) -> None:
        desk = desk_at(address)
        arguments = (firm_at(desk),) + defaults  # noqa: RUF005 (numba cannot unpack here)
        desk["answer"] = _as_answer(rule(*arguments))  # type: ignore[call-arg]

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

    def __init__(self, name: str, function: Callable[..., Any], firms: int) -> None:
        self.name, self.function, self.desk = name, function, Desk(firms)
        # An interruption that lands before the `try` below is the only way to fail without setting this.
        self.error: BaseException = KeyboardInterrupt()
        self._callback = _PLAIN(self._answer)
        self.desk.slots["rule"] = ctypes.cast(self._callback, ctypes.c_void_p).value

    def _answer(self, *_: int) -> int:
        try:
            self.desk.slots["answer"] = self._decide()
        except _NotAnAnswer as wrong:
            self.error = self._failure(str(wrong))
        except BdbQuit:  # the user has left the debugger
            self.error = KeyboardInterrupt()
        except Exception as error:
            self.error = self._failure(located(error))
            self.error.__cause__ = error
        except BaseException as error:
            self.error = error
        return 0

    def _decide(self) -> int:
        answer, self.desk.memory[:] = self._asked()
        return answer

    def _asked(self) -> tuple[int, np.ndarray]:
        """The answer, and the memory afterwards."""
        answer = self.function(firm := self.desk.firm())
        if not (
            isinstance(answer, bool | np.bool_) or (isinstance(answer, int | float | np.number) and answer in (0, 1))
        ):
            raise _NotAnAnswer(wrong_answer(self.function, self.desk.firm(), answer))
        return int(answer), firm.memory

    def _failure(self, what: str) -> RuleError:
        return RuleError(f"The rule {self.name} failed in period {self.desk.slots['period']}: {what}")
