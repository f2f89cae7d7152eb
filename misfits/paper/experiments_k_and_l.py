"""Experiments K and L and their calibration: neighbourhoods of ten to two hundred firms."""

from functools import partial

from ..engine.grids import Grid
from .cells import Cell, Experiment, fixed
from .experiments_a_to_j import HOMOGENEOUS, REWIRINGS, RULES, SUCCESS_VARIANTS, counts, l1_arms, treatments

# The mean thresholds that the authors' calibration chose, by degree.
K_THRESHOLDS = {20: 0.95, 50: 0.95, 100: 0.9525}
L_THRESHOLDS = {10: 1.0, 15: 1.0, 20: 0.96, 30: 0.96, 50: 1.0, 100: 0.98, 150: 0.97, 200: 1.0}
CALIBRATION_TARGET = 0.325
IGNITION_SEEDS = (0.001, 0.005, 0.01, 0.02, 0.05)
PLACEMENTS = ("random", "clustered", "hub_bridge")
DENSE: Cell = {"rewiring": 0.7}
CLUSTERED_SEEDS: Cell = {"seed_share": 0.01, "seed_placement": "clustered"}


def k_cell(degree: int) -> Cell:
    return DENSE | {"degree": degree, "threshold_mean": K_THRESHOLDS[degree], "seed_share": 0.001}


def l_cell(degree: int) -> Cell:
    return DENSE | {"degree": degree, "threshold_mean": L_THRESHOLDS[degree]} | CLUSTERED_SEEDS


def _core(mean: float) -> list[Grid]:
    return [
        {"part": {"Rules": {}}, "label": RULES},
        {"part": {"Thresholds": {}}, "label": treatments(mean, 0.05, 0.01, 0.05, 0.10)},
        l1_arms(mean, 0.05),
    ]


def _k_grids(degree: int) -> list[Grid]:
    grids: list[Grid] = [
        *_core(K_THRESHOLDS[degree]),
        {"part": {"Rewiring": {}}, "rewiring": REWIRINGS[3:]},
        {"part": {"Stricter rules": {}}, "label": SUCCESS_VARIANTS | counts(1, 2, 3)},
    ]
    if degree <= 50:
        grids.append({"part": {"Placement": {}}, "seed_placement": PLACEMENTS, "misfit_placement": PLACEMENTS})
    return [{**fixed(k_cell(degree)), **grid} for grid in grids]


_IGNITION = {"min_digital": (0, 2, 3), "seed_share": IGNITION_SEEDS, "seed_placement": PLACEMENTS}
# The authors' entrants are traditional here. Runs among so many neighbours are slow, so a quick build has fewer.
_experiment = partial(Experiment, published_entrants=0, quick_runs=40)

EXPERIMENTS = [
    _experiment(
        "K",
        "What carries over to larger neighbourhoods, from a single seed?",
        [grid for degree in K_THRESHOLDS for grid in _k_grids(degree)],
    ),
    _experiment(
        "L-ignition",
        "How many seeds do the strict rules need?",
        [{"degree": [degree], "threshold_mean": [L_THRESHOLDS[degree]], **_IGNITION} for degree in (20, 50)],
        DENSE,
    ),
    _experiment(
        "L-scale",
        "Do cascades fade as neighbourhoods grow?",
        [fixed(l_cell(degree)) for degree in L_THRESHOLDS if degree != 20],
    ),
    _experiment(
        "L-core",
        "What carries over, from a cluster of seeds?",
        [{**fixed(l_cell(degree)), **grid} for degree in (20, 50) for grid in _core(L_THRESHOLDS[degree])],
    ),
    _experiment(
        "L-exemplars",
        "How many successful digital neighbours does an adopter see?",
        [fixed(l_cell(20)), fixed(l_cell(50)), fixed(k_cell(100))],
        details=True,
    ),
    _experiment(
        "L-calibration",
        "Which mean threshold puts each degree at the edge of cascading?",
        [
            {
                "degree": list(L_THRESHOLDS),
                "threshold_mean": [percent / 100 for percent in (70, 75, 80, *range(85, 101))],
                "seed_share": (0.001, 0.002, 0.003, 0.005, 0.01),
            }
        ],
        DENSE | HOMOGENEOUS,
        quick_runs=4,
        full_runs=100,
    ),
]
