"""The experiments that test the paper's claims."""

from scipy.special import ndtri

from ..engine.grids import Grid
from .cells import PUBLISHED_ENTRANTS, Cell, Experiment
from .experiments_a_to_j import FOCAL, HOMOGENEOUS, ONE_PERCENT, RULES, THRESHOLD_MEAN, TWO_BY_TWO, l1_arms, treatments
from .experiments_k_and_l import CLUSTERED_SEEDS, DENSE, l_cell

READINGS = ("published", "described")
PAPER_REWIRINGS = (0.1, 0.2, 0.4, 0.7, 1.0)
FINE_REWIRINGS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0)
SIZES = (250, 500, 1000, 2000, 4000, 8000, 16000)
PAPER_SIZE, LARGEST = 1000, SIZES[-1]
DEGREES = (10, 20, 50, 100, 150, 200)
CRITICAL_THRESHOLD, MASSES = 0.10, (0.03, 0.05)
# From the first, neither a fall of 0.05 nor the offset for misfits takes a threshold past an exposure of 2/3 or 3/4.
# From the second, the offset passes 3/4.
BETWEEN_STEPS, BELOW_A_STEP = 0.72, 0.73
STARTS = (THRESHOLD_MEAN, BETWEEN_STEPS, BELOW_A_STEP)
MIXTURE = "Mixture, 5% misfits"
SCATTERED, MISFITS_PLACED, SEEDS_PLACED, _ = TWO_BY_TWO

NO_MISFITS = "random seeds, no misfits"

_RULES: Grid = {"part": {"Rules": FOCAL}, "label": RULES}
_THRESHOLDS: Grid = {"part": {"Thresholds": ONE_PERCENT}, "label": treatments(THRESHOLD_MEAN, 0.02, 0.05)}
_PLACEMENTS = {NO_MISFITS: HOMOGENEOUS, "clustered seeds, random misfits": {"seed_placement": "clustered"}} | TWO_BY_TWO
_DEGREES = {f"k = {degree}": l_cell(degree) for degree in (50, 100, 150)}
_HEADLINES: list[Grid] = [
    _RULES,
    _THRESHOLDS,
    {"part": {"Placement": {}}, "label": _PLACEMENTS},
    # Experiments K and L have traditional entrants under either reading.
    {
        "part": {"Degree": {"entrant_digital_prob": 0.0}},
        "label": _DEGREES | {"k = 50, ≥ 2 digital": l_cell(50) | {"min_digital": 2}},
    },
]
ONE_AT_A_TIME: dict[str, Cell] = {
    "Published": {"reading": "published"},
    "Entrants changed": {"reading": "published", "entrant_digital_prob": 0.0},
    "Returns changed": {"reading": "described", "entrant_digital_prob": PUBLISHED_ENTRANTS},
    "Described": {"reading": "described"},
    "Described, three seeds": {"reading": "described", "seed_share": 0.003},
}
# Betweenness would take seconds a network at the largest size, so hubs stand for hubs and bridges.
_HUBS: dict[str, Cell] = {
    SCATTERED: {},
    "hub seeds, random misfits": {"seed_placement": "hub"},
    "random seeds, hub misfits": {"misfit_placement": "hub"},
}
_, HUB_SEEDS, HUB_MISFITS = _HUBS
_ON_HUBS: Grid = {"part": {"Placement": {}}, "label": {NO_MISFITS: HOMOGENEOUS} | _HUBS}


def equal_mass_arms(mass: float) -> Grid:
    """Three ways to put `mass` of the firms below the critical threshold."""
    z = -float(ndtri(mass))
    arms: dict[str, Cell] = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(CRITICAL_THRESHOLD + z * HOMOGENEOUS["threshold_sd"], 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round((THRESHOLD_MEAN - CRITICAL_THRESHOLD) / z, 6)},
        "Mixture": {"misfit_share": mass},
    }
    return {"part": {f"Low mass {mass}": {}}, "label": arms}


def _equal_distance_arms(start: float) -> Grid:
    """Away from the paper's start the lower mean has no noise, which would carry some firms past a step."""
    arms = l1_arms(start, 0.05)["label"]
    arms["Lower mean"] |= {} if start == THRESHOLD_MEAN else {"threshold_sd": 0.0}
    return {"part": {f"From θ̄ = {start:.2f}": {"threshold_mean": start}}, "label": arms}


