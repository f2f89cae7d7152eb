"""A scenario as a row of a table."""

import json
from typing import Any

from ..model.scenario import NETWORK_FIELDS, ROLES, Scenario
from ..own_rules.rule import as_rule
from ..results.rows import OWN_GRAPH
from .checks import firms_in
from .graphs import LabelledNetwork


def row_of(scenario: Scenario, graph: LabelledNetwork | None) -> dict[str, Any]:
    """The fields, with names as a JSON list, and the numbers of seeds and misfits that they come to."""
    row, firms = dict(scenario), firms_in(scenario, graph)
    if callable(scenario.rule):
        rule = as_rule(scenario.rule)
        row |= {"rule": rule.name, "rule_id": rule.id}
    if graph:
        row |= dict.fromkeys(NETWORK_FIELDS)
        row |= {"firms": firms, "network": OWN_GRAPH, "degree": len(graph.network.neighbours) / firms}
    for role in ROLES:
        if (names := row[f"{role}_firms"]) is not None:
            row[f"{role}_firms"] = json.dumps(names, ensure_ascii=False, default=str)
        row[f"{role}s"] = scenario.count(role, firms)
    if graph and graph.parts:
        row["industry"] = graph.parts
    return row | {"graph_id": graph.id} if graph else row
