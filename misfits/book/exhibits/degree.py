"""The figures and tables of `degree.ipynb`."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import SHARE_RANGE, dots, heatmap, lines, panels, paths
from ...drawing.style import RED, text_of
from ...paper.claims import mechanisms
from ...paper.claims.mechanisms import inside, needed_more
from ...paper.claims.neighbourhoods import thresholds_by_mean
from ...paper.claims.takeoff import speed
from ...paper.estimates import Interval, by_cell, probabilities
from ...paper.reinforcement import share
from ...results import Results
from ..rows import first_curves, nearest
from ..wording import count, number, percent
from .shared import GUIDE, SPEED, chance, each_cell, from_zero, joined

_COUNTS = {
    "needed_all": "Fails if one stays traditional",
    "needed_several": "Had two or more, and fails if one stays traditional",
    "needed_number": "Had two or more, and fails if one is gone",
}


def ceiling_map(degree_map: Results) -> go.Figure:
    """The chance of a cascade, with a line above the last mean threshold that is matched."""
    matched = thresholds_by_mean(degree_map)["matched"].sum()
    figure = heatmap(probabilities(degree_map), "degree", "threshold_mean")
    return figure.add_hline(matched - 0.5, line={"color": RED, "dash": "dash", "width": 3})


def with_and_without_misfits(degree_map: Results, control: Results) -> pd.DataFrame:
    """The cells of the control, each under the same cell with misfits."""
    degrees, means = (
        [value for value in control.scenarios[name].unique() if value in degree_map.scenarios[name].to_numpy()]
        for name in ("degree", "threshold_mean")
    )
    rows = [
        {"Mean threshold": mean, "Misfits": name}
        | {f"{k} neighbours": chance(cells, threshold_mean=mean, degree=k) for k in degrees}
        for mean in means
        for name, cells in (("with", degree_map), ("without", control))
    ]
    return pd.DataFrame(rows)


def ceiling_edge(edge: Results) -> go.Figure:
    cells = probabilities(edge)
    climb = lines(cells.drop(columns=["ci_low", "ci_high"]), "degree", "label", "transition_median")
    climb.add_hline(edge.definition.window, line=GUIDE).update_yaxes(title_text="Median periods")
    return panels({"(a) The climb from a tenth to half": climb, "(b) Cascades": lines(cells, "degree", "label")})


def reinforcement_shares(cells: Results) -> pd.DataFrame:
    """A row for each cell and `test` of `counterfactuals`, over all adoptions and the `early` ones."""
    tests = [(test, early) for test in ("saw_several", *_COUNTS) for early in (False, True)]
    rows = []
    for row in cells.scenarios.itertuples():
        estimates = inside(cells.where(scenario=row.scenario), *(share(*test) for test in tests))
        rows += [
            (row.degree, row.label, *test, *np.clip(estimate, 0, 1))
            for test, estimate in zip(tests, estimates, strict=True)
        ]
    return pd.DataFrame(rows, columns=["degree", "rule", "test", "early", "share", "ci_low", "ci_high"])


def reinforcement_tests(shares: pd.DataFrame) -> go.Figure:
    titles = {
        ("saw_several", False): "(a) Saw several exemplars",
        ("needed_several", False): "(b) Would wait if one were traditional",
        ("needed_several", True): "(c) The same, early on",
        ("needed_number", False): "(d) Would wait if one were absent",
    }
    groups = dict(list(shares.assign(k=shares["degree"].map("{} neighbours".format)).groupby(["test", "early"])))
    figure = panels({title: dots(groups[key], "k", "rule", "share") for key, title in titles.items()})
    return figure.update_xaxes(title_text="Share of adoptions", range=SHARE_RANGE, tickformat="~%")


def one_fewer(shares: pd.DataFrame) -> pd.DataFrame:
    """The three ways to count, over all adopters."""
    rows = [
        {"Neighbours": degree, "Rule": text_of(rule)}
        | {_COUNTS[row.test]: str(Interval(row.share, row.ci_low, row.ci_high)) for row in cell.itertuples()}
        for (degree, rule), cell in shares[shares["test"].isin(_COUNTS) & ~shares["early"]].groupby(
            ["degree", "rule"], sort=False
        )
    ]
    return pd.DataFrame(rows)


def speeds_by_degree(degree_map: Results) -> go.Figure:
    table = by_cell(degree_map, speed, "speed")
    table["mean"] = table["threshold_mean"].map("Mean threshold {:.2f}".format)
    figure = lines(table, "degree", "mean", "speed", log=True).add_hline(0.4 / degree_map.definition.window, line=GUIDE)
    return from_zero(figure, table, SPEED).update_yaxes(tickformat="~%")


def tolerant_and_unanimous(degree_map: Results, degree: int = 150) -> list[Any]:
    return [nearest(degree_map.summary, degree=degree, threshold_mean=mean) for mean in (0.9, 1.0)]


def one_run_of_each(degree_map: Results) -> go.Figure:
    names = {
        row["scenario"]: f"Mean threshold {row['threshold_mean']:.2f}" for row in tolerant_and_unanimous(degree_map)
    }
    return paths(first_curves(degree_map, names))


def last_to_cascade(edge: Results) -> pd.Series:
    """For each kind of returns, the most neighbours with which half of the runs cascade."""
    return edge.summary.query("cascade_prob >= 0.5").groupby("returns")["degree"].max()


def under_success(shares: pd.DataFrame, test: str = "needed_several", early: bool = False) -> pd.Series:
    """The share of adoptions that pass a test under the success rule, by the number of neighbours."""
    rows = shares[(shares["rule"] == "Success") & (shares["test"] == test) & (shares["early"] == early)]
    return rows.set_index("degree")["share"]


def by_degree(shares: pd.Series) -> str:
    return joined([f"{percent(share)} with {count(degree)} neighbours" for degree, share in shares.items()])


def what_thresholds_mean(degree_map: Results) -> pd.DataFrame:
    rows = [
        (
            row.threshold_mean,
            f"{row.ordinary:.3f}",
            f"{row.realised_threshold_mean:.4f}",
            row.matched,
            f"{row.needed:.0f}" if np.isfinite(row.needed) else "no number is enough",
        )
        for row in thresholds_by_mean(degree_map).itertuples()
    ]
    columns = [
        "Intended mean",
        "Ordinary firms' threshold",
        "Actual mean",
        "Matched",
        "Exemplars to outweigh one holdout",
    ]
    return pd.DataFrame(rows, columns=columns)


def queues(degree_map: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(degree_map):
        periods = cell.cell()["transition_median"]
        unanimous = str(inside(cell, mechanisms.unanimous)[0])
        rows.append((row.threshold_mean, row.degree, unanimous, number(periods, 0), periods / row.degree))
    columns = ["Mean threshold", "Neighbours", "Adopters at the head of the queue", "Climb", "Climb per neighbour"]
    return pd.DataFrame(rows, columns=columns).sort_values(columns[:2], ascending=[False, True])


def needing_several(cells: Results) -> pd.Series:
    """By the number of neighbours, the share of adopters for whom one exemplar would have been too few."""
    return pd.Series({row.degree: needed_more(cell).value for row, cell in each_cell(cells)})


def same_curves(twins: Results) -> pd.Series:
    """By mean threshold, the share of runs whose curve is the same under the first rule and under the last."""
    rules = twins.scenarios["rule"]
    first, last = (twins.where(scenario=list(twins.scenarios["scenario"][rules == rules.iloc[at]])) for at in (0, -1))
    is_same = (first.curves.to_numpy() == last.curves.to_numpy()).all(axis=1)
    return first.runs.assign(same=is_same).groupby("threshold_mean")["same"].mean()
