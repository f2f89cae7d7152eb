"""When a run ends, for the Mesa and NumPy versions alike."""

from misfits import Scenario


def has_ended(scenario: Scenario, counts: list[int]) -> bool:
    """From the number of digital firms in each period so far."""
    period = len(counts) - 1
    is_high = scenario.stop_at is not None and counts[-1] / scenario.firms >= scenario.stop_at
    has_stalled = scenario.stall_periods is not None and period - counts.index(max(counts)) >= scenario.stall_periods
    return period == scenario.periods or is_high or has_stalled
