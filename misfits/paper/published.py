"""The numbers that the paper prints, from `data/published.csv`, and the cells that they belong to."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from .parameters import data_folder


@cache
def published() -> pd.DataFrame:
    """`printed` is the number as the paper writes it, which shows its rounding; `published` is its value."""
    table = pd.read_csv(data_folder() / "published.csv", dtype={"published": str}).fillna({"cell": ""})
    return table.assign(printed=table["published"], published=table["published"].astype(float))


def selector(cell: str) -> dict[str, Any]:
    """'label=Success; degree=20' as arguments for `Results.where`."""
    pairs = (pair.split("=", 1) for pair in cell.split("; ") if pair)
    return {name: value if name in ("part", "label") or value[0].isalpha() else float(value) for name, value in pairs}


def beside(summary: pd.DataFrame, measure: str = "cascade_prob") -> pd.DataFrame:
    """A summary with the paper's value of a measure, if it prints one, as `paper` and `printed`, and its interval."""
    table = summary.assign(paper=np.nan, printed="", paper_low=np.nan, paper_high=np.nan)
    if "experiment" not in table:
        return table
    rows = published()[published()["experiment"].isin(table["experiment"]) & (published()["measure"] == measure)]
    for row in rows[::-1].itertuples():
        matches = table["experiment"] == row.experiment
        for name, value in selector(row.cell).items():
            matches &= table[name] == value
        table.loc[matches, ["paper", "printed", "paper_low", "paper_high"]] = (
            row.published,
            row.printed,
            row.published_low,
            row.published_high,
        )
    return table


def paper_value(item: str, quantity: str) -> str:
    """One number as the paper prints it."""
    return published().set_index(["item", "quantity"])["printed"][item, quantity]
