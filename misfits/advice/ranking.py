"""Which placement helps most, as far as 95% intervals can tell."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..model.outcomes import CascadeDefinition
from ..results.intervals import NEVER, bracketed, mean_interval, median_interval, wilson
from .wording import listed, name_of


class Measure(NamedTuple):
    column: str
    title: str
    sign: int  # 1 where more is better, and -1 where less is
    digits: str
    least_gap: float = 0.0  # as a share of the best value

    @property
    def columns(self) -> list[str]:
        return [self.column, f"{self.column}_low", f"{self.column}_high"]

    def text(self, value: float) -> str:
        return NEVER if math.isinf(value) else format(value, self.digits)

    def with_interval(self, row: Mapping[str, Any]) -> str:
        value, low, high = (self.text(row[name]) for name in self.columns)
        return bracketed(value, low, high, " ")


# In the order in which they decide. Where all that can adopt do, final adoption differs by a firm or two in every run,
# which must not outrank a real difference in time.
MEASURES = (
    Measure("cascade_prob", "Cascade probability", 1, ".2f"),
    Measure("final_adoption", "Final adoption", 1, ".3f", least_gap=0.01),
    Measure("time_to_half", "Time to half", -1, "g"),
)
# What the answer and the search go by. It has no part in a verdict.
MEAN_ADOPTION = Measure("mean_adoption", "Mean adoption", 1, ".3f")


def measured(runs: pd.DataFrame, definition: CascadeDefinition, stop_at: float | None) -> dict[str, float]:
    """Each of `MEASURES` and its interval, from the outcomes of one scenario's runs."""
    # How far a run overshoots the level at which it is stopped says nothing of how far it would have gone.
    ceiling, cascades = 1.0 if stop_at is None or math.isnan(stop_at) else stop_at, definition.holds(runs)
    final = median_interval(runs["final_adoption"].clip(upper=ceiling), 0, ceiling)
    half = median_interval(runs["t50"].fillna(np.inf), 0, np.inf)
    values = (cascades.mean(), *wilson(cascades.sum(), len(runs)), *final, *half)
    return dict(zip((name for measure in MEASURES for name in measure.columns), map(float, values), strict=True))


def gained(scores: np.ndarray, at_random: np.ndarray) -> dict[str, float]:
    """Mean adoption and its gain, with intervals, from each run's under a placement and under the random one."""
    values = (*mean_interval(scores, 0, 1), *mean_interval(scores - at_random, -1, 1))
    return dict(zip([*MEAN_ADOPTION.columns, "gain", "gain_low", "gain_high"], values, strict=True))


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """Placements and their measures, as text."""
    shown = [measure for measure in (MEAN_ADOPTION, *MEASURES) if measure.column in table]
    texts = {measure.title: table.apply(measure.with_interval, axis=1) for measure in shown}
    return pd.DataFrame({"Placement": table["placement"].map(name_of)} | texts).reset_index(drop=True)


def rank(table: pd.DataFrame, alike: Sequence[Sequence[str]] = ()) -> tuple[list[str], str]:
    """The placements that lead a table of `measured` rows, and a verdict in words.

    Each measure in turn rules out the placements whose interval lies wholly behind that of the best one left.
    Each group in `alike` picks the same firms, and competes as its first member.
    """
    twins = {group[0]: list(group) for group in alike}
    left, reasons = table.set_index("placement").drop([name for group in alike for name in group[1:]]), []
    for measure in MEASURES:
        scores = left[measure.columns] * measure.sign
        best = scores[measure.column].idxmax()
        if len(behind := left[scores.max(axis=1) < scores.loc[best].min() * (1 - measure.least_gap)]):
            texts = {name: f"{name_of(name)} ({measure.text(value)})" for name, value in left[measure.column].items()}
            reasons.append(f"{measure.title} puts {texts[best]} ahead of {listed(texts[at] for at in behind.index)}.")
            left = left.drop(behind.index)
    leaders = [twin for name in left.index for twin in twins.get(name, [name])]
    if len(left) > 1:
        among = f"which of {_names(left.index)} helps most" if reasons else f"{_names(left.index)} apart"
        finding = f"the intervals cannot tell {among if reasons or twins else 'the placements apart'}."
    elif twins.pop(leaders[0], None):
        finding = f"{_names(leaders)} pick the same firms{', and these help most' * bool(reasons)}."
    else:
        finding = f"{_names(leaders)} helps most."
    same = [f"{_names(group)} pick the same firms.".capitalize() for group in twins.values()]
    return leaders, " ".join([finding, *same, *reasons])


def _names(placements: Sequence[str]) -> str:
    return listed(map(name_of, placements))
