"""Sentences for the chapters that test the paper's claims, which stay true whatever the runs give."""

import numpy as np
import pandas as pd

from ..paper.analyses import exemplars
from ..paper.claims.takeoff import acceleration
from ..paper.estimates import Interval, probability
from ..paper.reinforcement import unrepeatable
from ..results import Results
from ..results.rows import scenario_of
from .wording import count, number, percent

# The least fall in a share of runs that the prose remarks on.
MARKED = 0.2


def if_flat(results: Results) -> str:
    """A sentence for an experiment in which no run cascades, or every run does. It is empty for any other."""
    cascades = results.definition.holds(results.outcomes)
    if cascades.any() and not cascades.all():
        return ""
    which = "every run in this experiment cascades" if cascades.all() else "no run in this experiment cascades"
    return f"Under these assumptions {which}, so the chance of a cascade cannot tell its settings apart."


def tips(point: Interval) -> str:
    """What a model does over a sweep of rewiring, as the end of a sentence."""
    if np.isfinite(point.value):
        return f"tips when about {percent(point.value)} of ties are rewired"
    if point.value < 0:
        return "has already tipped at the least rewiring that we tried"
    return "does not tip at any rewiring that we tried"


def climb(cell: Results) -> str:
    """How long the climb from a tenth of firms to half takes, as the end of a sentence."""
    periods = cell.cell()["transition_median"]
    return "is never finished" if pd.isna(periods) else f"typically takes {number(periods, 0)} periods"


def pace(cell: Results) -> str:
    """How a typical run's speed on the climb compares with its speed before, as the end of a sentence."""
    if cell.curves[0].median() >= 0.1:
        return "has no earlier speed, for a tenth of firms start digital"
    ratio = acceleration(cell).value
    return f"moves {number(ratio, 1)} times as fast" if ratio else "never gets to half"


def lone_exemplars(benchmarks: Results) -> str:
    """How many adoptions follow a single exemplar, under each benchmark that has any."""
    words = {"p75": "the upper quartile", "mean": "the mean", "own": "the firm's own value"}
    single = exemplars(benchmarks).set_index("benchmark")["single_exemplar"].reindex(list(words)).dropna()
    if single.empty:
        return "Under these assumptions there are no adoptions to examine."
    parts = [f"{percent(single[name])} against {words[name]}" for name in single.index]
    return f"To check this, we count the adoptions that follow a single exemplar. They make up {joined(parts)}."


def what_size_does(size: Results) -> str:
    """The paper's thousand firms, or the nearest size to it, against the largest."""
    sizes = size.scenarios["firms"]
    few, many = sizes[(sizes - 1000).abs().idxmin()], sizes.max()
    small, large = size.where(firms=few), size.where(firms=many)
    falls = [
        name
        for name in ("high", "quick", "steep")
        if probability(small, name).value - probability(large, name).value >= MARKED
    ]
    before, after = small.cell(), large.cell()
    chances = f"Among {few:,} firms, {percent(before)} of runs cascade. Among {many:,}, {percent(after)} do."
    if falls != ["steep"] or before["cascade_prob"] - after["cascade_prob"] < MARKED:
        return f"{chances} These runs do not show cascades being lost for want of a steep period alone."
    ends, climbs = ([row[name] for row in (before, after)] for name in ("final_adoption_median", "transition_median"))
    alike = np.allclose([ends[0], climbs[0]], [ends[1], climbs[1]], rtol=0.1)
    return (
        f"{chances} Yet adoption {'spreads as far and as fast as before' if alike else 'goes on spreading'}. A typical "
        f"run ends with {percent(ends[0])} of firms digital in the smaller economy and {percent(ends[1])} in the "
        f"larger, and the climb takes {number(climbs[0], 0)} periods in the one and {number(climbs[1], 0)} in the "
        "other. It is the third condition that fails."
    )


def reinforced(cells: Results, shares: pd.DataFrame, early: bool = False) -> str:
    """How many adoptions under the success rule are reinforced, or why that cannot be said."""
    if reason := unrepeatable(scenario_of(cells.where(label="Success").scenarios.iloc[0])):
        if early:
            return "Under these assumptions we cannot test the early adoptions either."
        return f"Under these assumptions we cannot test the firms' rule for reinforcement. {reason}"
    rows = shares[(shares["rule"] == "Success") & (shares["test"] == "needed_several") & (shares["early"] == early)]
    known = rows.dropna(subset="share")
    kind = "early adoptions" if early else "adoptions"
    if known.empty:
        return f"Under these assumptions there are no {kind} to examine."
    first, *others = known.itertuples()
    lead = "Of the early adoptions," if early else "Of all adoptions under the success rule,"
    text = f"{lead} {percent(first.share)} are reinforced when firms have {count(first.degree)} neighbours"
    parts = [f"{percent(row.share)} with {row.degree}" for row in others]
    return f"{text}, against {joined(parts)}." if parts else f"{text}."


def joined(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
