"""The figures and tables of `unequal.ipynb`."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, lines, panels
from ...engine.tracing import trace
from ...paper.ranking import grunfeld, swaps
from ...paper.record import recorded
from ...paper.study import Study
from ...results import Results
from ..rows import Row, nearest
from ..wording import MISSING, number, percent, several, share_of

__all__ = ["grunfeld", "recorded"]

FINAL = "final_adoption_median"


def by_waiting(runs: Results) -> go.Figure:
    """The chance of a cascade, and final adoption, against the periods before the technology arrives."""
    cells = runs.summary
    figure = lines(cells.assign(measure="Chance of a cascade"), "warm_up", "measure")
    look = {"mode": "lines+markers", "marker": {"symbol": "square", "size": 9}, "hovertemplate": "%{y:.0%}"}
    figure.add_scatter(x=cells["warm_up"], y=cells[FINAL], name="Median final adoption", **look)
    figure.update_traces(showlegend=True).update_yaxes(title_text="")
    return figure.update_xaxes(title_text="Periods of growth beforehand").update_layout(height=320)


def arrival(row: Row) -> str:
    return f"after {several(row['warm_up'], 'period')}" if row["warm_up"] else "at once"


def against_luck(runs: Results) -> go.Figure:
    cells = runs.summary.assign(luck=[f"Luck {luck:g}" for luck in runs.summary["traditional_sd"]])
    scaled = cells.assign(ratio=cells["initial_spread"] / cells["traditional_sd"]).query("traditional_sd > 0")
    # Only as far as every curve goes: a longer axis would squeeze them together, whether or not they agree.
    scaled = scaled[scaled["ratio"] <= scaled.groupby("luck")["ratio"].max().min()]
    return panels(
        {
            "Against the spread": lines(cells, "initial_spread", "luck"),
            "Against the spread divided by luck": lines(scaled, "ratio", "luck").update_xaxes(
                title_text="Spread ÷ luck"
            ),
        }
    )


def at_spread(runs: Results, spread: float, luck: float = 0.1) -> Any:
    return nearest(runs.summary, traditional_sd=luck, initial_spread=spread)


def widest_gap_at_one_ratio(runs: Results) -> float:
    """How far apart the chances of a cascade lie among settings that have the same spread for their luck."""
    cells = runs.summary
    chances = cells.groupby((cells["initial_spread"] / cells["traditional_sd"]).round(9))["cascade_prob"]
    return (chances.max() - chances.min())[chances.size() > 1].max()


def passing(book: Study, spread: float) -> np.ndarray:
    """The share of neighbours that change places in periods 2 to 30 of an industry with no digital firms."""
    alone = {"seed_count": 0, "seed_firms": None, "entrant_digital_prob": 0, "stall_periods": None, "periods": 30}
    return swaps(trace(book.scenario(alone, initial_spread=spread), seed=book.settings.seed))


def with_pace(runs: Results) -> pd.DataFrame:
    """The summary, with the median run's periods to half as `pace`. It is missing if that run never gets there."""
    pace = runs.outcomes["t50"].fillna(np.inf).groupby(runs.outcomes["scenario"]).median()
    return runs.summary.join(pace.replace(np.inf, np.nan).rename("pace"), on="scenario")


def spread_map(runs: Results) -> go.Figure:
    """A panel for each share of misfits. Final adoption gives the colour, and all three measures are printed."""
    parts = {}
    for share, cells in with_pace(runs).groupby("misfit_share"):
        figure = heatmap(cells.drop(columns=["ci_low", "ci_high"]), "degree", "initial_spread", FINAL)
        texts = cells.apply(_three_measures, axis=1)
        grid = cells.assign(text=texts).pivot(index="initial_spread", columns="degree", values="text")
        figure.update_traces(text=grid.to_numpy().tolist(), texttemplate="%{text}", textfont_size=11)
        parts[f"{share_of(share) if share else 'No'} misfits"] = figure.update_layout(height=105 + 36 * len(grid))
    return panels(parts)


def _three_measures(row: Row) -> str:
    ink = "black" if row[FINAL] > 0.5 else "white"  # plotly's own grey is lost on the middle of the scale
    return f'<span style="color:{ink}"><b>{percent(row[FINAL])}</b><br>{number(row)} · {number(row["pace"], 0)}</span>'


def map_data(runs: Results) -> pd.DataFrame:
    fields = ["misfit_share", "degree", "initial_spread", "runs"]
    table = with_pace(runs)[[*fields, FINAL, "cascade_prob", "ci_low", "ci_high", "pace"]]
    return table.rename(columns={"pace": "median_periods_to_half"})


def without_and_with(cells: pd.DataFrame, degree: int, spread: float) -> list[Any]:
    return [nearest(cells, degree=degree, initial_spread=spread, misfit_share=share) for share in (0, 0.05)]


def failing(runs: Results) -> pd.Series:
    """For each share of misfits, the number of settings whose median run ends below half."""
    return (runs.summary[FINAL] < 0.5).groupby(runs.summary["misfit_share"]).sum()


def levers(runs: Results) -> pd.DataFrame:
    cells = runs.summary.assign(text=[_chance_and_end(row) for _, row in runs.summary.iterrows()])
    table = cells.pivot(index="label", columns="part", values="text").fillna(MISSING)
    return table.loc[cells["label"].unique(), cells["part"].unique()].rename_axis("Change").reset_index()


def chances(runs: Results) -> pd.DataFrame:
    """The chance of a cascade, with a row a change and a column an industry."""
    return runs.summary.pivot(index="label", columns="part", values="cascade_prob")


def _chance_and_end(row: Row) -> str:
    return f"{number(row)} ({percent(row[FINAL])})"
