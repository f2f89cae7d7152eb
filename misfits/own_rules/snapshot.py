"""A copy of a function and of all that it reads, with a digest that changes whenever any of that does.

It is the copy that runs, here or on a worker, so the digest describes what ran. Whatever is not known to give the same
answer every time, such as an object, a file or a generator of random numbers, is listed as a doubt. The digest then
still tells most rules apart, but is not to be relied on.
"""

import dis
import functools
import gc
import hashlib
import inspect
import operator
import pickle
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
from .known import CHANCE, CLOCK_WORDS, IMPURE_NAME, is_installed, is_plain_namedtuple, is_pure_module, pure_home

_CONSTANTS = (type(None), type(...), bool, int, float, complex, str, bytes, range)
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
# The objects of these modules only hold other things, as a bound method or a cached function does.
_HOLDERS, _DEEPEST = ("builtins", "types", "functools", "collections"), 5
Paths = set[tuple[str, ...]]


class Snapshot:
    """With `compiler`, each function passes through it.

    Arrays and containers are copied only if `detached`, since a rule may fill one for its author to read.
    """

    def __init__(
        self, function: Callable[..., Any], compiler: Callable[[Any], Any] | None = None, *, detached: bool = False
    ) -> None:
        self.doubts: list[str] = []
        self.obstacles: list[str] = []  # why compiled code would not do what it does
        self.chance = ""  # the source of random numbers that it draws on, if any
        self.sources: list[str] = []
        self.values: dict[str, str] = {}
        self._compiler, self._detached, self._hash = compiler, detached, hashlib.sha256()
        self._seen: dict[int, tuple[int, Any, Any]] = {}
        self._callers: list[Any] = []
        self._depth, self._rebinds = 0, False
        is_plain = isinstance(function, FunctionType)
        copy = self._function(function) if is_plain else self._copy(function, "itself")
        # Each copied function has variables of its own, so none would see what another assigns.
        self.function = function if self._rebinds else copy
        self.digest = self._hash.hexdigest()

    def _note(self, *facts: Any) -> None:
        self._hash.update(repr(facts).encode())

    def _keep(self, value: Any, copy: Any) -> Any:
        self._seen[id(value)] = (self._seen.get(id(value), [len(self._seen)])[0], value, copy)
        return copy

    def _copy(self, value: Any, name: str, paths: Paths | None = None) -> Any:
        """`paths` are the chains of attributes by which the code uses this value."""
        kind = type(value)
        value = value.py_func if is_jitted(value) else value  # numba froze its globals when it first ran
        if id(value) in self._seen:
            if any(value is caller for caller in self._callers):
                self.obstacles.append(f"{value.__name__} calls itself, and compiled code could crash if it ran away")
            self._note("again", self._seen[id(value)][0])
            return self._seen[id(value)][2]
        if kind in _CONSTANTS:
            self._note(value)
            if kind is str and value.lower() in CLOCK_WORDS:
                self.doubts.append(f"it uses {value!r}, which numpy can read as the time")
        elif isinstance(value, np.number | np.bool_) and kind is value.dtype.type:
            self._note(value.dtype, value.item())
        elif kind is np.ndarray and not value.dtype.hasobject:
            copy = value.copy("K")  # its strides give the order in memory, which `ravel` can follow
            self._note(value.dtype, value.shape, copy.strides, hashlib.sha256(value.tobytes()).digest())
            value = self._keep(value, copy if self._detached else value)
        elif kind in (tuple, list, dict, set, frozenset) or is_plain_namedtuple(value):
            value = self._container(value, name)
        elif kind is slice:
            self._note("slice")
            value = slice(*self._copy((value.start, value.stop, value.step), name))
        else:
            return self._code(value, name, paths)
        if paths is not None:
            self.values[name] = textwrap.shorten(repr(value), 200)
        return value

    def _code(self, value: Any, name: str, paths: Paths | None) -> Any:
        if isinstance(value, FunctionType) and not is_library(value.__code__.co_filename):
            return self._function(value)
        if type(value) is functools.partial and not vars(value):
            return self._partial(value, name)
        if home := pure_home(value):
            self._note(home, value.__name__)
            self.obstacles += ["it prints"] * (value is print)  # the check against Python would print again
            return value
        if type(value) is ModuleType and paths and all(paths) and (is_pure_module(value) or not is_installed(value)):
            return self._module(value, name, paths)
        return self._unknown(value, name)

    def _unknown(self, value: Any, name: str) -> Any:
        """It is used as it is. We look inside only to tell it from others, and for what it draws on or assigns to."""
        self.doubts.append(f"it uses {name}" if name != "itself" else "it is not a plain function")
        self._keep(value, value)
        kind = value if isinstance(value, type | FunctionType) else type(value)
        called, home = str(getattr(value, "__name__", "")), str(kind.__module__)
        self._note(home, called, kind.__name__)
        is_from_exec = home == "builtins" and "__module__" in vars(kind)
        is_installed_here = home in sys.modules and is_installed(sys.modules[home]) and not is_from_exec
        if isinstance(value, ModuleType):
            self._note(getattr(value, "__file__", None))
            self.chance = self.chance or name * bool(is_installed(value) and CHANCE.fullmatch(called))
        elif is_installed_here and (CHANCE.fullmatch(home) or CHANCE.fullmatch(called)):
            self.chance = self.chance or name
        elif self._depth < _DEEPEST and (not is_installed_here or (home in _HOLDERS and kind is not value)):
            self._depth += 1
            self._copy(tuple(gc.get_referents(value)), name)
            self._depth -= 1
        else:
            with suppress(Exception):
                self._hash.update(pickle.dumps(value))
        return value

    def _container(self, value: Any, name: str) -> Any:
        kind = type(value)
        items = value.items() if kind is dict else value
        items = sorted(items, key=repr) if kind in (set, frozenset) else list(items)
        self._note(kind.__name__, getattr(value, "_fields", ()), getattr(value, "_field_defaults", ()), len(items))
        is_mutable = kind in (list, dict, set)
        copy = self._keep(value, kind()) if is_mutable else None  # it may hold itself
        copies = [self._copy(item, name) for item in items]
        if all(map(operator.is_, items, copies)) and not (is_mutable and self._detached):
            return self._keep(value, value) if is_mutable else value
        if copy is None:
            return frozenset(copies) if kind is frozenset else tuple.__new__(kind, copies)
        (copy.extend if kind is list else copy.update)(copies)
        return copy

    def _module(self, module: ModuleType, name: str, paths: Paths) -> ModuleType:
        """Of the user's module only what is used, under a name that no worker will try to import."""
        copy, is_pure = ModuleType(f"<{name}>"), is_pure_module(module)
        for first in sorted({path[0] for path in paths}):
            if not (hasattr(module, first) if is_pure else first in vars(module)):
                return self._unknown(module, f"{name}.{first}")
            rest = {path[1:] for path in paths if path[0] == first}
            setattr(copy, first, self._copy(getattr(module, first), f"{name}.{first}", rest))
        return module if is_pure else copy

    def _partial(self, partial: functools.partial, name: str) -> Any:
        if self._compiler and (function := _with_defaults(partial)):
            return self._function(function)
        self._note("partial")
        function, arguments = self._copy(partial.func, name), self._copy(partial.args, name)
        return functools.partial(function, *arguments, **self._named(partial.keywords))

    def _function(self, function: Any) -> Any:
        code = function.__code__
        if self._compiler and code.co_kwonlyargcount and (simpler := _with_defaults(functools.partial(function))):
            return self._function(simpler)
        # numba wants the name of a real module.
        scope: dict[str, Any] = {"__builtins__": function.__builtins__, "__name__": __name__}
        cells = {name: CellType() for name in code.co_freevars}
        copy = FunctionType(code, scope, function.__name__, None, tuple(cells.values()))
        self._keep(function, copy)
        self._callers.append(function)
        self.sources.append(_source_of(function))
        self._read(code)
        enclosed = {}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # not yet assigned
                enclosed[name] = cell.cell_contents
        for (is_global, name), paths in sorted(_outside_names(code).items()):
            if not is_global and name in enclosed:
                cells[name].cell_contents = self._copy(enclosed[name], name, paths)
            elif is_global and name in function.__globals__:
                scope[name] = self._copy(function.__globals__[name], name, paths)
            elif is_global and name in function.__builtins__:
                self._copy(function.__builtins__[name], name)
            elif is_global or name in cells:
                self.doubts.append(f"it uses {name}")
        named = zip(reversed(code.co_varnames[: code.co_argcount]), reversed(function.__defaults__ or ()), strict=False)
        copy.__defaults__ = tuple(self._copy(value, name, set()) for name, value in named)[::-1] or None
        copy.__kwdefaults__ = self._named(function.__kwdefaults__ or {}) or None
        vars(copy).update(self._named(vars(function)))
        self._callers.pop()
        return self._keep(function, self._compiler(copy)) if self._compiler else copy

    def _named(self, values: dict[str, Any]) -> dict[str, Any]:
        self._note(list(values))
        return {name: self._copy(value, name, set()) for name, value in values.items()}

    def _read(self, outer: CodeType) -> None:
        """Note the code, but not where it stands."""
        for code in _nested(outer):
            shape = (code.co_argcount, code.co_kwonlyargcount, code.co_flags & ~inspect.CO_NESTED)
            self._note(code.co_code, code.co_exceptiontable, code.co_names, code.co_varnames, code.co_freevars, shape)
            self._copy(tuple(None if isinstance(one, CodeType) else one for one in code.co_consts), "a constant")
            for step in dis.get_instructions(code):
                action, _, target = step.opname.partition("_")
                is_outside = target == "GLOBAL" or (target == "DEREF" and step.argval in outer.co_freevars)
                if action in ("STORE", "DELETE") and (is_outside or (target == "ATTR" and not self._depth)):
                    self._rebinds = True
                    self.doubts.append(f"it assigns to {step.argval}")
                    self.obstacles.append(f"{self.doubts[-1]}, and compiled code can change only firm.memory")
                elif action == "IMPORT":
                    self.doubts.append(f"it imports {step.argval} as it runs")
                    self._note(code.co_filename)  # whose neighbour it may be
                    self.chance = self.chance or next(filter(CHANCE.fullmatch, code.co_names), "")
                elif step.opname in _ATTRIBUTES and IMPURE_NAME.fullmatch(step.argval):
                    self.doubts.append(f"it uses {step.argval}")
                elif step.opname in _ATTRIBUTES and step.argval == "flat":
                    self.obstacles.append("numba does not check the indices of `flat`, and a wrong one could crash it")


def _with_defaults(partial: functools.partial) -> FunctionType | None:
    """numba takes neither a partial nor keyword-only parameters, but takes a function whose defaults say the same."""
    function = getattr(partial.func, "py_func", partial.func)
    if not isinstance(function, FunctionType) or is_library(function.__code__.co_filename) or partial.args:
        return None
    parameters = inspect.signature(function, follow_wrapped=False).parameters
    if partial.keywords.keys() - parameters or any(
        one.kind not in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY) for one in parameters.values()
    ):
        return None
    values = [partial.keywords.get(name, one.default) for name, one in parameters.items()]
    defaults = tuple(value for value in values if value is not inspect.Parameter.empty)
    if any(value is not inspect.Parameter.empty for value in values[: len(values) - len(defaults)]):
        return None
    code = function.__code__.replace(co_argcount=len(parameters), co_kwonlyargcount=0)
    return FunctionType(code, function.__globals__, None, defaults, function.__closure__)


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


def _source_of(function: FunctionType) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function.__code__))
    except (OSError, SyntaxError):
        return f"# Python kept no source for {function.__name__}.\n"
