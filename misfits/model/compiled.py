"""The ways in which the model's functions are compiled, and their machine code is kept.

What a first run needs is handed its arrays by Python: that compiles sooner, and numpy asks for large memory pages.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import IndexDataCacheFile
from numba.core.ccallback import CFunc
from numba.core.typing.templates import infer_global

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
SOURCE_DIGEST = hashlib.sha256("".join(path.read_text("utf-8") for path in _SOURCES).encode()).hexdigest()[:12]
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}
_INLINED: list[Any] = []  # numba refers to them only weakly


def compiled(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It releases the GIL, so threads use every core."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return np.errstate(all="ignore")(function)  # random words overflow on purpose
    return cast(Function, _kept(numba.njit(nogil=True, **_OPTIONS, **options)(_with_digest(function))))


def compiled_loop(function: Function) -> Function:
    """The same for a function that makes no array, so that numba need count no references."""
    return compiled(function, _nrt=False)


def compiled_for_address(function: Callable[..., Any], arguments: list[Any]) -> Any:
    """Compile a function that gives an integer, for machine code to call by its `address`."""
    machine = _kept(CFunc(_with_digest(function), (tuple(arguments), numba.int64), {}, {"error_model": "numpy"}))
    machine.compile()
    return machine


def inlined(function: Function) -> Function:
    """Compile a function into its compiled callers. It counts no references: it must not make or return an array."""
    # `_nrt` is in numba's own examples, but neither it nor what follows is promised: see the bound on its version.
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        options: Any = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True, "_nrt": False}
        machine: Any = numba.njit(**options)(function)
        # One version serves every caller, and every constant that it is given. Python calls the function as written.
        version_for = machine.get_call_template
        machine.get_call_template = lambda kinds, named: version_for(tuple(map(numba.types.unliteral, kinds)), named)
        infer_global(function, numba.typeof(machine))
        _INLINED.append(machine)
    return function


def pasted(function: Function) -> Function:
    """Like `inlined`, for a stage with one caller. It is compiled only there, and not once more on its own."""
    return cast(Function, numba.njit(inline="always")(function))


def _with_digest(function: Function) -> Function:
    """numba's cache misses an edit to a callee in another file. It files code by name, so the name carries a digest."""
    function.__qualname__ += f"_{SOURCE_DIGEST}"
    return function


def _kept(machine: Any) -> Any:
    with suppress(RuntimeError):  # no folder for the cache can be written, so each process compiles for itself
        machine.enable_caching()
        machine._cache._cache_file.__class__ = _CheckedFiles
    return machine


class _CheckedFiles(IndexDataCacheFile):
    """numba trusts its cache, and damage there ends in a crash. With a checksum, a damaged file is a missing one."""

    def _load_index(self) -> dict[Any, str]:
        return self._load_data(self._index_name) or {}

    def _save_index(self, overloads: dict[Any, str]) -> None:
        self._save_data(self._index_name, overloads)

    def _load_data(self, name: str) -> Any:
        with suppress(OSError):
            entry = Path(self._data_path(name)).read_bytes()
            if entry[:32] == self._checksum(name, entry[32:]):
                return pickle.loads(entry[32:])
        return None

    def _save_data(self, name: str, data: Any) -> None:
        contents = self._dump(data)
        with suppress(OSError), self._open_for_write(self._data_path(name)) as file:  # a full disk only costs time
            file.write(self._checksum(name, contents) + contents)

    def _checksum(self, name: str, contents: bytes) -> bytes:
        return hashlib.sha256(f"{self._version} {self._source_stamp} {name}".encode() + contents).digest()
