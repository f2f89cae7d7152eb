"""Whole runs: set up, play periods until a stopping rule applies, and record adoption."""

import math
from typing import NamedTuple

import numpy as np

from .arguments import by_address
from .compiled import compiled_loop, inlined, pasted
from .draws import MISFITS, RUNS, SEEDS, SIZES, normal, stream, word
from .period import enter, step
from .placement import LARGEST, Pick, by_size, place
from .rules import Rules
from .scenario import MAX_SIZE
from .state import Firms, Places, allocate_firms, switch


@by_address
class Batch(NamedTuple):
    """What runs on one network gave."""

    counts: np.ndarray  # digital firms by run and period, padded with the last value
    periods_run: np.ndarray
    threshold_mean: np.ndarray  # at the start
    first_digital: np.ndarray  # with details: by run and firm, the first period digital, or -1
    exemplars: np.ndarray  # with details: better and better digital neighbours at each adoption, in turn


@pasted
def start(firms: Firms, places: Places, rules: Rules, misfits: Pick, key: int) -> float:
    """Fill each place with a traditional firm, and return the mean threshold."""
    place(misfits, places.network, word(key, MISFITS), firms.misfit, firms.queue)
    firms.digital[:], firms.digital_weight[:], thresholds = False, 0, 0.0
    for firm in range(len(firms.value)):
        firms.size[firm] = places.sizes[firm] if len(places.sizes) else 1.0
        if rules.initial_spread > 0:
            factor = math.exp(rules.initial_spread * normal(word(word(key, SIZES), firm)))
            firms.size[firm] = min(max(firms.size[firm] * factor, 1 / MAX_SIZE), MAX_SIZE)
        enter(firms, places.thresholds, rules, firm, key, -rules.warm_up)
        firms.rival[firm], firms.better[firm], firms.better_digital[firm] = firm, 0, 0
        thresholds += firms.threshold[firm]
    return thresholds / len(firms.value)


@pasted
def plant(firms: Firms, places: Places, seeds: Pick, key: int) -> None:
    """Turn the seeds digital, at t = 0. They are placed independently of the misfits: a firm may be both."""
    place(seeds, places.network, word(key, SEEDS), firms.digital, firms.queue)
    for firm in range(len(firms.value)):
        if firms.digital[firm]:
            firms.digital[firm] = False
            switch(firms.digital, firms.digital_weight, places.watchers, firm)


def run_batch(
    places: Places, rules: Rules, seeds: Pick, misfits: Pick, seed: int, runs: np.ndarray, details: bool
) -> Batch:
    """Play the runs with these numbers."""
    keys = np.array([stream(seed, RUNS, run) for run in runs.tolist()], np.int64)
    if LARGEST in (seeds.method, misfits.method):
        picks = (settled(places, rules, seeds, misfits, key) for key in keys)
        batches = [run_batch(places, rules, *pair, seed, runs[[row]], details) for row, pair in enumerate(picks)]
        return Batch(*map(np.concatenate, zip(*batches, strict=True)))
    firms = allocate_firms(places.firms, rules.by_growth)
    room = 4 * places.firms * len(runs) if details else 0
    while True:
        batch = _empty_batch(len(runs), rules.periods, places.firms if details else 0, room)
        _, needed = _play(firms, places, rules, seeds, misfits, keys, 0, rules.periods, batch)
        if needed <= room:
            return batch._replace(exemplars=batch.exemplars[:needed])
        room = needed  # firms adopted again and again, so play the same runs with room for that


def settled(places: Places, rules: Rules, seeds: Pick, misfits: Pick, key: int) -> tuple[Pick, Pick]:
    """Under a spread, which firms are largest differs from run to run. Setting the run up shows who they are."""
    firms = allocate_firms(places.firms)
    advance(firms, places, rules, seeds, misfits, key, 0)
    return by_size(seeds, firms.size), by_size(misfits, firms.size)


def advance(firms: Firms, places: Places, rules: Rules, seeds: Pick, misfits: Pick, key: int, period: int) -> int:
    """Bring one run to the end of a period, for a caller that looks at the firms in between. See `step`."""
    keys = np.array([key], np.int64)
    return _play(firms, places, rules, seeds, misfits, keys, period, period, _empty_batch(1, period, 0, 0))[0]


def _empty_batch(runs: int, periods: int, firms: int, exemplars: int) -> Batch:
    counts, first_digital = np.zeros((runs, periods + 1), np.int32), np.full((runs, firms), -1, np.int32)
    return Batch(counts, np.empty(runs, np.int32), np.zeros(runs), first_digital, np.empty(exemplars, np.int32))


@compiled_loop
def _play(
    firms: Firms,
    places: Places,
    rules: Rules,
    seeds: Pick,
    misfits: Pick,
    keys: np.ndarray,
    first: int,
    last: int,
    batch: Batch,
) -> tuple[int, int]:
    """Play each run from period `first` until `last` or a stopping rule, and fill in the batch.

    Returns how many firms switched in the last period played, and how much room the exemplars need.
    """
    switched = noted = 0
    for row in range(len(keys)):
        counts, record_period = batch.counts[row], first
        for period in range(first if first else -rules.warm_up, last + 1):
            if period == -rules.warm_up:
                batch.threshold_mean[row], switched = start(firms, places, rules, misfits, keys[row]), 0
            else:
                switched = step(firms, places, rules, keys[row], period)
            if period < 0:
                continue
            if period == 0:
                plant(firms, places, seeds, keys[row])
            counts[period], batch.periods_run[row] = _census(firms, batch.first_digital[row], period), period
            for firm in firms.queue[: switched if batch.first_digital.size else 0]:
                if firms.digital[firm] and noted < len(batch.exemplars):
                    batch.exemplars[noted], batch.exemplars[noted + 1] = firms.better[firm], firms.better_digital[firm]
                noted += 2 * firms.digital[firm]
            if counts[period] > counts[record_period]:
                record_period = period
            if stops(rules, counts[period], period, record_period):
                counts[period:] = counts[period]
                break
    return switched, noted


@inlined
def stops(rules: Rules, digital: int, period: int, record_period: int) -> bool:
    """Whether a run ends early: adoption is high enough, or its record has stood for too long."""
    return period > 0 and (digital >= rules.stop_count or period - record_period >= rules.stall_periods)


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
