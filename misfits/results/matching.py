"""Which scenarios have the values that were asked for."""

import json
import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..model.scenario import ROLES
from ..own_rules.tables import ids_of

# Wide enough for a number that was once a float32, and far below any step of a sweep.
TOLERANCE = 1e-6
VALUES_SHOWN = 12


def matching(scenarios: pd.DataFrame, values: Mapping[str, Any]) -> np.ndarray:
    keep = np.ones(len(scenarios), bool)
    for name, value in values.items():
        if name not in scenarios:
            raise ValueError(f"{name} is not a field or label. They are {', '.join(scenarios)}.")
        matches = _rules_matching(scenarios, value) if name == "rule" else _matches(scenarios[name], value)
        if not matches.any():
            present = list(dict.fromkeys(map(repr, scenarios[name].tolist())))
            shown = ", ".join(present[:VALUES_SHOWN]) + ", …" * (len(present) > VALUES_SHOWN)
            raise ValueError(f"No scenario has {values}. The values of {name} are {shown}.")
        keep &= matches
    if not keep.any():
        raise ValueError(f"No scenario has {values}.")
    return keep


def _rules_matching(scenarios: pd.DataFrame, value: Any) -> np.ndarray:
    """A rule of the user's own is found by its name, or by its function."""
    items = list(value) if isinstance(value, list | tuple | set) else [value]
    if not (functions := list(filter(callable, items))):
        return _matches(scenarios["rule"], value)
    ids = scenarios.get("rule_id", pd.Series(None, scenarios.index, object))
    by_name = _matches(scenarios["rule"], [item for item in items if not callable(item)])
    return by_name | ids.isin(ids_of(functions, ids)).to_numpy()


def _matches(column: pd.Series, value: Any) -> np.ndarray:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, pd.DataFrame | Mapping) or getattr(value, "ndim", 0) > 1:
        raise ValueError(f"{column.name} takes a value or a list of values; got a {type(value).__name__}.")
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    items = list(value) if is_many else [value]
    if column.dtype.kind in "iuf" and len(items) > 1 and all(isinstance(item, bool | np.bool_) for item in items):
        raise ValueError(f"{column.name} takes values, not a mask. Give scenario=results.summary['scenario'][mask].")
    if isinstance(value, tuple) and column.dtype == object and (whole := column.isin([value])).any():
        return whole.to_numpy()  # a label may be a tuple
    is_missing = any(item is None or item is pd.NA or (isinstance(item, Real) and math.isnan(item)) for item in items)
    if column.name in [f"{role}_firms" for role in ROLES]:
        items += _texts_naming(column, [items, *items])
    elif column.dtype.kind == "f":
        items += _nearest(column.dropna().unique(), [item for item in items if isinstance(item, Real)])
    return (column.isin(items) | (column.isna() & is_missing)).to_numpy()


def _nearest(present: np.ndarray, wanted: list[Any]) -> list[float]:
    """What rounding made of each number that is not there itself, such as the 0.30000000000000004 of linspace."""
    found, noise = [], 1e-12 * np.abs(present[np.isfinite(present)]).max(initial=0)
    for number in (float(number) for number in wanted if number not in present):
        # Two whole numbers that differ are different, however large.
        near = np.isclose(present, number, TOLERANCE, noise) & ~(number.is_integer() & (present == present.round()))
        found += present[near].tolist()
    return found


def _texts_naming(column: pd.Series, wanted: list[Any]) -> list[str]:
    """The column holds lists of firms as JSON. Their order means nothing."""

    def spelt(firms: Iterable[Any]) -> set[str]:
        return {json.dumps(firm.item() if isinstance(firm, np.generic) else firm, default=str) for firm in firms}

    sets = [spelt(firms) for firms in wanted if isinstance(firms, Iterable) and not isinstance(firms, str)]
    return [text for text in column.dropna().unique() if spelt(json.loads(text)) in sets]
