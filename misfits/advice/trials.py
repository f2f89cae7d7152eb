"""Many small batches of runs on one network, played through the engine's chunks."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ..engine.chunks import Arrays, Chunk, split, stage
from ..engine.dispatch import dispatch
from ..engine.graphs import LabelledNetwork
from ..engine.store import Store
from ..model.scenario import ROLES, Role, Scenario
from ..model.state import Network, Places
from ..own_rules.rule import mended


def mean_adoption(counts: np.ndarray, firms: int, stop_at: float | None) -> np.ndarray:
    """Each run's share of digital firms, averaged over all periods. Overshooting `stop_at` earns nothing."""
    return np.minimum(counts / firms, stop_at or 1).mean(axis=1)


@dataclass(frozen=True)
class Trials:
    """Its scenarios give firms by number, as `checks.fitted` leaves them."""

    base: Scenario
    seed: int
    graph: LabelledNetwork | None
    workers: int | None = None
    executor: Executor | None = None
    store: Store | None = None
    on_runs: Callable[[int], object] = lambda _: None

    @property
    def network(self) -> Network:
        return self.places.network

    @property
    def places(self) -> Places:
        if self.graph:
            return self.graph.places
        return stage(self._chunk(self.base.replace(seed_firms=(), misfit_firms=()), range(1)), 0, None)[0]

    def runs_for(self, work: float) -> int:
        """How many runs come to so many firm-periods. Looking along twenty ties costs about as much as a firm."""
        network = self.network
        return int(work / (self.base.periods * (network.firms + len(network.neighbours) / 40)))

    def picked(self, scenario: Scenario, role: Role) -> list[int]:
        """The firms that a placement gives every run, best first. Random and clustered give none."""
        _, *picks = stage(self._chunk(scenario, range(1)), 0, self.places)
        return picks[ROLES.index(role)].fixed.tolist()

    @mended
    def scores(self, scenarios: Sequence[Scenario], runs: range) -> np.ndarray:
        """Mean adoption by scenario and run. The scenarios share each run's random numbers."""
        firms, scores = self.network.firms, {scenario: np.empty(len(runs)) for scenario in scenarios}

        def deliver(chunk: Chunk, arrays: Arrays) -> None:
            rows = slice(chunk.runs.start - runs.start, chunk.runs.stop - runs.start)
            scores[chunk.scenario][rows] = mean_adoption(arrays["counts"], firms, self.base.stop_at)

        self._play(list(scores), runs, deliver)
        return np.array([scores[scenario] for scenario in scenarios])

    @mended
    def waiting(self, scenario: Scenario, runs: range) -> np.ndarray:
        """The share of the horizon that each firm spends before it first adopts."""
        horizon, digital = scenario.periods + 1, np.zeros(self.network.firms, np.int64)

        def deliver(_: Chunk, arrays: Arrays) -> None:
            firm, period, times = arrays["first_digital"].T
            np.add.at(digital, firm, times * (horizon - period))

        self._play([scenario], runs, deliver, details=True)
        return 1 - digital / (horizon * len(runs))

    def _chunk(self, scenario: Scenario, runs: range, details: bool = False) -> Chunk:
        return Chunk(scenario, self.seed, runs, 1, self.graph.digest if self.graph else None, details=details)

    def _play(
        self, scenarios: list[Scenario], runs: range, deliver: Callable[[Chunk, Arrays], None], details: bool = False
    ) -> None:
        def counted(chunk: Chunk, arrays: Arrays) -> None:
            deliver(chunk, arrays)
            self.on_runs(len(chunk.runs))

        parts = [runs[part.start : part.stop] for part in split(len(runs), self.network.firms, self.base)]
        chunks = (self._chunk(scenario, part, details) for scenario in scenarios for part in parts)
        graph = self.graph.places if self.graph else None
        dispatch(chunks, counted, graph=graph, workers=self.workers, executor=self.executor, store=self.store)
