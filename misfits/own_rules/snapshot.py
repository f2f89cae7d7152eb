"""A copy of a function and of all that it reads, with a digest that changes whenever any of that does.

It is the copy that runs, here or on a worker, so the digest describes what ran. Whatever is not known to give the same
answer every time, such as an object, a file or a generator of random numbers, is listed as a doubt.
"""

import builtins
import dis
import functools
import hashlib
import inspect
import re
import sys
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted

from .faults import is_library

_CONSTANTS = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice)
_STEADY_LIBRARIES = ("math", "cmath", "operator", "_operator", "itertools", "statistics", "numpy", "scipy", "numba")
_STEADY_BUILTINS = re.compile(
    "abs|all|any|bool|dict|divmod|enumerate|filter|float|int|isinstance|iter|len|list|map|max|min|next|pow|print|range"
    r"|reversed|round|set|slice|sorted|str|sum|tuple|zip|\w*(Error|Exception)"
)
# Names by which even those libraries reach chance, files, the clock or Python's own insides.
_UNSTEADY = re.compile(
    r"\w*random\w*|rvs|samples?|resample|bootstrap|\w+_test|qmc|load\w*|\w*from(file|txt|regex)|\w*memmap|io|datasets"
    r"|datetime64|objmode|attrgetter|methodcaller|ctypes\w*|__\w+__"
)
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
Paths = set[tuple[str, ...]]


