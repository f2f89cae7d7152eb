"""The paper's figures, by its numbers. Each takes results, fresh or from `Results.load`, and runs no simulation.

The results may be those of an experiment that the reader has edited, so no figure counts on a particular row.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..drawing.plot_kinds import dots, heatmap, lines, panels, ribbons
from ..drawing.style import BLUE, GREY, ORANGE, RED, blank, text_of, translucent
from ..model.outcomes import CascadeDefinition
from ..paper.analyses import DEFINITIONS, exemplars, reclassified
from ..paper.published import beside
from ..paper.tipping import tipping_point
from ..results import Results
from .sweep_rows import named, nearest, placed, several, share_of

DUNBAR_NUMBER = 150


def figure_1(a: Results) -> go.Figure:
    """Experiment A."""
    cells = named(a).summary
    low, high = (a.runs.groupby("scenario")["final_adoption"].quantile(level).to_numpy() for level in (0.025, 0.975))
    adoption = beside(cells, "final_adoption_median").assign(ci_low=low, ci_high=high)
    return panels(
        {
            "(a) How far it gets": dots(adoption, "name", value="final_adoption_median"),
            "(b) How often it cascades": dots(beside(cells), "name"),
        }
    )


def figure_2(b: Results) -> go.Figure:
    """Experiment B."""
    cells, tipping = beside(b.summary), tipping_point(b)
    pooled = lines(b.summary, "path_length", "network", log=True, joined=False)
    worlds, hubs = (cells[cells["network"] == family] for family in ("small_world", "scale_free"))
    parts = {}
    if len(worlds):
        parts["(a) Small worlds"] = curve = lines(worlds, "rewiring", "network", log=worlds["rewiring"].min() > 0)
        if not np.isnan([tipping.low, tipping.high]).any():
            curve.add_vrect(tipping.low, tipping.high, fillcolor=translucent(BLUE), line_width=0)
        if not np.isnan(tipping.value):
            curve.add_vline(tipping.value, line={"color": BLUE, "dash": "dash", "width": 1})
    if len(hubs):
        curve = lines(hubs.assign(links=hubs["degree"] // 2), "links", "network")
        parts["(b) Scale-free networks"] = curve.update_xaxes(title_text="Ties m that each new firm makes")
    for curve in parts.values():  # a family keeps its colour in every panel
        marker = next(pooled.select_traces({"name": curve.data[0].name})).marker
        curve.data[0].update(marker=marker, line_color=marker.color)
        curve.update_traces(marker_color=marker.color)
    return panels(parts | {"(c) All the networks": pooled})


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
    return _map(c_map.summary, "rewiring", "misfit_share")


def figure_6(d: Results) -> go.Figure:
    """Experiment D."""
    return dots(beside(by_placement(d).summary), "place", "ground")


def by_placement(d: Results) -> Results:
    """Experiment D, with the seeds' `place` and the `ground` that they are placed on, in words."""
    rows = d.scenarios.to_dict("records")
    grounds = [f"{text_of(row['network']).capitalize()}, {several(row['seeds'], 'seed')}" for row in rows]
    return replace(d, scenarios=d.scenarios.assign(place=[placed(row).capitalize() for row in rows], ground=grounds))


def figure_7(g: Results) -> go.Figure:
    """Experiment G."""
    return dots(beside(named(g).summary), "name", "part")


def figure_8(i: Results) -> go.Figure:
    """Experiment I."""
    cells = beside(named(i, across=["entrant_digital_prob"]).summary)
    entrants = [f"{share_of(share)} of entrants digital" for share in cells["entrant_digital_prob"]]
    parts = cells.assign(entrants=entrants).groupby("part", sort=False, dropna=False)
    return panels({text_of(part): dots(rows, "name", "entrants") for part, rows in parts})


