"""The figures and tables of `own-rule.ipynb`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...advice.trials import mean_adoption
from ...drawing.plot_kinds import dots, ribbons
from ...paper.estimates import mean, probabilities
from ...paper.experiments_on_gain import ARM_NAMES, ARMS
from ...paper.misfit_gain import economies
from ...paper.study import Study
from ...results import Results
from ...results.rows import scenario_of

NEGLIGIBLE = 0.02
AS_MUCH, LESS, HARDLY, HARM = "helps", "helps less", "hardly matters", "does harm"


def effects(results: Results, levers: Mapping[str, tuple[str, str]]) -> pd.DataFrame:
    """A row for each `behaviour` and lever: the `gain` in mean adoption from the `setting` without it to that with it.

    `levers` gives those two settings, the one with the lever first. The first behaviour is the standard for the rest.
    """
    rows = []
    for behaviour in chances(results).index:
        for lever, settings in levers.items():
            pulled, left = (results.where(behaviour=behaviour, setting=setting) for setting in settings)
            gain = mean(_scores(pulled) - _scores(left), pulled.outcomes["network_id"])
            rows.append((behaviour, lever, *gain))
    table = pd.DataFrame(rows, columns=["behaviour", "lever", "gain", "ci_low", "ci_high"])
    standard = table.groupby("lever")["gain"].transform("first")
    is_unclear = (table["gain"].abs() < NEGLIGIBLE) | ~(table["ci_low"] * table["ci_high"] > 0)
    cases = [is_unclear, table["gain"] < 0, table["gain"] < standard / 2]
    return table.assign(verdict=np.select(cases, [HARDLY, HARM, LESS], AS_MUCH))


def _scores(cell: Results) -> np.ndarray:
    scenario = scenario_of(cell.scenarios.iloc[0])
    assert cell.counts is not None
    return mean_adoption(cell.counts, scenario.firms, scenario.stop_at)


def verdict_table(table: pd.DataFrame) -> pd.DataFrame:
    """A row a behaviour and a column a lever, in the order given."""
    wide = table.pivot(index="behaviour", columns="lever", values="verdict")
    return wide.loc[table["behaviour"].unique(), table["lever"].unique()].rename_axis("Rule").reset_index()


def survival(table: pd.DataFrame) -> pd.Series:
    """For each lever, under how many of the behaviours after the first it still helps."""
    others = table[table["behaviour"] != table["behaviour"].iloc[0]]
    return others["verdict"].isin([AS_MUCH, LESS]).groupby(others["lever"], sort=False).sum()


def chances(results: Results) -> pd.DataFrame:
    """A row a behaviour and a column a setting. It raises if anything else varies, which no exhibit could show."""
    table = results.summary.pivot(index="behaviour", columns="setting", values="cascade_prob")
    return table.loc[results.scenarios["behaviour"].unique(), results.scenarios["setting"].unique()]


def over_time(results: Results) -> go.Figure:
    table = chances(results)
    return ribbons({name: results.where(behaviour=name, setting=table.columns[0]).curves for name in table.index})


def cascades(results: Results) -> go.Figure:
    return dots(results.summary, "behaviour", "setting")


def lever_gains(table: pd.DataFrame) -> go.Figure:
    span = (min(table["ci_low"].min(), 0) - 0.02, max(table["ci_high"].max(), 0) + 0.02)
    figure = dots(table, "lever", "behaviour", "gain")
    return figure.update_xaxes(title_text="Gain in mean adoption", range=span, tickformat=".0%")


def on_edges(study: Study, edges: Mapping[str, Mapping[str, Any]], runs: int) -> pd.DataFrame:
    """A row for each `edge` and kind of misfits, which is its `label`."""
    parts = {name: probabilities(economies(study, arms=ARMS, runs=runs, **setting)) for name, setting in edges.items()}
    return pd.concat(parts, names=["edge"]).reset_index("edge")


def edge_figure(cells: pd.DataFrame) -> go.Figure:
    return dots(cells.assign(label=cells["label"].map(ARM_NAMES)), "edge", "label")
