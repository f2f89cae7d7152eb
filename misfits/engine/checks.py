"""Checks on a request that a scenario cannot make alone, because they need the network or the number of runs."""

import difflib
import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from ..model.scenario import ROLES, Role, Scenario
from ..output.notices import warn
from .graphs import LabelledNetwork

MAX_SEED = 2**63 - 1
MAX_RUNS = 50_000_000
MAX_SCENARIOS = 1_000_000
MAX_CURVE_POINTS = 2_000_000_000
MAX_WORKERS = 100_000
ONE_SEED = "Below 84 firms the default share of seeds rounds to none, so one seed is used."


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high and value == int(value)):
        raise ValueError(f"{name} must be a whole number from {low:,} to {high:,}; got {value!r}.")
    return int(value)


def check_size(scenarios: int, replications: Any, periods: int, advice: str = "Pass curves=False.") -> int:
    """Refuse too large a call, and return its replications. `periods` is the longest curve kept, or 0."""
    whole_number("The number of scenarios", scenarios, 1, MAX_SCENARIOS)
    name = "replications" if scenarios == 1 else f"With {scenarios:,} scenarios, replications"
    runs = scenarios * whole_number(name, replications, 1, MAX_RUNS // scenarios)
    if runs * periods > MAX_CURVE_POINTS:
        raise ValueError(
            f"Curves hold at most {MAX_CURVE_POINTS:,} runs × periods; got {runs:,} × {periods:,}. {advice}"
        )
    return runs // scenarios


def check_options(seed: Any = 1, workers: Any = None, networks: Any = None, **_: Any) -> None:
    """The limits on a call's other numbers, which need not wait for a large grid to be made or a file to be read."""
    whole_number("seed", seed, 0, MAX_SEED)
    for name, value, most in (("workers", workers, MAX_WORKERS), ("networks", networks, MAX_RUNS)):
        if value is not None:
            whole_number(name, value, 1, most)


def firms_in(scenario: Scenario, graph: LabelledNetwork | None) -> int:
    return graph.network.firms if graph else scenario.firms


def roles_set_by(fields: Iterable[str]) -> set[Role]:
    """The roles that these fields name, count or place."""
    names = set(fields)
    return {role for role in ROLES if names & {f"{role}_{how}" for how in ("firms", "count", "share", "placement")}}


def require_scenario(scenario: Scenario) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise ValueError(f"scenario must be a misfits.Scenario; got {type(scenario).__name__}.")
    return scenario


def with_marks(scenarios: Sequence[Scenario], graph: LabelledNetwork | None) -> list[Scenario]:
    """Name the firms that the graph marks, in each role that none of the scenarios names, counts or places.

    It is all of the scenarios or none, or the random arm of a comparison would not be random.
    """
    if graph is None or not graph.marked:
        return list(scenarios)
    settled = roles_set_by(name for scenario in scenarios for name in require_scenario(scenario).model_fields_set)
    names = {f"{role}_firms": firms for role, firms in graph.marked.items() if role not in settled}
    return [scenario.replace(**names) for scenario in scenarios]


def unheeded_marks(scenario: Scenario, graph: LabelledNetwork | None) -> list[str]:
    """A sentence for each role whose marks `with_marks` passed over."""
    return [
        f"The {role}s that the network marks are not used, because the scenario names, counts or places its {role}s."
        for role, firms in (graph.marked if graph else {}).items()
        if set(firms) != set(getattr(scenario, f"{role}_firms") or ())
    ]


def with_a_seed(scenario: Scenario, graph: LabelledNetwork | None) -> Scenario:
    """One seed where the default share comes to none, since nothing would spread. Tell the user `ONE_SEED`."""
    is_default = scenario.seed_share == Scenario.model_fields["seed_share"].default
    is_by_share = scenario.seed_count is None and scenario.seed_firms is None
    has_none = scenario.count("seed", firms_in(scenario, graph)) == 0
    return scenario.replace(seed_count=1) if is_default and is_by_share and has_none else scenario


def fitted(scenario: Scenario, graph: LabelledNetwork | None) -> Scenario:
    """Check that seeds and misfits fit the network, and put firms' numbers in the place of their names."""
    require_scenario(scenario)
    firms, numbered = firms_in(scenario, graph), {}
    for role in ROLES:
        names, share = getattr(scenario, f"{role}_firms"), getattr(scenario, f"{role}_share")
        count = scenario.count(role, firms)
        has_sizes = scenario.initial_spread > 0 or (graph is not None and len(graph.places.sizes) > 0)
        if getattr(scenario, f"{role}_placement") == "largest" and count and not has_sizes:
            raise ValueError(
                f"{role}_placement is largest, but all firms are the same size. "
                "Give an initial_spread above 0, or an Industry with sizes."
            )
        if names is not None:
            numbered[f"{role}_firms"] = sorted(_number_of(name, f"{role}_firms", firms, graph) for name in names)
        elif count > firms:
            raise ValueError(f"{role}_count must be at most the number of firms ({firms:,}); got {count:,}.")
        elif count == 0 and share > 0 and getattr(scenario, f"{role}_count") is None:
            warn(f"{role}_share={share} of {firms:,} firms rounds to no firm. Raise it, or give {role}_count.")
    return scenario.replace(**numbered)


def _number_of(name: Hashable, field: str, firms: int, graph: LabelledNetwork | None) -> int:
    if graph is None:
        return whole_number(f"Without a graph, each of {field}", name, 0, firms - 1)
    if name not in graph.numbers:
        spelt = {str(label): label for label in graph.labels}
        hint = "".join(f" Did you mean {spelt[near]!r}?" for near in difflib.get_close_matches(str(name), spelt, n=1))
        raise ValueError(f"{field} names {name!r}, which is not in the network.{hint}")
    return graph.numbers[name]
