"""Whole runs: set up, play periods until a stopping rule applies, and record adoption."""

from typing import NamedTuple

import numpy as np

from .compiled import compiled, inlined
from .draws import MISFITS, RUNS, SEEDS, stream, word
from .period import enter, step
from .placement import Pick, place
from .rules import Rules
from .state import Firms, Network, allocate_firms, switch


class Batch(NamedTuple):
    """What runs on one network gave."""

    counts: np.ndarray  # digital firms by run and period, padded with the last value
    periods_run: np.ndarray
    threshold_mean: np.ndarray  # at the start
    first_digital: np.ndarray  # with details: by run and firm, the first period digital, or -1
    exemplars: np.ndarray  # with details: better and better digital neighbours at each adoption, in turn


@inlined
def start(firms: Firms, network: Network, rules: Rules, seeds: Pick, misfits: Pick, key: int) -> None:
    """The state at t = 0. Seeds and misfits are placed independently, so a firm may be both."""
    place(misfits, network, word(key, MISFITS), firms.misfit, firms.queue)
    place(seeds, network, word(key, SEEDS), firms.digital, firms.queue)
    firms.digital_neighbours[:] = 0
    for firm in range(len(firms.value)):
        enter(firms, rules, firm, key, 0)
        firms.rival[firm], firms.better[firm], firms.better_digital[firm] = firm, 0, 0
        if firms.digital[firm]:
            firms.digital[firm] = False
            switch(firms, network, firm)


@compiled
def run_batch(
    network: Network, rules: Rules, seeds: Pick, misfits: Pick, seed: int, runs: np.ndarray, details: bool
) -> Batch:
    """Play the runs with these numbers."""
    size = len(network.starts) - 1
    firms = allocate_firms(size)
    counts = np.empty((len(runs), rules.periods + 1), np.int32)
    periods_run, threshold_mean = np.empty(len(runs), np.int32), np.empty(len(runs), np.float64)
    first_digital = np.full((len(runs), size if details else 0), -1, np.int32)
    exemplars = []
    for row in range(len(runs)):
        key = stream(seed, RUNS, runs[row])
        start(firms, network, rules, seeds, misfits, key)
        threshold_mean[row] = firms.threshold.mean()
        period = record_period = 0
        counts[row, 0] = _census(firms, first_digital[row], period)
        while period < rules.periods:
            period += 1
            switched = step(firms, network, rules, key, period)
            counts[row, period] = _census(firms, first_digital[row], period)
            for firm in firms.queue[: switched if details else 0]:
                if firms.digital[firm]:
                    exemplars.append(firms.better[firm])
                    exemplars.append(firms.better_digital[firm])
            if counts[row, period] > counts[row, record_period]:
                record_period = period
            if counts[row, period] >= rules.stop_count or period - record_period >= rules.stall_periods:
                break
        counts[row, period:] = counts[row, period]
        periods_run[row] = period
    return Batch(counts, periods_run, threshold_mean, first_digital, np.array(exemplars))


@compiled
def advance(firms: Firms, network: Network, rules: Rules, seeds: Pick, misfits: Pick, key: int, period: int) -> int:
    """Bring one run to the end of a period, for a caller that looks at the firms in between. See `step`."""
    if period > 0:
        return step(firms, network, rules, key, period)
    start(firms, network, rules, seeds, misfits, key)
    return 0


@inlined
def _census(firms: Firms, first_digital: np.ndarray, period: int) -> int:
    """Count the digital firms (equation 7), and note who is digital for the first time."""
    for firm in range(len(first_digital)):
        if firms.digital[firm] and first_digital[firm] < 0:
            first_digital[firm] = period
    count = 0
    for firm in range(len(firms.digital)):
        count += firms.digital[firm]
    return count
