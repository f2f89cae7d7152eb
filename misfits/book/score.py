"""The scorecard, to look at."""

import html

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..drawing.style import BLUE, GREY, RED, blank, translucent
from ..paper.agreement import SHARES
from ..paper.scorecard import as_described, guessed, mid_range, score
from .display import MISSING, with_interval
from .paper_tables import as_printed, significant

MARKS = {"agrees": (BLUE, "circle"), "differs": (RED, "x"), "uninformative": (GREY, "circle-open")}
UNEXPLAINED = "We do not know. Chance alone makes about one number in a hundred differ."
_UNBOUNDED = (
    "In the authors' files every dense network cascaded, so no finite value fits best, and theirs is presumably "
    "where the fit stopped. With more runs, a few of ours fail."
)
# What we know about rows that may differ, by the start of "item: quantity".
REASONS = {
    "Appendix B": "The authors' own file has 0.00 for this setting. The appendix on calibration looks into it.",
    "Table 5: Cascade probability: small world, hub": "Probably the authors' one network: see the exercise.",
    "Table C1: Coefficient: mean degree": _UNBOUNDED,
    "Table C1: Odds ratio: mean degree": "It follows from the coefficient.",
    "Table C1: Coefficient: intercept": "It offsets the coefficient of mean degree, which is about 4 in most settings.",
}
OTHER_READING = "The paper's numbers come from the other reading."


def against_the_paper(card: pd.DataFrame, both: bool = False, reading: str = "published") -> go.Figure:
    """Every number that lies between 0 and 1, ours against theirs.

    With `both`, the described reading gets a panel beside that of `reading`, which the card was made with.
    """
    panels = {reading: card, "described": as_described(card)} if both else {"": card}
    figure = blank(560 if len(panels) == 1 else 420)
    figure.set_subplots(1, len(panels), shared_yaxes=True, horizontal_spacing=0.04)
    for column, (title, scored) in enumerate(panels.items(), 1):
        for rank, (verdict, (colour, symbol)) in enumerate(MARKS.items()):
            rows = scored[(scored["verdict"] == verdict) & scored["measure"].isin(SHARES)].dropna(subset="ours")
            if rows.empty:
                continue
            figure.add_scatter(
                x=rows["published"],
                y=rows["ours"],
                name=verdict.capitalize(),
                legendgroup=verdict,
                legendrank=rank,
                showlegend=all(trace.legendgroup != verdict for trace in figure.data),
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 7, "opacity": 0.8},
                error_y={
                    "array": rows["ci_high"] - rows["ours"],
                    "arrayminus": rows["ours"] - rows["ci_low"],
                    "color": translucent(colour, 0.5),
                    "thickness": 1,
                    "width": 0,
                },
                hovertext=[
                    f"{row.item}<br>{html.escape(row.quantity)}<br>Paper {row.printed}, ours {row.ours:.3f}"
                    for row in rows.itertuples()
                ],
                hoverinfo="text",
                row=1,
                col=column,
            )
        panel = {"row": 1, "col": column}
        figure.add_shape(type="line", x0=0, y0=0, x1=1, y1=1, line={"color": GREY, "width": 1, "dash": "dot"}, **panel)
        if title:
            place = {"x": 0.5, "y": 1.04, "yanchor": "bottom", "showarrow": False}
            figure.add_annotation(text=f"{title.capitalize()} reading", **place, **panel)
    figure.update_xaxes(title_text="The paper's value", range=(-0.04, 1.04), dtick=0.5 if both else 0.2)
    return figure.update_yaxes(range=(-0.04, 1.04)).update_layout(yaxis_title_text="Ours", margin_t=60 if both else 35)


def contenders(card: pd.DataFrame, reading: str) -> pd.DataFrame:
    """How the readings, and two guesses that need no model, fare on the paper's probabilities."""
    nearer_end = guessed(card, card["published"].round())
    cards = {
        f"Our model, {reading} reading": card,
        "Our model, described reading": as_described(card),
        "Guessing 0 or 1, whichever is nearer": nearer_end,
        "Always guessing one half": guessed(card, 0.5),
    }
    middle = mid_range(card).index
    ends = nearer_end.index.difference(middle)

    return pd.DataFrame(
        [
            (name, _agreeing(rows.loc[middle]), score(rows).typical_gap, _agreeing(rows.loc[ends]))
            for name, rows in cards.items()
        ],
        columns=["Source", "Mid-range: agree", "Mid-range: typical gap", "Near 0 or 1: agree"],
    )


