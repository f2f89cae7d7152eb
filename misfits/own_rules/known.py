"""What is known to answer alike every time, and what is known to draw on chance. Everything else is in doubt."""

import pickle
import random
import re
import sys
from collections import namedtuple
from types import ModuleType
from typing import Any

import numpy as np

from .faults import is_library

_PURE_MODULES = (
    *("builtins", "math", "cmath", "operator", "itertools", "statistics"),
    *("numpy", "numpy.linalg", "scipy", "scipy.special", "numba"),
)
_PURE_BUILTINS = re.compile(
    "abs|all|any|bool|dict|divmod|enumerate|filter|float|int|isinstance|iter|len|list|map|max|min|next|pow|print|range"
    r"|reversed|round|set|slice|sorted|str|sum|tuple|zip|\w*(Error|Exception)"
)
# Names by which even those modules, and the values that they make, reach chance, files, the clock or Python's insides.
IMPURE_NAME = re.compile(
    r"random|rvs|samples?|load\w*|\w*from(file|txt|regex)|memmap|datetime64|objmode|attrgetter|methodcaller"
    r"|save\w*|tofile|dump|base|ctypes\w*|gi_frame|__\w+__"
)
CLOCK_WORDS = ("now", "today")
CHANCE = re.compile(r"(_?random|numpy\.random|secrets|uuid)(\.\w+)*|urandom")
_Usual = namedtuple("_Usual", "field")


def shared_chance() -> dict[str, Any]:
    """The states of the generators that any library may draw on."""
    return {"random": random.getstate(), "numpy.random": pickle.dumps(np.random.get_state(legacy=False))}


def is_installed(module: ModuleType) -> bool:
    return module.__name__ in sys.builtin_module_names or is_library(getattr(module, "__file__", None) or "")


def is_pure_module(module: ModuleType) -> bool:
    return module.__name__ in _PURE_MODULES and is_installed(module)


def pure_home(value: Any) -> tuple[str, str] | None:
    """The name and version of the module of pure functions that this function or class belongs to, if any."""
    name, root = getattr(value, "__name__", None), str(getattr(value, "__module__", "")).split(".")[0].lstrip("_")
    if not isinstance(name, str) or IMPURE_NAME.fullmatch(name):
        return None
    if root == "builtins" and not _PURE_BUILTINS.fullmatch(name):
        return None
    for home in _PURE_MODULES if root in _PURE_MODULES or type(value) is np.ufunc else ():
        if (module := sys.modules.get(home)) and vars(module).get(name) is value and is_installed(module):
            return home, vars(sys.modules[home.split(".")[0]]).get("__version__", "")
    return None


def is_plain_namedtuple(value: Any) -> bool:
    """One whose class has its fields, and no code but what every named tuple has."""
    if type(value).__bases__ != (tuple,) or not hasattr(value, "_fields"):
        return False
    usual = vars(_Usual)
    for name, part in vars(type(value)).items():
        if name in value._fields:
            is_usual = type(part) is type(usual["field"])
        elif callable(part) or hasattr(part, "__get__"):
            is_usual = name == "__new__" or _code_of(part) is _code_of(usual.get(name, len)) is not None
        else:
            is_usual = name in usual or name.startswith("__")
        if not is_usual:
            return False
    return True


def _code_of(method: Any) -> Any:
    return getattr(getattr(method, "__func__", method), "__code__", None)
