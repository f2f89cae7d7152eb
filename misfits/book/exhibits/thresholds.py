"""The figures and tables of `thresholds.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels, ribbons
from ...paper.published import beside
from ...results import Results
from ..rows import Row, named, nearest
from .shared import chances, main_effect, plane_map, side_by_side

__all__ = ["chances", "main_effect"]


def figure_3(c: Results) -> go.Figure:
    """Experiment C."""
    return dots(beside(named(c).summary), "name")


def figure_4(c: Results) -> go.Figure:
    """Experiment C: each population without misfits, and the one that is nearest to 5% of them."""
    cells = named(c).scenarios
    mixed = nearest(cells[cells["misfits"] > 0], misfit_share=0.05)
    shown = cells[cells["misfits"] == 0].to_dict("records") + ([mixed] if mixed else [])
    parts = {row["name"]: ribbons({"Median": c.where(scenario=row["scenario"]).curves}) for row in shown}
    return panels(parts, columns=2)


def figure_5(c_map: Results) -> go.Figure:
    """Experiment C-map."""
    return plane_map(c_map.summary, "rewiring", "misfit_share")


def table_4(c: Results) -> pd.DataFrame:
    return side_by_side(named(c), {"name": "Population"})


def populations(c: Results) -> list[Row | None]:
    """Equal, lowered and spread thresholds and about 5% misfits, each with the share of runs that `passes_half`."""
    cells = c.summary.join(
        c.outcomes["t50"].notna().groupby(c.outcomes["scenario"]).mean().rename("passes_half"), "scenario"
    )
    shapes = [nearest(cells, label=label) for label in ("Homogeneous", "Lower mean", "Higher variance")]
    return [*shapes, nearest(cells[cells["misfits"] > 0], misfit_share=0.05)]


def mean_shifts(c: Results) -> list[float]:
    """How far each of the four populations' mean threshold lies from the first's."""
    means = [row["threshold_mean"] for row in populations(c) if row]
    return [round(mean - means[0], 6) for mean in means]
