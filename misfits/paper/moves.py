"""The wide tests: the same seven moves away from the paper's setting, for every claim of its abstract."""

from collections.abc import Callable
from typing import NamedTuple

from ..engine.grids import Grid
from ..model.scenario import Scenario
from .cells import Cell, Experiment
from .experiments_a_to_j import FOCAL, HOMOGENEOUS, ONE_PERCENT, RULES
from .experiments_k_and_l import l_cell
from .experiments_on_claims import PAPER_REWIRINGS


class Move(NamedTuple):
    phrase: str
    """Begins a sentence: "With half the seeds, ..."."""
    change: Callable[[Scenario], Cell]


def _seeds(factor: float) -> Callable[[Scenario], Cell]:
    def change(start: Scenario) -> Cell:
        if start.seed_count is None and start.seed_firms is None:
            return {"seed_share": min(max(round(start.seed_share * factor, 9), 1 / start.firms), 1)}
        count = min(max(round(start.count("seed", start.firms) * factor), 1), start.firms)
        return {"seed_count": count, "seed_firms": None}

    return change


def _threshold(shift: float) -> Callable[[Scenario], Cell]:
    return lambda start: {"threshold_mean": min(max(round(start.threshold_mean + shift, 9), 0), 1)}


UNMOVED, DESCRIBED, LARGER = "as in the paper", "the text's model", "more firms"
# Each is relative to the cell, so that sparse and dense cells are moved alike.
MOVES = {
    UNMOVED: Move("in the paper's setting", lambda start: {}),
    DESCRIBED: Move("in the model that the text describes", lambda start: {}),
    LARGER: Move("with four times the firms", lambda start: {"firms": 4 * start.firms}),
    "fewer seeds": Move("with half the seeds", _seeds(0.5)),
    "more seeds": Move("with twice the seeds", _seeds(2)),
    "lower threshold": Move("with a mean threshold 0.05 lower", _threshold(-0.05)),
    "higher threshold": Move("with a mean threshold 0.05 higher", _threshold(0.05)),
    "more neighbours": Move(
        "with about 50% more neighbours",
        lambda start: {"degree": min(2 * round(0.75 * start.degree), (start.firms - 1) // 2 * 2)},
    ),
}


class Moved(Experiment):
    """An experiment whose cells name their move in `part`."""

    def scenario(self, cell: Cell, reading: str, changes: Cell | None = None) -> Scenario:
        start = super().scenario(cell, reading, changes)
        return start.replace(**MOVES[cell["part"]].change(start))


_MOVES = {name: {"reading": "described"} if name == DESCRIBED else {} for name in MOVES}
_WORKING: Cell = {"rewiring": 0.7}
_SPARSE: dict[str, Cell] = {
    **{name: FOCAL | rule for name, rule in RULES.items()},
    "equal thresholds": ONE_PERCENT | HOMOGENEOUS,
    "misfits": ONE_PERCENT,
    "higher variance": ONE_PERCENT | HOMOGENEOUS | {"threshold_sd": 0.15},
    "no misfits": HOMOGENEOUS,
    "scattered": {},
    "placed seeds": {"seed_placement": "hub_bridge"},
    "placed misfits": {"misfit_placement": "hub_bridge"},
    "working": _WORKING,
    "little reach": _WORKING | {"rewiring": 0.1},
    "small premium": _WORKING | {"digital_mean": 0.3},
    "little start": _WORKING | HOMOGENEOUS | {"seed_share": 0.001},
}
_DENSE: dict[str, Cell] = {f"k = {degree}": l_cell(degree) for degree in (20, 50, 150)} | {
    f"k = {degree}, strict": l_cell(degree) | {"min_digital": 2, "seed_share": 0.05} for degree in (20, 50)
}
_NETWORKS: list[Grid] = [
    {"label": {"small world": {}}, "rewiring": PAPER_REWIRINGS},
    {"label": {"scale-free": {"network": "scale_free"}, "random": {"network": "random"}}, "rewiring": [0.0]},
]

EXPERIMENTS = [
    Moved("wide", "Do the sparse results survive each move?", [{"part": _MOVES, "label": _SPARSE}]),
    Moved(
        "wide-reach",
        "Do the results on networks survive each move?",
        [{"part": {name: move}, **grid} for name, move in _MOVES.items() for grid in _NETWORKS],
        fresh_networks=True,
    ),
    Moved(
        "wide-dense",
        "Do the results on larger neighbourhoods survive each move?",
        [{"part": _MOVES, "label": _DENSE}],
        quick_runs=40,
        full_runs=400,
        published_entrants=0,
    ),
]
