"""The figures and tables of `fair-comparisons.ipynb`."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels, ribbons
from ...drawing.style import GREY, text_of
from ...paper.analyses import exemplars
from ...paper.claims import mechanisms
from ...paper.claims.mechanisms import exposures, inside
from ...paper.claims.neighbourhoods import lead_over_random, open_contests
from ...paper.claims.package import theirs
from ...paper.claims.takeoff import acceleration
from ...paper.estimates import Interval, probabilities
from ...paper.experiments_k_and_l import PLACEMENTS
from ...paper.experiments_on_claims import STARTS
from ...paper.study import Study
from ...results import Results
from ..rows import nearest
from ..wording import count, percent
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


def easier_rivals(nulls: Results) -> list[Any]:
    """The rows for the success rule and for each rival where it cascades, with their `pace`."""
    wanted: list[dict[str, Any]] = [
        {"label": "Success", "threshold_mean": 0.7},
        {"label": "Hazard", "hazard_rate": 0.02},
        {"label": "Frequency", "threshold_mean": 0.2},
    ]
    rows: list[Any] = [nearest(nulls.summary, **cell) for cell in wanted]
    return [row | {"pace": acceleration(nulls.where(scenario=row["scenario"])).value} for row in rows]


def rivals_over_time(nulls: Results) -> go.Figure:
    success, hazard, frequency = easier_rivals(nulls)
    rows = frequency, success, hazard  # the two kinds of imitation keep their colours from `null_sweeps`
    curves = {f"{row['label']} rule": nulls.where(scenario=row["scenario"]).curves for row in rows}
    return ribbons({name: runs.loc[:, :50] for name, runs in curves.items()})


def contest(effort: Results) -> list[pd.Series]:
    """From each start, the chance of a cascade by lever."""
    cells = effort.summary.pivot(index="part", columns="label", values="cascade_prob")
    return [cells.loc[f"From θ̄ = {start:.2f}"] for start in STARTS]


def in_package(*names: str) -> list[str]:
    """Chances of a cascade in the authors' result files."""
    return [percent(float(theirs(name))) for name in names]


def leads(ignition: Results) -> list[float]:
    """What clustered seeds, and seeds on hubs and bridges, add to the chance of a cascade."""
    return [lead_over_random(ignition, name).value for name in ("clustered", "hub_bridge")]


def lone_exemplars(benchmarks: Results) -> str:
    words = {"p75": "the upper quartile", "mean": "the mean", "own": "the firm's own value"}
    single = exemplars(benchmarks).set_index("benchmark")["single_exemplar"]
    parts = [f"{percent(single.get(name))} against {benchmark}" for name, benchmark in words.items()]
    return f"Of all adoptions, those that follow a single exemplar make up {joined(parts)}."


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
    """Its index holds the estimates, for the page to check."""
    settings = [
        "The paper's setting for this, with clustered seeds",
        "The same network, with random seeds and no misfits",
        "The baseline",
        "The baseline, under the hazard rule",
    ]
    measured = mechanisms.adoption_clustering(study).values()
    columns = {"Setting": settings, "Correlation across ties": list(map(str, measured))}
    return pd.DataFrame(columns, index=[estimate.value for estimate in measured])
