"""The placements that compete, and the firms that each picks."""

from collections.abc import Hashable
from dataclasses import replace

import pandas as pd

from ..engine import checks
from ..engine.progress import runs_shown
from ..model.scenario import Role, Scenario
from .candidates import Candidates
from .search import Search
from .trials import Trials
from .wording import OWN, SEARCHED

PLACEMENTS = ("random", "hub", "bridge", "hub_bridge", "clustered")
Arms = dict[tuple[Role, str], Scenario]


def arms_of(base: Scenario, role: Role, size: int) -> Arms:
    """The scenario under each placement of one role."""
    if not (count := base.count(role, size)):
        return {}
    is_named = getattr(base, f"{role}_firms") is not None
    counted = {f"{role}_count": count} if is_named else {}
    arms = {(role, name): base.replace(**{f"{role}_placement": name}, **counted) for name in PLACEMENTS}
    return arms | {(role, OWN): base} if is_named else arms


def with_searched(arms: Arms, base: Scenario, trials: Trials, runs: int, progress: bool | None) -> Arms:
    """The same, with the firms that a search of so many runs finds as each role's last placement."""
    roles, extended = list(dict.fromkeys(role for role, _ in arms)), Arms()
    candidates = Candidates(trials.network, trials.seed)
    for role in roles:
        own_arms = {key: arm for key, arm in arms.items() if key[0] == role}
        rivals = [firms for arm in own_arms.values() if (firms := _picked(arm, role, trials))]
        with runs_shown(runs, progress, f"Searching for {role}s") as bar:
            found = Search(replace(trials, on_runs=bar.update), role, candidates).best(rivals, runs)
        extended |= own_arms | {(role, SEARCHED): base.replace(**{f"{role}_firms": _labels(found, trials)})}
    return extended


def picks_of(arms: Arms, trials: Trials) -> pd.DataFrame:
    """The firms that the runs were given: best first, or for the search those with most ties first."""
    rows, ties = [], trials.network.degrees
    for (role, placement), arm in arms.items():
        firms = _picked(arm, role, trials)
        if placement == SEARCHED:
            firms.sort(key=lambda firm: -ties[firm])
        rows += [(role, placement, *firm) for firm in zip(_labels(firms, trials), ties[firms], strict=True)]
    return pd.DataFrame(rows, columns=["role", "placement", "firm", "ties"])


def _picked(arm: Scenario, role: Role, trials: Trials) -> list[int]:
    return trials.picked(checks.fitted(arm, trials.graph), role)


def _labels(firms: list[int], trials: Trials) -> list[Hashable]:
    return [trials.graph.labels[firm] if trials.graph else firm for firm in firms]
