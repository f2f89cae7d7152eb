"""The figures and tables of `size.ipynb`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import blank
from ...paper.claims.findings import tipping_by_size
from ...paper.claims.takeoff import conditions, jitter, speed, steepest, takeoff
from ...paper.estimates import by_cell, probabilities, probability
from ...paper.experiments_on_claims import LARGEST, PAPER_SIZE
from ...results import Results
from ..wording import number, percent
from .shared import GUIDE, SPEED, chance, each_cell, from_zero, setting_name

# The least fall in a share of runs that the prose remarks on.
MARKED = 0.2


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
    return from_zero(figure, table, "Median rise in a period")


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


def what_size_does(size: Results) -> str:
    """The paper's thousand firms, or the nearest size to it, against the largest."""
    sizes = size.scenarios["firms"]
    few, many = sizes[(sizes - 1000).abs().idxmin()], sizes.max()
    small, large = size.where(firms=few), size.where(firms=many)
    falls = [
        name
        for name in ("high", "quick", "steep")
        if probability(small, name).value - probability(large, name).value >= MARKED
    ]
    before, after = small.cell(), large.cell()
    chances = f"Among {few:,} firms, {percent(before)} of runs cascade. Among {many:,}, {percent(after)} do."
    if falls != ["steep"] or before["cascade_prob"] - after["cascade_prob"] < MARKED:
        return f"{chances} These runs do not show cascades being lost for want of a steep period alone."
    ends, climbs = ([row[name] for row in (before, after)] for name in ("final_adoption_median", "transition_median"))
    alike = np.allclose([ends[0], climbs[0]], [ends[1], climbs[1]], rtol=0.1)
    return (
        f"{chances} Yet adoption {'spreads as far and as fast as before' if alike else 'goes on spreading'}. A typical "
        f"run ends with {percent(ends[0])} of firms digital in the smaller economy and {percent(ends[1])} in the "
        f"larger, and the climb takes {number(climbs[0], 0)} periods in the one and {number(climbs[1], 0)} in the "
        "other. It is the third condition that fails."
    )


def noise_by_size(size: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(size):
        noise = jitter(cell)
        rows.append((row.firms, steepest(cell).text(3), noise.text(4), noise.value * np.sqrt(row.firms)))
    return pd.DataFrame(rows, columns=["Firms", "Steepest rise", "Jitter", "Jitter × √firms"])


def tipping_points(sweeps: Results) -> pd.DataFrame:
    columns = {"For cascades": tipping_by_size(sweeps), "For takeoffs": tipping_by_size(takeoff(sweeps))}
    return pd.DataFrame(columns).map(str).rename_axis("Firms").reset_index()


def findings_by_size(findings: Results) -> pd.DataFrame:
    columns = {
        f"{name}, {firms:,} firms": {
            setting_name(row.label): chance(cell) for row, cell in each_cell(judged.where(firms=firms))
        }
        for name, judged in (("Cascade", findings), ("Takeoff", takeoff(findings)))
        for firms in (PAPER_SIZE, LARGEST)
    }
    return pd.DataFrame(columns).rename_axis("Setting").reset_index()