def figure_9(a: Results, e: Results, definitions: Mapping[str, Sequence[float]] = DEFINITIONS) -> go.Figure:
    """Experiment A, and the baseline from experiment E or alone, under every definition of a cascade."""
    rules = named(a).scenarios[::-1]
    cells = {f"{row.name}, favourable": a.where(scenario=row.scenario) for row in rules.itertuples()}
    cells["The baseline"] = e.where(scenario=e.scenarios["scenario"].iloc[0])
    usual, parts = CascadeDefinition(), {}
    for name, cell in cells.items():
        grid = reclassified(cell, definitions)
        limits = [f"{share_of(cutoff)}, {window:g}" for cutoff, window in grid[["cutoff", "window"]].to_numpy()]
        grid = grid.assign(limits=limits, slope=grid["slope"].map(share_of))
        parts[name] = part = heatmap(grid, "slope", "limits").update_layout(height=110 + 26 * len(set(limits)))
        across, up = list(part.data[0].x), list(part.data[0].y)
        x, y = share_of(usual.slope), f"{share_of(usual.cutoff)}, {usual.window:g}"
        if x in across and y in up:
            column, row = across.index(x), up.index(y)
            part.add_shape(
                x0=column - 0.5, x1=column + 0.5, y0=row - 0.5, y1=row + 0.5, line={"color": RED, "width": 3}
            )
    return panels(parts).update_yaxes(title_text="Finish, window")


def figure_10(j: Results) -> go.Figure:
    """Experiment J."""
    return _map(_plane(j, "Reach and misfits"), "rewiring", "misfit_share")


def figure_11(seen: Results) -> go.Figure:
    """Experiment L-exemplars."""
    parts = {}
    for cell in exemplars(seen).itertuples():
        tally = seen.where(scenario=cell.scenario).exemplars
        assert tally is not None
        shares = tally.groupby("better_digital")["adoptions"].sum() / cell.adoptions
        bars = blank(260).add_bar(x=shares.index, y=shares, name="Share of adoptions", marker_color=BLUE)
        if len(shares):
            bars.add_vline(cell.exemplars_median, line={"color": ORANGE, "dash": "dash"})
        bars.update_xaxes(title_text="Exemplars seen").update_yaxes(title_text="Share of adoptions", tickformat="~%")
        parts[f"{cell.degree} neighbours, {several(cell.seeds, 'seed')}"] = bars
    return panels(parts)


def figure_12(ignition: Results) -> go.Figure:
    """Experiment L-ignition."""
    cells = beside(ignition.summary)
    cells = cells.assign(place=[f"Seeds {placed(row)}" for row in cells.to_dict("records")])
    parts = {
        f"{degree} neighbours,<br>{several(least, 'exemplar')}": lines(rows, "seed_share", "place", log=True)
        for (least, degree), rows in cells.groupby([cells["min_digital"].clip(lower=1), "degree"])
    }
    shares = sorted(set(cells["seed_share"]))[::2]
    figure = panels(parts, columns=min(cells["degree"].nunique(), 2))
    figure.update_layout(margin_t=figure.layout.margin.t + 55, height=figure.layout.height + 55)
    return figure.update_xaxes(tickvals=shares, ticktext=list(map(share_of, shares)))


def figure_13(scale: Results) -> go.Figure:
    """Experiment L-scale."""
    cells = scale.summary
    adoption = lines(cells.drop(columns=["ci_low", "ci_high"]), "degree", value="final_adoption_median", log=True)
    parts = {"(a) How often it cascades": lines(beside(cells), "degree", log=True), "(b) How far it gets": adoption}
    for part in parts.values():
        part.add_vline(DUNBAR_NUMBER, line={"color": GREY, "dash": "dot"})
    return panels(parts)


def figure_d1(effort: Results) -> go.Figure:
    """Experiment C-effort."""
    return dots(beside(effort.summary), "part", "label")


def figure_j1(j: Results) -> go.Figure:
    """Experiment J."""
    planes = _plane(j, "Thresholds and seeds").groupby("rewiring")
    return panels(
        {f"{share_of(beta)} of ties rewired": _map(cells, "threshold_mean", "seed_share") for beta, cells in planes}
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


def _map(cells: pd.DataFrame, x: str, y: str) -> go.Figure:
    return heatmap(cells.sort_values([x, y]), x, y)
