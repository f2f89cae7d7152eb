"""What a sweep varies: fields and their values, or named variants that each change several fields."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from ..model.scenario import NETWORK_FIELDS, Scenario
from . import checks

Grid = Mapping[str, Iterable[Any]]


class Point(NamedTuple):
    labels: dict[str, Any]
    fields: dict[str, Any]


def points_of(scenario: Scenario, grid: Grid | Sequence[Grid], has_graph: bool = False) -> list[Point]:
    """Every combination of a grid, or of each grid of a list in turn. Later axes vary faster, and win."""
    grids: Any = grid if isinstance(grid, list | tuple) else [grid]
    if not isinstance(scenario, Scenario) or not grids or not all(isinstance(each, Mapping) for each in grids):
        raise ValueError('sweep takes a Scenario and a grid of fields and values, such as {"rewiring": [0.2, 0.4]}.')
    points = []
    for each in grids:
        named = {name: axis for name, axis in each.items() if _names_variants(name, axis)}
        for values in grid_points(each, has_graph):
            changes = [named[name][value] if name in named else {name: value} for name, value in values.items()]
            fields = {name: value for change in changes for name, value in change.items()}
            _check_sweepable(fields, has_graph)
            points.append(Point({name: values[name] for name in named}, fields))
    return points


def grid_points(grid: Grid, has_graph: bool) -> Iterator[dict[str, Any]]:
    """Every combination of the grid's values. Later fields vary faster."""
    axes = {name: _axis(name, values) for name, values in grid.items()}
    _check_sweepable(axes, has_graph)
    checks.whole_number("The size of the grid", math.prod(map(len, axes.values())), 1, checks.MAX_SCENARIOS)
    return (dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values()))


def _names_variants(name: str, axis: Any) -> bool:
    variants = isinstance(axis, Mapping) and all(isinstance(variant, Mapping) for variant in axis.values())
    if variants and axis and name in Scenario.model_fields:
        raise ValueError(f"Named variants need a heading that is no field, such as label; got {name}.")
    return variants


def _check_sweepable(names: Iterable[str], has_graph: bool) -> None:
    if has_graph and (replaced := [name for name in names if name in NETWORK_FIELDS]):
        raise ValueError(f"{replaced[0]} cannot be swept on a graph, which takes its place.")


def _axis(name: str, values: Iterable[Any]) -> list[Any]:
    # A table would give its titles, and bytes their codes.
    is_list = isinstance(values, Iterable) and not (isinstance(values, str | bytes) or hasattr(values, "columns"))
    is_list &= getattr(values, "ndim", 1) > 0
    if not (axis := list(itertools.islice(values, checks.MAX_SCENARIOS + 1)) if is_list else []):
        raise ValueError(f"The grid must give {name} a list of one or more values; got {values!r}.")
    if isinstance(values, set | frozenset):  # whose own order can change from one process to the next
        axis.sort(key=lambda value: (0, value) if isinstance(value, Real) else (1, str(value)))
    return axis
