"""The table of scenarios, and the way from a row of it back to a scenario."""

import json
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..model.scenario import BUILT_IN_RULES, NETWORK_FIELDS, ROLES, Scenario
from ..own_rules.tables import recalled

# What the `network` column says of runs on the caller's own graph.
OWN_GRAPH = "graph"
# Formats 1 and 2 lack these fields, and a program written then may use their names for labels.
LATER_FIELDS = {name: Scenario.model_fields[name].default for name in ("initial_spread", "performance", "warm_up")}


def with_later_fields(scenarios: pd.DataFrame) -> pd.DataFrame:
    """An older table of scenarios, with the defaults of the fields that it lacks where a new table has them."""
    scenarios = scenarios.copy()
    for before, name in pairwise(Scenario.model_fields):
        if name in LATER_FIELDS and name not in scenarios:
            place = list(scenarios).index(before) + 1 if before in scenarios else len(scenarios.columns)
            scenarios.insert(place, name, LATER_FIELDS[name])
    return scenarios


def is_label(name: str, value: Any) -> bool:
    """Whether a value under a field's name is a label, as it can be only if nobody could take it for the field."""
    if name not in LATER_FIELDS:
        return False
    try:
        Scenario(**{name: value})
    except ValueError:
        return True
    return False


def scenario_of(row: Mapping[str, Any]) -> Scenario:
    """The scenario behind a row of `runs` or `summary`, in memory or read from their CSV files."""
    ignored = NETWORK_FIELDS if row["network"] == OWN_GRAPH else ()
    given = {name: row[name] for name in Scenario.model_fields if name in row and name not in ignored}
    given = {name: value for name, value in given.items() if not is_label(name, value)}
    fields: dict[str, Any] = {name: None if pd.isna(value) or value == "" else value for name, value in given.items()}
    for role in ROLES:
        if (names := fields.get(f"{role}_firms")) is not None:
            fields[f"{role}_firms"] = _tuples(json.loads(names))
    if isinstance(rule_id := row.get("rule_id"), str) and rule_id and row["rule"] not in BUILT_IN_RULES:
        fields["rule"] = recalled(row["rule"], rule_id)
    return Scenario(**fields)


def scenario_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """A field that no scenario sets is a column of missing numbers, as it is when read from CSV."""
    table = pd.DataFrame(rows)
    table[table.columns[table.isna().to_numpy().all(axis=0)]] = np.nan
    return table


def by_run(scenarios: pd.DataFrame, outcomes: pd.DataFrame, name: str) -> np.ndarray:
    """A column of `scenarios`, with an entry for each row of `outcomes`."""
    return scenarios.set_index("scenario")[name].loc[outcomes["scenario"]].to_numpy()


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
