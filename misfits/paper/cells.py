"""The terms in which experiments are written down: the grids of `misfits.sweep`, as on the pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..engine.grids import Grid, points_of
from ..engine.typed_fields import overridden
from ..model.scenario import Scenario

# A cell is a dict of changes to the default scenario. These keys are no fields: they name it, or set its reading.
Cell = dict[str, Any]
LABELS = ("part", "label", "reading")
PUBLISHED_ENTRANTS = 0.01
RUNS = {"quick": 100, "full": 1000}


def fixed(cell: Cell) -> dict[str, list[Any]]:
    """The grid that has only this cell, to join to another with `|`."""
    return {name: [value] for name, value in cell.items()}


def cells_of(base: Cell, grid: Grid) -> list[Cell]:
    """A sweep as cells. They hold the fields that were set, and leave the rest to the reading and the changes."""
    return [
        {name: label for name, label in point.labels.items() if name in LABELS} | overridden(base, point.fields)
        for point in points_of(Scenario(), grid)
    ]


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
    grids: Sequence[Grid]
    base: Cell = field(default_factory=dict)  # what the page gives its Scenario
    quick_runs: int = RUNS["quick"]
    full_runs: int = RUNS["full"]
    networks: int | None = None  # None for the package's default
    fresh_networks: bool = False  # a network for each run
    published_entrants: float = PUBLISHED_ENTRANTS
    structure: bool = False
    details: bool = False

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for grid in self.grids for cell in cells_of(self.base, grid)]

    def runs(self, mode: str) -> int:
        return self.quick_runs if mode == "quick" else self.full_runs

    def options(self, runs: int) -> dict[str, Any]:
        """What `simulate_many` is told beside the scenarios."""
        networks = runs if self.fresh_networks else self.networks
        return {"networks": networks, "structure": self.structure, "details": self.details}

    def scenario(self, cell: Cell, reading: str, changes: Cell | None = None) -> Scenario:
        try:
            return scenario_for(cell, reading, self.published_entrants, changes)
        except ValueError as error:
            if not changes:
                raise
            raise ValueError(f"changes: {', '.join(changes)} cannot go with experiment {self.name}: {error}") from None

    def scenarios(self, reading: str, changes: Cell | None = None) -> list[Scenario]:
        return [self.scenario(cell, reading, changes) for cell in self.cells]

    def label(self, cell: Cell, reading: str) -> Cell:
        defaults = {"experiment": self.name, "part": None, "label": None, "reading": reading}
        return defaults | {name: cell[name] for name in LABELS if name in cell}

    def labels(self, reading: str) -> list[Cell]:
        return [self.label(cell, reading) for cell in self.cells]
