"""The figures and tables of `regression.ipynb`."""

import numpy as np
import pandas as pd

from ...paper.published import published, selector
from .shared import as_printed, listing, significant

TERMS = {
    "intercept": "Intercept",
    "path_length": "Path length",
    "mean_degree": "Mean neighbours",
    "clustering": "Clustering",
    "degree_variance": "Variance in number of ties",
    "scale_free": "Scale-free",
    "small_world": "Small world",
}


@np.errstate(over="ignore")  # where nearly every run ends alike, an odds ratio has no bound
def table_c1(fit: pd.DataFrame) -> pd.DataFrame:
    theirs = {
        (row.measure, selector(row.cell)["term"]): row.printed
        for row in published().itertuples()
        if row.item == "Table C1"
    }
    rows = [
        (
            TERMS[term],
            significant(estimate),
            significant(error, 2),
            as_printed(theirs["coefficient", term]),
            "" if term == "intercept" else significant(np.exp(estimate), 2),
            as_printed(theirs.get(("odds_ratio", term), "")),
        )
        for term, estimate, error in fit.itertuples()
    ]
    return pd.DataFrame(rows, columns=["Term", "Estimate", "Standard error", "Paper", "Odds ratio", "Paper"])


def coefficients(card: pd.DataFrame) -> pd.DataFrame:
    """The regression's rows, and whether our interval leaves out zero."""
    rows = card[card["measure"] == "coefficient"]
    table = listing(rows).drop(columns="Where").rename(columns={"Quantity": "Term"})
    table["Term"] = table["Term"].str.removeprefix("Coefficient: ").str.capitalize()
    table.insert(3, "Clear of zero", (rows["ci_low"] > 0) | (rows["ci_high"] < 0))
    return table
