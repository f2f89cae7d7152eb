"""The settings in which the claims of the abstract are tested: the paper's own, and the same few moves from each."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import NamedTuple

from ..engine.grids import Grid
from ..model.scenario import Scenario
from .cells import Cell, Experiment
from .experiments_a_to_j import FOCAL, HOMOGENEOUS, ONE_PERCENT, RULES
from .experiments_k_and_l import l_cell
from .experiments_on_claims import PAPER_REWIRINGS
from .parameters import Settings


class Move(NamedTuple):
    heading: str
    phrase: str
    """Begins a sentence: "With half the seeds, ..."."""
    change: Callable[[Scenario], Cell] = lambda start: {}


def _seeds(factor: float) -> Callable[[Scenario], Cell]:
    def change(start: Scenario) -> Cell:
        if start.seed_count is None and start.seed_firms is None:
            return {"seed_share": min(max(round(start.seed_share * factor, 9), 1 / start.firms), 1)}
        count = min(max(round(start.count("seed", start.firms) * factor), 1), start.firms)
        return {"seed_count": count, "seed_firms": None}

    return change


def _threshold(shift: float) -> Callable[[Scenario], Cell]:
    return lambda start: {"threshold_mean": min(max(round(start.threshold_mean + shift, 9), 0), 1)}


UNMOVED, DESCRIBED, REJUDGED = "as in the paper", "the text's rules", "no steep period"
# Each changes one thing, relative to the cell, so that sparse and dense cells are moved alike.
MOVES = {
    UNMOVED: Move("Paper's setting", "in the paper's setting"),
    DESCRIBED: Move("Text's rules", "under the text's rules"),
    REJUDGED: Move("High and quick", "if a cascade needs no steep period"),
    "more firms": Move("Firms ×4", "with four times the firms", lambda start: {"firms": 4 * start.firms}),
    "fewer seeds": Move("Seeds ×½", "with half the seeds", _seeds(0.5)),
    "more seeds": Move("Seeds ×2", "with twice the seeds", _seeds(2)),
    "lower threshold": Move("Easier firms", "with a mean threshold 0.05 lower", _threshold(-0.05)),
    "higher threshold": Move("Harder firms", "with a mean threshold 0.05 higher", _threshold(0.05)),
    "more neighbours": Move(
        "More ties",
        "with about 50% more neighbours",
        lambda start: {"degree": min(2 * round(0.75 * start.degree), (start.firms - 1) // 2 * 2)},
    ),
    "unequal firms": Move(
        "Unequal firms", "among firms that start unequal", lambda start: {"initial_spread": start.initial_spread + 0.5}
    ),
}


class Moved(Experiment):
    """An experiment whose cells name their move in `part`."""

    def scenario(self, cell: Cell, reading: str, changes: Cell | None = None) -> Scenario:
        start = super().scenario(cell, reading, changes)
        return start.replace(**MOVES[cell["part"]].change(start))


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
_STRICT: dict[str, Cell] = {"strict": {"seed_share": 0.05}, "strict, one seed": {"seed_count": 1}}
_DENSE: dict[str, Cell] = {f"k = {degree}": l_cell(degree) for degree in (20, 50, 150)} | {
    f"k = {degree}, {name}": l_cell(degree) | {"min_digital": 2} | seeds
    for degree in (20, 50)
    for name, seeds in _STRICT.items()
}
_NETWORKS: list[Grid] = [
    {"label": {"small world": {}}, "rewiring": PAPER_REWIRINGS},
    {"label": {"scale-free": {"network": "scale_free"}, "random": {"network": "random"}}, "rewiring": [0.0]},
]
_OWN = [
    Experiment("abstract", "Do the sparse results hold?", [{"label": _SPARSE}]),
    Experiment("abstract-reach", "Do the results on networks hold?", _NETWORKS, fresh_networks=True),
    Experiment(
        "abstract-dense",
        "Do the results on larger neighbourhoods hold?",
        [{"label": _DENSE}],
        quick_runs=20,
        full_runs=400,
        published_entrants=0,
        details=True,
    ),
]


def _after_each_move(own: Experiment) -> Moved:
    played = [name for name in MOVES if name not in (UNMOVED, REJUDGED)]
    parts = {name: {"reading": "described"} if name == DESCRIBED else {} for name in played}
    return replace(
        Moved(**asdict(own)),
        name=own.name.replace("abstract", "wide"),
        question=own.question.replace("hold?", "survive each move?"),
        grids=[{"part": parts, **grid} for grid in own.grids],
    )


# By the name of the experiment in the paper's setting.
WIDE = {own.name: _after_each_move(own) for own in _OWN}
EXPERIMENTS = [*_OWN, *WIDE.values()]


def are_quoted(settings: Settings, changes: Cell) -> bool:
    """The moves cost more than a quick build can spare, so it quotes the full run's, if those are of its model."""
    return (settings.mode, settings.reading) == ("quick", "published") and not changes
