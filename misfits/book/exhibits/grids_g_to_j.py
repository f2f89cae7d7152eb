"""The figures and tables of `grids-g-to-j.ipynb`."""

import pandas as pd

from ...results import Results
from .shared import chances, side_by_side

__all__ = ["chances"]


def how_far(results: Results, **rows: str) -> pd.DataFrame:
    return side_by_side(results, rows, ["final_adoption_median", "t50_median"])
