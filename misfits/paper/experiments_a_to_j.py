"""Experiments A to J, the calibration and the stylized facts: the paper's regime of about four neighbours."""

import math

from .cells import Cell, Experiment

Variants = dict[str, Cell]

TRANSITION: Cell = {}
FOCAL: Cell = {"rewiring": 1.0, "seed_share": 0.01, "misfit_share": 0.10}
HOMOGENEOUS: Cell = {"misfit_share": 0.0, "threshold_sd": 0.01}
ONE_PERCENT: Cell = {"seed_share": 0.01}
THRESHOLD_MEAN, MISFIT_THRESHOLD, TRADITIONAL_MEAN = 0.70, 0.05, 0.15

REWIRINGS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0)
RULES: Variants = {"Hazard": {"rule": "hazard"}, "Frequency": {"rule": "frequency"}, "Success": {"rule": "success"}}
TWO_BY_TWO: Variants = {
    f"{seeds} seeds, {misfits} misfits".replace("_", "/"): {"seed_placement": seeds, "misfit_placement": misfits}
    for seeds in ("random", "hub_bridge")
    for misfits in ("random", "hub_bridge")
}


def mixtures(*shares: float) -> Variants:
    return {f"Mixture, {share:.0%} misfits": {"misfit_share": share} for share in shares}


def treatments(mean: float, lowered_by: float, *shares: float) -> Variants:
    """The four shapes of the threshold distribution (section 3.6), about this mean."""
    shapes = {
        "Homogeneous": HOMOGENEOUS,
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(mean - lowered_by, 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": 0.15},
    }
    return {name: {"threshold_mean": mean} | shape for name, shape in (shapes | mixtures(*shares)).items()}


def l1_arms(mean: float, budget: float) -> dict[str, Variants]:
    """A grid of three ways to move thresholds by `budget` on average."""
    arms: Variants = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(mean - budget, 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round(budget * math.sqrt(math.pi / 2), 6)},
        "Mixture": {"misfit_share": budget / (2 * (mean - MISFIT_THRESHOLD))},
    }
    return {"part": {f"L1 distance {budget}": {"threshold_mean": mean}}, "label": arms}


def _mass_arms(mass: float) -> dict[str, Variants]:
    """As the authors ran them. Only the mixture depends on `mass`."""
    arms: Variants = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": 0.10},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round(0.60 / 1.645, 6)},
        "Mixture": {"misfit_share": mass},
    }
    return {"part": {f"Low mass {mass}": {}}, "label": arms}


def premiums(*multiples: float) -> Variants:
    return {f"{times}×": {"digital_mean": round(TRADITIONAL_MEAN * times, 6)} for times in multiples}


def _one_axis(part: str, field: str, *values: object) -> dict[str, Variants]:
    return {"part": {part: {}}, "label": {str(value): {field: value} for value in values}}


def counts(*least: int) -> Variants:
    return {f"Count ≥ {count}": {"rule": "count", "min_digital": count} for count in least}


SUCCESS_VARIANTS: Variants = {
    "Success": {},
    "≥ 2 digital": {"min_digital": 2},
    "≥ 3 digital": {"min_digital": 3},
    "All neighbours": {"denominator": "all"},
}
_RULE_VARIANTS = (
    RULES
    | SUCCESS_VARIANTS
    | {f"All neighbours, ≥ {least}": {"denominator": "all", "min_digital": least} for least in (2, 3)}
    | {f"≥ {least} better": {"min_better": least} for least in (2, 3)}
    | counts(1, 2, 3)
)
_HOMOGENEOUS_OR_MIXED = {"Homogeneous": HOMOGENEOUS} | mixtures(0.05)
_ENTRANTS = {"entrant_digital_prob": (0.0, 0.01)}
_FACTS: Variants = {
    "Slow adoption": HOMOGENEOUS | {"rewiring": 0.05},
    "Sudden takeoff": {"rewiring": 0.2},
    "Clustered adoption": {"rewiring": 0.05, "seed_placement": "clustered"},
    "Visible exemplars": {"rewiring": 0.2, "seed_placement": "hub_bridge", "misfit_placement": "hub_bridge"},
}

