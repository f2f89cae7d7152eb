"""One plan: seeds and misfits that are chosen together, and judged together on runs that had no part in the choice."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import replace
from statistics import NormalDist
from typing import Any, NamedTuple

import pandas as pd

from ..model.outcomes import CascadeDefinition, measure
from ..model.scenario import ROLES, Role, Scenario
from .candidates import Candidates, first
from .placements import Pick, table_of_picks
from .ranking import gained, measured
from .search import Search
from .trials import Trials, mean_adoption
from .wording import OWN, SEARCHED, counted, percentages, reason, some

SPREADS = (1, 2)  # the values of `initial_spread` at which a plan for equal firms is tried again
RACE_RUNS = 4  # as a multiple of a side question's
_ASKED = {
    "seed": "Help {} to go digital first.",
    "misfit": "Persuade {} to be quick to follow a digital neighbour{}.",
}
_CALLED = {
    "seed": "Firms that go first are called seeds",
    "misfit": "Firms that are quick to follow are called misfits",
}


class Plan(NamedTuple):
    """Which firms to approach, and in which role. Printing it gives the advice in words."""

    seeds: list[Hashable]
    misfits: list[Hashable]
    firms: pd.DataFrame
    """The same firms, in a table like `Comparison.picks`."""
    outcomes: pd.DataFrame
    """The measures of `Comparison.placements` for the `plan`, for `random` firms and any `own`, by `initial_spread`."""
    paragraphs: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n\n".join(self.paragraphs)


def paired(rivals: list[Pick], trials: Trials, replications: int) -> list[Pick]:
    """The pair that wins a race of all pairs. A tie goes to the earlier rivals, and one role alone to the first."""
    seeds, misfits = ([pick for pick in rivals if pick.role == role] for role in ROLES)
    if not (seeds and misfits):
        return rivals[:1]
    pairs = [[one, _beside(one, other, trials)] for one in seeds for other in misfits]
    budget = RACE_RUNS * trials.side_runs(replications)
    return pairs[trials.race([_scenario(pair, trials) for pair in pairs], budget)[0]]


def _beside(seeds: Pick, misfits: Pick, trials: Trials) -> Pick:
    """A seed has nobody to follow, so the next best firm takes its place among the misfits, if any is left."""
    rule_of_thumb = "hub" if misfits.placement in (OWN, SEARCHED) else misfits.placement
    order = misfits.firms + trials.ranked("misfit", rule_of_thumb, len(seeds.firms) + len(misfits.firms))
    return misfits._replace(firms=first(len(misfits.firms), first(len(order), order, seeds.firms) + seeds.firms))


def improved(pair: list[Pick], trials: Trials, candidates: Candidates, budget: int) -> list[Pick]:
    """Search for the misfits that best suit the seeds, and then for the seeds that best suit those."""
    for _ in pair:
        kept, moved = pair
        search = Search(replace(trials, base=_scenario(pair, trials)), moved.role, candidates, kept.firms)
        found = search.best([moved.firms], budget // 2)
        pair = [moved if set(found) == set(moved.firms) else Pick(moved.role, SEARCHED, found), kept]
    return pair


def _scenario(picks: list[Pick], trials: Trials) -> Scenario:
    return trials.base.replace(**{f"{pick.role}_firms": sorted(pick.firms) for pick in picks})


def judged(picks: list[Pick], trials: Trials, replications: int, definition: CascadeDefinition) -> Plan:
    """The comparison's tables use the first runs, and these come after them."""
    base, firms = trials.base, trials.firms
    counts = {f"{pick.role}_count": len(pick.firms) for pick in picks}
    at_random = base.replace(**counts, **{f"{pick.role}_placement": "random" for pick in picks})
    scenarios, rows = {"plan": _scenario(picks, trials), "random": at_random}, list[dict[str, Any]]()
    own = {OWN: base} if any(getattr(base, f"{pick.role}_firms") for pick in picks) else {}
    stages = [(base.initial_spread, scenarios | own, replications)]
    if trials.sizes_matter and not (trials.knows_sizes or base.initial_spread):
        stages += [(spread, scenarios, trials.side_runs(replications)) for spread in SPREADS]
    for spread, tried, runs in stages:
        fresh = range(replications, replications + runs)
        curves = {name: trials.counts(it.replace(initial_spread=spread), fresh) for name, it in tried.items()}
        scores = {name: mean_adoption(curve, firms, base.stop_at) for name, curve in curves.items()}
        for name, curve in curves.items():
            row = {"placement": name, "initial_spread": spread, "runs": runs}
            row |= measured(pd.DataFrame(measure(curve, firms)), definition, base.stop_at)
            rows.append(row | gained(scores[name], scores["random"]))
    table, outcomes = table_of_picks(picks, trials), pd.DataFrame(rows)
    named = {role: table["firm"][table["role"] == role].tolist() for role in ROLES}
    paragraphs = (*_advice(picks, named, rows[: len(stages[0][1])], trials), *_on_sizes(rows, trials))
    return Plan(named["seed"], named["misfit"], table, outcomes, paragraphs)


