"""Our experiments on firms that start unequal, and on the industry that `misfits.theory` solves."""

from collections.abc import Iterable
from itertools import accumulate
from operator import or_

from ..model.scenario import exact
from .cells import Cell, Experiment
from .experiments_a_to_j import MISFIT_THRESHOLD, ONE_PERCENT, THRESHOLD_MEAN, Variants
from .experiments_k_and_l import l_cell

FROZEN: Cell = {"network": "random", "initial_spread": 1, "traditional_sd": 0, "digital_sd": 0, "stop_at": None}
_UNEQUAL: Variants = {f"Unequal, {k} neighbours": {"degree": k, "initial_spread": 2} for k in (4, 10)}
_INDUSTRIES: Variants = {
    **{f"Equal, {k} neighbours": {"degree": k, "initial_spread": 0} for k in (4, 10)},
    **_UNEQUAL,
    "By growth, 4 neighbours": {"degree": 4, "initial_spread": 0, "performance": "growth"},
}
_LEVERS: Variants = {
    "Nothing changed": {},
    "Firms count all neighbours": {"rule": "frequency"},
    "Few distant ties": {"rewiring": 0.1},
    "No misfits": {"misfit_share": 0},
    "Misfits on hubs": {"misfit_placement": "hub"},
    "Digital firms grow no faster": {"digital_mean": 0.15, "digital_sd": 0.10},
}
_DENSE: Variants = {"k = 50": l_cell(50), "k = 50, strict": l_cell(50) | {"min_digital": 2, "seed_share": 0.05}}
# From the theory's industry to the paper's.
_STEPS: Variants = {
    "Frozen, 10,000 firms": FROZEN | {"firms": 10_000, "initial_spread": 2},
    "Only 1,000 firms": {"firms": 1000},
    "Small world, all ties rewired": {"network": "small_world", "rewiring": 1.0},
    "Clustering": {"rewiring": 0.4},
    "Ruin": {"digital_sd": 1.0},
    "Ranks reshuffle, spread 2": {"traditional_sd": 0.1},
    "Spread 0.5": {"initial_spread": 0.5},
    "Spread 0, as in the paper": {"initial_spread": 0},
}
_SETTINGS: Variants = {
    "4 neighbours, 5% misfits": {"degree": 4, "misfit_share": 0.05},
    "6 neighbours, 15% misfits": {"degree": 6, "misfit_share": 0.15},
    "10 neighbours, no misfits": {"degree": 10, "misfit_share": 0},
}


def added_misfits(threshold: float, shares: Iterable[float]) -> Variants:
    """The model offsets misfits, so we ask for the mean that leaves ordinary firms at `threshold`."""
    means = {share: exact(threshold) - exact(share) * (exact(threshold) - exact(MISFIT_THRESHOLD)) for share in shares}
    return {f"{share:g}": {"misfit_share": share, "threshold_mean": float(mean)} for share, mean in means.items()}


def in_turn(steps: Variants) -> Variants:
    """Each step, with the changes of all steps before it."""
    return dict(zip(steps, accumulate(steps.values(), or_), strict=True))


EXPERIMENTS = [
    Experiment(
        "grow-first",
        "What if the paper's industry grows for a while before the technology arrives?",
        [{"warm_up": (0, 2, 5, 10, 30)}],
        ONE_PERCENT,
    ),
    Experiment(
        "spread",
        "Is it the spread of sizes that stops a cascade, or the spread against luck?",
        [{"initial_spread": (0, 0.125, 0.25, 0.5, 1), "traditional_sd": (0.05, 0.1, 0.2)}],
        ONE_PERCENT,
    ),
    Experiment(
        "unequal",
        "Where do misfits matter among unequal firms?",
        [{"misfit_share": (0, 0.05, 0.1), "degree": (4, 6, 10, 20), "initial_spread": (0, 0.25, 0.5, 1, 2)}],
        ONE_PERCENT,
        quick_runs=20,
    ),
    Experiment(
        "unequal-levers",
        "Which of the paper's findings need equal firms, and which need size as the yardstick?",
        [
            {"part": _INDUSTRIES, "label": _LEVERS},
            {"part": _UNEQUAL, "label": {"The largest firms are the misfits": {"misfit_placement": "largest"}}},
        ],
        quick_runs=40,
    ),
    Experiment(
        "unequal-dense",
        "Do the results on larger neighbourhoods need equal firms?",
        [{"label": _DENSE, "initial_spread": (0, 2)}],
        quick_runs=20,
        full_runs=200,
        published_entrants=0,
    ),
    Experiment(
        "theory",
        "Does the theory give the adoption of a large industry with a frozen ranking?",
        [{"degree": (4, 6, 10), "label": added_misfits(THRESHOLD_MEAN, (0, 0.02, 0.05, 0.08, 0.12, 0.16, 0.2, 0.3))}],
        FROZEN | ONE_PERCENT | {"firms": 20_000, "periods": 400},
        quick_runs=2,
        full_runs=20,
    ),
    Experiment(
        "theory-limits",
        "Where does the theory stop being right?",
        [{"part": _SETTINGS, "label": in_turn(_STEPS)}],
        ONE_PERCENT,
        quick_runs=20,
        full_runs=400,
    ),
]
