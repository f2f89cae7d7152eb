"""What a sweep varies: fields and their values, or named variants that each change several fields."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from ..model.scenario import NETWORK_FIELDS, Scenario
from ..results.rows import is_label
from . import checks
from .checks import MAX_SCENARIOS

Grid = Mapping[str, Iterable[Any]]


class Point(NamedTuple):
    labels: dict[str, Any]
    fields: dict[str, Any]


def points_of(
    scenario: Scenario,
    grid: Grid | Sequence[Grid],
    has_graph: bool = False,
    replications: int = 1,
    curves: bool = False,
) -> list[Point]:
    """Every combination of a grid, or of each grid of a list in turn. Later axes vary faster, and win.

    A grid that is too large for so many replications is refused before any point is made.
    """
    grids: Any = grid if isinstance(grid, list | tuple) else [grid]
    if not isinstance(scenario, Scenario) or not grids or not all(isinstance(each, Mapping) for each in grids):
        raise ValueError('sweep takes a Scenario and a grid of fields and values, such as {"rewiring": [0.2, 0.4]}.')
    choices = [[_choices(name, axis, has_graph) for name, axis in each.items()] for each in grids]
    size = checks.whole_number(
        "The size of the grid", sum(math.prod(map(len, axes)) for axes in choices), 1, MAX_SCENARIOS
    )
    checks.check_size(size, replications, max(_horizon(scenario, axes) for axes in choices) if curves else 0)
    return [_joined(parts) for axes in choices for parts in itertools.product(*axes)]


def _choices(name: str, axis: Any, has_graph: bool) -> list[Point]:
    is_named = _names_variants(name, axis)
    points = [Point({name: one}, axis[one]) if is_named else Point({}, {name: one}) for one in _axis(name, axis)]
    if has_graph and (replaced := [name for point in points for name in point.fields if name in NETWORK_FIELDS]):
        raise ValueError(f"{replaced[0]} cannot be swept on a graph, which takes its place.")
    return points


def _joined(parts: Iterable[Point]) -> Point:
    whole = Point({}, {})
    for part in parts:
        whole.labels.update(part.labels)
        whole.fields.update(part.fields)
    return whole


def _horizon(scenario: Scenario, axes: list[list[Point]]) -> int:
    """The most periods that any combination has."""
    horizons = {scenario.periods}
    for axis in axes:
        given = [Scenario(periods=point.fields["periods"]).periods for point in axis if "periods" in point.fields]
        horizons = {*given} if len(given) == len(axis) else {*given, *horizons}
    return max(horizons)


def _names_variants(name: str, axis: Any) -> bool:
    variants = isinstance(axis, Mapping) and all(isinstance(variant, Mapping) for variant in axis.values())
    if variants and name in Scenario.model_fields and not all(is_label(name, one) for one in axis):
        raise ValueError(f"Named variants need a heading that is no field, such as label; got {name}.")
    return variants


def _axis(name: str, values: Iterable[Any]) -> list[Any]:
    # A table would give its titles, and bytes their codes.
    is_list = isinstance(values, Iterable) and not (isinstance(values, str | bytes) or hasattr(values, "columns"))
    is_list &= getattr(values, "ndim", 1) > 0
    if not (axis := list(itertools.islice(values, MAX_SCENARIOS + 1)) if is_list else []):
        raise ValueError(f"The grid must give {name} a list of one or more values; got {values!r}.")
    checks.whole_number("The size of the grid", len(axis), 1, MAX_SCENARIOS)
    if isinstance(values, set | frozenset):  # whose own order can change from one process to the next
        axis.sort(key=lambda value: (0, value) if isinstance(value, Real) else (1, str(value)))
    return axis