EXPERIMENTS = [
    Experiment(
        "readings",
        "Which headline results depend on the reading?",
        [{**grid, "reading": READINGS} for grid in _HEADLINES],
    ),
    Experiment(
        "readings-reach",
        "Is it the returns or the entrants that move the tipping point?",
        [{"label": ONE_AT_A_TIME, "rewiring": FINE_REWIRINGS}],
        quick_runs=60,
        fresh_networks=True,
    ),
    Experiment(
        "stated-seeds",
        "Does the stated baseline of 0.3% seeds give the paper's transition cell?",
        [{"reading": READINGS}],
        {"seed_share": 0.003},
        full_runs=5000,
        fresh_networks=True,
    ),
    Experiment("size", "Does the transition cell depend on the number of firms?", [{"firms": SIZES}]),
    Experiment(
        "size-reach",
        "Does the tipping point depend on the number of firms?",
        [{"firms": SIZES[::2], "rewiring": FINE_REWIRINGS}],
        quick_runs=20,
        full_runs=500,
        fresh_networks=True,
    ),
    Experiment(
        "size-findings",
        "Which findings survive in a large population?",
        [{**grid, "firms": (PAPER_SIZE, LARGEST)} for grid in (_RULES, _THRESHOLDS, _ON_HUBS)],
        quick_runs=20,
        full_runs=400,
    ),
    Experiment(
        "degree",
        "Is it the size of a neighbourhood or the threshold that ends cascades?",
        [{"degree": DEGREES, "threshold_mean": (0.80, 0.90, 0.92, 0.94, 0.95, 0.96, 1.0)}],
        DENSE | CLUSTERED_SEEDS,
        quick_runs=20,
        full_runs=500,
        published_entrants=0,
    ),
    Experiment(
        "nulls",
        "Can a hazard or the frequency rule cascade at other settings?",
        [
            {
                "label": {"Hazard": RULES["Hazard"]},
                "hazard_rate": (0.005, 0.01, 0.0125, 0.015, 0.0175, 0.02, 0.03, 0.05),
            },
            {
                "label": {name: RULES[name] for name in ("Frequency", "Success")},
                "threshold_mean": (0.15, 0.20, 0.25, 0.30, 0.35, 0.40, 0.50, 0.60, 0.70),
            },
        ],
        FOCAL,
        quick_runs=40,
    ),
    Experiment(
        "staircase",
        "Does the mean threshold act smoothly?",
        [{"threshold_mean": [percent / 100 for percent in (60, 62, 64, 66, 67, 68, 70, 72, 74, 75, 76, 78, 80)]}],
        ONE_PERCENT | {"misfit_share": 0.0},
        quick_runs=60,
    ),
    Experiment(
        "effort",
        "Which change to thresholds does most when the budgets are met exactly?",
        [*map(_equal_distance_arms, STARTS), *map(equal_mass_arms, MASSES)],
        ONE_PERCENT,
    ),
    Experiment(
        "benchmarks",
        "Why does the benchmark matter?",
        [{"benchmark": ("own", "mean", "median", "p75"), "threshold_mean": (THRESHOLD_MEAN, 0.45)}],
        details=True,
    ),
    Experiment(
        "clusters",
        "When does a cluster of seeds help a rule that needs two exemplars?",
        [
            {
                "label": {
                    "Success rule, 2% seeds": {"seed_share": 0.02},
                    "Count rule, 0.3% seeds": {"rule": "count", "seed_share": 0.003},
                },
                "rewiring": (0.1, 0.7),
                "seed_placement": ("random", "clustered"),
            }
        ],
        l_cell(20) | {"min_digital": 2},
        published_entrants=0,
    ),
    Experiment(
        "networks",
        "How much of the spread is between networks?",
        [
            {
                "label": {
                    "Transition cell": {},
                    "Seeds on hubs": {"seed_placement": "hub"},
                    "Scale-free, m = 2": {"network": "scale_free", "rewiring": 0.0},
                }
            }
        ],
        quick_runs=400,
        full_runs=24000,
        networks=40,
    ),
]