class Snapshot:
    """With `compiler`, each function passes through it and arrays are copied. Otherwise containers are shared."""

    def __init__(self, function: Callable[..., Any], compiler: Callable[[Any], Any] | None = None) -> None:
        self.doubts: list[str] = []
        self.writes = ""  # what it assigns to outside itself, if anything
        self.sources: list[str] = []
        self.values: dict[str, str] = {}
        self._compiler, self._hash = compiler, hashlib.sha256()
        self._seen: dict[int, tuple[int, Any, Any]] = {}
        is_plain = isinstance(function, FunctionType)
        self.function = self._function(function) if is_plain else self._copy(function, "itself")
        self.digest = self._hash.hexdigest()

    def _note(self, *facts: Any) -> None:
        self._hash.update(repr(facts).encode())

    def _doubt(self, value: Any, reason: str) -> Any:
        self.doubts.append(reason)
        self._note(type(value).__name__)
        return value

    def _copy(self, value: Any, name: str, paths: Paths | None = None) -> Any:
        """`paths` are the chains of attributes by which the code uses this value."""
        if type(value) in _CONSTANTS or isinstance(value, np.number | np.bool_):
            self._note(value)
        elif type(value) is np.ndarray and not value.dtype.hasobject:
            self._note(value.dtype, value.shape, hashlib.sha256(value.tobytes()).digest())
            value = value.copy() if self._compiler else value
        elif type(value) in (tuple, list, dict, set, frozenset) or _is_plain_namedtuple(value):
            value = self._container(value, name)
        elif is_jitted(value):  # numba froze its globals when it first ran, so we start again from its source
            return self._function(value.py_func)
        elif isinstance(value, FunctionType) and not is_library(value.__code__.co_filename):
            return self._function(value)
        elif type(value) is functools.partial:
            return self._partial(value, name)
        elif library := _steady_library(value):
            self._note(library, value.__name__)
            return value
        elif isinstance(value, ModuleType) and paths and all(paths) and not _is_installed(value):
            return self._module(value, name, paths)
        else:
            return self._doubt(value, f"it uses {name}" if name != "itself" else "it is not a plain function")
        if paths is not None:
            self.values[name] = textwrap.shorten(repr(value), 200)
        return value

    def _container(self, value: Any, name: str) -> Any:
        if id(value) in self._seen and not isinstance(value, tuple | frozenset):
            self._note("again", self._seen[id(value)][0])
            return value
        if not isinstance(value, tuple | frozenset):
            self._seen[id(value)] = (len(self._seen), value, value)
        items = value.items() if isinstance(value, dict) else value
        items = sorted(items, key=repr) if isinstance(value, set | frozenset) else list(items)
        self._note(type(value).__name__, getattr(value, "_fields", ()), len(items))
        functions = len(self.sources)
        copies = [self._copy(item, name) for item in items]
        if isinstance(value, tuple):
            return tuple.__new__(type(value), copies)
        # A rule may fill a list for its author to read, so it keeps the very one unless that holds functions.
        return value if len(self.sources) == functions else type(value)(copies)

    def _module(self, module: ModuleType, name: str, paths: Paths) -> ModuleType:
        """Only what is used of it, under a name that no worker will try to import."""
        copy = ModuleType(f"<{name}>")
        for first in sorted({path[0] for path in paths}):
            if hasattr(module, first):
                rest = {path[1:] for path in paths if path[0] == first}
                setattr(copy, first, self._copy(getattr(module, first), f"{name}.{first}", rest))
        return copy

    def _partial(self, partial: functools.partial, name: str) -> Any:
        """numba cannot call a partial, but can call a function whose defaults say the same."""
        function = getattr(partial.func, "py_func", partial.func)
        if isinstance(function, FunctionType) and not partial.args:
            parameters = inspect.signature(function, follow_wrapped=False).parameters.values()
            rest = [partial.keywords.get(one.name, one.default) for one in parameters][1:]
            is_simple = all(one.kind == one.POSITIONAL_OR_KEYWORD for one in parameters)
            if is_simple and not any(one is inspect.Parameter.empty for one in rest):
                code, scope = function.__code__, function.__globals__
                return self._function(FunctionType(code, scope, None, tuple(rest), function.__closure__))
        self._note("partial")
        function, arguments = self._copy(function, name), self._copy(partial.args, name)
        return functools.partial(function, *arguments, **self._copy(partial.keywords, name))

    def _function(self, function: Any) -> Any:
        if id(function) in self._seen:
            self._note("again", self._seen[id(function)][0])
            return self._seen[id(function)][2]
        code = function.__code__
        scope: dict[str, Any] = {"__builtins__": builtins, "__name__": __name__}  # numba recurses only in a real module
        cells = {name: CellType() for name in code.co_freevars}
        copy = FunctionType(code, scope, function.__name__, None, tuple(cells.values()))
        finished = self._compiler(copy) if self._compiler else copy
        self._seen[id(function)] = (len(self._seen), function, finished)
        self.sources.append(_source_of(function))
        if self._read(code):  # it rebinds a variable outside itself, which only the original can do
            self._seen[id(function)] = (len(self._seen), function, function)
            return function
        enclosed = {}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # not yet assigned
                enclosed[name] = cell.cell_contents
        for (is_global, name), paths in sorted(_outside_names(code).items()):
            if not is_global and name in enclosed:
                cells[name].cell_contents = self._copy(enclosed[name], name, paths)
            elif is_global and name in function.__globals__:
                scope[name] = self._copy(function.__globals__[name], name, paths)
            elif is_global and not _STEADY_BUILTINS.fullmatch(name):
                self._doubt(None, f"it uses {name}")
        named = zip(reversed(code.co_varnames[: code.co_argcount]), reversed(function.__defaults__ or ()), strict=False)
        copy.__defaults__ = tuple(self._copy(value, name, set()) for name, value in named)[::-1] or None
        copy.__kwdefaults__ = self._named(function.__kwdefaults__ or {}) or None
        vars(copy).update(self._named(vars(function)))
        return finished

    def _named(self, values: dict[str, Any]) -> dict[str, Any]:
        self._note(list(values))
        return {name: self._copy(value, name, set()) for name, value in values.items()}

    def _read(self, outer: CodeType) -> bool:
        """Note the code, but not where it stands. Returns whether it writes to a variable outside itself."""
        writes = False
        for code in _nested(outer):
            shape = (code.co_argcount, code.co_kwonlyargcount, code.co_flags & ~inspect.CO_NESTED)
            self._note(code.co_code, code.co_exceptiontable, code.co_names, code.co_varnames, code.co_freevars, shape)
            self._copy(tuple(None if isinstance(one, CodeType) else one for one in code.co_consts), "a constant")
            for step in dis.get_instructions(code):
                is_outside = step.opname == "STORE_DEREF" and step.argval in outer.co_freevars
                if is_outside or step.opname in ("STORE_GLOBAL", "STORE_ATTR"):
                    writes, self.writes = True, f"it assigns to {step.argval}"
                    self.doubts.append(self.writes)
                elif step.opname in _ATTRIBUTES and _UNSTEADY.fullmatch(step.argval):
                    self.doubts.append(f"it uses {step.argval}")
                elif step.opname == "IMPORT_NAME":
                    self.doubts.append(f"it imports {step.argval} as it runs")
        return writes


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _outside_names(outer: CodeType) -> dict[tuple[bool, str], Paths]:
    """The global (True) and enclosed names that the code reads, each with the chains of attributes that follow it."""
    found = defaultdict(set)
    for code in _nested(outer):
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for place, step in enumerate(steps):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") or step.opname.endswith("DEREF"):
                end = place + 1
                while steps[end].opname in _ATTRIBUTES:
                    end += 1
                path = tuple(one.argval for one in steps[place + 1 : end])
                found[not step.opname.endswith("DEREF"), step.argval].add(path)
    return found


def _steady_library(value: Any) -> tuple[str, str] | None:
    """The name and version of the library of pure functions that this module or function belongs to, if any."""
    is_module, name = isinstance(value, ModuleType), getattr(value, "__name__", None)
    home = name if is_module else getattr(value, "__module__", None)
    for module in [home] if home else ["numpy", "scipy.special"]:  # ufuncs may not say where they are from
        is_there = isinstance(name, str) and (is_module or getattr(sys.modules.get(module), name, None) is value)
        parts = [*str(module).split("."), str(name)]
        if is_there and parts[0] in _STEADY_LIBRARIES and not any(map(_UNSTEADY.fullmatch, parts)):
            return module, getattr(sys.modules.get(parts[0]), "__version__", "")
    return None


def _is_installed(module: ModuleType) -> bool:
    return module.__name__ in sys.builtin_module_names or is_library(getattr(module, "__file__", None) or "")


def _is_plain_namedtuple(value: Any) -> bool:
    """One that has fields and nothing else, such as a method that might read a global."""
    if type(value).__bases__ != (tuple,) or not hasattr(value, "_fields"):
        return False
    added = [one for name, one in vars(type(value)).items() if name not in value._fields and name[0] != "_"]
    return not added


def _source_of(function: FunctionType) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function.__code__))
    except (OSError, SyntaxError):
        return f"# Python kept no source for {function.__name__}.\n"
