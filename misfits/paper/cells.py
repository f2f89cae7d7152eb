"""The terms in which experiments are written down."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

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


def scenario_for(cell: Cell, reading: str, published_entrants: float = PUBLISHED_ENTRANTS) -> Scenario:
    """A reading sets the returns and the entrants, unless the cell sets them itself."""
    readings: dict[str, Cell] = {
        "published": {"returns": "normal", "entrant_digital_prob": published_entrants},
        "described": {"returns": "truncated", "entrant_digital_prob": 0.0},
    }
    fields = {name: value for name, value in cell.items() if name not in LABELS}
    return Scenario(**readings[cell.get("reading", reading)] | fields)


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

    def scenarios(self, reading: str) -> list[Scenario]:
        return [scenario_for(cell, reading, self.published_entrants) for cell in self.cells]

    def labels(self, reading: str) -> list[Cell]:
        defaults = {"experiment": self.name, "part": None, "label": None, "reading": reading}
        return [defaults | {name: cell[name] for name in LABELS if name in cell} for cell in self.cells]
