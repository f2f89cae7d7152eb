"""What Python prepares for a live figure."""

from dataclasses import dataclass, field
from typing import Any

from ...engine.simulation import DEFAULT_NETWORKS
from ...model.scenario import Scenario
from ...paper.cells import Cell, scenario_for
from ...paper.study import Study
from .facts import LIMITS


@dataclass(frozen=True)
class Figure:
    module: str  # in figures/
    given: dict[str, Any] | None  # for the module's `figure`; None leaves the still in place
    alt: str
    curves: dict[str, list[float]] = field(default_factory=dict)  # runs of the package, for the still
    caveat: str = ""


def obstacle(*scenarios: Scenario) -> str:
    """Why a browser cannot run these scenarios, or nothing if it can."""
    for scenario in scenarios:
        if not isinstance(scenario.rule, str):
            return "A browser cannot run a rule that is written in Python"
        sizes = {"firms": scenario.firms, "periods": scenario.periods, "ties": scenario.firms * scenario.degree // 2}
        for what, size in sizes.items():
            if size > LIMITS[what]:
                return f"A browser runs at most {LIMITS[what]:,} {what}"
    return ""


def live_or_still(figure: Figure, scenarios: list[Scenario]) -> Figure:
    if reason := obstacle(*scenarios):
        alt = f"Adoption over time in one run of each of these: {'; '.join(figure.curves)}."
        return Figure(figure.module, None, alt, figure.curves, f"{reason}, so this is a still of the package's runs.")
    return figure


def runnable(book: Study, cell: Cell) -> tuple[Scenario, str]:
    """The chapter's scenario or, with a sentence that says so, the paper's if a browser cannot run the chapter's."""
    if reason := obstacle(scenario := book.scenario(cell)):
        return scenario_for({}, book.settings.reading), f"{reason}, so this figure keeps the paper's assumptions."
    return scenario, ""


def design(book: Study, scenario: Scenario) -> dict[str, Any]:
    """A seed goes as text, since JavaScript's numbers would round a large one."""
    return {"scenario": dict(scenario), "seed": str(book.settings.seed), "networks": DEFAULT_NETWORKS}


def first_curve(book: Study, scenario: Scenario) -> list[float]:
    return book.simulate(scenario, 1).curves.iloc[0].tolist()
