"""The experiments that test the paper's claims."""

from scipy.special import ndtri

from .cells import PUBLISHED_ENTRANTS, Cell, Experiment, axis, cross, named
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
SCATTERED, MISFITS_PLACED, SEEDS_PLACED, _ = (cell["label"] for cell in TWO_BY_TWO)

_RULES = cross({"part": "Rules"}, FOCAL, RULES)
_THRESHOLDS = cross({"part": "Thresholds"}, ONE_PERCENT, treatments(THRESHOLD_MEAN, 0.02, 0.05))
_NO_MISFITS = {"part": "Placement", "label": "random seeds, no misfits"} | HOMOGENEOUS
# Experiments K and L have traditional entrants under either reading.
_DENSE_HEADLINES = cross(
    {"part": "Degree", "entrant_digital_prob": 0.0},
    named(
        {f"k = {degree}": l_cell(degree) for degree in (50, 100, 150)}
        | {"k = 50, ≥ 2 digital": l_cell(50) | {"min_digital": 2}}
    ),
)
_HEADLINES = [
    *_RULES,
    *_THRESHOLDS,
    _NO_MISFITS,
    {"part": "Placement", "label": "clustered seeds, random misfits", "seed_placement": "clustered"},
    *cross({"part": "Placement"}, TWO_BY_TWO),
    *_DENSE_HEADLINES,
]
ONE_AT_A_TIME: dict[str, Cell] = {
    "Published": {"reading": "published"},
    "Entrants changed": {"reading": "published", "entrant_digital_prob": 0.0},
    "Returns changed": {"reading": "described", "entrant_digital_prob": PUBLISHED_ENTRANTS},
    "Described": {"reading": "described"},
}
# Betweenness would take seconds a network at the largest size, so hubs stand for hubs and bridges.
_HUBS: dict[str, Cell] = {
    SCATTERED: {},
    "hub seeds, random misfits": {"seed_placement": "hub"},
    "random seeds, hub misfits": {"misfit_placement": "hub"},
}
_, HUB_SEEDS, HUB_MISFITS = _HUBS
NO_MISFITS = _NO_MISFITS["label"]


def equal_mass_arms(mass: float) -> list[Cell]:
    """Three ways to put `mass` of the firms below the critical threshold."""
    z = -float(ndtri(mass))
    arms: dict[str, Cell] = {
        "Lower mean": HOMOGENEOUS | {"threshold_mean": round(CRITICAL_THRESHOLD + z * HOMOGENEOUS["threshold_sd"], 6)},
        "Higher variance": HOMOGENEOUS | {"threshold_sd": round((THRESHOLD_MEAN - CRITICAL_THRESHOLD) / z, 6)},
        "Mixture": {"misfit_share": mass},
    }
    return cross({"part": f"Low mass {mass}"}, named(arms))


def _equal_distance_arms(start: float) -> list[Cell]:
    """Away from the paper's start the lower mean has no noise, which would carry some firms past a step."""
    lower, *others = l1_arms(start, 0.05)
    lower |= {} if start == THRESHOLD_MEAN else {"threshold_sd": 0.0}
    return cross([lower, *others], {"part": f"From θ̄ = {start:.2f}"})


EXPERIMENTS = [
    Experiment("readings", "Which headline results depend on the reading?", cross(_HEADLINES, reading=READINGS)),
    Experiment(
        "readings-reach",
        "Is it the returns or the entrants that move the tipping point?",
        cross(named(ONE_AT_A_TIME), rewiring=FINE_REWIRINGS),
        fresh_networks=True,
    ),
    Experiment(
        "stated-seeds",
        "Does the stated baseline of 0.3% seeds give the paper's transition cell?",
        cross({"seed_share": 0.003}, reading=READINGS),
        full_runs=5000,
        fresh_networks=True,
    ),
    Experiment("size", "Does the transition cell depend on the number of firms?", axis("firms", SIZES)),
    Experiment(
        "size-reach",
        "Does the tipping point depend on the number of firms?",
        cross(firms=SIZES[::2], rewiring=FINE_REWIRINGS),
        quick_runs=40,
        full_runs=500,
        fresh_networks=True,
    ),
    Experiment(
        "size-findings",
        "Which findings survive in a large population?",
        cross(
            [*_RULES, *_THRESHOLDS, _NO_MISFITS, *cross({"part": "Placement"}, named(_HUBS))],
            firms=(PAPER_SIZE, LARGEST),
        ),
        quick_runs=40,
        full_runs=400,
    ),
    Experiment(
        "degree",
        "Is it the size of a neighbourhood or the threshold that ends cascades?",
        cross(DENSE | CLUSTERED_SEEDS, degree=DEGREES, threshold_mean=(0.80, 0.90, 0.92, 0.94, 0.95, 0.96, 1.0)),
        quick_runs=60,
        full_runs=500,
        published_entrants=0,
    ),
    Experiment(
        "nulls",
        "Can a hazard or the frequency rule cascade at other settings?",
        cross(
            FOCAL,
            cross(RULES[0], hazard_rate=(0.005, 0.01, 0.0125, 0.015, 0.0175, 0.02, 0.03, 0.05))
            + cross(RULES[1:], threshold_mean=(0.15, 0.20, 0.25, 0.30, 0.35, 0.40, 0.50, 0.60, 0.70)),
        ),
    ),
    Experiment(
        "staircase",
        "Does the mean threshold act smoothly?",
        cross(
            ONE_PERCENT | {"misfit_share": 0.0},
            threshold_mean=[percent / 100 for percent in (60, 62, 64, 66, 67, 68, 70, 72, 74, 75, 76, 78, 80)],
        ),
    ),
    Experiment(
        "effort",
        "Which change to thresholds does most when the budgets are met exactly?",
        cross(
            ONE_PERCENT,
            [arm for start in STARTS for arm in _equal_distance_arms(start)]
            + [arm for mass in MASSES for arm in equal_mass_arms(mass)],
        ),
    ),
    Experiment(
        "benchmarks",
        "Why does the benchmark matter?",
        cross(benchmark=("own", "mean", "median", "p75"), threshold_mean=(THRESHOLD_MEAN, 0.45)),
        details=True,
    ),
    Experiment(
        "clusters",
        "When does a cluster of seeds help a rule that needs two exemplars?",
        cross(
            l_cell(20) | {"min_digital": 2},
            named(
                {
                    "Success rule, 2% seeds": {"seed_share": 0.02},
                    "Count rule, 0.3% seeds": {"rule": "count", "seed_share": 0.003},
                }
            ),
            rewiring=(0.1, 0.7),
            seed_placement=("random", "clustered"),
        ),
        published_entrants=0,
    ),
    Experiment(
        "networks",
        "How much of the spread is between networks?",
        named(
            {
                "Transition cell": {},
                "Seeds on hubs": {"seed_placement": "hub"},
                "Scale-free, m = 2": {"network": "scale_free", "rewiring": 0.0},
            }
        ),
        quick_runs=2400,
        full_runs=24000,
        networks=40,
    ),
]
