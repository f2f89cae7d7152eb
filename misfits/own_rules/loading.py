"""From `FILE.py:NAME` to a function. This is the only place where the package runs a file of the user's."""

import difflib
import inspect
import runpy
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..model.scenario import BUILT_IN_RULES
from .faults import RuleError, located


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
    sys.path.insert(0, str(path.parent))  # so that it can import its neighbours
    try:
        return runpy.run_path(str(path), run_name=f"<{path.stem}>")
    except (Exception, SystemExit) as error:
        raise RuleError(f"Cannot load {path.name}: {located(error)}") from error
    finally:
        sys.path.remove(str(path.parent))
