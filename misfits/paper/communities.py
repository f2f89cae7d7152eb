"""A test of the paper's policy reading (section 8): do misfits matter most where they bridge communities?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..engine.chunks import Chunk, stage
from ..model.networks import community_of
from ..model.state import Network
from ..results import Results
from ..results.intervals import mean_interval
from ..results.rows import scenario_of
from .cells import Experiment

# Among ten equal communities, nine ties in ten would join two of them by chance: 0.9 stands for no communities.
BETWEEN_SHARES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.9)
# With the paper's 5% of misfits, hubs and bridges both cascade nearly always, and cannot be told apart.
MISFIT_SHARE = 0.01
PLACEMENTS = ("bridge", "hub", "random")

WHOLE = Experiment(
    "communities",
    "Do misfits matter most where they bridge communities?",
    [{"between_share": BETWEEN_SHARES, "misfit_placement": PLACEMENTS}],
    {"network": "block", "misfit_share": MISFIT_SHARE},
    quick_runs=250,
    full_runs=3000,
    networks=25,
)
# The page reruns the strongest communities, and quotes the whole from the full run.
STRONG = replace(WHOLE, name="strong-communities", grids=[{"between_share": [0.02], "misfit_placement": PLACEMENTS}])
EXPERIMENTS = [WHOLE, STRONG]


def bridge_lead(results: Results) -> pd.DataFrame:
    """By how much bridges raise the cascade probability above each other placement (`over`).

    Placements share their networks, so the interval is Student's on the differences network by network.
    """
    rates = results.runs.pivot_table("cascade", ["between_share", "network_id"], "misfit_placement", observed=True)
    leads = rates.drop(columns="bridge").rsub(rates["bridge"], axis=0).rename_axis(columns="over")
    return _mean_over_networks(leads.stack().rename("lead").reset_index(), ["between_share", "over"], "lead")


def spanning(results: Results) -> pd.DataFrame:
    """The share of each placement's misfits that have a tie to another community, and their mean number of ties."""
    rows = []
    for row in results.summary.to_dict("records"):
        scenario = scenario_of(row)
        community = community_of(scenario.firms, scenario.communities)
        for number in range(row["networks"]):
            places, _, misfits = stage(Chunk(scenario, row["seed"], range(1), row["networks"]), number, None)
            # Every firm is as likely as any other to be drawn at random.
            picked = misfits.fixed if len(misfits.fixed) else slice(None)
            spans, ties = spans_communities(places.network, community)[picked], places.network.degrees[picked]
            rows.append(row | {"spanning": spans.mean(), "ties": ties.mean()})
    table, cell = pd.DataFrame(rows), ["between_share", "misfit_placement"]
    return _mean_over_networks(table, cell, "spanning").join(table.groupby(cell)["ties"].mean(), on=cell)


def spans_communities(network: Network, community: np.ndarray) -> np.ndarray:
    """Whether each firm has a neighbour in another community."""
    firm = np.repeat(np.arange(network.firms), network.degrees)
    return np.bincount(firm, community[firm] != community[network.neighbours], network.firms) > 0


def _mean_over_networks(table: pd.DataFrame, cell: list[str], value: str) -> pd.DataFrame:
    rows = [(*key, *mean_interval(values)) for key, values in table.groupby(cell, observed=True)[value]]
    return pd.DataFrame(rows, columns=[*cell, value, "ci_low", "ci_high"])
