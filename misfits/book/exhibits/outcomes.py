"""The figures and tables of `outcomes.ipynb`."""

import pandas as pd

from ...drawing.style import title_of
from ...results import Results
from ..wording import percent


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
