"""The figures and tables of `grids-k-and-l.ipynb`."""

import pandas as pd

from ...paper import analyses
from ...results import Results
from ..wording import share_of, with_interval
from .shared import PLACES, at_least_one, crossed


def ignition_grid(ignition: Results) -> pd.DataFrame:
    rows = {"degree": "Neighbours", "min_digital": PLACES["min_digital"], "seed_share": "Share of seeds"}
    return at_least_one(crossed(ignition, rows, "seed_placement").drop(columns="Paper", errors="ignore"))


def calibration_by_degree(grid: Results) -> pd.DataFrame:
    cells = analyses.calibrated(grid)
    return pd.DataFrame(
        {
            "Neighbours": cells["degree"],
            "Our threshold": cells["threshold_mean"],
            "Share of seeds": cells["seed_share"].map(share_of),
            "Chance of a cascade": cells.apply(with_interval, axis=1),
            "The authors' threshold": cells["authors_threshold"],
        }
    )
