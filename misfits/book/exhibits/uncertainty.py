"""The figures and tables of `uncertainty.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import text_of
from ...paper.claims.spread import PAPER_RUNS, network_sd, one_network_coverage
from ...results import Results
from ...results.intervals import wilson
from .shared import GUIDE, chance, each_cell


def each_network(cell: Results) -> go.Figure:
    """A cell's probability on each of its networks, in rising order, with Wilson's interval."""
    table = cell.runs.groupby("network_id")["cascade"].agg(["sum", "size"]).sort_values("sum", ignore_index=True)
    low, high = wilson(table["sum"], table["size"])
    table = table.assign(rank=table.index + 1, cascade_prob=table["sum"] / table["size"], ci_low=low, ci_high=high)
    figure = lines(table, "rank", joined=False).add_hline(cell.cell()["cascade_prob"], line=GUIDE)
    figure.update_traces(marker_size=6, error_y_width=0).update_xaxes(title_text="Networks, in rising order")
    return figure.update_yaxes(range=(low.min() - 0.02, high.max() + 0.02))


def coverages(simulations: dict[str, pd.DataFrame]) -> go.Figure:
    """A panel for each result of `simulated_coverage`."""
    return panels(
        {
            title: dots(table, "design", "interval", "coverage")
            .add_vline(0.95, line=GUIDE)
            .update_yaxes(title_text="Networks × runs on each")
            .update_xaxes(title_text="Coverage", tickformat=".0%")
            for title, table in simulations.items()
        }
    )


def spreads(networks: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(networks):
        sd, share = network_sd(cell), cell.cell()["cascade_prob"]
        counting = share * (1 - share) / PAPER_RUNS
        between = f"{sd.value**2 / (sd.value**2 + counting):.0%}" if counting else ""
        rows.append((text_of(row.label), chance(cell), sd.text(3), between, str(one_network_coverage(cell))))
    columns = ["Setting", "Chance of a cascade", "Spread between networks", "Its part of the variance", "Coverage"]
    return pd.DataFrame(rows, columns=columns)
