"""The picture of `introduction.ipynb`."""

import plotly.graph_objects as go

from ...drawing.style import BLUE, ORANGE, blank
from ...results import Results

RUNS = 12
_REWIRINGS = {"Firms watch only their own corner": 0.01, "Firms watch peers far and wide": 1.0}
INDUSTRIES = {"label": {label: {"rewiring": rewiring} for label, rewiring in _REWIRINGS.items()}}


def histories(runs: Results) -> go.Figure:
    figure = blank(320)
    for label, colour in zip(_REWIRINGS, (ORANGE, BLUE), strict=True):
        line = {"color": colour, "width": 1.5}
        for run, curve in enumerate(runs.where(label=label).curves.to_numpy()):
            figure.add_scatter(y=curve, name=label, legendgroup=label, showlegend=run == 0, mode="lines", line=line)
    figure.update_yaxes(title_text="Share of firms that are digital", tickformat=".0%", range=(0, 1))
    return figure.update_xaxes(title_text="Period")


def final_adoption(runs: Results) -> list[float]:
    return [runs.cell(label=label)["final_adoption_median"] for label in _REWIRINGS]
