"""A search for the firms that give the highest mean adoption, within a set number of runs.

It starts from the best of several whole placements and exchanges a few firms at a time. Adding firms one by one would
judge them in another world: seeds can need each other, and the number of misfits sets everyone else's threshold.
"""

import math
from collections.abc import Sequence

from ..model.scenario import Role, Scenario
from .candidates import Candidates, first
from .trials import ROUNDS, Trials

# By default each role gets this many firm-periods, within these numbers of runs.
WORK, FEWEST_RUNS, MOST_RUNS = 2e10, 2000, 60_000
MOST_EXCHANGES, RUNS_AN_EXCHANGE, SHORTLIST = 12, 1500, 48
LEAST_RUNS_ASKED = 200


def default_runs(trials: Trials) -> int:
    return min(max(trials.runs_for(WORK), FEWEST_RUNS), MOST_RUNS)


class Search:
    """Every choice is made on runs of its own. Firms that are `taken` by the other role are passed over."""

    def __init__(self, trials: Trials, role: Role, candidates: Candidates, taken: Sequence[int] = ()) -> None:
        self.trials, self.role, self.candidates, self.taken = trials, role, candidates, list(taken)
        self.count = trials.base.count(role, trials.firms)

    def best(self, rivals: list[list[int]], budget: int) -> list[int]:
        """The best firms found in at most `budget` runs. They must beat the `rivals` in a final, or give way."""
        if self.count + len(self.taken) >= self.trials.firms:
            return rivals[0]
        starts = [*rivals, *self.candidates.starts(self.count, self.taken)]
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
        need = self.trials.waiting(self._scenario(kept), self.trials.fresh(max(1, int(0.03 * budget))))
        length = min(max(SHORTLIST, 4 * len(leaving)), int(0.97 * budget / ROUNDS))
        others = self.candidates.shortlist(need, self.trials.ranked(self.role, "bridge", self.count + length))
        listed = leaving + first(length - len(leaving), others, kept + leaving + self.taken)
        return [listed[at] for at in self._race([[*kept, firm] for firm in listed], 0.97 * budget, len(leaving))]

    def _exchanged(self, chosen: list[int], leaving: list[int], joining: list[int], budget: float) -> list[int]:
        """Firms that help alone may do the same job, so smaller and more scattered exchanges compete, as does none."""
        options = [chosen]
        for size in sorted({math.ceil(len(leaving) / part) for part in (1, 2, 4)}):
            kept = first(self.count, chosen, leaving[:size])
            options += [first(self.count, kept + order) for order in (joining, self.candidates.apart(joining))]
        return options[self._race(options, budget)[0]]

    def _race(self, options: Sequence[list[int]], budget: float, winners: int = 1) -> list[int]:
        return self.trials.race([self._scenario(option) for option in options], budget, winners)

    def _scenario(self, firms: list[int]) -> Scenario:
        return self.trials.base.replace(**{f"{self.role}_firms": sorted(firms)})
