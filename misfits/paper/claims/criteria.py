"""How intervals become verdicts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ...model.scenario import Scenario
from ...results import Results
from ..estimates import Interval
from ..moves import LARGER, MOVES, UNMOVED
from ..study import Study
from .takeoff import takeoff

HOLDS, LIMITED, FAILS = VERDICTS = ("holds", "holds with limits", "does not hold")
NOT_TESTED = "not tested"  # only under changed assumptions
# What the paper's words are taken to mean, as probabilities or differences between them.
USUAL, ABSENT, STRONG, CLOSE = 0.5, 0.05, 0.2, 0.1
CLAIM, ERRATUM, FINDING = KINDS = ("claim", "erratum", "finding")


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


class Judgement(NamedTuple):
    evidence: str
    narrow: Check
    """The statement in the paper's own setting."""
    wide: Check = Check(True, True)
    """The statement as far as a reader would carry it."""
    limits: tuple[tuple[str, str], ...] = ()
    """Each move under which it fails, with the evidence there."""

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
    section: str,
    chapter: str,
    test: str,
    experiment: str = "wide",
    obstacle: Obstacle | None = None,
) -> Callable[[Callable[[Results], tuple[str, Check]]], Claim]:
    """Make a claim of one test, which is applied in the paper's setting and again after every move."""

    def register(try_on: Callable[[Results], tuple[str, Check]]) -> Claim:
        def judge(study: Study) -> Judgement:
            settings = {move: study.run(experiment).where(part=move) for move in MOVES}
            # Equation 8 depends on the number of firms, which is a finding of its own and no mark against a claim.
            settings[LARGER] = takeoff(settings[LARGER])
            trials = {move: try_on(cells) for move, cells in settings.items()}
            evidence, narrow = trials.pop(UNMOVED)
            limits = tuple((move, seen) for move, (seen, check) in trials.items() if not check.passed)
            wide = every(check for _, check in trials.values())
            return Judgement(f"{evidence[0].upper()}{evidence[1:]}.", narrow, wide, limits)

        wide = "the same after each of the seven moves."
        return Claim(_id(try_on), short, wording, f"Abstract; {section}", chapter, test, wide, judge, obstacle=obstacle)

    return register


def _id(function: Callable[..., object]) -> str:
    return function.__name__.replace("_", "-")
