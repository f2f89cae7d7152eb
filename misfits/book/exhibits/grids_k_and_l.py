"""The figures and tables of `grids-k-and-l.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, heatmap, lines
from ...paper import analyses
from ...paper.record import recorded
from ...results import Results
from ..wording import share_of, with_interval
from .shared import chances, crossed

__all__ = ["chances"]


def calibration_by_degree(grid: Results | pd.DataFrame) -> pd.DataFrame:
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


def full_search() -> pd.DataFrame:
    return calibration_by_degree(recorded("cells/L-calibration"))


def search(grid: Results) -> go.Figure:
    return heatmap(grid.summary, "degree", "threshold_mean")


def thresholds(k: Results) -> go.Figure:
    return dots(_part(k, "Thresholds"), "label", "neighbours")


def rewiring(k: Results) -> go.Figure:
    return lines(_part(k, "Rewiring"), "rewiring", "neighbours", log=True)


def by_neighbours(results: Results, parts: str | list[str], /, **rows: str) -> pd.DataFrame:
    return crossed(results.where(part=parts), rows, "degree", "{} neighbours")


def _part(k: Results, part: str) -> pd.DataFrame:
    return k.where(part=part).summary.assign(neighbours=lambda cells: cells["degree"].map("{} neighbours".format))
