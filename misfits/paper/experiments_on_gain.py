"""The experiments that ask when misfits help."""

from ..engine.grids import Grid
from ..model.scenario import exact
from .cells import Cell, Experiment, fixed

DEGREES = (4, 6, 10, 20, 50, 100)
THRESHOLDS = (0.55, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95)
ARMS = ("none", "offset", "added")
ARM_NAMES = {
    "none": "No misfits",
    "offset": "Offset misfits",
    "added": "Added misfits",
    "raised": "Stricter firms only",
}
MISFIT_SHARE, MISFIT_THRESHOLD = 0.05, 0.05
MAP_SETTING = {"rewiring": 0.4, "seed_share": 0.01, "threshold_sd": 0.0}
# What is taken away, to see why an economy without misfits cascades.
CONTROLS: dict[str, Cell] = {
    "The model as it is": {},
    "Firms count all neighbours": {"rule": "frequency"},
    "Digital firms grow no faster": {"digital_mean": 0.15, "digital_sd": 0.10},
    "Firms start unequal": {"initial_spread": 2.0},
}
# Sparse economies in which a cascade is in doubt, for elsewhere no lever has any work to do: θ̄, β and the seed share.
STARTS = {
    "Wary firms, many distant ties": (0.70, 0.4, 0.010),
    "Wary firms, few distant ties": (0.70, 0.1, 0.025),
    "Willing firms, few distant ties": (0.65, 0.1, 0.006),
}
MORE_SEEDS = (0.001, 0.002, 0.005)
MORE_MISFITS = (0.005, 0.01, 0.015, 0.025, 0.03, 0.05, 0.07)
MORE_REWIRING = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5)


def arm(name: str, threshold: float, share: float = MISFIT_SHARE) -> Cell:
    """What becomes of an economy whose firms all stood at `threshold`, which the cell keeps as its `part`.

    `offset` misfits hold the mean, so the other firms get stricter. `added` ones leave the others alone. `raised` makes
    all firms as strict as the offset would, with no misfits.
    """
    shift = exact(share) * (exact(threshold) - exact(MISFIT_THRESHOLD))
    mean, share = {
        "none": (threshold, 0.0),
        "offset": (threshold, share),
        # The model always offsets misfits, so we ask for the mean that leaves the others where they were.
        "added": (float(exact(threshold) - shift), share),
        "raised": (min(1.0, float(exact(threshold) + shift / (1 - exact(share)))), 0.0),
    }[name]
    fields = {"threshold_mean": mean, "misfit_share": share, "misfit_threshold": MISFIT_THRESHOLD}
    return {"part": str(threshold), "label": name, **fields}


def _levers(name: str, threshold: float, rewiring: float, seeds: float) -> list[Grid]:
    """A starting point, and several doses of each lever, which is the cell's `label`."""
    start = {"degree": 4, "threshold_sd": 0.0, "rewiring": rewiring, "seed_share": seeds} | arm("none", threshold)
    doses: list[Cell] = [
        {},
        *({"label": "seeds", "seed_share": round(seeds + more, 6)} for more in MORE_SEEDS),
        *(arm(kind, threshold, share) for kind in ("added", "offset") for share in MORE_MISFITS),
        *({"label": "rewiring", "rewiring": round(rewiring + more, 6)} for more in MORE_REWIRING),
    ]
    return [fixed(start | dose | {"part": name}) for dose in doses]


EXPERIMENTS = [
    Experiment(
        "misfit-gain",
        "Where do misfits help, and where do they harm?",
        [fixed({"degree": k} | arm(name, mean)) for k in DEGREES for mean in THRESHOLDS for name in ARMS],
        MAP_SETTING,
        quick_runs=20,
    ),
    Experiment(
        "misfit-gain-anyway",
        "Why does an economy without misfits cascade?",
        [{"part": {"0.7": {}}, "label": CONTROLS, "degree": DEGREES}],
        MAP_SETTING | {"threshold_mean": 0.70, "misfit_share": 0.0, "misfit_threshold": MISFIT_THRESHOLD},
        quick_runs=20,
    ),
    Experiment(
        "seed-worth",
        "How many misfits, or how much rewiring, does the work of one more seed?",
        [grid for name, start in STARTS.items() for grid in _levers(name, *start)],
        quick_runs=40,
        full_runs=1200,
    ),
]
