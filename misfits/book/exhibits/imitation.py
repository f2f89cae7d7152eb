"""The figures and tables of `imitation.ipynb`."""

import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, panels
from ...paper.published import beside
from ...results import Results
from ..rows import named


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
