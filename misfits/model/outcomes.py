"""What a curve of adoption amounts to (section 4)."""

from typing import Any

import numpy as np
from pydantic import Field

from .scenario import Scenario, exact
from .validation import Record


def measure(counts: np.ndarray, firms: int) -> dict[str, np.ndarray]:
    """Outcomes from counts of digital firms by run and period. Counts are divided last, so that ties stay exact."""
    times = {f"t{level}": _first_period(counts >= -(-level * firms // 100)) for level in (10, 50, 90)}
    return {
        "final_adoption": counts[:, -1] / firms,
        **times,
        "transition": times["t50"] - times["t10"],
        "max_slope": np.diff(counts.astype(np.int64)).max(axis=1) / firms,
    }


def _first_period(reached: np.ndarray) -> np.ndarray:
    return np.where(reached.any(axis=1), reached.argmax(axis=1), np.nan)


class CascadeDefinition(Record):
    """Equation 8: a cascade ends high, gets from 10% to 50% quickly, and has one steep period."""

    cutoff: float = Field(default=0.5, ge=0, le=1)
    """The least final adoption."""
    window: float = Field(default=45, ge=0, le=float("inf"), allow_inf_nan=True)
    """W, the most periods from 10% to 50%."""
    slope: float = Field(default=0.02, ge=0, le=1)
    """s_min, the least rise of adoption in the steepest period."""

    def conditions(self, outcomes: Any) -> dict[str, Any]:
        """Each of the three conditions, for a table of outcomes such as `results.runs`."""
        return {
            "high": outcomes["final_adoption"] >= float(exact(self.cutoff)),
            "quick": outcomes["transition"] <= self.window,
            "steep": outcomes["max_slope"] >= float(exact(self.slope)),
        }

    def holds(self, outcomes: Any) -> Any:
        """Whether each run is a cascade."""
        high, quick, steep = self.conditions(outcomes).values()
        return high & quick & steep

    def check(self, scenario: Scenario) -> None:
        """Refuse a scenario whose runs stop before they can be judged."""
        if scenario.stop_at is not None and exact(scenario.stop_at) < exact(max(self.cutoff, 0.5)):
            raise ValueError(
                f"Runs that end at stop_at={scenario.stop_at} cannot be judged against cutoff={self.cutoff}: "
                "stop_at must be at least the cutoff and at least 0.5, or None."
            )
