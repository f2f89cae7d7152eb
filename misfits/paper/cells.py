"""The terms in which experiments are written down."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.grids import Grid, points_of
from ..engine.typed_fields import overridden
from ..model.scenario import Scenario

# A cell is a dict of changes to the default scenario. These keys are no fields: they name it, or set its reading.
Cell = dict[str, Any]
LABELS = ("part", "label", "reading")
PUBLISHED_ENTRANTS = 0.01
RUNS = {"quick": 100, "full": 1000}


def axis(field: str, values: Iterable[Any]) -> list[Cell]:
    return [{field: value} for value in values]


def named(cells: dict[str, Cell], key: str = "label") -> list[Cell]:
    return [{key: name, **cell} for name, cell in cells.items()]


def cross(*factors: Cell | Sequence[Cell], **axes: Iterable[Any]) -> list[Cell]:
    """Every combination of the factors (a cell, or a list of them) and the axes. Later ones vary faster, and win."""
    lists = [[factor] if isinstance(factor, dict) else factor for factor in factors]
    combinations = itertools.product(*lists, *(axis(field, values) for field, values in axes.items()))
    return [{key: value for cell in cells for key, value in cell.items()} for cells in combinations]


def cells_of(scenario: Scenario, grid: Grid | Sequence[Grid], known: Sequence[Cell] = ()) -> list[Cell]:
    """A sweep as cells. They hold the fields that were set, and leave the rest to the reading and the changes.

    A cell that lacks only the labels of one of the `known` takes them, so that a page need not spell them out.
    """
    points = points_of(scenario, grid)
    given = {name: getattr(scenario, name) for name in scenario.model_fields_set}
    cells = [
        {name: label for name, label in point.labels.items() if name in LABELS} | overridden(given, point.fields)
        for point in points
    ]
    return [next((own for own in known if own == _names_of(own) | cell), cell) for cell in cells]


def _names_of(cell: Cell) -> Cell:
    return {name: cell[name] for name in ("part", "label") if name in cell}


def agree(cell: Cell, other: Cell) -> bool:
    """Whether the other has every label that a cell has."""
    return _names_of(cell).items() <= other.items()


def scenario_for(
    cell: Cell, reading: str, published_entrants: float = PUBLISHED_ENTRANTS, changes: Cell | None = None
) -> Scenario:
    """A reading sets the returns and the entrants, `changes` set any field, and what the cell sets outranks both.

    The exception is a changed rule, which stands wherever the success rule did.
    """
    readings: dict[str, Cell] = {
        "published": {"returns": "normal", "entrant_digital_prob": published_entrants},
        "described": {"returns": "truncated", "entrant_digital_prob": 0.0},
    }
    baseline = readings[reading] | (changes or {})
    fields = readings[cell["reading"]] if "reading" in cell else {}
    fields = fields | {name: value for name, value in cell.items() if name not in LABELS}
    if "rule" in baseline and fields.get("rule") == "success":
        del fields["rule"]
    return Scenario(**overridden(baseline, fields))


@dataclass(frozen=True)
class Experiment:
    name: str
    question: str
    cells: Sequence[Cell]
    quick_runs: int = RUNS["quick"]
    full_runs: int = RUNS["full"]
    networks: int | None = None  # None for the package's default
    fresh_networks: bool = False  # a network for each run
    published_entrants: float = PUBLISHED_ENTRANTS
    structure: bool = False
    details: bool = False

    def runs(self, mode: str) -> int:
        return self.quick_runs if mode == "quick" else self.full_runs

    def options(self, runs: int) -> dict[str, Any]:
        """What `simulate_many` is told beside the scenarios."""
        networks = runs if self.fresh_networks else self.networks
        return {"networks": networks, "structure": self.structure, "details": self.details}

    def scenarios(self, reading: str, changes: Cell | None = None) -> list[Scenario]:
        try:
            return [scenario_for(cell, reading, self.published_entrants, changes) for cell in self.cells]
        except ValueError as error:
            if not changes:
                raise
            raise ValueError(f"changes: {', '.join(changes)} cannot go with experiment {self.name}: {error}") from None

    def labels(self, reading: str) -> list[Cell]:
        defaults = {"experiment": self.name, "part": None, "label": None, "reading": reading}
        return [defaults | {name: cell[name] for name in LABELS if name in cell} for cell in self.cells]
