"""Many small batches of runs on one network, played through the engine's chunks."""

import math
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from ..engine.checks import MAX_RUNS, firms_in
from ..engine.chunks import Arrays, Chunk, split, stage
from ..engine.dispatch import dispatch
from ..engine.graphs import LabelledNetwork
from ..engine.idle_fields import effect_of
from ..engine.store import Store
from ..model.scenario import ROLES, Role, Scenario
from ..model.state import Places

ROUNDS = 3  # of a race
# A side question gets this many firm-periods for each scenario, but no fewer runs than this.
SIDE_WORK, FEWEST_SIDE_RUNS = 6e7, 30


def mean_adoption(counts: np.ndarray, firms: int, stop_at: float | None) -> np.ndarray:
    """Each run's share of digital firms, averaged over all periods. Overshooting `stop_at` earns nothing."""
    return np.minimum(counts / firms, stop_at or 1).mean(axis=1)


@dataclass
class Trials:
    """Its scenarios give firms by number, as `checks.fitted` leaves them."""

    base: Scenario
    seed: int
    graph: LabelledNetwork | None
    workers: int | None = None
    executor: Executor | None = None
    store: Store | None = None
    on_runs: Callable[[int], object] = lambda _: None
    next_run: int = MAX_RUNS  # choices are made on runs numbered beyond any that can judge them

    @property
    def firms(self) -> int:
        return firms_in(self.base, self.graph)

    @property
    def places(self) -> Places:
        if self.graph:
            return self.graph.places
        return stage(self._chunk(self.base.replace(seed_firms=(), misfit_firms=()), range(1)), 0, None)[0]

    @property
    def knows_sizes(self) -> bool:
        return self.graph is not None and len(np.unique(self.places.sizes)) > 1

    @property
    def sizes_matter(self) -> bool:
        return len({effect_of(self.base.replace(initial_spread=spread), self.graph) for spread in (0, 1)}) > 1

    @property
    def is_directed(self) -> bool:
        return len(self.places.watched.neighbours) < len(self.places.network.neighbours)

    @property
    def facts(self) -> dict[str, np.ndarray]:
        """What a table of firms says of each."""
        watchers = {"watchers": self.places.watchers.degrees} if self.is_directed else {}
        sizes = {"size": self.places.sizes} if self.knows_sizes else {}
        return {"ties": self.places.network.degrees} | watchers | sizes

    def labels(self, firms: Sequence[int]) -> list[Hashable]:
        return [self.graph.labels[firm] if self.graph else firm for firm in firms]

    def runs_for(self, work: float) -> int:
        """How many runs come to so many firm-periods. Looking along twenty ties costs about as much as a firm."""
        return int(work / (self.base.periods * (self.firms + len(self.places.network.neighbours) / 40)))

    def side_runs(self, replications: int) -> int:
        return min(replications, max(self.runs_for(SIDE_WORK), FEWEST_SIDE_RUNS))

    def fresh(self, runs: int) -> range:
        self.next_run += runs
        return range(self.next_run - runs, self.next_run)

    def picked(self, scenario: Scenario, role: Role) -> list[int]:
        """The firms that a placement gives every run, best first. Random and clustered give none."""
        _, *picks = stage(self._chunk(scenario, range(1)), 0, self.places)
        return picks[ROLES.index(role)].fixed.tolist()

    def ranked(self, role: Role, placement: str, count: int) -> list[int]:
        """The first firms by a rule of thumb. The largest are those that are known to be so."""
        fields = {f"{role}_placement": placement, f"{role}_count": min(count, self.firms)}
        return self.picked(self.base.replace(**fields, initial_spread=0), role)

    def counts(self, scenario: Scenario, runs: range) -> np.ndarray:
        """Digital firms by run and period."""
        parts: dict[int, np.ndarray] = {}
        self._play([scenario], runs, lambda chunk, arrays: parts.update({chunk.runs.start: arrays["counts"]}))
        return np.concatenate([parts[start] for start in sorted(parts)])

    def scores(self, scenarios: Sequence[Scenario], runs: range) -> np.ndarray:
        """Mean adoption by scenario and run. The scenarios share each run's random numbers."""
        firms, scores = self.firms, {scenario: np.empty(len(runs)) for scenario in scenarios}

        def deliver(chunk: Chunk, arrays: Arrays) -> None:
            rows = slice(chunk.runs.start - runs.start, chunk.runs.stop - runs.start)
            scores[chunk.scenario][rows] = mean_adoption(arrays["counts"], firms, self.base.stop_at)

        self._play(list(scores), runs, deliver)
        return np.array([scores[scenario] for scenario in scenarios])

    def race(self, scenarios: Sequence[Scenario], budget: float, winners: int = 1) -> list[int]:
        """The scenarios' places in the list, best first. Each round drops the worst, and a tie goes to the earlier."""
        order = sorted({scenario: at for at, scenario in reversed(list(enumerate(scenarios)))}.values())
        totals, entered = np.zeros(len(scenarios)), len(order)
        for done in range(ROUNDS if entered > 1 else 0):
            left = order[: math.ceil(entered * min(1, (winners + 1) / entered) ** (done / (ROUNDS - 0.5)))]
            if runs := int(budget / ROUNDS / len(left)):
                totals[left] += self.scores([scenarios[at] for at in left], self.fresh(runs)).sum(axis=1)
                order[: len(left)] = sorted(left, key=lambda at: (-totals[at], at))
        return order

    def waiting(self, scenario: Scenario, runs: range) -> np.ndarray:
        """The share of the horizon that each firm spends before it first adopts."""
        horizon, digital = scenario.periods + 1, np.zeros(self.firms, np.int64)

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

        parts = [runs[part.start : part.stop] for part in split(len(runs), self.firms, self.base)]
        chunks = (self._chunk(scenario, part, details) for scenario in scenarios for part in parts)
        graph = self.graph.places if self.graph else None
        dispatch(chunks, counted, graph=graph, workers=self.workers, executor=self.executor, store=self.store)
