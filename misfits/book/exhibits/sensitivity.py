"""The figures and tables of `sensitivity.ipynb`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels
from ...drawing.style import GREY, text_of, title_of
from ...paper.record import recorded
from ...paper.sensitivity import RANGES, Ranges, sensitivity
from ..wording import with_interval

__all__ = ["RANGES", "sensitivity"]

FIELDS = {
    "firms": "Number of firms",
    "degree": "Number of neighbours",
    "rewiring": "Rewiring",
    "threshold_mean": "Mean threshold",
    "threshold_sd": "Spread of thresholds",
    "misfit_share": "Share of misfits",
    "seed_share": "Share of seeds",
    "digital_mean": "Mean digital growth",
    "digital_sd": "Spread of digital growth",
}
OUTCOMES = {"cascade_prob": "Chance of a cascade", "mean_adoption": "Mean adoption"}


def full_run_indices() -> pd.DataFrame:
    return recorded("sensitivity")


def by_ranges(table: pd.DataFrame, outcome: str, index: str = "first") -> pd.DataFrame:
    """An index, with a row a field and a column a set of ranges."""
    return table[table["outcome"] == outcome].pivot(index="factor", columns="ranges", values=index)


def ranges_table(ranges: Mapping[str, Ranges]) -> pd.DataFrame:
    columns = {
        name.capitalize(): {_name(field): _values(values) for field, values in fields.items()}
        for name, fields in ranges.items()
    }
    return pd.DataFrame(columns).rename_axis("Assumption").reset_index()


def totals(table: pd.DataFrame, compare: str = "outcome", index: str = "total") -> go.Figure:
    """Indices, with a dot for each value of `compare` (outcome or ranges) and a panel for each of the other."""
    shown = in_words(table).rename(columns={f"{index}_low": "ci_low", f"{index}_high": "ci_high"})
    order = shown.groupby("factor", sort=False)[index].first().rank(ascending=False, method="first")
    shown = shown.sort_values("factor", key=lambda names: names.map(order), kind="stable")
    other = "ranges" if compare == "outcome" else "outcome"
    parts = {str(name): dots(rows, "factor", compare, index) for name, rows in shown.groupby(other, sort=False)}
    figure = panels(parts) if len(parts) > 1 else next(iter(parts.values()))
    limits = (min([0, *shown["ci_low"].dropna()]) - 0.02, max([0.1, *shown["ci_high"].dropna()]) + 0.02)
    title = "Total index" if index == "total" else "First-order index"
    return figure.update_xaxes(title_text=title, range=limits, zeroline=True, zerolinecolor=GREY)


def index_table(table: pd.DataFrame) -> pd.DataFrame:
    """Each field's index alone and in total, for each outcome."""
    columns = {
        f"{outcome}: {word}": rows[[index, f"{index}_low", f"{index}_high"]].apply(
            lambda row: with_interval(*row), axis=1
        )
        for outcome, rows in in_words(table).set_index(["ranges", "factor"]).groupby("outcome", sort=False)
        for index, word in (("first", "alone"), ("total", "total"))
    }
    return pd.DataFrame(columns).rename_axis(["Ranges", "Assumption"]).reset_index()


def luck_table(table: pd.DataFrame) -> pd.DataFrame:
    rows = in_words(table).drop_duplicates(["ranges", "outcome"])
    names = {"ranges": "Ranges", "outcome": "Outcome", "mean": "Its average", "luck": "Share due to luck"}
    return rows[list(names)].rename(columns=names)


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        factor=table["factor"].map(_name),
        outcome=table["outcome"].map(OUTCOMES),
        ranges=table["ranges"].str.capitalize() + " ranges",
    )


def _name(field: str) -> str:
    return FIELDS.get(field, title_of(field))


def _values(values: Sequence[Any]) -> str:
    if len(values) > 3 and all(isinstance(value, int | float) for value in values):
        gaps = np.diff(values)
        if np.allclose(gaps, gaps[0]):
            return f"{values[0]:g} to {values[-1]:g}, in steps of {gaps[0]:g}"
    return ", ".join(map(text_of, values))
