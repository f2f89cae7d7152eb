"""The figures and tables of `uncertainty.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines, panels
from ...drawing.style import text_of
from ...paper.claims.spread import PAPER_RUNS, by_network, coverage_of, simulated_coverage, spread_of
from ...paper.published import published
from ...paper.record import recorded
from ...paper.scorecard import mid_range
from ...paper.study import Study
from ...results.intervals import network_interval, wilson
from ..wording import with_interval
from .shared import GUIDE

__all__ = ["PAPER_RUNS", "by_network", "coverage_of", "recorded", "spread_of"]

# The true chance of a cascade, and its standard deviation between networks.
_WORLDS = {
    "(a) Networks differ a little": (0.5, 0.04),
    "(b) Networks differ a lot": (0.5, 0.1),
    "(c) A rare network fails": (0.98, 0.08),
}


def full_baseline() -> pd.DataFrame:
    return recorded("by_network").query("label == 'Transition cell'")


def printed_intervals() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The paper's intervals, and those of them that rest on many runs of one network, away from zero and one."""
    printed = published().dropna(subset="published_low")
    return printed, mid_range(printed).query("runs >= @PAPER_RUNS and experiment != 'B'")


def on_each_network(counts: pd.DataFrame) -> go.Figure:
    """One cell's probability on each of its networks, in rising order, with Wilson's interval."""
    table = counts.sort_values("cascades", kind="stable", ignore_index=True)
    low, high = wilson(table["cascades"], table["runs"])
    shares = table["cascades"] / table["runs"]
    table = table.assign(rank=table.index + 1, cascade_prob=shares, ci_low=low, ci_high=high)
    figure = lines(table, "rank", joined=False).add_hline(shares.mean(), line=GUIDE)
    figure.update_traces(marker_size=6, error_y_width=0).update_xaxes(title_text="Networks, in rising order")
    return figure.update_yaxes(range=(low.min() - 0.02, high.max() + 0.02))


def made_up_studies(study: Study) -> dict[str, pd.DataFrame]:
    samples = 4 * study.runs
    return {name: simulated_coverage(*world, samples, study.settings.seed) for name, world in _WORLDS.items()}


def usual_design(simulations: dict[str, pd.DataFrame]) -> list[pd.Series]:
    """For each world, the coverage of each kind of interval with fifty runs on each of twenty networks."""
    return [table.set_index(["design", "interval"])["coverage"]["20 × 50"] for table in simulations.values()]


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


def spread_table(counts: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell of `by_network`."""
    rows = []
    for _, cell in counts.groupby("scenario"):
        share = cell["cascades"].sum() / cell["runs"].sum()
        chance = with_interval(share, *network_interval(cell["cascades"], cell["runs"]))
        name, runs = text_of(cell["label"].iloc[0]), int(cell["runs"].iloc[0])
        rows.append((name, runs, chance, spread_of(cell).text(3), str(coverage_of(cell))))
    columns = ["Setting", "Runs a network", "Chance of a cascade", "Spread between networks", "Coverage"]
    return pd.DataFrame(rows, columns=columns)
