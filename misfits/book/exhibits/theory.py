"""The figures and tables of `theory.ipynb`."""

import math

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import BLUE, GREY, ORANGE, SKY, blank, title_of, translucent
from ...engine.tracing import Trace, replay, trace
from ...model.scenario import Scenario
from ...paper.estimates import by_cell, mean
from ...paper.experiments_a_to_j import ONE_PERCENT
from ...paper.experiments_on_sizes import FROZEN, added_misfits, in_turn
from ...paper.ranking import predicted, predicted_curve, steps
from ...paper.study import Study
from ...results import Results
from ...theory import critical_share
from ..wording import percent
from .shared import GUIDE

__all__ = ["added_misfits", "in_turn"]

FINAL = "final_adoption_median"
PAPER = Scenario()
_ZONES = ("#e8e8e8", SKY, ORANGE)  # no misfits are needed; the paper's share is enough; it is too small


def short_chain(book: Study) -> Trace:
    """Of forty runs from one seed in a frozen industry, the one that ends nearest to twenty digital firms."""
    [misfits] = added_misfits(0.7, [0.08]).values()
    runs = book.simulate(book.scenario(FROZEN | misfits, degree=6, seed_count=1), 40).runs
    return replay(runs.loc[(runs["final_adoption"] * runs["firms"] - 20).abs().idxmin()])


def descent(run: Trace) -> go.Figure:
    """Each adopter by its period and its starting rank, with an arrow from each of its exemplars."""
    below, period = pd.Series(run.log10_value[0]).rank(pct=True).to_numpy(), run.digital.argmax(axis=0)
    figure, taken = blank(420), steps(run)
    for is_up, name, colour in ((False, "Down", GREY), (True, "Up", ORANGE)):
        pairs = taken.loc[taken["up"] == is_up, ["exemplar", "follower"]].to_numpy()
        x, y = (np.column_stack([each[pairs], np.full(len(pairs), np.nan)]).ravel() for each in (period, below))
        heads = {"symbol": "arrow", "angleref": "previous", "standoff": 7, "size": [0, 13, 0] * len(pairs)}
        line, heads = {"color": colour, "width": 1.5}, heads | {"opacity": 1, "line_width": 0}
        figure.add_scatter(x=x, y=y, name=name, mode="lines+markers", line=line, marker=heads, hoverinfo="skip")
    is_seed, adopts = run.digital[0], run.digital.any(axis=0)
    for name, firms, symbol, colour in (
        ("Seed", is_seed, "star", BLUE),
        ("Ordinary", adopts & ~is_seed & ~run.misfit[0], "circle", BLUE),
        ("Misfit", adopts & ~is_seed & run.misfit[0], "diamond", ORANGE),
    ):
        marker = {"symbol": symbol, "color": colour, "size": 10 if symbol == "circle" else 14}
        figure.add_scatter(x=period[firms], y=below[firms], name=name, mode="markers", marker=marker)
    figure.update_yaxes(title_text="Rank at the start", range=(-0.05, 1.05), tickvals=(0, 0.5, 1), hoverformat=".0%")
    figure.update_yaxes(ticktext=("Smallest", "Middle", "Largest"))
    return figure.update_xaxes(title_text="Period of adoption").update_layout(margin_t=60)


def upward(book: Study) -> pd.Series:
    """The share of steps that go up, by the kind of the only exemplar, in a run of a large frozen industry."""
    scenario = book.scenario(FROZEN | ONE_PERCENT | {"firms": 20_000, "periods": 40})
    return steps(trace(scenario, seed=book.settings.seed)).query("alone").groupby("kind")["up"].mean()


def beside_theory(runs: Results) -> pd.DataFrame:
    """A row a cell: mean final adoption with its interval, and the theory's."""
    cells = by_cell(
        runs, lambda cell: mean(*cell.outcomes[["final_adoption", "network_id"]].T.values), "final_adoption"
    )
    return cells.assign(theory=cells.apply(predicted, axis=1))


def gaps(runs: Results) -> pd.Series:
    """How far each run ends from the theory."""
    theory = runs.scenarios.set_index("scenario").apply(predicted, axis=1)
    return (runs.outcomes["final_adoption"] - runs.outcomes["scenario"].map(theory)).abs()


