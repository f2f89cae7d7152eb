"""The figures and tables of `outcomes.ipynb`."""

import pandas as pd

from ...drawing.style import title_of
from ...results import Results
from ..wording import percent
from .shared import anatomy, first_cascade

__all__ = ["anatomy", "definitions", "first_cascade", "high_among_the_rest"]


def definitions(*judged: Results) -> pd.DataFrame:
    """One scenario under several definitions of a cascade."""
    rows = [
        {
            "Ends at or above": percent(results.definition.cutoff),
            "Climbs within": f"{results.definition.window:g} periods",
            "Steepest rise at least": percent(results.definition.slope),
            title_of("cascade_prob"): percent(results.cell()),
        }
        for results in judged
    ]
    return pd.DataFrame(rows)


def high_among_the_rest(results: Results) -> float:
    """The share of the runs that are no cascade in which most firms end up digital."""
    return (results.runs.query("not cascade")["final_adoption"] > 0.5).mean()
