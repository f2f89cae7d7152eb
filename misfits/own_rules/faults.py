"""What went wrong in a rule, told in terms of the user's own line."""

import copy
import difflib
import linecache
import re
import sys
import sysconfig
import traceback
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from .asking import Firm

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = [Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")] + [_PACKAGE]
MOST_STEPS = 5000


class RuleError(ValueError):
    """A rule of the user's own could not be loaded, or failed."""


def is_library(file: str) -> bool:
    path = Path(file)
    return file.startswith("<frozen") or "site-packages" in path.parts or any(map(path.is_relative_to, _LIBRARIES))


def place(file: str, line: int | None) -> str:
    """A file and line, and what stands there."""
    linecache.checkcache(file)
    is_cell = re.search(r"ipykernel_\d+|<ipython-input", file)
    where, text = "its cell" if is_cell else Path(file).name, linecache.getline(file, line or 0).strip()
    return f"line {line} of {where}" + (f": `{text}`." if text else ".")


def located(error: BaseException) -> str:
    """An exception, and the last line of the user's that it passed through."""
    if isinstance(error, SyntaxError) and error.filename:
        return f"{type(error).__name__} ({error.msg}) at {place(error.filename, error.lineno)}"
    frames = traceback.extract_tb(error.__traceback__)
    last = ([frame for frame in frames if not is_library(frame.filename)] or frames)[-1]
    said = type(error).__name__ + (f" ({error})" if str(error) else "")
    text = f"{said} at {place(last.filename, last.lineno)}"
    if isinstance(error, AttributeError) and isinstance(error.obj, Firm):
        return f"{text} {field_hint(error.name or '')}"
    if isinstance(error, AttributeError) and re.search("can't set attribute|'Firm' object", str(error)):
        return f"{text} A rule can change only the four numbers in firm.memory, as in firm.memory[0] = 1."
    return text


def field_hint(name: str) -> str:
    hint = "".join(f"Did you mean {near}? " for near in difflib.get_close_matches(name, Firm._fields, n=1))
    return f"{hint}A firm has {', '.join(Firm._fields)}."


def wrong_answer(function: Callable[..., Any], firm: Firm, answer: Any) -> str:
    """Nothing records where a function returned, so it is asked once more while we watch."""
    steps = steps_of(function, firm)
    text = f"it gave {answer!r:.60}, not True or False" + (f", after {place(*steps[-1][:2])}" if steps else ".")
    if answer is None:
        return f"{text} Is a `return` missing? Every path through a rule needs one."
    return text + " To adopt with probability p, return firm.chance < p." * isinstance(answer, float)


class Step(NamedTuple):
    file: str
    line: int
    variables: dict[str, Any]
    scope: dict[str, Any]


def steps_of(function: Callable[..., Any], firm: Firm) -> list[Step]:
    """One decision's lines in the order in which they end, so that a helper's come before the line that calls it."""
    steps: list[Step] = []
    begun: dict[FrameType, Step] = {}

    def watch(frame: FrameType, event: str, _: Any) -> Any:
        if frame in begun:
            steps[MOST_STEPS:] = []
            steps.append(begun.pop(frame))
        if event == "line":
            variables = {name: as_it_is(value) for name, value in frame.f_locals.items()}
            begun[frame] = Step(frame.f_code.co_filename, frame.f_lineno, variables, frame.f_globals)
        return None if is_library(frame.f_code.co_filename) else watch

    earlier = sys.gettrace()
    sys.settrace(watch)
    try:
        function(firm)
    finally:
        sys.settrace(earlier)
    return steps


def as_it_is(value: Any) -> Any:
    return copy.deepcopy(value) if isinstance(value, Firm | np.ndarray | list) else value
