"""From `FILE.py:NAME` to a function. This is the only place where the package runs a file of the user's."""

import builtins
import difflib
import importlib
import inspect
import runpy
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from ..model.scenario import BUILT_IN_RULES
from .faults import RuleError, is_library, located


def names_a_file(text: object) -> bool:
    return isinstance(text, str) and (".py:" in text or text.endswith(".py"))


def load_rule(text: str) -> Callable[..., Any] | str:
    """Run FILE.py, as Python would, and return its function NAME, given `"FILE.py:NAME"`.

    The name of a built-in rule is returned as it is.
    """
    if text in BUILT_IN_RULES:
        return text
    file, _, name = str(text).rpartition(":")
    if not (file.endswith(".py") and name):
        raise ValueError(f"rule must be one of {', '.join(BUILT_IN_RULES)}, or FILE.py:NAME; got {text!r}.")
    path = Path(file).expanduser().absolute()
    if not path.is_file():
        raise ValueError(f"Cannot load the rule {name}: there is no file {path}.")
    defined = _run(path)
    if not callable(defined.get(name)):
        functions = [key for key, value in defined.items() if inspect.isfunction(value)]
        near = difflib.get_close_matches(name, functions, n=1)
        hint = f"Did you mean {near[0]}?" if near else f"It has {', '.join(functions) or 'none at all'}."
        raise ValueError(f"{file} has no function called {name}. {hint}")
    return defined[name]


def _run(path: Path) -> dict[str, Any]:
    neighbours = _Neighbours(path.parent)
    own = {"__builtins__": vars(builtins) | {"__import__": neighbours.imported}}
    try:
        with neighbours.in_place():
            return runpy.run_path(str(path), own, f"<{path.stem}>")
    except (Exception, SystemExit) as error:
        raise RuleError(f"Cannot load {path.name}: {located(error)}") from error


class _Neighbours:
    """The modules beside one file. Python keeps one module of each name, so it is shown these only during imports."""

    def __init__(self, folder: Path) -> None:
        self._folders, self._is_in_place = [str(folder)], False
        self._modules: dict[str, ModuleType] = {}
        self._found: dict[Any, ModuleType] = {}

    def imported(self, name: str, scope: Any = None, local: Any = None, names: Any = (), level: int = 0) -> ModuleType:
        """The file's `import`, which its functions may use long after it was loaded."""
        if self._is_in_place:
            return __import__(name, scope, local, names, level)
        if (key := (name, tuple(names or ()))) not in self._found:
            with self.in_place():
                self._found[key] = __import__(name, scope, local, names, level)
        return self._found[key]

    @contextmanager
    def in_place(self) -> Iterator[None]:
        path, was_unwritten, beside = list(sys.path), sys.dont_write_bytecode, self._beside()
        namesakes = {top for top in beside if _home(top) not in (None, beside[top])}
        aside = {name: sys.modules.pop(name) for name in list(sys.modules) if _top(name) in namesakes}
        before = set(sys.modules)
        sys.modules.update(self._modules)
        sys.path[:0] = self._folders
        sys.dont_write_bytecode = self._is_in_place = True  # bytecode would hide an edit made within the same second
        importlib.invalidate_caches()
        try:
            yield
        finally:
            self._folders = [folder for folder in sys.path if folder not in path or folder in self._folders]
            beside = self._beside()
            own = [name for name in sys.modules.keys() - before if _top(name) in beside and _home(_top(name))]
            self._modules |= {name: sys.modules.pop(name) for name in own}
            sys.modules.update(aside)
            sys.path[:], sys.dont_write_bytecode, self._is_in_place = path, was_unwritten, False

    def _beside(self) -> dict[str, Path]:
        """What the file's folder holds, and any that the file has put on the path, by the name that imports it."""
        paths = (path for folder in reversed(self._folders) for path in Path(folder).resolve().glob("*"))
        return {path.stem: path.with_suffix("") for path in paths if path.suffix == ".py" or path.is_dir()}


def _top(name: str) -> str:
    return name.partition(".")[0]


def _home(name: str) -> Path | None:
    """Where an imported module or package is, unless it is a library or the running program."""
    module = None if name == "__main__" else sys.modules.get(name)
    home = next(iter(getattr(module, "__path__", ())), None) or getattr(module, "__file__", None)
    return Path(home).resolve().with_suffix("") if home and not is_library(home) else None
