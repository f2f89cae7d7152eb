"""A search for the firms that give the highest mean adoption, within a set number of runs.

It starts from the best of several whole placements and exchanges a few firms at a time. Adding firms one by one would
judge them in another world: seeds can need each other, and the number of misfits sets everyone else's threshold.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..engine.checks import MAX_RUNS
from ..model.scenario import Role, Scenario
from .candidates import Candidates, first
from .trials import Trials

# By default each role gets this many firm-periods, within these numbers of runs.
WORK, FEWEST_RUNS, MOST_RUNS = 2e10, 2000, 60_000
MOST_EXCHANGES, RUNS_AN_EXCHANGE, SHORTLIST, ROUNDS = 12, 1500, 48, 3
LEAST_RUNS_ASKED = 200


def default_runs(trials: Trials) -> int:
    return min(max(trials.runs_for(WORK), FEWEST_RUNS), MOST_RUNS)


class Search:
    """Every choice is made on runs of its own, numbered beyond any that a comparison can be judged on."""

    def __init__(self, trials: Trials, role: Role, candidates: Candidates) -> None:
        self.trials, self.role, self.candidates = trials, role, candidates
        self.next_run, self.firms = MAX_RUNS, trials.network.firms
        self.count = trials.base.count(role, self.firms)

    def best(self, rivals: list[list[int]], budget: int) -> list[int]:
        """The best firms found in at most `budget` runs. They must beat the `rivals` in a final, or give way."""
        if self.count == self.firms:
            return rivals[0]
        starts = [*rivals, *self.candidates.starts(self.count)]
        chosen = start = starts[self._race(starts, 0.1 * budget)[0]]
        exchanges = min(2 * self.count, MOST_EXCHANGES, max(budget // RUNS_AN_EXCHANGE, 2))
        each = 0.8 * budget / exchanges
        size = max(1, min(math.ceil(1.5 * self.count / exchanges), self.count // 3, int(each / 50)))
        tried: set[int] = set()
        for _ in range(exchanges):
            if len(set(chosen) - tried) < size:
                tried.clear()
            leaving = self._weakest(chosen, [firm for firm in chosen[::-1] if firm not in tried], size, 0.2 * each)
            joining = self._strongest(first(self.count, chosen, leaving), leaving, 0.55 * each)
            chosen = self._exchanged(chosen, leaving, joining, 0.25 * each)
            tried.update(leaving, joining[:size])
        finalists = [*rivals, start, chosen]
        return finalists[self._race(finalists, 0.1 * budget)[0]]

    def _weakest(self, chosen: list[int], suspects: list[int], size: int, budget: float) -> list[int]:
        """The firms that would be missed least."""
        suspects = suspects[: max(size, int(budget / ROUNDS))]
        order = self._race([[firm for firm in chosen if firm != suspect] for suspect in suspects], budget, size)
        return [suspects[at] for at in order[:size]]

    def _strongest(self, kept: list[int], leaving: list[int], budget: float) -> list[int]:
        """A shortlist, in order of what each firm adds to those kept."""
        need = self.trials.waiting(self._scenario(kept), self._fresh(max(1, int(0.03 * budget))))
        length = min(max(SHORTLIST, 4 * len(leaving)), int(0.97 * budget / ROUNDS))
        bridges = {f"{self.role}_placement": "bridge", f"{self.role}_count": min(self.count + length, self.firms)}
        others = self.candidates.shortlist(need, self.trials.picked(self.trials.base.replace(**bridges), self.role))
        listed = leaving + first(length - len(leaving), others, kept + leaving)
        return [listed[at] for at in self._race([[*kept, firm] for firm in listed], 0.97 * budget, len(leaving))]

    def _exchanged(self, chosen: list[int], leaving: list[int], joining: list[int], budget: float) -> list[int]:
        """Firms that help alone may do the same job, so smaller and more scattered exchanges compete, as does none."""
        options = [chosen]
        for size in sorted({math.ceil(len(leaving) / part) for part in (1, 2, 4)}):
            kept = first(self.count, chosen, leaving[:size])
            options += [first(self.count, kept + order) for order in (joining, self.candidates.apart(joining))]
        return options[self._race(options, budget)[0]]

    def _race(self, options: Sequence[list[int]], budget: float, winners: int = 1) -> list[int]:
        """The options' places in the list, best first. Each round drops the worst, and a tie goes to the earlier."""
        scenarios = [self._scenario(option) for option in options]
        order = sorted({scenario: at for at, scenario in reversed(list(enumerate(scenarios)))}.values())
        totals, entered = np.zeros(len(options)), len(order)
        for done in range(ROUNDS if entered > 1 else 0):
            left = order[: math.ceil(entered * min(1, (winners + 1) / entered) ** (done / (ROUNDS - 0.5)))]
            if runs := int(budget / ROUNDS / len(left)):
                totals[left] += self.trials.scores([scenarios[at] for at in left], self._fresh(runs)).sum(axis=1)
                order[: len(left)] = sorted(left, key=lambda at: (-totals[at], at))
        return order

    def _scenario(self, firms: list[int]) -> Scenario:
        return self.trials.base.replace(**{f"{self.role}_firms": sorted(firms)})

    def _fresh(self, runs: int) -> range:
        self.next_run += runs
        return range(self.next_run - runs, self.next_run)
