"""The two ways in which the model's functions are compiled."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
SOURCE_DIGEST = hashlib.sha256("".join(path.read_text("utf-8") for path in _SOURCES).encode()).hexdigest()[:12]


def compiled(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, so threads use every core."""
    # numba's cache misses an edit to a callee in another file. It files code by name, so the name carries a digest.
    function.__qualname__ += f"_{SOURCE_DIGEST}"
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """Compile a function into its compiled callers. It counts no references: it must not make or return an array."""
    return cast(Function, register_jitable(forceinline=True, error_model="numpy", _nrt=False)(function))
