"""Fields and values as they are typed after --set and --grid, and in a chapter's `changes`."""

import csv
import difflib
from collections.abc import Iterable, Mapping
from decimal import Decimal, DecimalException
from typing import Any

from ..model.outcomes import CascadeDefinition
from ..model.scenario import ROLES, Scenario
from ..own_rules.loading import load_rule, names_a_file
from .checks import MAX_SCENARIOS

FIELDS = (*Scenario.model_fields, *CascadeDefinition.model_fields)
NAME_FIELDS = tuple(f"{role}_firms" for role in ROLES)
# A later choice of the first kind undoes earlier ones that would outrank or contradict it.
_UNDOES = {"share": ("count", "firms"), "count": ("firms",), "placement": ("firms",), "firms": ("placement",)}


def known(name: str, others: Iterable[str] = ()) -> str:
    names = (*FIELDS, *others)
    if name not in names:
        near = difflib.get_close_matches(name.lower(), names, n=1)
        hint = f"Did you mean {near[0]}?" if near else f"The fields are {', '.join(names)}."
        raise ValueError(f"{name!r} is not a field. {hint}")
    return name


def value_of(name: str, value: Any) -> Any:
    """Neither a shell nor TOML has a None, so it is spelt out. The scenario itself turns text into numbers."""
    if name == "rule" and names_a_file(value):
        raise ValueError(f"a scenario file cannot run code. Give the rule on the command line: --set rule={value}")
    if name in NAME_FIELDS:
        return value if isinstance(value, list) else [value]
    return None if isinstance(value, str) and value.strip().lower() == "none" else value


def settings_of(flags: Iterable[str], taker: str = "--set") -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, text in (_split(taker, flag) for flag in flags):
        fields[name] = _typed(name, _items(text) if name in NAME_FIELDS else text)
    return fields


def grid_of(flags: Iterable[str]) -> dict[str, list[Any]]:
    grid = {}
    for name, text in (_split("--grid", flag) for flag in flags):
        if name in grid:
            raise ValueError(f"--grid gives {name} twice. List its values once, as in {name}=A,B,C.")
        values = _steps(text) if ":" in text and name not in (*NAME_FIELDS, "rule") else _items(text)
        grid[name] = [_typed(name, value) for value in values]
    return grid


def overridden(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    undone = {
        f"{role}_{other}" for role in ROLES for how in _UNDOES if f"{role}_{how}" in later for other in _UNDOES[how]
    }
    return {name: value for name, value in earlier.items() if name not in undone} | dict(later)


def _typed(name: str, value: Any) -> Any:
    """What the user types may name a file to run. What a scenario file says may not."""
    return load_rule(value) if name == "rule" and names_a_file(value) else value_of(name, value)


def _split(flag: str, text: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise ValueError(f"{flag} takes a field and a value, as in threshold_mean=0.9; got {text!r}.")
    if name in ("replications", "seed", "networks", "workers"):
        how = f"--{name}" if flag.startswith("--") else "a parameter of its own"
        raise ValueError(f"{name} is not a field of the scenario. Give it as {how}.")
    return known(name.replace("-", "_")), value


def _items(text: str) -> list[str]:
    """Commas part the items, as in a CSV file: "Acme, Inc.",Bolt."""
    try:
        return [item.strip() for item in next(csv.reader([text], skipinitialspace=True, strict=True))]
    except csv.Error:
        raise ValueError(f'Cannot read the list {text!r}. Write it as in Bolt,"Acme, Inc.".') from None


def _steps(text: str) -> list[str]:
    """In decimal arithmetic, so that 0:0.3:0.1 ends on 0.3 exactly."""
    try:
        first, last, step = map(Decimal, text.split(":"))
        steps = (last - first) / step
        if step.is_finite() and 0 <= steps < MAX_SCENARIOS:
            return [str(first + number * step) for number in range(int(steps) + 1)]
    except (ValueError, DecimalException):
        pass
    raise ValueError(f"A range is FIRST:LAST:STEP, as in 0:1:0.1, with at most {MAX_SCENARIOS:,} values; got {text!r}.")
