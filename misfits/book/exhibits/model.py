"""The figures and tables of `model.ipynb`."""

from typing import Any, NamedTuple

import pandas as pd

from ...engine.tracing import Trace


class Decision(NamedTuple):
    neighbours: pd.DataFrame
    facts: dict[str, Any]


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
