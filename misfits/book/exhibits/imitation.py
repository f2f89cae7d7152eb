"""The figures and tables of `imitation.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels, paths
from ...paper.published import beside
from ...paper.study import Study
from ...results import Results
from ...results.rows import scenario_of
from ..rows import Row, ends, first_curves, named
from ..wording import number
from .shared import chances, side_by_side

__all__ = ["chances"]


def figure_1(a: Results) -> go.Figure:
    """Experiment A."""
    cells = named(a).summary
    low, high = (a.runs.groupby("scenario")["final_adoption"].quantile(level).to_numpy() for level in (0.025, 0.975))
    adoption = beside(cells, "final_adoption_median").assign(ci_low=low, ci_high=high)
    return panels(
        {
            "(a) How far it gets": dots(adoption, "name", value="final_adoption_median"),
            "(b) How often it cascades": dots(beside(cells), "name"),
        }
    )


def one_run_each(a: Results) -> go.Figure:
    return paths(first_curves(a, named(a).scenarios.set_index("scenario")["name"].to_dict()))


def table_3(a: Results) -> pd.DataFrame:
    return side_by_side(named(a), {"name": "Rule"}, ["cascade_prob", "final_adoption_median", "transition_median"])


def climb(row: Row) -> str:
    return f"{number(row['transition_median'], 0)} periods" if pd.notna(row["transition_median"]) else "more than a run"


def without_advantage(study: Study, a: Results) -> Row:
    """The rule that does best, when digital firms grow as traditional ones do."""
    best = scenario_of(ends(a.summary, "cascade_prob")[1])
    return study.simulate(best.replace(digital_mean=best.traditional_mean, digital_sd=best.traditional_sd)).cell()
