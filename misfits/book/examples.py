"""Worked examples, taken from real runs."""

from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from ..drawing import plot_kinds as plots
from ..drawing.style import BLUE, GREY, ORANGE, translucent
from ..engine.tracing import Trace, replay
from ..model.outcomes import CascadeDefinition
from ..results import Results


class Decision(NamedTuple):
    neighbours: pd.DataFrame
    facts: dict[str, Any]


def first_cascade(results: Results, cascade: bool = True) -> Trace:
    """The first run that is a cascade, or the first that is not. Failing that the first of all: see its `outcomes`."""
    runs = results.runs[results.runs["cascade"] == cascade]
    return replay((results.runs if runs.empty else runs).iloc[0])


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


def anatomy(run: Trace) -> go.Figure:
    """A run's curve above its rises, with what equation 8 looks at marked on both."""
    outcomes, rises, limits = run.outcomes, run.curve.diff().dropna(), CascadeDefinition()
    dotted = {"color": GREY, "dash": "dot"}
    curve = plots.paths({"Adoption": run.curve})
    if pd.notna(outcomes["t50"]):
        climb = {"text": "Quick?", "textposition": "top center"}
        curve.add_vrect(outcomes["t10"], outcomes["t50"], fillcolor=translucent(ORANGE), line_width=0, label=climb)
    curve.add_hline(limits.cutoff, line=dotted, label={"text": "High?", "textposition": "end"})
    colours = [ORANGE if period == rises.idxmax() else BLUE for period in rises.index]
    steps = plots.blank(280).add_bar(x=rises.index, y=rises, name="Adoption", marker_color=colours)
    steps.add_hline(limits.slope, line=dotted, label={"text": "Steep?", "textposition": "start"})
    steps.update_xaxes(title_text="Period").update_yaxes(title_text="Rise, as a share of all firms", tickformat=".1%")
    parts = {"Adoption so far": curve, "Its rise in each period": steps}
    return plots.panels(parts).update_xaxes(range=(0, len(rises) + 0.5))
