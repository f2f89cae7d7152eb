"""Holding machine code to what its Python means. `asking` picks the decisions, and here Python makes them again."""

import ast
import functools
import linecache
import math
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
import numpy as np

from .asking import DECAY, NO_ANSWER, Firm
from .compiling import Compiled, Plain, jitted
from .faults import Step, as_it_is, place, steps_of

ALL_CHECKED = 5000
# A kind of decision is picked less often with each check of it, and much less once checking has taken this long.
CHECKS_A_KIND, SECONDS = 8, 0.2
# After so many seconds, which a slow rule soon takes, every kind fades: by a factor of e for each further step.
_LAST_SECONDS, _STEP = 0.5, 0.02
MOST_LINES = 20


class Checker(Plain):
    """Stops the runs at the first decision in which Python fails, or answers or remembers something else."""

    def __init__(self, name: str, function: Callable[..., Any], firms: int, machine: Compiled) -> None:
        super().__init__(name, function, firms)
        self.machine, slots = machine, self.desk.slots
        self.difference: tuple[Firm, str] | None = None
        slots["rule"], slots["checker"] = machine.address, slots["rule"]
        slots["rates"], slots["closely"] = machine.rates.ctypes.data, machine.closely

    def _decide(self) -> int:
        start, desk = time.thread_time(), self.desk
        (answer, memory), given = self._asked(), int(desk.slots["given"])
        if answer != given:
            does = "fails" if given == NO_ANSWER else f"gives {bool(given)}"
            self.difference = desk.firm(), f"{does} where Python gives {bool(answer)}"
        elif memory.tobytes() != desk.memory.tobytes() and not _are_alike(memory, desk.memory):
            self.difference = desk.firm(), f"remembers {desk.memory.tolist()} where Python has {memory.tolist()}"
        self._ease_off(time.thread_time() - start)
        return NO_ANSWER if self.difference else answer

    def _ease_off(self, seconds: float) -> None:
        machine = self.machine
        machine.checks, machine.seconds = machine.checks + 1, machine.seconds + seconds
        if machine.seconds > _LAST_SECONDS:
            machine.rates[:DECAY] *= math.exp(-seconds / _STEP)
        if machine.checks >= ALL_CHECKED or machine.seconds > SECONDS:
            machine.rates[DECAY] = math.exp(-(1 + (machine.seconds / SECONDS) ** 3) / CHECKS_A_KIND)


def _are_alike(one: Any, other: Any) -> bool:
    """To within rounding, since numpy adds numbers in another order."""
    one, other = np.asarray(one, float), np.asarray(other, float)
    return one.shape == other.shape and np.allclose(one, other, 1e-9, 1e-12, equal_nan=True)


def where_they_part(function: Callable[..., Any], firm: Firm) -> str:
    """Follow Python through one decision, and compile each line by itself until one gives another value."""
    with warnings.catch_warnings(action="ignore"):
        steps, made = steps_of(function, firm), dict[tuple[str, int], Any]()
        for step in steps if len({step[:2] for step in steps}) > 1 else ():
            with suppress(Exception):  # a line that cannot be tried by itself says nothing
                if step[:2] not in made and len(made) < MOST_LINES:
                    made[step[:2]] = None
                    made[step[:2]] = _both_forms(step)
                if _differ(step.variables, *made[step[:2]]):
                    return f"They part at {place(step.file, step.line)}"
    return f"Python's answer comes from {place(*steps[-1][:2])}" if steps else ""


def _both_forms(step: Step) -> tuple[Any, Any]:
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


def _differ(variables: dict[str, Any], plain: Any, machine: Any) -> bool:
    given = [variables[name] for name in plain.__code__.co_varnames[: plain.__code__.co_argcount]]
    expected = plain(*map(as_it_is, given))
    machine.compile(tuple(map(numba.typeof, given)))
    try:
        found = machine(*map(as_it_is, given))
    except Exception:
        return True
    return not _are_alike(found, expected)
