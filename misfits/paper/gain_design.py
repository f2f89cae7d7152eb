"""The experiments that ask when misfits help."""

from ..model.scenario import exact
from .design import Cell, Experiment, cross

DEGREES = (4, 6, 10, 20, 50, 100)
THRESHOLDS = (0.55, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95)
ARMS = ("none", "offset", "added")
MISFIT_SHARE, MISFIT_THRESHOLD = 0.05, 0.05
MAP_SETTING = {"rewiring": 0.4, "seed_share": 0.01, "threshold_sd": 0.0}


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


def _map(arms: tuple[str, ...]) -> list[Cell]:
    return cross(MAP_SETTING, cross(degree=DEGREES), [arm(name, mean) for mean in THRESHOLDS for name in arms])


EXPERIMENTS = [
    Experiment("misfit-gain", "Where do misfits help, and where do they harm?", _map(ARMS)),
    Experiment("misfit-gain-raised", "What does the offset do without the misfits?", _map(("raised",))),
]
