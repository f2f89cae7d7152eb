"""The placements that compete, and the firms that each picks."""

from typing import NamedTuple

import pandas as pd

from ..engine.checks import fitted
from ..model.scenario import Role, Scenario
from .trials import Trials
from .wording import OWN, SEARCHED

PLACEMENTS = ("random", "hub", "bridge", "hub_bridge", "clustered")
Arms = dict[tuple[Role, str], Scenario]


class Pick(NamedTuple):
    role: Role
    placement: str
    firms: list[int]


def arms_of(base: Scenario, role: Role, trials: Trials) -> Arms:
    """The scenario under each placement of one role."""
    if not (count := base.count(role, trials.firms)):
        return {}
    given = getattr(base, f"{role}_placement")
    counted = {f"{role}_count": count} if given == "named" else {}
    names = (*PLACEMENTS, "largest") if trials.knows_sizes or given == "largest" else PLACEMENTS
    arms = {(role, name): base.replace(**{f"{role}_placement": name}, **counted) for name in names}
    return arms | {(role, OWN): base} if counted else arms


def picks_of(arms: Arms, trials: Trials) -> list[Pick]:
    picks = (Pick(role, name, trials.picked(fitted(arm, trials.graph), role)) for (role, name), arm in arms.items())
    return [pick for pick in picks if pick.firms]


def table_of_picks(picks: list[Pick], trials: Trials) -> pd.DataFrame:
    """A row for each firm: best first, or for the search those that most firms watch first."""
    rows, facts, watchers = [], trials.facts, trials.places.watchers.degrees
    for role, placement, firms in picks:
        order = sorted(firms, key=lambda firm: -watchers[firm]) if placement == SEARCHED else firms
        columns = (trials.labels(order), *(values[order] for values in facts.values()))
        rows += [(role, placement, *row) for row in zip(*columns, strict=True)]
    return pd.DataFrame(rows, columns=["role", "placement", "firm", *facts])