def _agreeing(rows: pd.DataFrame) -> str:
    found = score(rows)
    return f"{found.agrees} of {found.agrees + found.differs}"


def totals(card: pd.DataFrame, full: pd.DataFrame, reading: str) -> pd.DataFrame:
    """The count of each verdict, in this build and in the committed full run."""
    cards = {
        ("This build", reading): card,
        ("This build", "described"): as_described(card),
        ("Full run", "published"): full,
        ("Full run", "described"): as_described(full),
    }
    return pd.DataFrame(
        [
            (*names, *score(rows)[:3], _agreeing(mid_range(rows)), score(rows).typical_gap)
            for names, rows in cards.items()
        ],
        columns=["Runs", "Reading", "Agree", "Differ", "Uninformative", "Mid-range: agree", "Typical gap"],
    )


def tally(card: pd.DataFrame) -> pd.DataFrame:
    names = {"agrees": "Agree", "differs": "Differ", "uninformative": "Uninformative"}
    marks = pd.DataFrame({"Numbers": 1} | {name: card["verdict"] == verdict for verdict, name in names.items()})
    return marks.groupby(card["item"].rename("Where"), sort=False).sum().reset_index()


def listing(card: pd.DataFrame, both: bool = False) -> pd.DataFrame:
    """With `both`, the described reading's value and verdict follow."""
    columns = {
        "Where": card["item"],
        "Quantity": card["quantity"],
        "Paper": card["printed"].map(as_printed),
        "Ours": _values(card),
        "Verdict": card["verdict"],
    }
    if both:
        described = as_described(card)
        columns |= {"Described reading": _values(described), "Its verdict": described["verdict"]}
    return pd.DataFrame(columns)


def _values(card: pd.DataFrame) -> list[str]:
    return [
        MISSING
        if pd.isna(row.ours)
        else with_interval(row.ours, row.ci_low, row.ci_high, 3)
        if row.measure in SHARES
        else f"{significant(row.ours)} [{significant(row.ci_low)},\N{NO-BREAK SPACE}{significant(row.ci_high)}]"
        for row in card.itertuples()
    ]


def differences(card: pd.DataFrame, reading: str) -> pd.DataFrame:
    rows = card[card["verdict"] == "differs"]
    if reading != "published":
        return listing(rows).drop(columns="Verdict").assign(Why=OTHER_READING)
    names = rows["item"] + ": " + rows["quantity"]
    why = [next((reason for start, reason in REASONS.items() if name.startswith(start)), UNEXPLAINED) for name in names]
    return listing(rows).drop(columns="Verdict").assign(Why=why)


def set_aside(card: pd.DataFrame) -> pd.DataFrame:
    """The uninformative rows, with the verdict that each would have had without the rule about width."""
    rows = card[card["verdict"] == "uninformative"]
    inside = rows["published"].between(rows["agrees_from"], rows["agrees_to"])
    return listing(rows).drop(columns="Verdict").assign(**{"Without the rule": np.where(inside, "agrees", "differs")})


def coefficients(card: pd.DataFrame) -> pd.DataFrame:
    """The regression's rows, and whether our interval leaves out zero."""
    rows = card[card["measure"] == "coefficient"]
    table = listing(rows).drop(columns="Where").rename(columns={"Quantity": "Term"})
    table["Term"] = table["Term"].str.removeprefix("Coefficient: ").str.capitalize()
    table.insert(3, "Clear of zero", (rows["ci_low"] > 0) | (rows["ci_high"] < 0))
    return table


def weak_agreements(card: pd.DataFrame) -> int:
    """Regression rows that agree, but where no effect at all would have agreed too."""
    rows = card[card["measure"].isin(["coefficient", "odds_ratio"]) & (card["verdict"] == "agrees")]
    no_effect = np.where(rows["measure"] == "odds_ratio", 1, 0)
    return int(((rows["agrees_from"] <= no_effect) & (no_effect <= rows["agrees_to"])).sum())