def _advice(picks: list[Pick], named: dict[Role, list], rows: list[dict[str, Any]], trials: Trials) -> Iterator[str]:
    """What to do, what it gains, and why these firms."""
    plan, at_random, *own = rows
    shares = percentages(*(row["mean_adoption"] for row in rows))
    periods = counted(trials.base.periods, "period")
    if plan["gain_low"] > 0:
        which = " that does better than they do" * (trials.base.rule == "success")
        yield " ".join(_ASKED[pick.role].format(some(named[pick.role]), which) for pick in picks)
    else:
        yield (
            "No plan that was tried does clearly better than picking firms at random. The best of them, which is "
            f"described here, picks {some(firm for pick in picks for firm in named[pick.role]).rstrip('.')}."
        )
    yours = "".join(f" With your own choice {_half(row)}, and the average is {shares[2]}." for row in own)
    yield (
        f"The simulation runs in periods, in each of which every firm looks at its neighbours. With this plan, "
        f"{_half(plan)} in a typical run. With as many firms picked at random, {_half(at_random)}. Averaged over "
        f"{periods}, {shares[0]} of firms are digital with the plan, against {shares[1]}.{yours}"
    )
    yield " ".join(f"{_CALLED[pick.role]}, and the choice of them {_why(pick, trials)}." for pick in picks)


def _why(pick: Pick, trials: Trials) -> str:
    is_changed = pick.placement == OWN and set(pick.firms) != set(getattr(trials.base, f"{pick.role}_firms"))
    return reason(pick.placement, trials.is_directed) + ", but with a hub in the place of each seed" * is_changed


def _half(row: dict[str, Any]) -> str:
    if math.isfinite(row["time_to_half"]):
        return f"half of the firms are digital after {counted(math.ceil(row['time_to_half']), 'period')}"
    if row["final_adoption"] >= 0.5:  # as many runs get there as not, and the median lies between the two kinds
        return "it is a toss-up whether adoption reaches half"
    return f"adoption ends short of half, at {percentages(row['final_adoption'], 0.5)[0]} of firms"


def _on_sizes(rows: list[dict[str, Any]], trials: Trials) -> Iterator[str]:
    if not trials.sizes_matter:
        yield "Under these assumptions no firm looks at how large another is, so sizes make no difference."
        return
    if trials.knows_sizes:
        return
    if spread := trials.base.initial_spread:
        yield f"The firms' sizes are not known, so each run drew them at random, with {_unequal(spread)}."
        return
    sentences = ["The firms were taken to be equal in size. That matters, so the plan was tried with random sizes too."]
    for spread in SPREADS:
        plan, at_random = (row for row in rows if row["initial_spread"] == spread)
        lead = "is clearly ahead" if plan["gain_low"] > 0 else "is not clearly ahead"
        shares = " against ".join(percentages(plan["mean_adoption"], at_random["mean_adoption"]))
        sentences.append(f"With {_unequal(spread)}, it {lead} of random firms, averaging {shares}.")
    yield " ".join([*sentences, "Give the real sizes if you have them."])


def _unequal(spread: float) -> str:
    return f"the largest tenth at least {size_ratio(spread)} times the size of the smallest tenth"


def size_ratio(spread: float) -> str:
    """Of the ninth decile of sizes to the first, to two digits."""
    return f"{float(f'{math.exp(2 * NormalDist().inv_cdf(0.9) * spread):.2g}'):,.12g}"
