"""The controls for the ceiling on neighbourhood size: the same cells without misfits, and without ruin."""

from .cells import Experiment
from .experiments_k_and_l import CLUSTERED_SEEDS, DENSE

# Only an unbounded return can wipe out a digital firm. The cells set it, so they are the same under either reading.
RUIN = {"Digital firms can be ruined": {"returns": "normal"}, "Losses are capped": {"returns": "truncated"}}

EXPERIMENTS = [
    Experiment(
        "ceiling",
        "Is there a ceiling without misfits?",
        [{"misfit_share": [0.0], "degree": (50, 100, 150, 200), "threshold_mean": (0.95, 1.0)}],
        DENSE | CLUSTERED_SEEDS,
        quick_runs=20,
        full_runs=500,
        published_entrants=0,
    ),
    Experiment(
        "ceiling-edge",
        "Where exactly is the ceiling, and does the ruin of digital firms lower it?",
        [{"label": RUIN, "threshold_mean": [1.0], "degree": (70, 80, 90, 100, 110)}],
        DENSE | CLUSTERED_SEEDS,
        quick_runs=20,
        full_runs=500,
        published_entrants=0,
    ),
]
