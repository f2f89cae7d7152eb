"""Holding machine code to what its Python means. `asking` picks the decisions, and here Python makes them again."""

import ast
import copy
import functools
import linecache
import math
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, NamedTuple

import numba
import numpy as np

from .asking import DECAY, MEMORY, NO_ANSWER, Firm
from .compiling import Compiled, Plain, copied, jitted
from .faults import is_library, place

ALL_CHECKED = 5000
# A kind of decision is picked less often with each check of it, and much less once checking has taken this long.
CHECKS_A_KIND, SECONDS = 8, 0.15
MOST_STEPS, MOST_LINES = 5000, 20


class Checker(Plain):
    """Stops the runs at the first decision in which Python fails, or answers or remembers something else."""

    def __init__(self, name: str, function: Callable[..., Any], machine: Compiled) -> None:
        super().__init__(name, function)
        self.machine = machine
        self.has_answered = True  # whether the machine code did
        self.difference: tuple[Firm, str] | None = None

    def _answer(self, slot: int, values: int, digital: int, memory: int, *facts: Any) -> int:
        start, machine = time.thread_time(), self.machine
        super()._answer(slot, values, digital, memory, *facts)
        machine.checks, machine.seconds = machine.checks + 1, machine.seconds + time.thread_time() - start
        if machine.checks >= ALL_CHECKED or machine.seconds > SECONDS:
            machine.rates[DECAY] = math.exp(-(1 + (machine.seconds / SECONDS) ** 2) / CHECKS_A_KIND)
        return 0

    def _decide(self, shown: Callable[[], Firm], memory: int) -> int:
        *remembered, given = copied(memory + 8 * MEMORY, 8 * (MEMORY + 1), float).tolist()
        self.has_answered = given != NO_ANSWER
        answer, own = self._asked(shown)
        if answer != given:
            does = "fails" if given == NO_ANSWER else f"gives {bool(given)}"
            self.difference = shown(), f"{does} where Python gives {bool(answer)}"
        elif own.tolist() != remembered and not _are_alike(own, remembered):
            self.difference = shown(), f"remembers {remembered} where Python has {own.tolist()}"
        return NO_ANSWER if self.difference else answer


def _are_alike(one: Any, other: Any) -> bool:
    """To within rounding, since numpy adds numbers in another order."""
    one, other = np.asarray(one, float), np.asarray(other, float)
    return one.shape == other.shape and np.allclose(one, other, 1e-9, 1e-12, equal_nan=True)


class _Step(NamedTuple):
    file: str
    line: int
    variables: dict[str, Any]
    scope: dict[str, Any]


def where_they_part(function: Callable[..., Any], firm: Firm) -> str:
    """Follow Python through one decision, and compile each line by itself until one gives another value."""
    with warnings.catch_warnings(action="ignore"):
        steps, made = _steps_of(function, firm), dict[tuple[str, int], Any]()
        for step in steps[:MOST_STEPS] if len({step[:2] for step in steps}) > 1 else ():
            with suppress(Exception):  # a line that cannot be tried by itself says nothing
                if step[:2] not in made and len(made) < MOST_LINES:
                    made[step[:2]] = None
                    made[step[:2]] = _both_forms(step)
                if _differ(*made[step[:2]], step.variables):
                    return f"They part at {place(step.file, step.line)}"
    return f"Python's answer comes from {place(*steps[-1][:2])}" if steps else ""


def _steps_of(function: Callable[..., Any], firm: Firm) -> list[_Step]:
    """In the order in which they end, so that a helper's lines come before the line that calls it."""
    steps: list[_Step] = []
    begun: dict[FrameType, _Step] = {}

    def watch(frame: FrameType, event: str, _: Any) -> Any:
        if frame in begun:
            steps[MOST_STEPS:] = []
            steps.append(begun.pop(frame))
        if event == "line":
            variables = {name: _as_it_is(value) for name, value in frame.f_locals.items()}
            begun[frame] = _Step(frame.f_code.co_filename, frame.f_lineno, variables, frame.f_globals)
        return None if is_library(frame.f_code.co_filename) else watch

    earlier = sys.gettrace()
    sys.settrace(watch)
    try:
        function(firm)
    finally:
        sys.settrace(earlier)
    return steps


def _as_it_is(value: Any) -> Any:
    return copy.deepcopy(value) if isinstance(value, Firm | np.ndarray | list) else value


def _both_forms(step: _Step) -> tuple[Any, Any]:
    """What a line works out, as a function of its variables: in Python, and compiled."""
    statement: Any = next(
        node for node in _statements("".join(linecache.getlines(step.file))) if step.line >= node.lineno
    )
    expression = getattr(statement, "test", None) or statement.value
    if isinstance(statement, ast.AugAssign):
        expression = ast.BinOp(statement.target, statement.op, expression)
    names = {node.id for node in ast.walk(expression) if isinstance(node, ast.Name)} & step.variables.keys()
    plain = eval(f"lambda {', '.join(names)}: ({ast.unparse(expression)})", step.scope)
    return plain, jitted(plain)


@functools.lru_cache(4)
def _statements(source: str) -> list[ast.stmt]:
    """The last first."""
    found = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    return sorted(found, key=lambda node: (node.lineno, node.col_offset), reverse=True)


def _differ(plain: Any, machine: Any, variables: dict[str, Any]) -> bool:
    given = [variables[name] for name in plain.__code__.co_varnames[: plain.__code__.co_argcount]]
    expected = plain(*map(_as_it_is, given))
    machine.compile(tuple(map(numba.typeof, given)))
    try:
        found = machine(*map(_as_it_is, given))
    except Exception:
        return True
    return not _are_alike(found, expected)
