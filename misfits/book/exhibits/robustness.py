"""The figures and tables of `robustness.ipynb`."""

import pandas as pd

from ...drawing.style import text_of
from ...results import Results
from .shared import side_by_side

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
