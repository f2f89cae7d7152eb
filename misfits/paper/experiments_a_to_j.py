"""Experiments A to J, the calibration and the stylized facts: the paper's regime of about four neighbours."""

import math

from .cells import Cell, Experiment, axis, cross, named

TRANSITION: Cell = {}
FOCAL: Cell = {"rewiring": 1.0, "seed_share": 0.01, "misfit_share": 0.10}
HOMOGENEOUS: Cell = {"misfit_share": 0.0, "threshold_sd": 0.01}
ONE_PERCENT: Cell = {"seed_share": 0.01}
THRESHOLD_MEAN, MISFIT_THRESHOLD, TRADITIONAL_MEAN = 0.70, 0.05, 0.15

REWIRINGS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0)
RULES = named({"Hazard": {"rule": "hazard"}, "Frequency": {"rule": "frequency"}, "Success": {"rule": "success"}})
TWO_BY_TWO = [
    {
        "label": f"{seeds} seeds, {misfits} misfits".replace("_", "/"),
        "seed_placement": seeds,
        "misfit_placement": misfits,
    }
    for seeds in ("random", "hub_bridge")
    for misfits in ("random", "hub_bridge")
]


def mixtures(*shares: float) -> list[Cell]:
    return [{"label": f"Mixture, {share:.0%} misfits", "misfit_share": share} for share in shares]


def treatments(mean: float, lowered_by: float, *shares: float) -> list[Cell]:
    """The four shapes of the threshold distribution (section 3.6)."""
    shapes = {
        "Homogeneous": HOMOGENEOUS,
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(mean - lowered_by, 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": 0.15},
    }
    return cross({"threshold_mean": mean}, named(shapes) + mixtures(*shares))


def l1_arms(mean: float, budget: float) -> list[Cell]:
    """Three ways to move thresholds by `budget` on average."""
    arms: dict[str, Cell] = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(mean - budget, 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round(budget * math.sqrt(math.pi / 2), 6)},
        "Mixture": {"misfit_share": budget / (2 * (mean - MISFIT_THRESHOLD))},
    }
    return cross({"part": f"L1 distance {budget}", "threshold_mean": mean}, named(arms))


def _mass_arms(mass: float) -> list[Cell]:
    """As the authors ran them. Only the mixture depends on `mass`."""
    arms: dict[str, Cell] = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": 0.10},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round(0.60 / 1.645, 6)},
        "Mixture": {"misfit_share": mass},
    }
    return cross({"part": f"Low mass {mass}"}, named(arms))


def premiums(*multiples: float) -> list[Cell]:
    return [{"label": f"{times}×", "digital_mean": round(TRADITIONAL_MEAN * times, 6)} for times in multiples]


def _one_axis(part: str, field: str, *values: object) -> list[Cell]:
    return [{"part": part, "label": str(value), field: value} for value in values]


def counts(*least: int) -> dict[str, Cell]:
    return {f"Count ≥ {count}": {"rule": "count", "min_digital": count} for count in least}


SUCCESS_VARIANTS: dict[str, Cell] = {
    "Success": {},
    "≥ 2 digital": {"min_digital": 2},
    "≥ 3 digital": {"min_digital": 3},
    "All neighbours": {"denominator": "all"},
}
_RULE_VARIANTS = RULES[:2] + named(
    SUCCESS_VARIANTS
    | {f"All neighbours, ≥ {least}": {"denominator": "all", "min_digital": least} for least in (2, 3)}
    | {f"≥ {least} better": {"min_better": least} for least in (2, 3)}
    | counts(1, 2, 3)
)
_HOMOGENEOUS_OR_MIXED = named({"Homogeneous": HOMOGENEOUS}) + mixtures(0.05)

