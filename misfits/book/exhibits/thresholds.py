"""The figures and tables of `thresholds.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels, ribbons
from ...paper.published import beside
from ...results import Results
from ..rows import Row, ends, named, nearest
from .shared import chances, main_effect, plane_map, side_by_side

__all__ = ["chances", "main_effect"]


def figure_3(c: Results) -> go.Figure:
    """Experiment C."""
    return dots(beside(named(c).summary), "name")


def figure_4(c: Results) -> go.Figure:
    """Experiment C: each population without misfits, and the one that is nearest to 5% of them."""
    cells = named(c).scenarios
    mixed = nearest(cells[cells["misfits"] > 0], threshold_mean=cells["threshold_mean"].mode()[0], misfit_share=0.05)
    shown = cells[cells["misfits"] == 0].to_dict("records") + ([mixed] if mixed else [])
    parts = {row["name"]: ribbons({"Median": c.where(scenario=row["scenario"]).curves}) for row in shown}
    return panels(parts, columns=2)


def figure_5(c_map: Results) -> go.Figure:
    """Experiment C-map."""
    return plane_map(c_map.summary, "rewiring", "misfit_share")


def table_4(c: Results) -> pd.DataFrame:
    return side_by_side(named(c), {"name": "Population"})


def populations(c: Results) -> list[Row]:
    """Equal, lowered and spread thresholds and about 5% misfits, each with the share of runs that `passes_half`.

    They are found by their fields, since the reader may change a label, or what it stands for.
    """
    cells = c.summary.join(
        c.outcomes["t50"].notna().groupby(c.outcomes["scenario"]).mean().rename("passes_half"), "scenario"
    )
    usual = cells[cells["threshold_mean"] == cells["threshold_mean"].mode()[0]]
    equal = nearest(usual.query("misfits == 0 and threshold_sd < 0.05"), threshold_sd=0)
    mixed = nearest(usual.query("misfits > 0"), misfit_share=0.05)
    if equal is None or mixed is None:
        raise ValueError("It needs equal thresholds and misfits at one mean threshold.")
    lowered = ends(cells.query("misfits == 0"), "threshold_mean")[0]
    return [equal, lowered, ends(usual.query("misfits == 0"), "threshold_sd")[1], mixed]


def mean_shifts(c: Results) -> list[float]:
    """How far the mean threshold lies from the usual one, in each population in which it does."""
    means = c.scenarios["threshold_mean"]
    return [shift for shift in (means - means.mode()[0]).round(6) if shift]
