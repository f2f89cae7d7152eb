"""Figures and tables on large neighbourhoods: the ceiling, its controls, and the test of reinforcement."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..drawing.plot_kinds import SHARE_RANGE, dots, heatmap, lines, panels
from ..drawing.style import RED, text_of
from ..paper.claims.mechanisms import inside
from ..paper.claims.neighbourhoods import thresholds_by_mean
from ..paper.estimates import Interval, probabilities, tipping
from ..paper.reinforcement import share
from ..results import Results
from .evidence_figures import GUIDE
from .evidence_tables import chance
from .wording import percent

_COUNTS = {
    "needed_all": "Fails if one stays traditional",
    "needed_several": "Had two or more, and fails if one stays traditional",
    "needed_number": "Had two or more, and fails if one is gone",
}


def how_often(results: Results, **cell: object) -> str:
    """One cell's cascade probability as a percentage, for prose."""
    return percent(results.cell(**cell))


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


def tipping_by_degree(sweeps: Results) -> pd.DataFrame:
    rows = [(k, str(tipping(sweeps.where(degree=k)))) for k in sweeps.scenarios["degree"].unique()]
    return pd.DataFrame(rows, columns=["k", "Tipping point β*"])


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
        ("needed_several", False): "(b) Needed them",
        ("needed_several", True): "(c) Needed them, early on",
    }
    groups = dict(list(shares.assign(k=shares["degree"].map("{} neighbours".format)).groupby(["test", "early"])))
    figure = panels({title: dots(groups[key], "k", "rule", "share") for key, title in titles.items()})
    return figure.update_xaxes(title_text="Share of adoptions", range=SHARE_RANGE)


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
