"""Every number that the paper prints, beside ours, with a verdict."""

import numpy as np
import pandas as pd

from .agreement import measure
from .published import published
from .study import Study

COLUMNS = ["item", "quantity", "published", "ours", "ci_low", "ci_high", "runs", "verdict"]


def scorecard(study: Study) -> pd.DataFrame:
    """COLUMNS, then the range in which the paper's number would agree, and what it measures."""
    theirs = published()
    ours = pd.DataFrame([measure(row, study.run(row.experiment)) for row in theirs.itertuples()])
    table = theirs.rename(columns={"runs": "published_runs"}).join(ours)
    table["verdict"] = np.where(
        table["published"].between(table["agrees_from"], table["agrees_to"]), "agrees", "differs"
    )
    return table[[*COLUMNS, "agrees_from", "agrees_to", "printed", "published_runs", "measure"]]
