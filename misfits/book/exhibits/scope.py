"""The figures and tables of `scope.ipynb`."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, panels
from ...paper.published import beside
from ...paper.study import Study
from ...results import Results
from ...results.rows import scenario_of
from ..rows import Row, ends, nearest
from ..wording import several, share_of
from .shared import PLACES, as_published, at_least_one, chances, only_printed, plane_map, side_by_side

__all__ = ["chances"]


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


def squares(maps: Sequence[Results]) -> pd.DataFrame:
    names = {"rewiring": "Rewiring", "misfits": "Misfits", "seeds": "Seeds", "digital_sd": "Spread of returns"}
    return at_least_one(quoted(maps, names | {"min_digital": PLACES["min_digital"]}))


def modest_prize(study: Study, j: Results) -> tuple[Row, Row, Row]:
    """About a threefold premium with the steadiest returns, the most erratic, and those without losses."""
    modest = nearest(j.summary, min_digital=0, digital_mean=0.45) or {}
    steady, risky = ends(
        j.where(**{name: modest[name] for name in ("min_digital", "digital_mean")}).summary, "digital_sd"
    )
    return steady, risky, study.simulate(scenario_of(risky).replace(returns="lognormal")).cell()


def rings(study: Study) -> list[Row]:
    """The plain ring, then with more seeds, and then with more neighbours."""
    ring = study.scenario(rewiring=0.0, seed_share=0.01)
    return study.simulate([ring, ring.replace(seed_share=0.1), ring.replace(degree=20)]).summary.to_dict("records")


def equal_and_unequal(study: Study) -> list[Row]:
    """The first map's best corner, and the same if a firm one standard deviation up is twice the typical size."""
    corners = [study.scenario(rewiring=1.0, misfit_share=0.1, initial_spread=spread) for spread in (0, math.log(2))]
    return study.simulate(corners).summary.to_dict("records")
