"""How intervals become verdicts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..study import Study
from .estimates import Interval

HOLDS, LIMITED, FAILS = VERDICTS = ("holds", "holds with limits", "does not hold")
# What the paper's words are taken to mean, as probabilities or differences between them.
USUAL, ABSENT, STRONG, CLOSE = 0.5, 0.05, 0.2, 0.1
SOONER = 5  # periods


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


class Finding(NamedTuple):
    evidence: str
    narrow: Check
    """The claim in the paper's own setting."""
    wide: Check = Check(True, True)
    """The claim as far as a reader would carry it."""

    @property
    def verdict(self) -> str:
        return FAILS if not self.narrow.passed else HOLDS if self.wide.passed else LIMITED

    @property
    def decided(self) -> bool:
        return self.narrow.decided and (not self.narrow.passed or self.wide.decided)


@dataclass(frozen=True)
class Claim:
    id: str
    short: str
    claim: str
    section: str
    chapter: str
    narrow: str
    wide: str
    judge: Callable[[Study], Finding]

    @property
    def criterion(self) -> str:
        return f"Narrow test: {self.narrow}" + (f" Wide test: {self.wide}" if self.wide else "")


def claim(
    short: str, wording: str, *, section: str, chapter: str, narrow: str, wide: str = ""
) -> Callable[[Callable[[Study], Finding]], Claim]:
    """Make a claim of the function that judges it, so that a criterion's words stand beside its code."""
    return lambda judge: Claim(judge.__name__.replace("_", "-"), short, wording, section, chapter, narrow, wide, judge)
