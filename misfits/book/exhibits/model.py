"""The figures and tables of `model.ipynb`."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import paths
from ...engine.tracing import Trace, replay
from ...model.scenario import Scenario
from ...results import Results
from ..borrowing import Borrowed, borrow, without_variants
from ..display import say

__all__ = ["borrow", "covered", "played_again", "telling_decision"]


class Decision(NamedTuple):
    neighbours: pd.DataFrame
    facts: dict[str, Any]


def covered(scenario: Scenario) -> Scenario:
    """The nearest scenario that the page's own code covers. A note names what had to be set aside."""
    nearest, set_aside = without_variants(scenario)
    if set_aside:
        say(
            f"> **Note.** The short code on this page does not cover {'; '.join(set_aside)}. The worked decision and "
            "the comparison at the end leave that out, and keep your other assumptions."
        )
    return nearest


def played_again(run: Borrowed, ours: np.ndarray, wrong: np.ndarray) -> go.Figure:
    histories = {"The package": run.digital, "This page's code": ours, "With the wrong rule": wrong}
    figure = paths({name: pd.Series(history.mean(axis=1)) for name, history in histories.items()})
    return figure.update_traces(line_width=11, opacity=0.3, selector=0)


def telling_decision(results: Results) -> Decision:
    if decision := first_telling_decision(replay(results.runs.iloc[0])):
        return decision
    raise LookupError("no ordinary firm followed an exemplar while the crowd would have held it back")


def first_telling_decision(run: Trace) -> Decision | None:
    """The first adoption by an ordinary firm with an exemplar that the frequency rule would not have made, if any."""
    for period, firm, better, digital in run.adoptions.itertuples(index=False):
        firms = run.firms(period)
        # The firms decided on the state before this period's adoptions.
        firms.loc[run.adoptions["firm"][run.adoptions["period"] == period], "digital"] = False
        own, around = firms.loc[firm], firms.loc[list(run.graph[firm])].sort_values("log10_value", ascending=False)
        if digital and not own["misfit"] and around["digital"].mean() < own["threshold"] and len(around) > 3:
            table = pd.DataFrame(
                {
                    "Neighbour": [f"Firm {name}" for name in around.index],
                    "Valuation": 10 ** around["log10_value"],
                    "Ahead?": around["log10_value"] > own["log10_value"],
                    "Digital?": around["digital"],
                }
            )
            facts = {
                "firm": str(firm),
                "period": period,
                "value": 10 ** own["log10_value"],
                "threshold": own["threshold"],
            }
            facts |= {"better": better, "digital": digital, "exposure": digital / better}
            return Decision(table, facts | {"degree": len(around), "frequency": around["digital"].mean()})
    return None
