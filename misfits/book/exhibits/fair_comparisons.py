"""The figures and tables of `fair-comparisons.ipynb`."""

from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import GREY, text_of
from ...paper.analyses import exemplars
from ...paper.claims import mechanisms
from ...paper.claims.mechanisms import exposures, inside
from ...paper.claims.neighbourhoods import open_contests
from ...paper.claims.takeoff import acceleration
from ...paper.estimates import Interval, probabilities
from ...paper.experiments_k_and_l import PLACEMENTS
from ...paper.experiments_on_claims import STARTS
from ...paper.study import Study
from ...results import Results
from ..wording import count, number, percent
from .shared import CHANCE, GUIDE, chance, each_cell, joined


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


def pace(cell: Results) -> str:
    """How a typical run's speed on the climb compares with its speed before, as the end of a sentence."""
    if cell.curves[0].median() >= 0.1:
        return "has no earlier speed, for a tenth of firms start digital"
    ratio = acceleration(cell).value
    return f"moves {number(ratio, 1)} times as fast" if ratio else "never gets to half"


def lone_exemplars(benchmarks: Results) -> str:
    """How many adoptions follow a single exemplar, under each benchmark that has any."""
    words = {"p75": "the upper quartile", "mean": "the mean", "own": "the firm's own value"}
    single = exemplars(benchmarks).set_index("benchmark")["single_exemplar"].reindex(list(words)).dropna()
    if single.empty:
        return "Under these assumptions there are no adoptions to examine."
    parts = [f"{percent(single[name])} against {words[name]}" for name in single.index]
    return f"To check this, we count the adoptions that follow a single exemplar. They make up {joined(parts)}."


def _at_start(cell: Results, *measures: mechanisms.Measure) -> list[Interval]:
    """`inside`, for measures of the starting state, without playing the runs out."""
    return inside(replace(cell, scenarios=cell.scenarios.assign(periods=1)), *measures)


def distances(effort: Results) -> pd.DataFrame:
    rows = [
        (start, text_of(row.label), _at_start(cell, mechanisms.distance_from(start))[0].text(3), chance(cell))
        for start in STARTS
        for row, cell in each_cell(effort.where(part=f"From θ̄ = {start:.2f}"))
    ]
    return pd.DataFrame(rows, columns=["Starting threshold", "Change", "Distance moved", CHANCE])


def masses(designs: dict[str, Results]) -> pd.DataFrame:
    rows = []
    for name, arms in designs.items():
        for row, cell in each_cell(arms):
            mass, distance = _at_start(cell, mechanisms.low_mass, mechanisms.distance_from(STARTS[0]))
            rows.append((name, text_of(row.label), mass.text(3), distance.value, chance(cell)))
    return pd.DataFrame(rows, columns=["Design", "Change", "Share below 0.10", "Distance moved", CHANCE])


def contests(ignition: Results) -> pd.DataFrame:
    rows = [
        (
            setting["degree"],
            count(setting["min_digital"]),
            f"{100 * setting['seed_share']:g}%",
            *(chance(ignition, seed_placement=name, **setting) for name in PLACEMENTS),
        )
        for setting in open_contests(ignition).to_dict("records")
    ]
    places = [text_of(name).capitalize() for name in PLACEMENTS]
    return pd.DataFrame(rows, columns=["Neighbours", "Exemplars needed", "Seeds", *places])


def clusters(results: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(results):
        exposed = Interval(*np.maximum(mechanisms.at_start(cell, mechanisms.doubly_exposed)[0], 0))
        rule = row.label.replace("Count rule", "No threshold")
        rows.append((rule, row.rewiring, text_of(row.seed_placement), exposed.text(1), chance(cell)))
    return pd.DataFrame(rows, columns=["Rule", "Rewiring", "Seeds", "Firms that see two seeds", CHANCE])


def adoption_clusters(study: Study) -> pd.DataFrame:
    settings = [
        "The paper's setting for this, with clustered seeds",
        "The same network, with random seeds and no misfits",
        "The baseline",
        "The baseline, under the hazard rule",
    ]
    measured = mechanisms.adoption_clustering(study).values()
    return pd.DataFrame({"Setting": settings, "Correlation across ties": list(map(str, measured))})
