"""The paper's figures, by its numbers. Each takes results, fresh or from `Results.load`, and runs no simulation."""

import numpy as np
import plotly.graph_objects as go

from ..drawing.plot_kinds import dots, heatmap, lines, panels, ribbons
from ..drawing.style import BLUE, GREY, ORANGE, blank, translucent
from ..paper.analyses import exemplars, reclassified
from ..paper.published import beside
from ..paper.tipping import tipping_point
from ..results import Results

DUNBAR_NUMBER = 150


def figure_1(a: Results) -> go.Figure:
    """Experiment A."""
    low, high = (a.runs.groupby("scenario")["final_adoption"].quantile(level).to_numpy() for level in (0.025, 0.975))
    adoption = beside(a.summary, "final_adoption_median").assign(ci_low=low, ci_high=high)
    return panels(
        {
            "(a) How far adoption gets": dots(adoption, "label", value="final_adoption_median"),
            "(b) How often it is a cascade": dots(beside(a.summary), "label"),
        }
    )


def figure_2(b: Results) -> go.Figure:
    """Experiment B."""
    cells, tipping = beside(b.summary), tipping_point(b)
    small_world = lines(cells[cells["network"] == "small_world"], "rewiring", "network", log=True)
    if not np.isnan([tipping.value, tipping.low, tipping.high]).any():
        small_world.add_vrect(tipping.low, tipping.high, fillcolor=translucent(BLUE), line_width=0)
        small_world.add_vline(tipping.value, line={"color": BLUE, "dash": "dash", "width": 1})
    scale_free = lines(cells[cells["network"] == "scale_free"].assign(links=cells["degree"] // 2), "links", "network")
    pooled = lines(b.summary, "path_length", "network", log=True, joined=False)
    scale_free.data[0].update(marker=pooled.data[1].marker, line_color=pooled.data[1].marker.color)
    scale_free.update_xaxes(title_text="Ties m that each new firm makes")
    return panels({"(a) Small worlds": small_world, "(b) Scale-free networks": scale_free, "(c) All families": pooled})


def figure_3(c: Results) -> go.Figure:
    """Experiment C."""
    return dots(beside(c.summary), "label")


def figure_4(c: Results) -> go.Figure:
    """Experiment C."""
    labels = ("Homogeneous", "Lower mean", "Higher variance", "Mixture, 5% misfits")
    return panels({label: ribbons({"Median": c.where(label=label).curves}) for label in labels}, columns=2)


def figure_5(c_map: Results) -> go.Figure:
    """Experiment C-map."""
    return heatmap(c_map.summary, "rewiring", "misfit_share")


def figure_6(d: Results) -> go.Figure:
    """Experiment D."""
    return dots(beside(d.summary), "seed_placement", "part")


def figure_7(g: Results) -> go.Figure:
    """Experiment G."""
    return dots(beside(g.summary), "label", "part")


def figure_8(i: Results) -> go.Figure:
    """Experiment I."""
    cells = beside(i.summary)
    entrants = np.where(cells["entrant_digital_prob"] > 0, "1% of entrants digital", "Traditional entrants")
    return dots(cells.assign(cell=cells["part"] + ": " + cells["label"], entrants=entrants), "cell", "entrants")


def figure_9(a: Results, e: Results) -> go.Figure:
    """Experiments A and E, under every definition of a cascade."""
    cells = {f"{rule} rule, focal cell": a.where(label=rule) for rule in ("Success", "Hazard", "Frequency")}
    cells["Success rule, transition cell"] = e.where(seed_placement="random", misfit_placement="random")
    grids = {name: reclassified(cell) for name, cell in cells.items()}
    named = {
        name: grid.assign(limits=[f"{c:g}, {w:g}" for c, w in grid[["cutoff", "window"]].to_numpy()])
        for name, grid in grids.items()
    }
    figure = panels({name: heatmap(grid, "slope", "limits") for name, grid in named.items()})
    return figure.update_yaxes(title_text="Cutoff, window W")


def figure_10(j: Results) -> go.Figure:
    """Experiment J."""
    return heatmap(beside(j.where(part="Reach and misfits").summary), "rewiring", "misfit_share")


def figure_11(seen: Results) -> go.Figure:
    """Experiment L-exemplars."""
    parts = {}
    for cell in beside(exemplars(seen), "exemplars_median").itertuples():
        tally = seen.where(scenario=cell.scenario).exemplars
        assert tally is not None
        shares = tally.groupby("better_digital")["adoptions"].sum() / cell.adoptions
        bars = blank(260).add_bar(x=shares.index, y=shares, name="Share of adoptions", marker_color=BLUE)
        if len(shares):
            bars.add_vline(cell.exemplars_median, line={"color": ORANGE, "dash": "dash"})
        bars.update_xaxes(title_text="Exemplars").update_yaxes(title_text="Share")
        parts[f"k = {cell.degree}: median {cell.exemplars_median:g} (paper: {cell.printed})"] = bars
    return panels(parts)


def figure_12(ignition: Results) -> go.Figure:
    """Experiment L-ignition."""
    parts = {
        f"k = {degree}, ≥ {max(least, 1)}": lines(cells, "seed_share", "seed_placement", log=True)
        for (least, degree), cells in beside(ignition.summary).groupby(["min_digital", "degree"])
    }
    return panels(parts, columns=2).update_xaxes(tickvals=[0.001, 0.01, 0.05], ticktext=["0.1%", "1%", "5%"])


def figure_13(scale: Results) -> go.Figure:
    """Experiment L-scale."""
    cells = scale.summary
    adoption = lines(cells.drop(columns=["ci_low", "ci_high"]), "degree", value="final_adoption_median", log=True)
    parts = {
        "(a) How often it is a cascade": lines(beside(cells), "degree", log=True),
        "(b) How far adoption gets": adoption,
    }
    for part in parts.values():
        part.add_vline(DUNBAR_NUMBER, line={"color": GREY, "dash": "dot"})
    return panels(parts)


def figure_d1(effort: Results) -> go.Figure:
    """Experiment C-effort."""
    return dots(beside(effort.summary), "part", "label")


def figure_j1(j: Results) -> go.Figure:
    """Experiment J."""
    planes = beside(j.where(part="Thresholds and seeds").summary).groupby("rewiring")
    return panels({f"β = {beta:g}": heatmap(cells, "threshold_mean", "seed_share") for beta, cells in planes})


def figure_j2(j: Results) -> go.Figure:
    """Experiment J."""
    planes = beside(j.where(part="Returns").summary).rename(columns={"label": "premium"}).groupby("min_digital")
    titles = {0: "Success rule", 2: "At least two better digital neighbours"}
    figure = panels({titles[least]: heatmap(cells, "premium", "digital_sd") for least, cells in planes})
    return figure.update_yaxes(title_text="Digital SD")
