"""The figures and tables of `own-network.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...advice.comparison import Comparison
from ...advice.comparison_plots import measures_by_placement, plan_map
from ...advice.ranking import MEAN_ADOPTION
from ...advice.trials import mean_adoption
from ...drawing.plot_kinds import lines
from ...paper.communities import spanning
from ...paper.parameters import data_folder
from ...paper.record import recorded
from ...results import Results
from ..wording import escaped

__all__ = ["plan_map", "spanning"]
FOLDER = data_folder() / "industry"


def quoted(*paragraphs: object) -> str:
    return "\n>\n".join(f"> {escaped(str(text))}" for text in paragraphs)


def seeds_by_placement(advice: Comparison) -> go.Figure:
    return measures_by_placement(advice, "seed", [MEAN_ADOPTION]).update_xaxes(tickformat=".0%")


def means(advice: Comparison, role: str) -> pd.Series:
    return advice.placements[advice.placements["role"] == role].set_index("placement")["mean_adoption"]


def one_seed(*worlds: Results) -> pd.DataFrame:
    """Mean adoption with each of two seeds, in three worlds."""
    rows = []
    for results in worlds:
        assert results.counts is not None
        cell = results.scenarios.iloc[0]
        scores = mean_adoption(results.counts, cell["firms"], None if pd.isna(cell["stop_at"]) else cell["stop_at"])
        rows.append(scores.reshape(2, -1).mean(axis=1))
    names = pd.Index(["As they are", "The two trade sizes", "All equal"], name="Sizes")
    return pd.DataFrame(rows, names, ["Seed: the largest", "Seed: the best connected"])


def full_run() -> pd.DataFrame:
    """Its intervals allow for the differences between networks."""
    cells = recorded("cells/communities")
    return cells.assign(ci_low=cells["network_ci_low"], ci_high=cells["network_ci_high"])


def by_between_share(table: pd.DataFrame, group: str, value: str = "cascade_prob") -> go.Figure:
    figure = lines(table, "between_share", group, value, log=True)
    return figure.update_xaxes(title_text="Share of ties between communities")
