"""Figures for the chapters that test the paper's claims."""

import pandas as pd
import plotly.graph_objects as go

from ..drawing.plot_kinds import dots, lines, panels
from ..drawing.style import GREY, blank, text_of
from ..paper.claims.mechanisms import exposures
from ..paper.claims.takeoff import conditions, speed, steepest, takeoff
from ..paper.estimates import by_cell, probabilities
from ..paper.experiments_on_claims import STARTS
from ..results import Results
from ..results.intervals import wilson
from .evidence_tables import setting_name

GUIDE = {"color": GREY, "dash": "dash", "width": 1}
SPEED = "Median speed"


def _from_zero(figure: go.Figure, table: pd.DataFrame, title: str) -> go.Figure:
    """Rises are shares too, but would be lost on an axis from 0 to 1."""
    top = table["ci_high"].max()
    return figure.update_yaxes(range=(-0.04 * top, 1.08 * top), title_text=title).update_layout(height=340)


def by_reading(headlines: Results) -> go.Figure:
    cells = probabilities(headlines)
    names = {"label": cells["label"].map(setting_name), "reading": cells["reading"].str.capitalize() + " reading"}
    return dots(cells.assign(**names), "label", "reading").update_layout(height=105 + 19 * len(cells))


def rises(size: Results) -> go.Figure:
    """Each period's rise in the first run of each cell, against the least that equation 8 asks for."""
    figure = blank(340)
    for row, run in size.runs[size.runs["run"] == 0].iterrows():
        rise = size.curves.loc[row].diff().loc[1 : run["periods_run"]]
        figure.add_scatter(x=rise.index, y=rise, name=f"{run['firms']:,} firms", mode="lines")
    figure.add_hline(size.definition.slope, line=GUIDE)
    return figure.update_xaxes(title_text="Period").update_yaxes(title_text="Rise in adoption")


def three_conditions(results: Results, x: str) -> go.Figure:
    return lines(conditions(results), x, "condition", "share", log=True).update_yaxes(title_text="Share of runs")


def peak_and_speed(size: Results) -> go.Figure:
    measures = {"In the steepest period": steepest, "Over the whole climb (speed)": speed}
    table = pd.concat(by_cell(size, measure, "rise").assign(measure=name) for name, measure in measures.items())
    figure = lines(table, "firms", "measure", "rise", log=True).add_hline(size.definition.slope, line=GUIDE)
    return _from_zero(figure, table, "Median rise in a period")


def _by_size(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(size=table["firms"].map("{:,} firms".format))


def sweeps_by_size(sweeps: Results) -> go.Figure:
    papers, steady = (
        lines(_by_size(probabilities(judged)), "rewiring", "size", log=True) for judged in (sweeps, takeoff(sweeps))
    )
    return panels({"(a) Cascades": papers, "(b) Takeoffs": steady.update_yaxes(title_text="Chance of a takeoff")})


def speeds_by_size(findings: Results) -> go.Figure:
    table = _by_size(by_cell(findings, speed, "speed"))
    table["label"] = table["label"].map(setting_name)
    figure = dots(table, "label", "size", "speed").add_vline(0.4 / findings.definition.window, line=GUIDE)
    return figure.update_xaxes(range=(-0.001, 1.08 * table["ci_high"].max()), title_text=SPEED)


def speeds_by_degree(degree_map: Results) -> go.Figure:
    table = by_cell(degree_map, speed, "speed")
    table["mean"] = table["threshold_mean"].map("Mean threshold {:.2f}".format)
    figure = lines(table, "degree", "mean", "speed", log=True).add_hline(0.4 / degree_map.definition.window, line=GUIDE)
    return _from_zero(figure, table, SPEED)


def null_sweeps(nulls: Results) -> go.Figure:
    cells = probabilities(nulls)
    rules = lines(cells[cells["label"] != "Hazard"], "threshold_mean", "label").add_vline(0.7, line=GUIDE)
    hazard = lines(cells[cells["label"] == "Hazard"], "hazard_rate", "label", log=True).add_vline(0.01, line=GUIDE)
    hazard.update_traces(marker={"color": GREY, "symbol": "triangle-up"}, line_color=GREY)
    return panels({"(a) Adopting by chance": hazard, "(b) The two kinds of imitation": rules})


def staircase(results: Results) -> go.Figure:
    cells = probabilities(results)
    figure = lines(cells, "threshold_mean", joined=False)
    for name, exposure in exposures(4, cells["threshold_mean"].min(), cells["threshold_mean"].max()).items():
        figure.add_vline(exposure, line=GUIDE, annotation_text=name, annotation_position="top")
    return figure


def contest_of_levers(effort: Results) -> go.Figure:
    starts = {f"From θ̄ = {start:.2f}": f"From {start:.2f}" for start in STARTS}
    cells = probabilities(effort.where(part=list(starts)))
    figure = dots(cells.assign(start=cells["part"].map(starts)), "start", "label")
    return figure.update_yaxes(title_text="Starting threshold")


def four_benchmarks(results: Results) -> go.Figure:
    cells = probabilities(results)
    names = ["The firm's own value" if name == "own" else f"Neighbours' {text_of(name)}" for name in cells["benchmark"]]
    thresholds = cells["threshold_mean"].map("Mean threshold {:.2f}".format)
    return dots(cells.assign(benchmark=names, threshold=thresholds), "benchmark", "threshold")


def each_network(cell: Results) -> go.Figure:
    """A cell's probability on each of its networks, in rising order, with Wilson's interval."""
    table = cell.runs.groupby("network_id")["cascade"].agg(["sum", "size"]).sort_values("sum", ignore_index=True)
    low, high = wilson(table["sum"], table["size"])
    table = table.assign(rank=table.index + 1, cascade_prob=table["sum"] / table["size"], ci_low=low, ci_high=high)
    figure = lines(table, "rank", joined=False).add_hline(cell.cell()["cascade_prob"], line=GUIDE)
    figure.update_traces(marker_size=6, error_y_width=0).update_xaxes(title_text="Networks, in rising order")
    return figure.update_yaxes(range=(low.min() - 0.02, high.max() + 0.02))


def coverages(simulations: dict[str, pd.DataFrame]) -> go.Figure:
    """A panel for each result of `simulated_coverage`."""
    return panels(
        {
            title: dots(table, "design", "interval", "coverage")
            .add_vline(0.95, line=GUIDE)
            .update_yaxes(title_text="Networks × runs on each")
            .update_xaxes(title_text="Coverage", tickformat=".0%")
            for title, table in simulations.items()
        }
    )
