"""A page's sweep, which the reader may have edited, held against the experiment that it stands for."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..engine.grids import Grid, points_of
from ..model.scenario import Scenario
from .cells import Cell, Experiment, cells_of

_NAMES = ("part", "label")


class Design(NamedTuple):
    known: Experiment
    scenarios: list[Scenario]
    labels: list[Cell]
    grids: list[list[int]]
    """The numbers of each grid's scenarios."""
    places: set[int]
    """Which of the experiment's own cells are among them."""


def design_of(
    scenario: Scenario, grid: Grid | Sequence[Grid], known: Experiment, reading: str, changes: Cell
) -> Design:
    """A cell that lacks only the names of one of the experiment's takes them, so a page need not spell them out."""
    points = iter(points_of(scenario, grid))
    base = {name: getattr(scenario, name) for name in scenario.model_fields_set}
    theirs = known.scenarios(reading, changes)
    rows: list[tuple[Scenario, Cell]] = []
    grids, places = list[list[int]](), set[int]()
    for each in grid if isinstance(grid, Sequence) else [grid]:
        grids.append([])
        for given in cells_of(base, each):
            cell = next((own for own in known.cells if own == _names_of(own) | given), given)
            ours, names = known.scenario(cell, reading, changes), _names_of(cell).items()
            own = {at for at, other in enumerate(known.cells) if theirs[at] == ours and names <= other.items()}
            row = (ours, known.label(cell, reading) | next(points).labels | {"experiment": known.name if own else None})
            if row not in rows:
                rows.append(row)
            grids[-1].append(rows.index(row))
            places |= own
    return Design(known, [row[0] for row in rows], [row[1] for row in rows], grids, places)


def _names_of(cell: Cell) -> Cell:
    return {name: cell[name] for name in _NAMES if name in cell}


def held_still(design: Design, reading: str, changes: Cell) -> tuple[list[int], dict[str, Any]]:
    """The scenarios that the experiment's figures can compare, and the values at which that holds the new axes.

    An axis is new if it varies in the sweep but not in the experiment, or in the grids that are most like one of the
    experiment's but not in that one. It is held at its commonest value: among equals the experiment's, or the first.
    """
    known, scenarios = design.known, design.scenarios
    grids = [[known.scenario(cell, reading, changes) for cell in cells_of(known.base, grid)] for grid in known.grids]
    everything = list(range(len(scenarios)))
    pairs = [(everything, [scenario for grid in grids for scenario in grid]), *((list[int](), grid) for grid in grids)]
    for numbers in design.grids:
        ours = _settings([scenarios[number] for number in numbers])
        alike, _ = max(pairs[1:], key=lambda pair: _likeness(ours, pair[1]))
        alike += numbers
    kept, held = set(everything), dict[str, Any]()
    for numbers, theirs in pairs:
        for name in Scenario.model_fields:
            values = {number: getattr(scenarios[number], name) for number in numbers if number in kept}
            usual = {getattr(scenario, name) for scenario in theirs}
            if len(usual) == 1 and len({*values.values()}) > 1:
                held[name] = max([*usual, *values.values()], key=[*values.values()].count)
                kept -= {number for number, value in values.items() if value != held[name]}
    return sorted(kept), held


def _settings(scenarios: Sequence[Scenario]) -> set[tuple[str, Any]]:
    return {setting for scenario in scenarios for setting in scenario}


def _likeness(ours: set[Any], grid: Sequence[Scenario]) -> tuple[int, int, int]:
    """What a grid holds fixed says most about it, since a reader is likeliest to change what it varies."""
    theirs = _settings(grid)
    return -len(theirs.intersection(*grid) - ours), len(ours & theirs), -len(theirs - ours)
