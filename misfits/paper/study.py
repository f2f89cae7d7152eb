"""Running the book's experiments under one choice of mode, seed, reading and changes."""

import hashlib
import json
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..engine.chunks import MODEL
from ..engine.grids import Grid
from ..engine.simulation import simulate_many
from ..model.scenario import Scenario
from ..output.files import path_of
from ..results import Results
from ..results.saving import FILES
from .cells import RUNS, Cell, Experiment, fixed, scenario_for
from .changes import changed_fields, folder_name, wording
from .edits import Design, design_of
from .experiments import EXPERIMENTS
from .parameters import Settings, results_folder


class Study:
    """Experiments share one store, so a run that several of them need is computed once.

    A study with `changes` writes its tables to a `folder` of its own, and so never replaces the usual ones.
    """

    def __init__(
        self, settings: Settings, folder: Path | None = None, executor: Executor | None = None, changes: Any = None
    ) -> None:
        self.settings, self.executor, self.changes = settings, executor, changed_fields(changes)
        usual = path_of(folder or results_folder(), "folder")
        self.store = usual / "store"
        self.folder = usual / "changed" / folder_name(self.changes) if self.changes else usual
        self._finished: dict[str, Results] = {}
        self._swept: dict[str, set[int]] = {}

    @property
    def runs(self) -> int:
        """The usual number of runs a cell."""
        return RUNS[self.settings.mode]

    def scenario(self, cell: Cell | None = None, **changes: Any) -> Scenario:
        """The transition cell under this study's reading and changes, with some further changes."""
        return scenario_for((cell or {}) | changes, self.settings.reading, changes=self.changes)

    def simulate(
        self, scenarios: Scenario | Sequence[Scenario], replications: int | None = None, **options: Any
    ) -> Results:
        """`simulate_many` with this study's seed, store and usual number of runs."""
        defaults: dict[str, Any] = {
            "seed": self.settings.seed,
            "store": self.store,
            "executor": self.executor,
        }
        listed = [scenarios] if isinstance(scenarios, Scenario) else scenarios
        return simulate_many(listed, replications or self.runs, **defaults | options)

    def sweep(
        self,
        scenario: Scenario,
        grid: Grid | Sequence[Grid],
        replications: int | None = None,
        *,
        experiment: str | None = None,
        **options: Any,
    ) -> Results:
        """`misfits.sweep` under this study's parameters, which fill in what the scenario and the grid leave open.

        `experiment` names the one that this is meant to be, or to be part of. It lends its runs, networks and labels.
        A row bears its name, and so is shown beside the paper's numbers, only as long as it is one of that
        experiment's own. A row that the grid gives twice is kept once.
        """
        return self._sweep(self._design(scenario, grid, experiment), replications, **options)

    def _design(self, scenario: Scenario, grid: Grid | Sequence[Grid], experiment: str | None) -> Design:
        known = Experiment("", "", []) if experiment is None else _experiment(experiment)
        return design_of(scenario, grid, known, self.settings.reading, self.changes)

    def _sweep(self, design: Design, replications: int | None, **options: Any) -> Results:
        known = design.known
        if known.name and replications is None and not options:
            swept = self._swept.setdefault(known.name, set())
            swept |= design.places
            if len(swept) == len(known.cells):
                self.run(known.name)  # which saves its files
        runs = replications or known.runs(self.settings.mode)
        return self.simulate(design.scenarios, runs, **known.options(runs) | {"labels": design.labels} | options)

    def run(self, name: str) -> Results:
        """An experiment's results, which are also saved as CSV files and metadata under `folder_of(name)`."""
        if name not in self._finished:
            self._finished[name] = self._compute(_experiment(name), self.settings.reading)
            self._save(self._finished[name], self.folder_of(name))
        return self._finished[name]

    def forget(self) -> None:
        """Free the memory of finished experiments, which stay in the store."""
        self._finished.clear()

    def run_cells(self, name: str, reading: str, wanted: Sequence[Cell]) -> Results:
        """Part of an experiment under a reading: the cells that have all the labels and fields of one of `wanted`.

        They give the same runs as in the whole experiment, and are kept in the store only.
        """
        experiment = _experiment(name)
        rows = zip(experiment.cells, experiment.labels(reading), self.scenarios_of(name, reading), strict=True)
        cells = [
            cell
            for cell, labels, scenario in rows
            if any(values.items() <= (labels | dict(scenario)).items() for values in wanted)
        ]
        if not cells:
            raise ValueError(f"No cell of experiment {name} has any of {list(wanted)}.")
        return self._compute(replace(experiment, grids=[fixed(cell) for cell in cells], base={}), reading)

    def scenarios_of(self, name: str, reading: str | None = None) -> list[Scenario]:
        return _experiment(name).scenarios(reading or self.settings.reading, self.changes)

    def folder_of(self, name: str) -> Path:
        return self.folder / self.settings.name / name

    def _compute(self, experiment: Experiment, reading: str) -> Results:
        runs = experiment.runs(self.settings.mode)
        scenarios = experiment.scenarios(reading, self.changes)
        results = self.simulate(scenarios, runs, labels=experiment.labels(reading), **experiment.options(runs))
        design = hashlib.sha256(repr((experiment, MODEL, results.scenarios.to_json())).encode()).hexdigest()
        about = {
            "experiment": experiment.name,
            "question": experiment.question,
            **dict(self.settings),
            "reading": reading,
            "design": design,
        } | ({"changes": wording(self.changes)} if self.changes else {})
        return replace(results, metadata=about | results.metadata)

    @staticmethod
    def _save(results: Results, folder: Path) -> None:
        """Several chapters use one experiment, and only the first need write it."""
        try:
            saved = json.loads((folder / "metadata.json").read_text("utf-8"))["design"]
        except (OSError, ValueError, KeyError):
            saved = None
        if saved != results.metadata["design"] or not all((folder / name).exists() for name in FILES[:4]):
            results.save(folder, overwrite=True)


def _experiment(name: str) -> Experiment:
    if name not in EXPERIMENTS:
        raise ValueError(f"There is no experiment {name!r}. There are {', '.join(EXPERIMENTS)}.")
    return EXPERIMENTS[name]
