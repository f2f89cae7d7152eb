"""The figures and tables of `regression.ipynb`."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines
from ...paper.analyses import regression
from ...paper.published import published, selector
from ...paper.record import full_run
from ...results import Results
from .shared import as_printed, listing, side_by_side, significant

__all__ = ["regression"]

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
            significant(error, 2) if np.isfinite(error) else "",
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


def full_coefficients() -> pd.DataFrame:
    names = {"Mean degree": TERMS["mean_degree"], "Degree variance": TERMS["degree_variance"]}
    return coefficients(full_run().scorecard).replace({"Term": names})


def clear_signs() -> pd.Series:
    """By term, the sign of the full run's coefficient, or zero if its interval holds zero."""
    rows = full_run().scorecard.query("measure == 'coefficient'")
    signs = (rows["ci_low"] > 0).astype(int) - (rows["ci_high"] < 0).astype(int)
    return signs.set_axis(rows["quantity"].str.removeprefix("Coefficient: "))


def features(b: Results) -> go.Figure:
    cells = b.summary.drop(columns=["ci_low", "ci_high"])
    return lines(cells, "path_length", "network", "clustering", log=True, joined=False).update_yaxes(range=None)


def measurements(b: Results) -> pd.DataFrame:
    measures = ["mean_degree", "degree_variance", "clustering", "path_length", "giant_share"]
    table = side_by_side(b, {"network": "Family", "rewiring": "Rewiring β"}, measures).drop(columns="Paper")
    table["Rewiring β"] = table["Rewiring β"].where(b.summary["network"] == "small_world")
    return table.rename(
        columns={"Mean degree": "Mean neighbours", "Giant share": "Share in the largest connected group"}
    )


def correlation(b: Results) -> float:
    worlds = b.where(network="small_world").outcomes
    return worlds["clustering"].corr(np.log(worlds["path_length"]))
