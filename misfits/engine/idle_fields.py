"""Fields that make no difference to adoption, given the others. A sweep of one draws a flat line that means nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..model.scenario import ROLES, Scenario
from ..output.notices import warn
from .checks import firms_in
from .graphs import LabelledNetwork

MISFITS = ("misfit_share", "misfit_count", "misfit_firms", "misfit_placement", "misfit_threshold")
RETURNS = ("returns", "traditional_mean", "traditional_sd", "digital_mean", "digital_sd")
# The fields that only some families of networks, or some rules, read.
READ_BY = {
    "rewiring": ("network", ["small_world"]),
    "communities": ("network", ["block"]),
    "between_share": ("network", ["block"]),
    "hazard_rate": ("rule", ["hazard"]),
    "denominator": ("rule", ["success"]),
    "min_better": ("rule", ["success"]),
    "benchmark": ("rule", ["success"]),
    "min_digital": ("rule", ["success", "count"]),
    "performance": ("rule", ["success", "count"]),
}
# Fields in which different values can come to the same, and why.
SAME = {
    **{f"{role}_share": f"they round to the same number of {role}s" for role in ROLES},
    "min_better": "the rule always asks for one better neighbour",
    "stall_periods": "no run can stall for longer than periods",
}


def warn_of_idle(scenarios: Sequence[Scenario], swept: Iterable[str], graph: LabelledNetwork | None) -> None:
    """Warn of each swept field that is all that tells two scenarios apart, and yet cannot change their runs."""
    names, numbers = list(dict.fromkeys(swept)), dict[tuple[Any, ...], int]()
    values = [tuple(getattr(scenario, name) for name in names) for scenario in scenarios]
    effects = [numbers.setdefault(effect_of(each, graph), len(numbers)) for each in scenarios]
    for at, name in enumerate(names):
        groups: dict[Any, dict[Any, Scenario]] = defaultdict(dict)
        for scenario, point, effect in zip(scenarios, values, effects, strict=True):
            groups[point[:at], point[at + 1 :], effect][point[at]] = scenario
        if alike := [list(group.values()) for group in groups.values() if len(group) > 1]:
            reasons = (_why_idle(group[0], graph).get(name) or SAME[name] for group in alike)
            count = sum(map(len, alike))
            where = "" if count == sum(map(len, groups.values())) else f" in {count:,} of the {len(values):,} scenarios"
            warn(f"Different values of {name} give the same runs{where}: {'; '.join(dict.fromkeys(reasons))}.")


def effect_of(scenario: Scenario, graph: LabelledNetwork | None) -> tuple[Any, ...]:
    """Scenarios for which this is equal adopt alike, run for run."""
    fields = dict(scenario) | {f"{role}_share": scenario.count(role, firms_in(scenario, graph)) for role in ROLES}
    fields["min_better"] = max(scenario.min_better, 1)
    fields["stall_periods"] = min(scenario.stall_periods or scenario.periods, scenario.periods)
    return tuple((fields | dict.fromkeys(_why_idle(scenario, graph), ...)).values())


def _why_idle(scenario: Scenario, graph: LabelledNetwork | None) -> dict[str, str]:
    """The first reason for each field."""
    return {name: why for names, why in reversed(list(_idle(scenario, graph))) for name in names}


def _idle(scenario: Scenario, graph: LabelledNetwork | None) -> Iterator[tuple[Sequence[str], str]]:
    firms = firms_in(scenario, graph)
    for name, (choice, readers) in READ_BY.items():
        if getattr(scenario, choice) not in readers:
            yield [name], f"it is used only when {choice} is {' or '.join(readers)}"
    if scenario.rule in ("hazard", "count"):
        yield ["threshold_mean", "threshold_sd", *MISFITS], f"the {scenario.rule} rule has no thresholds"
    for role in ROLES:
        if getattr(scenario, f"{role}_firms") is not None:
            yield [f"{role}_share", f"{role}_count"], f"{role}_firms takes its place, unless you set that to None"
        if getattr(scenario, f"{role}_count") is not None:
            yield [f"{role}_share"], f"{role}_count takes its place, unless you set that to None"
        if (count := scenario.count(role, firms)) in (0, firms):
            yield [f"{role}_placement"], f"{'every' if count else 'no'} firm is a {role}"
    if scenario.count("misfit", firms) == 0:
        yield ["misfit_threshold"], "no firm is a misfit"
    if scenario.count("misfit", firms) == firms:
        yield ["threshold_mean"], "every firm is a misfit"
    if graph and len(graph.places.thresholds):
        yield ["threshold_mean"], "the industry gives each firm its threshold"
    if scenario.rule == "hazard" and scenario.abandon_prob == 0:
        yield ["schedule"], "under the hazard rule no firm looks at another"
    yield from _idle_in_growth(scenario)


def _idle_in_growth(scenario: Scenario) -> Iterator[tuple[Sequence[str], str]]:
    if scenario.traditional_sd == scenario.digital_sd == 0:
        yield ["returns"], "returns do not vary"
    ignores_size = scenario.rule in ("hazard", "frequency") or scenario.performance == "growth"
    needs_size = scenario.abandon_prob > 0 or "largest" in (scenario.seed_placement, scenario.misfit_placement)
    if isinstance(scenario.rule, str) and ignores_size and not needs_size:
        yield ["initial_spread"], "no firm looks at valuations, and size does not change who fails"
    # A rule of the user's own may compare a valuation with a number.
    start = ["initial_value"] * isinstance(scenario.rule, str)
    if scenario.exit_below == 0:
        yield start, "firms compare valuations, and exit_below is 0"
    only_grows = scenario.returns == "lognormal" and scenario.exit_below <= scenario.initial_value
    if only_grows or (scenario.returns == "truncated" and scenario.exit_below == 0):
        yield ["entrant_digital_prob", "exit_below", *start], f"no firm can fail under these {scenario.returns} returns"
        if scenario.rule in ("hazard", "frequency") and scenario.abandon_prob == 0:
            yield RETURNS, f"no firm can fail, and the {scenario.rule} rule does not look at valuations"
