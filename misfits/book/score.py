"""The scorecard, to look at."""

import html

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from .display import with_interval
from .paper_tables import as_printed, significant
from .style import BLUE, GREY, RED, blank

SHARES = ("cascade_prob", "loosest_prob", "strictest_prob", "final_adoption_median", "tipping_point")
UNEXPLAINED = "We do not know. Chance alone makes about one number in a hundred differ."
_UNBOUNDED = (
    "In the authors' files every dense network cascaded, so no finite value fits best, and theirs is presumably "
    "where the fit stopped. With more runs, a few of ours fail."
)
# What we know about rows that may differ, by the start of "item: quantity".
REASONS = {
    "Appendix B": "The authors' own file has 0.00 for this cell. We do not know which setting gave the printed value.",
    "Table 5: Cascade probability: small world, hub": "Probably the authors' one network: see the exercise.",
    "Table C1: Coefficient: mean degree": _UNBOUNDED,
    "Table C1: Odds ratio: mean degree": "It follows from the coefficient.",
    "Table C1: Coefficient: intercept": "It offsets the coefficient of mean degree, which is about 4 in most cells.",
}
OTHER_READING = "The paper's numbers come from the other reading."


def against_the_paper(card: pd.DataFrame) -> go.Figure:
    """Every number that lies between 0 and 1, ours against theirs."""
    figure = blank(560).add_shape(type="line", x0=0, y0=0, x1=1, y1=1, line={"color": GREY, "width": 1, "dash": "dot"})
    for verdict, colour, symbol in (("agrees", BLUE, "circle"), ("differs", RED, "x")):
        rows = card[(card["verdict"] == verdict) & card["measure"].isin(SHARES)]
        figure.add_scatter(
            x=rows["published"],
            y=rows["ours"],
            name=verdict.capitalize(),
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 8, "opacity": 0.8},
            error_y={
                "array": rows["ci_high"] - rows["ours"],
                "arrayminus": rows["ours"] - rows["ci_low"],
                "thickness": 1,
                "width": 0,
            },
            hovertext=[
                f"{row.item}<br>{html.escape(row.quantity)}<br>Paper {row.printed}, ours {row.ours:.3f}"
                for row in rows.itertuples()
            ],
            hoverinfo="text",
        )
    return figure.update_xaxes(title_text="The paper's value", range=(-0.04, 1.04)).update_yaxes(
        title_text="Ours", range=(-0.04, 1.04)
    )


def tally(card: pd.DataFrame) -> pd.DataFrame:
    counts = card.assign(agrees=card["verdict"] == "agrees").groupby("item", sort=False)["agrees"].agg(["size", "sum"])
    return pd.DataFrame(
        {
            "Where": counts.index,
            "Numbers": counts["size"],
            "Agree": counts["sum"],
            "Differ": counts["size"] - counts["sum"],
        }
    )


def listing(card: pd.DataFrame) -> pd.DataFrame:
    ours = [
        with_interval(row.ours, row.ci_low, row.ci_high, 3)
        if row.measure in SHARES
        else f"{significant(row.ours)} [{significant(row.ci_low)},\N{NO-BREAK SPACE}{significant(row.ci_high)}]"
        for row in card.itertuples()
    ]
    columns = {
        "Where": card["item"],
        "Quantity": card["quantity"],
        "Paper": card["printed"].map(as_printed),
        "Ours": ours,
    }
    return pd.DataFrame(columns | {"Verdict": card["verdict"]})


def differences(card: pd.DataFrame, reading: str) -> pd.DataFrame:
    rows = card[card["verdict"] == "differs"]
    if reading != "published":
        return listing(rows).drop(columns="Verdict").assign(Why=OTHER_READING)
    names = rows["item"] + ": " + rows["quantity"]
    why = [next((reason for start, reason in REASONS.items() if name.startswith(start)), UNEXPLAINED) for name in names]
    return listing(rows).drop(columns="Verdict").assign(Why=why)


def weak_agreements(card: pd.DataFrame) -> int:
    """Regression rows that agree, but where no effect at all would have agreed too."""
    rows = card[card["measure"].isin(["coefficient", "odds_ratio"]) & (card["verdict"] == "agrees")]
    no_effect = np.where(rows["measure"] == "odds_ratio", 1, 0)
    return int(((rows["agrees_from"] <= no_effect) & (no_effect <= rows["agrees_to"])).sum())
