"""How intervals become verdicts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import pandas as pd

from ...model.scenario import Scenario
from ...results import Results
from ..estimates import Interval
from ..moves import MOVES, REJUDGED, UNMOVED, WIDE, are_quoted
from ..parameters import data_folder
from ..study import Study
from .takeoff import takeoff

HOLDS, LIMITED, FAILS = VERDICTS = ("holds", "holds with limits", "does not hold")
NOT_TESTED = "not tested"  # only under changed assumptions
# What the paper's words are taken to mean, as probabilities or differences between them.
USUAL, ABSENT, STRONG, CLOSE = 0.5, 0.05, 0.2, 0.1
CLAIM, ERRATUM, FINDING = "claim", "erratum", "finding"
PASSED, NO_ROOM, FAILED = "passes", "no room", "fails"


class Check(NamedTuple):
    passed: bool
    """By the estimates."""
    decided: bool
    """Whether any values within the intervals would give the same answer."""


def at_least(estimate: Interval, bound: float) -> Check:
    return Check(bool(estimate.value >= bound), bool(estimate.low >= bound or estimate.high < bound))


def at_most(estimate: Interval, bound: float) -> Check:
    return Check(bool(estimate.value <= bound), bool(estimate.high <= bound or estimate.low > bound))


def near(estimate: Interval, target: float, tolerance: float = CLOSE) -> Check:
    return every([at_least(estimate, target - tolerance), at_most(estimate, target + tolerance)])


def usual(estimate: Interval) -> Check:
    return at_least(estimate, USUAL)


def absent(estimate: Interval) -> Check:
    return at_most(estimate, ABSENT)


def every(checks: Iterable[Check]) -> Check:
    """One sure failure decides, whatever the others."""
    listed = list(checks)
    surely_fails = Check(False, True) in listed
    return Check(all(check.passed for check in listed), surely_fails or all(check.decided for check in listed))


def some(checks: Iterable[Check]) -> Check:
    """One sure pass decides, whatever the others."""
    none = every(Check(not check.passed, check.decided) for check in checks)
    return Check(not none.passed, none.decided)


class Trial(NamedTuple):
    """A claim of the abstract in one setting."""

    evidence: str
    check: Check
    no_room: bool = False
    """Whether it failed only where cascades are so likely anyway that nothing could add what the test asks for."""

    @property
    def outcome(self) -> str:
        return PASSED if self.check.passed else NO_ROOM if self.no_room else FAILED


class Judgement(NamedTuple):
    evidence: str
    narrow: Check
    """The statement in the paper's own setting."""
    wide: Check = Check(True, True)
    """The statement as far as a reader would carry it."""
    trials: tuple[tuple[str, Trial], ...] = ()
    """For a claim of the abstract, how it fares in the paper's setting and after each move."""

    @property
    def verdict(self) -> str:
        return FAILS if not self.narrow.passed else HOLDS if self.wide.passed else LIMITED

    @property
    def decided(self) -> bool:
        return self.narrow.decided and (not self.narrow.passed or self.wide.decided)


# Why a claim cannot be tested from this baseline; empty if it can.
Obstacle = Callable[[Scenario], str]


def other_rule(baseline: Scenario) -> str:
    """For claims about a variant of the success rule, which under another rule would be that rule over again."""
    return "" if baseline.rule == "success" else "It concerns variants of the paper's rule, which has been replaced."


@dataclass(frozen=True)
class Claim:
    id: str
    short: str
    claim: str
    section: str
    chapter: str
    narrow: str
    wide: str
    judge: Callable[[Study], Judgement]
    kind: str = CLAIM
    obstacle: Obstacle | None = None
    sentence: str = ""
    """Which of the abstract's sentences it judges, if any."""

    @property
    def criterion(self) -> str:
        return f"Test: {self.narrow}" + (f" Wider test: {self.wide}" if self.wide else "")


def claim(
    short: str,
    wording: str,
    *,
    section: str,
    chapter: str,
    narrow: str,
    wide: str = "",
    kind: str = CLAIM,
    obstacle: Obstacle | None = None,
) -> Callable[[Callable[[Study], Judgement]], Claim]:
    """Make a claim of the function that judges it, so that a criterion's words stand beside its code."""
    return lambda judge: Claim(_id(judge), short, wording, section, chapter, narrow, wide, judge, kind, obstacle)


def of_the_abstract(
    short: str,
    wording: str,
    *,
    sentence: str,
    section: str,
    chapter: str,
    test: str,
    experiment: str = "abstract",
    obstacle: Obstacle | None = None,
) -> Callable[[Callable[[Results], Trial]], Claim]:
    """Make a claim of one test, which is applied in the paper's setting and again after every move."""

    def register(try_on: Callable[[Results], Trial]) -> Claim:
        def trial(study: Study, move: str) -> Trial:
            if move == UNMOVED:
                return try_on(study.run(experiment))
            if are_quoted(study.settings, study.changes):
                return _recorded_trials()[_id(try_on), move]
            if move == REJUDGED:
                return try_on(takeoff(study.run(experiment)))
            return try_on(study.run(WIDE[experiment].name).where(part=move))

        def judge(study: Study) -> Judgement:
            trials = {move: trial(study, move) for move in MOVES}
            own, *moved = trials.values()
            wide = every(Check(it.outcome != FAILED, it.check.decided) for it in moved)
            return Judgement(f"{own.evidence[0].upper()}{own.evidence[1:]}.", own.check, wide, tuple(trials.items()))

        where = f"Abstract; {section}"
        return Claim(_id(try_on), short, wording, where, chapter, test, "", judge, CLAIM, obstacle, sentence)

    return register


@cache
def _recorded_trials() -> dict[tuple[str, str], Trial]:
    return {
        (row.id, row.move): Trial(row.evidence, Check(row.outcome == PASSED, row.decided), row.outcome == NO_ROOM)
        for row in pd.read_csv(data_folder() / "full" / "moves.csv").itertuples()
    }


def _id(function: Callable[..., object]) -> str:
    return function.__name__.replace("_", "-")