def curves(runs: Results) -> go.Figure:
    """A point a run, and for each degree the theory at the thresholds and seeds of its first cell."""
    points = runs.runs.assign(name=[f"{k} neighbours" for k in runs.runs["degree"]])
    figure = lines(points, "misfit_share", "name", "final_adoption", joined=False)
    for marks, (_, cells) in zip(figure.data, runs.scenarios.groupby("degree", sort=False), strict=True):
        curve = predicted_curve(cells.iloc[0], cells["misfits"] / cells["firms"])
        look = {"mode": "lines", "line_color": marks.marker.color, "showlegend": False, "hovertemplate": "%{y:.1%}"}
        figure.add_scatter(x=curve.index, y=curve, name=f"Theory, {marks.name}", legendgroup=marks.name, **look)
    return figure


def rule_of_thumb(degree: float) -> float:
    return 1 / (math.e * (degree - 1))


def phases() -> go.Figure:
    """The critical share against neighbours and threshold, and its curve above one half."""
    degrees, thresholds = [2, 4, 6, 8, 10, 20], [0.3, 0.5, 0.51, 0.7, 0.9]
    shares = np.array([[critical_share(degree, threshold) for degree in degrees] for threshold in thresholds])
    plane = blank(290).add_heatmap(
        x=list(map(str, degrees)),
        y=list(map(str, thresholds)),
        z=shares.round(4).tolist(),
        name="Critical share",
        zmin=0,
        zmax=1,
        colorscale=list(zip((0, 1e-6, 1e-6, *[PAPER.misfit_share] * 2, 1), np.repeat(_ZONES, 2), strict=True)),
        showscale=False,
        text=[[percent(share, 1) if share else "none" for share in row] for row in shares],
        texttemplate="%{text}",
        textfont={"color": "black", "size": 11},
        hoverinfo="x+y+text",
        xgap=2,
        ygap=2,
    )
    x, y = degrees.index(PAPER.degree), thresholds.index(PAPER.threshold_mean)
    plane.add_shape(type="rect", x0=x - 0.5, x1=x + 0.5, y0=y - 0.5, y1=y + 0.5, line={"color": "black", "width": 3})
    plane.update_xaxes(title_text=title_of("degree"), type="category", showgrid=False)
    plane.update_yaxes(title_text="Ordinary threshold", type="category", showgrid=False)
    fine, curve = np.linspace(3, 20, 35), blank(330)
    curve.add_scatter(x=fine, y=[critical_share(k, 0.7) for k in fine], name="Theory", mode="lines", line_color=BLUE)
    thumb = {"name": "Rule of thumb", "mode": "markers", "marker": {"color": GREY, "symbol": "circle-open", "size": 8}}
    curve.add_scatter(x=fine[::2], y=[rule_of_thumb(k) for k in fine[::2]], **thumb)
    curve.add_hline(PAPER.misfit_share, line=GUIDE, label={"text": "The paper's 5%", "textposition": "end"})
    curve.update_xaxes(title_text=title_of("degree"))
    curve.update_yaxes(title_text="Critical share", tickformat="~%", hoverformat=".1%", range=(0, 0.2))
    parts = {"The critical share": plane, "At any threshold above one half": curve}
    return panels(parts).update_layout(showlegend=False)


def limits(cells: pd.DataFrame) -> go.Figure:
    """Each step towards the paper's industry, under a first row for the theory."""
    theory = cells.drop_duplicates("part").assign(label="The theory", ci_low=np.nan, ci_high=np.nan)
    rows = pd.concat([theory.assign(final_adoption=theory["theory"]), cells])
    figure = dots(rows, "label", "part", "final_adoption").update_layout(margin_t=70)
    return figure.add_hrect(-0.5, 0.5, fillcolor=translucent(GREY, 0.15), line_width=0)


def by_step(cells: pd.DataFrame, column: str = "final_adoption") -> pd.DataFrame:
    """A row a step and a column a setting."""
    return cells.pivot(index="label", columns="part", values=column).loc[cells["label"].unique()]
