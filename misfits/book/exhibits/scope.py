"""The figures and tables of `scope.ipynb`."""

from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, panels
from ...paper.published import beside
from ...results import Results
from ..wording import several, share_of
from .shared import as_published, only_printed, plane_map, side_by_side


def figure_10(j: Results) -> go.Figure:
    """Experiment J."""
    return plane_map(_plane(j, "Reach and misfits"), "rewiring", "misfit_share")


def figure_j1(j: Results) -> go.Figure:
    """Experiment J."""
    planes = _plane(j, "Thresholds and seeds").groupby("rewiring")
    return panels(
        {
            f"{share_of(beta)} of ties rewired": plane_map(cells, "threshold_mean", "seed_share")
            for beta, cells in planes
        }
    )


def figure_j2(j: Results) -> go.Figure:
    """Experiment J."""
    parts = {}
    for least, cells in _plane(j, "Returns").sort_values(["digital_mean", "digital_sd"]).groupby("min_digital"):
        premiums = (cells["digital_mean"] / cells["traditional_mean"]).map("{:.3g}×".format)
        across = "premium" if (cells["traditional_mean"] > 0).all() else "digital_mean"
        title = f"Needs {several(least, 'exemplar')}" if least else "The usual rule"
        parts[title] = heatmap(cells.assign(premium=premiums), across, "digital_sd")
    return panels(parts).update_yaxes(title_text="Spread")


def _plane(j: Results, part: str) -> pd.DataFrame:
    """One map of experiment J, from the whole of it or from that map alone, where an edited row has no part."""
    cells = beside(j.summary)
    return cells[cells["part"].isna() | (cells["part"] == part)]


def quoted(sweeps: Sequence[Results], rows: Mapping[str, str]) -> pd.DataFrame:
    """One table of the cells, from several sweeps, for which the paper prints the chance of a cascade."""
    printed = [only_printed(results) for results in sweeps if as_published(results.summary).any()]
    return pd.concat([side_by_side(results, rows) for results in printed] or [pd.DataFrame()], ignore_index=True)
