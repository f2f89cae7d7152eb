"""The figures and tables of `size.ipynb`."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import blank
from ...paper.claims.takeoff import conditions, jitter, speed, steepest, takeoff, tipping_by_size
from ...paper.estimates import Interval, by_cell, probabilities
from ...paper.experiments_on_claims import LARGEST, PAPER_SIZE
from ...paper.record import recorded
from ...results import Results
from ..rows import ends, nearest
from ..wording import number, percent
from .shared import GUIDE, SPEED, chance, each_cell, from_zero, setting_name

__all__ = ["recorded", "tipping_by_size"]


def rises(size: Results) -> go.Figure:
    """Each period's rise in a typical run of each cell, against the least that equation 8 asks for."""
    figure = blank(340)
    for _, runs in size.runs.groupby("scenario"):
        row = runs.sort_values("t50", kind="stable").index[len(runs) // 2]
        run = runs.loc[row]
        rise = size.curves.loc[row].diff().loc[1 : run["periods_run"]]
        figure.add_scatter(x=rise.index, y=rise, name=f"{run['firms']:,} firms", mode="lines")
    figure.add_hline(size.definition.slope, line=GUIDE)
    figure.update_yaxes(title_text="Rise in adoption", rangemode="tozero", tickformat="~%")
    return figure.update_xaxes(title_text="Period")


def three_conditions(results: Results, x: str) -> go.Figure:
    figure = lines(conditions(results), x, "condition", "share", log=True)
    return figure.update_yaxes(title_text="Share of runs", tickformat="~%")


def peak_and_speed(size: Results) -> go.Figure:
    measures = {"In the steepest period": steepest, "Over the whole climb (speed)": speed}
    table = pd.concat(by_cell(size, measure, "rise").assign(measure=name) for name, measure in measures.items())
    figure = lines(table, "firms", "measure", "rise", log=True).add_hline(size.definition.slope, line=GUIDE)
    return from_zero(figure, table, "Median rise in a period").update_yaxes(tickformat="~%")


def _by_size(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(size=table["firms"].map("{:,} firms".format))


def sweeps_by_size(sweeps: Results) -> go.Figure:
    papers, steady = (
        lines(_by_size(probabilities(judged)), "rewiring", "size", log=True) for judged in (sweeps, takeoff(sweeps))
    )
    steady.update_yaxes(title_text="Share of runs")
    return panels({"(a) Cascades": papers, "(b) High and quick": steady})


def speeds_by_size(findings: Results) -> go.Figure:
    table = _by_size(by_cell(findings, speed, "speed"))
    table["label"] = table["label"].map(setting_name)
    figure = dots(table, "label", "size", "speed").add_vline(0.4 / findings.definition.window, line=GUIDE)
    return figure.update_xaxes(range=(-0.001, 1.08 * table["ci_high"].max()), title_text=SPEED, tickformat="~%")


def small_and_large(size: Results) -> tuple[Any, Any]:
    """The rows nearest the paper's size and for the largest, with the share of runs that meets each condition."""
    met = conditions(size).pivot(index="scenario", columns="condition", values="share")
    cells = by_cell(size, speed, "speed")[["scenario", "speed"]].merge(size.summary).join(met, on="scenario")
    return nearest(cells, firms=PAPER_SIZE), ends(cells, "firms")[1]


def what_size_does(size: Results) -> str:
    return " ".join(
        f"Among {row['firms']:,} firms, {percent(row)} of runs cascade, and a typical run climbs in "
        f"{number(row['transition_median'], 0)} periods and ends with {percent(row['final_adoption_median'])} digital."
        for row in small_and_large(size)
    )


def tipping_table(points: pd.DataFrame) -> pd.DataFrame:
    texts = [str(Interval(row.rewiring, row.ci_low, row.ci_high)) for row in points.itertuples()]
    table = points.assign(text=texts).pivot(index="firms", columns="judged", values="text")
    return table.add_prefix("For ").rename_axis(index="Firms", columns=None).reset_index()


def by_firms(points: pd.DataFrame, judged: str = "high and quick runs") -> pd.Series:
    """The tipping point by the number of firms."""
    return points[points["judged"] == judged].set_index("firms")["rewiring"].sort_index()


def speeds(findings: Results) -> pd.DataFrame:
    """A row a size and a column a setting, under its name in the figure."""
    table = by_cell(findings, speed, "speed").pivot(index="firms", columns="label", values="speed")
    return table.rename(columns=setting_name)


def noise_by_size(size: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(size):
        noise = jitter(cell)
        rows.append((row.firms, steepest(cell).text(3), noise.text(4), noise.value * np.sqrt(row.firms)))
    return pd.DataFrame(rows, columns=["Firms", "Steepest rise", "Jitter", "Jitter × √firms"])


def tipping_points(sweeps: Results) -> pd.DataFrame:
    return tipping_table(tipping_by_size(sweeps))


def findings_by_size(findings: Results) -> pd.DataFrame:
    columns = {
        f"{name}, {firms:,} firms": {
            setting_name(row.label): chance(cell) for row, cell in each_cell(judged.where(firms=firms))
        }
        for name, judged in (("Cascade", findings), ("High and quick", takeoff(findings)))
        for firms in (PAPER_SIZE, LARGEST)
    }
    return pd.DataFrame(columns).rename_axis("Setting").reset_index()