EXPERIMENTS = [
    Experiment("A", "Which kind of imitation makes a cascade?", cross(FOCAL, RULES)),
    Experiment(
        "B",
        "What must the network be like?",
        [
            *cross({"network": "small_world"}, rewiring=REWIRINGS),
            *cross({"network": "scale_free", "rewiring": 0.0}, degree=[2 * links for links in (2, 3, 5, 8, 12)]),
            {"network": "random", "rewiring": 0.0},
        ],
        fresh_networks=True,
        structure=True,
    ),
    Experiment(
        "C",
        "Does the shape of the thresholds matter at a fixed mean?",
        cross(ONE_PERCENT, treatments(THRESHOLD_MEAN, 0.02, 0.01, 0.03, 0.05, 0.10)),
    ),
    Experiment(
        "C-map",
        "Do misfits need a network with reach?",
        cross(ONE_PERCENT, rewiring=REWIRINGS[3:-1], misfit_share=(0.01, 0.03, 0.05, 0.10)),
        fresh_networks=True,
    ),
    Experiment(
        "C-effort",
        "Which change to thresholds does most for the same effort?",
        cross(
            ONE_PERCENT,
            l1_arms(THRESHOLD_MEAN, 0.02) + l1_arms(THRESHOLD_MEAN, 0.05) + _mass_arms(0.03) + _mass_arms(0.05),
        ),
    ),
    Experiment(
        "D",
        "Where should the seeds be?",
        cross(
            named({"Small world": TRANSITION, "Scale-free": {"network": "scale_free", "seed_share": 0.003}}, "part"),
            seed_placement=("clustered", "random", "bridge", "hub"),
        ),
    ),
    Experiment("E", "Whose position counts for more, the seeds' or the misfits'?", TWO_BY_TWO),
    Experiment(
        "F",
        "Which assumptions does the result lean on?",
        [
            *cross({"part": "Premium"}, axis("digital_sd", (0.25, 0.75, 1.0)), premiums(1.5, 2, 3, 5, 10)),
            *_one_axis("Mean threshold", "threshold_mean", 0.65, 0.70, 0.75),
            *_one_axis("Seed share", "seed_share", 0.003, 0.006, 0.012),
            *_one_axis("Returns", "returns", "normal", "truncated", "lognormal"),
            *_one_axis("Schedule", "schedule", "synchronous", "asynchronous"),
            *_one_axis("Benchmark", "benchmark", "own", "mean", "median", "p75"),
            *_one_axis("Abandonment", "abandon_prob", 0.0, 0.02),
        ],
    ),
    Experiment(
        "G",
        "Do cascades survive stricter rules?",
        cross(named({"Focal": FOCAL, "Transition": TRANSITION}, "part"), _RULE_VARIANTS),
    ),
    Experiment(
        "I",
        "Do digital entrants drive the result?",
        cross(
            cross({"part": "Focal"}, FOCAL, RULES)
            + cross({"part": "Transition"}, _HOMOGENEOUS_OR_MIXED)
            + cross({"part": "Placement"}, TWO_BY_TWO),
            entrant_digital_prob=(0.0, 0.01),
        ),
    ),
    Experiment(
        "J",
        "How wide is the region in which cascades happen?",
        [
            *cross(
                {"part": "Thresholds and seeds"},
                rewiring=(0.4, 1.0),
                threshold_mean=(0.55, 0.60, 0.65, 0.70, 0.75),
                seed_share=(0.001, 0.003, 0.005, 0.01),
            ),
            *cross({"part": "Returns"}, premiums(2, 3, 5, 10), digital_sd=(0.25, 1.0), min_digital=(0, 2)),
            *cross({"part": "Reach and misfits"}, rewiring=REWIRINGS[3:], misfit_share=(0.0, 0.01, 0.05, 0.10)),
        ],
    ),
    Experiment(
        "calibration",
        "At which mean threshold do cascades give out?",
        cross(
            {"rewiring": 0.2, "seed_share": 0.003},
            _HOMOGENEOUS_OR_MIXED,
            threshold_mean=[percent / 100 for percent in range(20, 75, 5)],
        ),
    ),
    Experiment(
        "facts",
        "Does the model show four familiar patterns of diffusion?",
        cross(
            {"seed_share": 0.003},
            named(
                {
                    "Slow adoption": HOMOGENEOUS | {"rewiring": 0.05},
                    "Sudden takeoff": {"rewiring": 0.2},
                    "Clustered adoption": {"rewiring": 0.05, "seed_placement": "clustered"},
                    "Visible exemplars": {
                        "rewiring": 0.2,
                        "seed_placement": "hub_bridge",
                        "misfit_placement": "hub_bridge",
                    },
                }
            ),
        ),
    ),
]
