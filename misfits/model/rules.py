"""A scenario as the plain numbers that the compiled loop reads."""

import math
from fractions import Fraction
from typing import NamedTuple

from .arguments import by_address
from .scenario import Scenario, exact

# From HAZARD on, a rule draws on chance, and may adopt with no digital neighbour.
SUCCESS, FREQUENCY, COUNT, HAZARD, OWN_RULE = range(5)
OWN, MEAN, MEDIAN, P75 = range(4)
NORMAL, TRUNCATED, LOGNORMAL = range(3)


@by_address
class Rules(NamedTuple):
    periods: int
    warm_up: int
    returns: int
    traditional_centre: float
    traditional_spread: float
    digital_centre: float
    digital_spread: float
    initial_value: float
    initial_spread: float
    exit_below: float
    entrant_digital_prob: float
    misfit_share: float
    misfit_threshold: float
    ordinary_threshold: float
    threshold_sd: float
    rule: int
    hazard_rate: float
    divide_by_all: bool
    min_digital: int
    min_better: int
    benchmark: int
    by_growth: bool
    asynchronous: bool
    abandon_prob: float
    stop_count: int
    stall_periods: int
    ask: int = 0  # under a rule of the user's own, the addresses of the code that asks it and of the room for that
    desk: int = 0


def rules_of(scenario: Scenario, firms: int) -> Rules:
    misfit_share = Fraction(scenario.count("misfit", firms), firms)
    return Rules(
        scenario.periods,
        scenario.warm_up,
        ("normal", "truncated", "lognormal").index(scenario.returns),
        *_underlying_normal(scenario, scenario.traditional_mean, scenario.traditional_sd),
        *_underlying_normal(scenario, scenario.digital_mean, scenario.digital_sd),
        initial_value=scenario.initial_value,
        initial_spread=scenario.initial_spread,
        exit_below=scenario.exit_below,
        entrant_digital_prob=scenario.entrant_digital_prob,
        misfit_share=float(misfit_share),
        misfit_threshold=float(exact(scenario.misfit_threshold)),
        ordinary_threshold=ordinary_threshold(scenario, misfit_share),
        threshold_sd=scenario.threshold_sd,
        rule=OWN_RULE if callable(scenario.rule) else ("success", "frequency", "count", "hazard").index(scenario.rule),
        hazard_rate=scenario.hazard_rate,
        divide_by_all=scenario.denominator == "all",
        min_digital=scenario.min_digital,
        min_better=0 if scenario.rule == "count" else scenario.min_better,
        benchmark=OWN if scenario.rule == "count" else ("own", "mean", "median", "p75").index(scenario.benchmark),
        by_growth=scenario.performance == "growth",
        asynchronous=scenario.schedule == "asynchronous",
        abandon_prob=scenario.abandon_prob,
        stop_count=firms + 1 if scenario.stop_at is None else math.ceil(exact(scenario.stop_at) * firms),
        stall_periods=scenario.stall_periods or scenario.periods,
    )


def ordinary_threshold(scenario: Scenario, misfit_share: Fraction) -> float:
    """The centre that offsets the misfits and keeps the mean at θ̄ (equation 6), as far as a cap of 1 allows."""
    if misfit_share == 1:
        return scenario.threshold_mean
    offset = (exact(scenario.threshold_mean) - misfit_share * exact(scenario.misfit_threshold)) / (1 - misfit_share)
    return min(1.0, float(offset))


def _underlying_normal(scenario: Scenario, mean: float, sd: float) -> tuple[float, float]:
    if scenario.returns != "lognormal":
        return mean, sd
    variance = math.log1p((sd / mean) ** 2)
    return math.log(mean) - variance / 2, math.sqrt(variance)
