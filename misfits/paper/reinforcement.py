"""A test of complex contagion: which adoptions would not have happened with one exemplar fewer?"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
import pandas as pd

from ..engine.tracing import Trace
from ..model.scenario import Scenario
from .cells import Cell, Experiment, fixed
from .experiments_a_to_j import FOCAL
from .experiments_k_and_l import l_cell

EARLY = 0.1
SETTINGS: list[Cell] = [FOCAL | {"degree": 4}, *(l_cell(degree) | {"entrant_digital_prob": 0.0} for degree in (20, 50))]
RULES: dict[str, Cell] = {
    "Success": {},
    "Hazard": {"rule": "hazard"},
    "Simple contagion": {"rule": "count", "min_digital": 1},
}
EXPERIMENTS = [
    Experiment(
        "reinforcement",
        "Do adopters need the exemplars that they see?",
        [{**fixed(it), "label": RULES} for it in SETTINGS],
        quick_runs=60,
    )
]


def unrepeatable(scenario: Scenario) -> str:
    """Why this scenario's decisions cannot be taken again with one exemplar fewer; empty if they can."""
    how = (scenario.schedule, scenario.benchmark, scenario.denominator, scenario.abandon_prob, scenario.performance)
    if how == ("synchronous", "own", "better", 0, "value") and scenario.rule in ("success", "count", "hazard"):
        return ""
    return (
        "Decisions can be taken again only under the success, count or hazard rule, when firms decide at the same "
        "time, compare their valuations with their better neighbours' alone, and never go back."
    )


def decisions(run: Trace) -> pd.DataFrame:
    """A row an adoption: the firm's `better` neighbours, the `exemplars` among them, and its `threshold`.

    They are counted here because a trace records none under the hazard, whose firms never look. An adoption is
    `early` up to the period in which a tenth of firms are first digital.
    """
    if obstacle := unrepeatable(run.scenario):
        raise ValueError(obstacle)
    network = run.labelled.network
    period = run.adoptions["period"].to_numpy(int)
    firm = pd.Index(run.labelled.labels, tupleize_cols=False).get_indexer(pd.Index(run.adoptions["firm"]))
    # Firms decide after the period's growth and exits, and before its adoptions.
    digital = run.digital.copy()
    digital[period, firm] = False

    degrees = network.degrees[firm]
    row = np.repeat(np.arange(len(firm)), degrees)
    other = network.neighbours[np.arange(len(row)) + (network.starts[firm] + degrees - degrees.cumsum())[row]]
    ahead = run.log10_value[period[row], other] > run.log10_value[period, firm][row]
    return pd.DataFrame(
        {
            "better": np.bincount(row[ahead], minlength=len(firm)),
            "exemplars": np.bincount(row[ahead & digital[period[row], other]], minlength=len(firm)),
            "threshold": run.threshold[period, firm],
            "early": np.maximum.accumulate(run.digital.mean(axis=1))[period - 1] < EARLY,
        }
    )


def _fails(run: Trace, seen: pd.DataFrame, lost_better: int) -> pd.Series:
    """Each decision, taken again with one exemplar fewer and so many fewer better neighbours."""
    scenario, better, exemplars = run.scenario, seen["better"] - lost_better, seen["exemplars"] - 1
    if scenario.rule == "hazard":
        return pd.Series(False, seen.index)
    enough = exemplars >= scenario.min_digital
    if scenario.rule == "success":
        enough &= (better >= max(1, scenario.min_better)) & (exemplars / better >= seen["threshold"])
    return (seen["exemplars"] > 0) & ~enough


def counterfactuals(run: Trace) -> pd.DataFrame:
    """Whether each adoption was `early`, and whether the firm:

    - `saw_several`: had two or more exemplars;
    - `needed_all`: would have waited had one exemplar been traditional, and still ahead;
    - `needed_several`: did both, which is reinforcement, for simple contagion also needs its only exemplar;
    - `needed_number`: had two or more, and would have waited had one been gone altogether.
    """
    seen = decisions(run)
    several, turned, gone = seen["exemplars"] >= 2, _fails(run, seen, 0), _fails(run, seen, 1)
    return seen[["early"]].assign(
        saw_several=several, needed_all=turned, needed_several=several & turned, needed_number=several & gone
    )


# Several measures are taken of one run in turn.
_of_latest_run = lru_cache(maxsize=1)(counterfactuals)


def share(test: str, early: bool = False) -> Callable[[Trace], float]:
    """The measure of a column of `counterfactuals`, over all adoptions or the early ones.

    It is missing if there are none, or if they are `unrepeatable`.
    """

    def measure(run: Trace) -> float:
        if unrepeatable(run.scenario):
            return np.nan
        table = _of_latest_run(run)
        return float((table[table["early"]] if early else table)[test].mean())

    return measure


needed_reinforcement = share("needed_several")
needed_reinforcement_early = share("needed_several", early=True)
