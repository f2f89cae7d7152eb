"""When do misfits help? Their effect on the cascade probability, over degree and threshold."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from ..results import Results
from .estimates import Interval, gain, mean, probabilities
from .experiments_on_gain import ARMS, arm
from .study import Study

PLACE = ["degree", "threshold_mean"]


def misfit_gain(study: Study) -> pd.DataFrame:
    """A row for each place on the map and `arm`: its cascade probability, and its paired `gain` over no misfits.

    `threshold_mean` is the map's θ̄ in every arm. The `effect` is `helps` or `harms` if the gain's interval excludes 0.
    """
    results = study.run("misfit-gain")
    table = on_map(probabilities(results))[[*PLACE, "arm", "cascade_prob", "runs", "ci_low", "ci_high"]]
    return table.merge(effects(results), how="left")


def economies(
    study: Study, threshold: float, arms: Sequence[str] = (*ARMS, "raised"), runs: int | None = None, **setting: Any
) -> Results:
    """One setting under each `arm`, which is its `label`, for firms that all stood at this threshold."""
    scenarios = [study.scenario(setting | arm(name, threshold)) for name in arms]
    return study.simulate(scenarios, runs, labels=[{"label": name} for name in arms])


def effects(results: Results, measure: Callable[[Results, Results], Interval] = gain) -> pd.DataFrame:
    """The `gain` by some measure of each cell with misfits over the one without, and the `effect` that it shows."""
    cells, rows = on_map(results.scenarios), []
    for (degree, threshold), place in cells.groupby(PLACE):
        arms = {cell.arm: results.where(scenario=cell.scenario) for cell in place.itertuples()}
        control = arms.pop("none")
        for name, treated in arms.items():
            value, low, high = measure(treated, control)
            effect = "helps" if low > 0 else "harms" if high < 0 else "unclear"
            rows.append((degree, threshold, name, value, low, high, effect))
    return pd.DataFrame(rows, columns=[*PLACE, "arm", "gain", "gain_low", "gain_high", "effect"])


def head_starts(results: Results) -> pd.DataFrame:
    """`effects` on time: how many periods sooner half of the firms are digital, with the horizon for never."""

    def head_start(treated: Results, control: Results) -> Interval:
        sooner, later = (cell.outcomes["t50"].fillna(cell.scenarios["periods"].item()) for cell in (treated, control))
        return mean(later - sooner, control.outcomes["network_id"])

    return effects(results, head_start)


def turned(results: Results, name: str) -> tuple[int, int]:
    """How many runs an arm wins, and how many it loses: those that cascade only with its misfits, and only without."""
    treated, control = (results.definition.holds(results.where(label=arm).outcomes) for arm in (name, "none"))
    return int((treated & ~control).sum()), int((control & ~treated).sum())


def on_map(cells: pd.DataFrame) -> pd.DataFrame:
    """Cells under the map's θ̄, which is not the scenario's own mean in every arm."""
    return cells.assign(threshold_mean=cells["part"].astype(float), arm=cells["label"].astype(str))
