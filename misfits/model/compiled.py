"""The ways in which the model's functions are compiled.

What a first run needs is handed its arrays by Python: that compiles sooner, and numpy asks for large memory pages.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
SOURCE_DIGEST = hashlib.sha256("".join(path.read_text("utf-8") for path in _SOURCES).encode()).hexdigest()[:12]
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def compiled(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It releases the GIL, so threads use every core."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return np.errstate(all="ignore")(function)  # random words overflow on purpose
    # numba's cache misses an edit to a callee in another file. It files code by name, so the name carries a digest.
    function.__qualname__ += f"_{SOURCE_DIGEST}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS, **options)(function))
    except RuntimeError:  # no folder for the cache can be written, so each process compiles for itself
        return cast(Function, numba.njit(nogil=True, **_OPTIONS, **options)(function))


def compiled_loop(function: Function) -> Function:
    """The same for a function that makes no array, so that numba need count no references."""
    return compiled(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a function into its compiled callers. It counts no references: it must not make or return an array."""
    # `_nrt` is numba's own documented example for this decorator, but is not promised: see the bound on its version.
    return cast(Function, register_jitable(forceinline=True, _nrt=False, **_OPTIONS)(function))


def pasted(function: Function) -> Function:
    """Like `inlined`, for a stage with one caller. It is compiled only there, and not once more on its own."""
    return cast(Function, numba.njit(inline="always")(function))
