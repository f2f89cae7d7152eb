"""Checks that a row, and the graph given with it, are what a run was made from."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..model.scenario import ROLES, Scenario
from ..output.notices import warn
from ..results.rows import OWN_GRAPH
from .graphs import LabelledNetwork

NEEDED = ("seed", "run", "network_id", "network", "firms", "degree")
NOT_THE_GRAPH = "This is not the graph that the run was made on"


def whole_row(row: Any, has_graph: bool) -> Mapping[str, Any]:
    """From a Series, a dictionary, a named tuple or a table of one row."""
    if isinstance(row, pd.DataFrame):
        if len(row) != 1:
            raise ValueError(f"replay plays one run, and this table has {len(row):,} rows. Pick one with .iloc[0].")
        [row] = row.to_dict("records")
    row = row._asdict() if isinstance(row, tuple) and hasattr(row, "_asdict") else row
    if not hasattr(row, "keys"):
        raise ValueError(f"replay takes a row, such as results.runs.iloc[0]; got {type(row).__name__}.")
    if missing := [name for name in NEEDED if name not in row]:
        raise ValueError(f"replay needs a whole row of results.runs, and this one lacks {', '.join(missing)}.")
    if (row["network"] == OWN_GRAPH) != has_graph:
        raise ValueError("replay needs graph= for a run that was made on a graph, and only then.")
    return row


def is_the_graph(row: Mapping[str, Any], graph: LabelledNetwork) -> bool:
    """Raises if it is not. False if the row cannot settle it: it has no `graph_id`, or the firms were renamed."""
    firms = graph.network.firms
    # A spreadsheet may have rounded the mean degree.
    if firms != row["firms"] or not np.isclose(len(graph.network.neighbours) / firms, row["degree"], 1e-8):
        raise ValueError(f"{NOT_THE_GRAPH}: its numbers of firms and ties differ.")
    if not re.fullmatch(r"g[\da-f]{12}(-[\da-f]+){2,}", str(row.get("graph_id"))):  # a label may have its name
        return False
    then, now = row["graph_id"].split("-"), graph.id.split("-")
    same_ties, same_names, same_order = map(str.__eq__, then[:3], now[:3])
    if same_names and not same_order:
        raise ValueError(
            f"{NOT_THE_GRAPH}: it lists the firms in another order, and chance goes by a firm's place in that order. "
            "Make or read the graph as you did then."
        )
    if not same_ties:
        raise ValueError(f"{NOT_THE_GRAPH}: its ties differ.")
    if then[3:] != now[3:]:
        used = f"an Industry ({row.get('industry', 'not recorded')})" if then[3:] else "a bare graph"
        given = f"one whose direction or numbers differ ({graph.parts})" if then[3:] else f"an Industry ({graph.parts})"
        raise ValueError(f"{NOT_THE_GRAPH}: the run had {used}, and this is {given if now[3:] else 'a bare graph'}.")
    return same_order


def as_named_in(graph: LabelledNetwork, scenario: Scenario) -> Scenario:
    """A row holds as text the names that JSON has no form for, such as dates."""
    for field in (f"{role}_firms" for role in ROLES):
        if not all(name in graph.numbers for name in getattr(scenario, field) or ()):
            spelt = {json.dumps(label, default=str): label for label in graph.labels}
            names = [spelt.get(json.dumps(name), name) for name in getattr(scenario, field)]
            scenario = scenario.replace(**{field: names})
    return scenario


def warn_if_it_ends_otherwise(row: Mapping[str, Any], outcomes: Mapping[str, Any]) -> None:
    for name, played in outcomes.items():
        if name in row and not np.isclose(played, np.nan if pd.isna(row[name]) else row[name], 1e-7, equal_nan=True):
            warn(
                f"This run has {name} {played:g}, and the row says {row[name]}. Unless you changed the row, this is "
                "not the graph that the run was made on, or it lists the firms in another order."
            )
            return
