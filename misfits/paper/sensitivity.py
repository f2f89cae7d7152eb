"""Which assumptions matter: many fields moved at once, over several sets of ranges."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..engine.chunks import Arrays, Chunk
from ..engine.dispatch import dispatch
from ..engine.store import Store
from ..model.outcomes import CascadeDefinition, measure
from ..own_rules.rule import mended
from .sobol import indices, saltelli_design
from .study import Study

# The values that each field takes, all equally likely.
Ranges = Mapping[str, Sequence[Any]]
OUTCOMES = ("cascade_prob", "mean_adoption")
POINTS = {"quick": 128, "full": 2048}
POINTS_PER_ENTRY = 256
_EQUATION_8 = CascadeDefinition()


def steps(low: float, high: float, step: float) -> list[float]:
    return [round(low + step * number, 9) for number in range(round((high - low) / step) + 1)]


# Degrees are even, so that every family of networks can be drawn.
RANGES: dict[str, Ranges] = {
    "wide": {
        "firms": [500, 1000, 2000],
        "degree": steps(4, 20, 2),
        "rewiring": [0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0],
        "threshold_mean": steps(0.55, 0.95, 0.01),
        "threshold_sd": steps(0, 0.15, 0.01),
        "misfit_share": steps(0, 0.15, 0.01),
        "seed_share": steps(0.002, 0.02, 0.002),
        "digital_mean": steps(0.4, 2.0, 0.05),
        "digital_sd": steps(0.25, 1.0, 0.05),
        "initial_spread": steps(0, 2, 0.25),
    },
    "narrow": {
        "firms": [800, 1000, 1200],
        "degree": [4, 6],
        "rewiring": steps(0.2, 0.7, 0.05),
        "threshold_mean": steps(0.65, 0.75, 0.01),
        "threshold_sd": [0.0, 0.01],
        "misfit_share": steps(0.03, 0.10, 0.01),
        "seed_share": steps(0.003, 0.012, 0.001),
        "digital_mean": steps(0.75, 1.5, 0.05),
        "digital_sd": steps(0.75, 1.0, 0.05),
        "initial_spread": steps(0, 0.3, 0.05),
    },
}
RANGES["dense"] = {**RANGES["wide"], "degree": steps(10, 20, 2)}


def sensitivity(study: Study, ranges: Mapping[str, Ranges] = RANGES, points: int | None = None) -> pd.DataFrame:
    """Sobol indices, a row for each set of ranges, outcome and field. See `sobol.indices` for the columns.

    `mean` is the outcome's average over the ranges, and `points` the number of base points, a power of two.
    """
    points = POINTS[study.settings.mode] if points is None else points
    if points < 2 or points & (points - 1):
        raise ValueError(f"points must be a power of two, such as 256; got {points}.")
    tables = []
    for name, fields in ranges.items():
        for outcome, values in play(study, fields, choices(fields, points, study.settings.seed)).items():
            table = indices(values, study.settings.seed)
            table.insert(0, "factor", list(fields))
            table.insert(1, "outcome", outcome)
            table.insert(6, "ranges", name)
            tables.append(table.assign(mean=values[:, :2].mean(), points=points))
    return pd.concat(tables, ignore_index=True).round(4)


def choices(fields: Ranges, points: int, seed: int) -> np.ndarray:
    """Which of its values each field takes, by point, page and field."""
    if not fields:
        raise ValueError("A set of ranges must name at least one field.")
    for field, values in fields.items():
        if isinstance(values, str) or not isinstance(values, Sequence) or not values:
            raise ValueError(f"The ranges must give {field} a list of one or more values; got {values!r}.")
    sizes = [len(values) for values in fields.values()]
    return (saltelli_design(len(fields), points, seed) * sizes).astype(np.int64)


@mended
def play(study: Study, fields: Ranges, chosen: np.ndarray) -> Arrays:
    """Each outcome by point, page and run. Point p is played as runs 2p and 2p + 1, each on its own network.

    A store entry for each run would cost as much as the run, so one entry holds the outcomes of many points.
    """
    store, parts = Store(study.store), []
    has_own_rule = any(map(callable, [study.scenario().rule, *fields.get("rule", ())]))
    baseline = Chunk(study.scenario(), study.settings.seed, range(1), 1).key
    for start in range(0, len(chosen), POINTS_PER_ENTRY):
        block = chosen[start : start + POINTS_PER_ENTRY]
        design = (OUTCOMES, _EQUATION_8, baseline, fields, start, block.tolist())
        key = hashlib.sha256(repr(design).encode()).hexdigest()
        if (part := store.get(key)) is None:
            part = _play_block(study, fields, block, start)
            if not has_own_rule:  # only the engine knows whether a rule's runs may be kept
                store.put(key, part)
        parts.append(part)
    return {outcome: np.concatenate([part[outcome] for part in parts]) for outcome in OUTCOMES}


def _play_block(study: Study, fields: Ranges, block: np.ndarray, start: int) -> Arrays:
    # Pages coincide where A and B chose the same value, and are then played once.
    places: dict[Chunk, list[tuple[int, int, int]]] = {}
    for point, page in np.ndindex(block.shape[:2]):
        picked = zip(fields.items(), block[point, page], strict=True)
        scenario = study.scenario({field: values[choice] for (field, values), choice in picked})
        _EQUATION_8.check(scenario)
        for twin in (0, 1):
            run = 2 * (start + point) + twin
            chunk = Chunk(scenario, study.settings.seed, range(run, run + 1), networks=run + 1)
            places.setdefault(chunk, []).append((point, page, twin))
    cascade, adoption = np.empty((2, *block.shape[:2], 2))

    def deliver(chunk: Chunk, arrays: Arrays) -> None:
        counts, firms, where = arrays["counts"], chunk.scenario.firms, tuple(zip(*places[chunk], strict=True))
        cascade[where] = _EQUATION_8.holds(measure(counts, firms))
        adoption[where] = counts[:, 1:].mean() / firms

    dispatch(places, deliver, graph=None, workers=None, executor=study.executor, store=None)
    return dict(zip(OUTCOMES, (cascade, adoption), strict=True))
