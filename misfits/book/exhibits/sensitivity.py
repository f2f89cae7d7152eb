"""The figures and tables of `sensitivity.ipynb`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels
from ...drawing.style import GREY, text_of, title_of
from ...paper.record import record_folder
from ...paper.sensitivity import Ranges
from ..wording import count, with_interval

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
OUTCOMES = {"cascade_prob": "Chance of a cascade", "mean_adoption": "Average adoption"}


def full_run_indices() -> pd.DataFrame:
    return pd.read_csv(record_folder() / "sensitivity.csv")


def ranges_table(ranges: Mapping[str, Ranges]) -> pd.DataFrame:
    columns = {
        name.capitalize(): {_name(field): _values(values) for field, values in fields.items()}
        for name, fields in ranges.items()
    }
    return pd.DataFrame(columns).rename_axis("Assumption").reset_index()


def totals(table: pd.DataFrame, compare: str = "outcome") -> go.Figure:
    """Total indices, with a dot for each value of `compare` (outcome or ranges) and a panel for each of the other."""
    shown = _worded(table).rename(columns={"total_low": "ci_low", "total_high": "ci_high"})
    order = shown.groupby("factor", sort=False)["total"].first().rank(ascending=False, method="first")
    shown = shown.sort_values("factor", key=lambda names: names.map(order), kind="stable")
    other = "ranges" if compare == "outcome" else "outcome"
    parts = {str(name): dots(rows, "factor", compare, "total") for name, rows in shown.groupby(other, sort=False)}
    figure = panels(parts) if len(parts) > 1 else next(iter(parts.values()))
    limits = (min([0, *table["total_low"].dropna()]) - 0.02, max([0.1, *table["total_high"].dropna()]) + 0.02)
    return figure.update_xaxes(title_text="Total index", range=limits, zeroline=True, zerolinecolor=GREY)


def index_table(table: pd.DataFrame) -> pd.DataFrame:
    """One set of ranges: each field's index alone and in total, for each outcome."""
    columns: dict[str, pd.Series] = {}
    for outcome, rows in _worded(table).set_index("factor").groupby("outcome", sort=False):
        columns[f"{outcome}: alone"] = rows["first"].round(2) + 0.0  # adding zero turns −0.00 into 0.00
        ends = rows[["total", "total_low", "total_high"]]
        columns[f"{outcome}: total"] = ends.apply(lambda row: with_interval(*row), axis=1)
    return pd.DataFrame(columns).rename_axis("Assumption").reset_index()


def luck_table(table: pd.DataFrame) -> pd.DataFrame:
    rows = _worded(table).drop_duplicates(["ranges", "outcome"])
    names = {"ranges": "Ranges", "outcome": "Outcome", "mean": "Its average", "luck": "Share due to luck"}
    return rows[list(names)].rename(columns=names)


def leaders(table: pd.DataFrame) -> str:
    """A Markdown list: which field leads each ranking, or that the runs cannot say."""
    lines = []
    for (ranges, outcome), rows in _worded(table).groupby(["ranges", "outcome"], sort=False):
        lines.append(f"- **{ranges}, {str(outcome).lower()}.** {_leader(rows)}")
    return "\n".join(lines)


def _leader(rows: pd.DataFrame) -> str:
    if rows["luck"].isna().all():
        return "This outcome is the same in every run, so there is no variation to explain."
    if rows["total"].isna().all():
        return "This outcome varies too little to tell the assumptions' part from luck, so we give no ranking."
    ranked = rows.sort_values("total", ascending=False, kind="stable")
    best, rest = ranked.iloc[0], ranked.iloc[1:]
    rivals = (rest["total_high"] >= best["total_low"]).sum()
    lead = f"The {best['factor'].lower()} comes first"
    if not rivals:
        return f"{lead}, and its interval is clear of all the others."
    return f"{lead}, but its interval overlaps with {count(rivals)} of the others, so its lead is in doubt."


def _worded(table: pd.DataFrame) -> pd.DataFrame:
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
