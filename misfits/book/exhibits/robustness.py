"""The figures and tables of `robustness.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines
from ...drawing.style import text_of
from ...paper.published import beside
from ...results import Results
from .shared import chances, side_by_side

__all__ = ["chances"]

E1_WORDS = {
    "Seed share": "Share of seeds",
    "Returns": "Growth",
    "truncated": "normal, with losses capped",
    "Schedule": "Firms decide",
    "synchronous": "all at once",
    "asynchronous": "one by one",
    "own": "the firm's own value",
    "mean": "the neighbours' mean",
    "median": "the neighbours' median",
    text_of("p75"): "the neighbours' upper quartile",
    "Abandonment": "Chance of turning back",
    "0.0": "0",
}


def table_e1(f: Results) -> pd.DataFrame:
    """The premium is shown at the low standard deviation, as the paper does."""
    cells = f.summary
    shown = cells["scenario"][(cells["part"] != "Premium") | (cells["digital_sd"] == 0.25)]
    table = side_by_side(f.where(scenario=list(shown)), {"part": "Assumption", "label": "Value"})
    return table.replace({"Assumption": E1_WORDS, "Value": E1_WORDS})


def premium_and_risk(f: Results) -> go.Figure:
    cells = beside(f.where(part="Premium").summary)
    cells["premium"] = cells["digital_mean"] / cells["traditional_mean"]
    cells["risk"] = cells["digital_sd"].map({0.25: "Steady growth", 0.75: "In between", 1.0: "The usual risk"})
    return lines(cells, "premium", "risk").update_xaxes(ticksuffix="×")
