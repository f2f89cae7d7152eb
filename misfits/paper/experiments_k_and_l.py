"""Experiments K and L and their calibration: neighbourhoods of ten to two hundred firms."""

from .cells import Cell, Experiment, axis, cross, named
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


def _core(cell: Cell) -> list[Cell]:
    mean = cell["threshold_mean"]
    shapes = cross({"part": "Thresholds"}, treatments(mean, 0.05, 0.01, 0.05, 0.10)) + l1_arms(mean, 0.05)
    return cross(cell, cross({"part": "Rules"}, RULES) + shapes)


def _k_cells(degree: int) -> list[Cell]:
    others = cross({"part": "Rewiring"}, rewiring=REWIRINGS[3:])
    others += cross({"part": "Stricter rules"}, named(SUCCESS_VARIANTS | counts(1, 2, 3)))
    if degree <= 50:
        others += cross({"part": "Placement"}, seed_placement=PLACEMENTS, misfit_placement=PLACEMENTS)
    return _core(k_cell(degree)) + cross(k_cell(degree), others)


EXPERIMENTS = [
    Experiment(
        "K",
        "What carries over to larger neighbourhoods, from a single seed?",
        [cell for degree in K_THRESHOLDS for cell in _k_cells(degree)],
        published_entrants=0,
    ),
    Experiment(
        "L-ignition",
        "How many seeds do the strict rules need?",
        cross([l_cell(20), l_cell(50)], min_digital=(0, 2, 3), seed_share=IGNITION_SEEDS, seed_placement=PLACEMENTS),
        published_entrants=0,
    ),
    Experiment(
        "L-scale",
        "Do cascades fade as neighbourhoods grow?",
        [l_cell(degree) for degree in L_THRESHOLDS if degree != 20],
        published_entrants=0,
    ),
    Experiment(
        "L-core",
        "What carries over, from a cluster of seeds?",
        _core(l_cell(20)) + _core(l_cell(50)),
        published_entrants=0,
    ),
    Experiment(
        "L-exemplars",
        "How many successful digital neighbours does an adopter see?",
        [l_cell(20), l_cell(50), k_cell(100)],
        published_entrants=0,
        details=True,
    ),
    Experiment(
        "L-calibration",
        "Which mean threshold puts each degree at the edge of cascading?",
        cross(
            DENSE | HOMOGENEOUS,
            axis("degree", L_THRESHOLDS),
            threshold_mean=[percent / 100 for percent in (70, 75, 80, *range(85, 101))],
            seed_share=(0.001, 0.002, 0.003, 0.005, 0.01),
        ),
        quick_runs=12,
        full_runs=100,
        published_entrants=0,
    ),
]
