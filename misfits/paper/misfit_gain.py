"""When do misfits help? Their effect on the cascade probability, over degree and threshold."""

import pandas as pd

from ..results import Results
from .claims.estimates import gain, probabilities
from .study import Study

PLACE = ["degree", "threshold_mean"]


def misfit_gain(study: Study) -> pd.DataFrame:
    """A row for each place on the map and `arm`: its cascade probability, and its paired `gain` over no misfits.

    `threshold_mean` is the map's θ̄ in every arm. The `effect` is `helps` or `harms` if the gain's interval excludes 0.
    """
    results = study.run("misfit-gain")
    return gains(results, results.where(label="none"))


def gains(treated: Results, control: Results) -> pd.DataFrame:
    """Each cell of `treated`, against the cell of `control` at the same place on the map."""
    table = on_map(probabilities(treated))
    baseline = {
        (cell.degree, cell.part): control.where(scenario=cell.scenario) for cell in control.scenarios.itertuples()
    }
    table[["gain", "gain_low", "gain_high"]] = [
        gain(treated.where(scenario=cell.scenario), baseline[cell.degree, cell.part]) for cell in table.itertuples()
    ]
    table["effect"] = "unclear"
    table.loc[table["gain_low"] > 0, "effect"] = "helps"
    table.loc[table["gain_high"] < 0, "effect"] = "harms"
    table.loc[table["arm"] == "none", ["gain", "gain_low", "gain_high", "effect"]] = None
    return table[
        [*PLACE, "arm", "cascade_prob", "runs", "ci_low", "ci_high", "gain", "gain_low", "gain_high", "effect"]
    ]


def on_map(cells: pd.DataFrame) -> pd.DataFrame:
    """Cells under the map's θ̄, which is not the scenario's own mean in every arm."""
    return cells.assign(threshold_mean=cells["part"].astype(float), arm=cells["label"].astype(str))