EXPERIMENTS = [
    Experiment("A", "Which kind of imitation makes a cascade?", [{"label": RULES}], FOCAL),
    Experiment(
        "B",
        "What must the network be like?",
        [
            {"network": ["small_world"], "rewiring": REWIRINGS},
            {"network": ["scale_free"], "rewiring": [0.0], "degree": [4, 6, 10, 16, 24]},
            {"network": ["random"], "rewiring": [0.0]},
        ],
        fresh_networks=True,
        structure=True,
    ),
    Experiment(
        "C",
        "Does the shape of the thresholds matter at a fixed mean?",
        [{"label": treatments(THRESHOLD_MEAN, 0.02, 0.01, 0.03, 0.05, 0.10)}],
        ONE_PERCENT,
    ),
    Experiment(
        "C-map",
        "Do misfits need a network with reach?",
        [{"rewiring": REWIRINGS[3:-1], "misfit_share": (0.01, 0.03, 0.05, 0.10)}],
        ONE_PERCENT,
        fresh_networks=True,
    ),
    Experiment(
        "C-effort",
        "Which change to thresholds does most for the same effort?",
        [l1_arms(THRESHOLD_MEAN, 0.02), l1_arms(THRESHOLD_MEAN, 0.05), _mass_arms(0.03), _mass_arms(0.05)],
        ONE_PERCENT,
    ),
    Experiment(
        "D",
        "Where should the seeds be?",
        [
            {
                "part": {"Small world": TRANSITION, "Scale-free": {"network": "scale_free", "seed_share": 0.003}},
                "seed_placement": ("clustered", "random", "bridge", "hub"),
            }
        ],
    ),
    Experiment("E", "Whose position counts for more, the seeds' or the misfits'?", [{"label": TWO_BY_TWO}]),
    Experiment(
        "F",
        "Which assumptions does the result lean on?",
        [
            {"part": {"Premium": {}}, "digital_sd": (0.25, 0.75, 1.0), "label": premiums(1.5, 2, 3, 5, 10)},
            _one_axis("Mean threshold", "threshold_mean", 0.65, 0.70, 0.75),
            _one_axis("Seed share", "seed_share", 0.003, 0.006, 0.012),
            _one_axis("Returns", "returns", "normal", "truncated", "lognormal"),
            _one_axis("Schedule", "schedule", "synchronous", "asynchronous"),
            _one_axis("Benchmark", "benchmark", "own", "mean", "median", "p75"),
            _one_axis("Abandonment", "abandon_prob", 0.0, 0.02),
        ],
    ),
    Experiment(
        "G",
        "Do cascades survive stricter rules?",
        [{"part": {"Focal": FOCAL, "Transition": TRANSITION}, "label": _RULE_VARIANTS}],
    ),
    Experiment("H-baseline", "How much does the baseline's chance depend on the definition of a cascade?", [{}]),
    Experiment(
        "I",
        "Do digital entrants drive the result?",
        [
            {"part": {"Focal": FOCAL}, "label": RULES, **_ENTRANTS},
            {"part": {"Transition": {}}, "label": _HOMOGENEOUS_OR_MIXED, **_ENTRANTS},
            {"part": {"Placement": {}}, "label": TWO_BY_TWO, **_ENTRANTS},
        ],
    ),
    Experiment(
        "J",
        "How wide is the region in which cascades happen?",
        [
            {
                "part": {"Thresholds and seeds": {}},
                "rewiring": (0.4, 1.0),
                "threshold_mean": (0.55, 0.60, 0.65, 0.70, 0.75),
                "seed_share": (0.001, 0.003, 0.005, 0.01),
            },
            {"part": {"Returns": {}}, "label": premiums(2, 3, 5, 10), "digital_sd": (0.25, 1.0), "min_digital": (0, 2)},
            {"part": {"Reach and misfits": {}}, "rewiring": REWIRINGS[3:], "misfit_share": (0.0, 0.01, 0.05, 0.10)},
        ],
    ),
    Experiment(
        "calibration",
        "At which mean threshold do cascades give out?",
        [{"label": _HOMOGENEOUS_OR_MIXED, "threshold_mean": [percent / 100 for percent in range(20, 75, 5)]}],
        {"rewiring": 0.2, "seed_share": 0.003},
    ),
    Experiment(
        "facts", "Does the model show four familiar patterns of diffusion?", [{"label": _FACTS}], {"seed_share": 0.003}
    ),
]
