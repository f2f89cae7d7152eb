"""Figures and tables for the chapter on when misfits help."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..drawing.plot_kinds import heatmap, lines, panels, ribbons
from ..drawing.style import BLUE, RED
from ..model.rules import rules_of
from ..paper.estimates import gain, probabilities, probability
from ..paper.seed_worth import doses
from ..results import Results
from ..results.rows import scenario_of
from .display import MISSING, with_interval

ARM_NAMES = {
    "none": "No misfits",
    "offset": "Offset misfits",
    "added": "Added misfits",
    "raised": "Stricter firms only",
}
LEVER_NAMES = {"seeds": "Seeds", "added": ARM_NAMES["added"], "offset": ARM_NAMES["offset"], "rewiring": "Rewired ties"}


def baseline_map(table: pd.DataFrame) -> go.Figure:
    return heatmap(table[table["arm"] == "none"], "threshold_mean", "degree")


def gain_maps(table: pd.DataFrame) -> go.Figure:
    """Each arm's gain over no misfits. Only a gain that can be told from zero is printed."""
    parts = {}
    for letter, name in zip("ab", ("offset", "added"), strict=True):
        cells = table[table["arm"] == name]
        cells = cells.assign(ci_low=cells["gain_low"], ci_high=cells["gain_high"])
        printed = cells["gain"].map("{:.2f}".format).str.replace("-", "−").where(cells["effect"] != "unclear", "")
        text = cells.assign(text=printed).pivot(index="degree", columns="threshold_mean", values="text")
        parts[f"({letter}) {ARM_NAMES[name]}"] = heatmap(cells, "threshold_mean", "degree", "gain").update_traces(
            zmin=-1, colorscale=[RED, "#EEEEEE", BLUE], text=text.to_numpy().tolist(), texttemplate="%{text}"
        )
    return panels(parts)


def _setting(results: Results) -> str:
    """The setting of four economies, by the one without misfits."""
    none = results.scenarios.set_index("label").loc["none"]
    return f"{none['degree']} neighbours, threshold {none['threshold_mean']:.2f}"


def arm_curves(*places: Results) -> go.Figure:
    def curves(results: Results) -> go.Figure:
        return ribbons({title: results.where(label=name).curves for name, title in ARM_NAMES.items()})

    return panels({f"({chr(97 + n)}) {_setting(results)}": curves(results) for n, results in enumerate(places)})


def arm_table(results: Results) -> pd.DataFrame:
    """A row for each arm at one place: how strict its ordinary firms are, and how its runs fare under equation 8."""
    rows = []
    for row in results.scenarios.to_dict("records"):
        cell, scenario = results.where(scenario=row["scenario"]), scenario_of(row)
        met = cell.definition.conditions(cell.outcomes)
        rows.append(
            {
                "Economy": ARM_NAMES[row["label"]],
                "Ordinary threshold": f"{rules_of(scenario, scenario.firms).ordinary_threshold:.3f}",
                **{name.capitalize(): passes.mean() for name, passes in met.items()},
                "Cascade": probability(cell).text(),
                "Gain": MISSING if row["label"] == "none" else gain(cell, results.where(label="none")).text(),
            }
        )
    return pd.DataFrame(rows)


def controls_by_degree(results: Results) -> go.Figure:
    return lines(probabilities(results), "degree", "label", log=True)


def lever_curves(results: Results) -> go.Figure:
    """The cascade probability against the number of firms turned into seeds or misfits, from each start."""
    table = doses(results).query("lever != 'rewiring'")
    table = table.assign(lever=table["lever"].map(LEVER_NAMES)).rename(columns={"dose": "firms_changed"})
    return panels(
        {str(start): lines(cells, "firms_changed", "lever") for start, cells in table.groupby("start", sort=False)}
    )


def worth_table(worth: pd.DataFrame, seeds: int) -> pd.DataFrame:
    """A row for each start: what `seeds` more seeds gain, and the dose of each lever that gains as much."""
    rows = []
    for start, levers in worth[worth["seeds"] == seeds].groupby("start", sort=False):
        work = with_interval(*levers[["gain", "gain_low", "gain_high"]].iloc[0])
        cells = {LEVER_NAMES[row["lever"]]: _dose(row) for row in levers.to_dict("records")}
        rows.append({"Starting point": start, "Gain from seeding": work, **cells})
    return pd.DataFrame(rows)


def _dose(row: Mapping) -> str:
    if np.isinf(row["dose"]):
        return f"even {row['most']:,} are too few"
    return with_interval(row["dose"], row["ci_low"], row["ci_high"], 0)
