"""The figures and tables of `placement.ipynb`."""

from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots
from ...drawing.style import text_of
from ...paper.published import beside
from ...paper.study import Study
from ...results import Results
from ...results.rows import scenario_of
from ..rows import Row, differing_in, placed
from ..wording import several
from .shared import chances, crossed, side_by_side

__all__ = ["chances", "placed"]


def figure_6(d: Results) -> go.Figure:
    """Experiment D."""
    return dots(beside(by_placement(d).summary), "place", "ground")


def by_placement(d: Results) -> Results:
    """Experiment D, with the seeds' `place` and the `ground` that they are placed on, in words."""
    rows = d.scenarios.to_dict("records")
    grounds = [f"{text_of(row['network']).capitalize()}, {several(row['seeds'], 'seed')}" for row in rows]
    return replace(d, scenarios=d.scenarios.assign(place=[placed(row).capitalize() for row in rows], ground=grounds))


def table_5(d: Results) -> pd.DataFrame:
    return crossed(by_placement(d), {"place": "Seeds"}, "ground")


def table_6(e: Results) -> pd.DataFrame:
    return side_by_side(e, {"seed_placement": "Seeds", "misfit_placement": "Misfits"}, ["cascade_prob", "t50_median"])


def without_hubs(study: Study, d: Results) -> list[Row]:
    """The scale-free network's clustered seeds and its scattered ones, on a random network."""
    hubless = scenario_of(d.cell(network="scale_free", seed_placement="clustered")).replace(network="random")
    return study.simulate([hubless, hubless.replace(seed_placement="random")], 300).summary.to_dict("records")


def misfits_moved(e: Results) -> list[Row]:
    """The misfits at random and in the last other placement, with the seeds at random if they ever are."""
    cells = e.summary.sort_values(["seed_placement", "misfit_placement"], key=lambda places: places != "random")
    alike = cells[cells["seed_placement"] == cells["seed_placement"].iloc[0]]
    return differing_in(alike.iloc[[0, -1]], "misfit_placement").to_dict("records")
