"""The figures and tables of `discussion.ipynb`."""

from typing import Any

import pandas as pd

from ...paper.cells import Cell
from ...paper.claims.comparisons import mean_lead
from ...paper.claims.mechanisms import needed_more
from ...paper.experiments_a_to_j import HOMOGENEOUS, ONE_PERCENT
from ...paper.record import recorded
from ...paper.study import Study
from ..wording import percent
from .shared import main_effect

__all__ = ["main_effect", "mean_lead", "needed_more"]

# What the main result leans on, where the book looks into it, and one way of changing it.
_SUPPORTS: dict[str, tuple[str, str, Cell]] = {
    "usual": ("The paper's setting", "Nothing", {}),
    "spread": ("[Firms start equal](unequal.ipynb)", "Sizes differ by about a quarter", {"initial_spread": 0.25}),
    "growth": ("[They compare sizes](unequal.ipynb)", "They compare growth", {"performance": "growth"}),
    "degree": ("[They watch few peers](misfit-gain.ipynb)", "They watch six", {"degree": 6}),
    "threshold": (
        "[They are hard to convince](fair-comparisons.ipynb)",
        "Thresholds of 0.65",
        {"threshold_mean": 0.65},
    ),
    "seeds": ("[Few start digital](scope.ipynb)", "Twenty seeds in a thousand", {"seed_share": 0.02}),
    "reward": ("[The reward is large](scope.ipynb)", "Half the reward", {"digital_mean": 0.75}),
    "steady": (
        "[It is large for its risk](scope.ipynb)",
        "Half the reward, and half the risk",
        {"digital_mean": 0.75, "digital_sd": 0.5},
    ),
    "ruin": ("[Digital firms can be ruined](readings.ipynb)", "Losses are capped", {"returns": "truncated"}),
    "firms": ("[The industry is small](size.ipynb)", "Four thousand firms", {"firms": 4000}),
}
_ARMS: dict[str, Cell] = {"without": HOMOGENEOUS, "with": {}}


def chance(study: Study, experiment: str, **setting: Any) -> float:
    return float(study.run_cells(experiment, study.settings.reading, [setting]).cell()["cascade_prob"])


def misfits_or_none(study: Study, change: Cell, runs: int | None = None) -> pd.DataFrame:
    """The summary of Experiment C's pair after a change, in a row `without` misfits and a row `with` them."""
    pair = [study.scenario(ONE_PERCENT | arm | change) for arm in _ARMS.values()]
    return study.simulate(pair, runs).summary.set_axis(list(_ARMS))


def most_telling(ranges: str) -> str:
    """The field with the largest first-order index for the chance of a cascade, in the full run."""
    indices = recorded("sensitivity").set_index(["ranges", "outcome", "factor"])["first"].sort_index()
    return str(indices[ranges, "cascade_prob"].idxmax())


def bridge_lead() -> pd.Series:
    """How much likelier a cascade is with misfits on bridges than on hubs, as more ties cross, in the full run."""
    chances = recorded("cells/communities").pivot(index="between_share", columns="misfit_placement")["cascade_prob"]
    return chances["bridge"] - chances["hub"]


def supports(study: Study) -> pd.DataFrame:
    """The chance of a cascade without misfits and with them, in a row for each thing that is changed."""
    rows = {name: misfits_or_none(study, change)["cascade_prob"] for name, (_, _, change) in _SUPPORTS.items()}
    return pd.DataFrame(rows).T


def supports_table(chances: pd.DataFrame) -> pd.DataFrame:
    rows = [(*_SUPPORTS[str(name)][:2], *map(percent, pair)) for name, pair in chances.iterrows()]
    return pd.DataFrame(rows, columns=["It leans on this", "What we change", "No misfits", "With misfits"])
