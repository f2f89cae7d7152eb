"""The figures and tables of `grids-g-to-j.ipynb`."""

import pandas as pd

from ...drawing.style import text_of
from ...paper import analyses
from ..wording import cell_text


def definition_grid(grid: pd.DataFrame) -> pd.DataFrame:
    """One experiment of `analyses.reclassified`: a row a definition, a column a cell."""
    table = grid.assign(text=grid.apply(cell_text, axis=1)).pivot(
        index=list(analyses.DEFINITIONS), columns="label", values="text"
    )
    limits = {"cutoff": "Ends at or above", "window": "Periods for the climb", "slope": "Steepest rise at least"}
    return table.iloc[:, ::-1].rename(columns=text_of).reset_index().map(text_of).rename(columns=limits)
