"""The figures and tables of `misfit-gain.ipynb`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, lines, panels, ribbons
from ...drawing.style import BLUE, RED
from ...model.rules import rules_of
from ...paper.estimates import gain, probabilities, probability
from ...paper.experiments_on_gain import ARM_NAMES
from ...paper.misfit_gain import economies, head_starts, misfit_gain, turned
from ...paper.record import recorded
from ...paper.seed_worth import doses, seed_worth
from ...results import Results
from ...results.rows import scenario_of
from ..wording import MISSING, count, number, percent, several, with_interval
from .shared import each_cell

__all__ = ["economies", "head_starts", "misfit_gain", "recorded", "seed_worth", "turned"]

LEVER_NAMES = {"seeds": "Seeds", "added": ARM_NAMES["added"], "offset": ARM_NAMES["offset"], "rewiring": "Rewired ties"}
NEARLY_ALWAYS = 0.95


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


def arm_table(*places: Results) -> pd.DataFrame:
    """A row for each place and arm: how strict its ordinary firms are, and how its runs fare under equation 8."""
    rows = [
        {
            "Neighbours": row.degree,
            "Economy": ARM_NAMES[row.label],
            "Ordinary threshold": f"{rules_of(scenario_of(row._asdict()), row.firms).ordinary_threshold:.3f}",
            **{name.capitalize(): met.mean() for name, met in cell.definition.conditions(cell.outcomes).items()},
            "Cascade": probability(cell).text(),
            "Gain": MISSING if row.label == "none" else gain(cell, results.where(label="none")).text(),
        }
        for results in places
        for row, cell in each_cell(results)
    ]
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


def _effects(table: pd.DataFrame, name: str) -> tuple[str, str]:
    """In how many places an arm helps, and then in how many it harms."""
    effects = table.loc[table["arm"] == name, "effect"]
    return several((effects == "helps").sum(), "setting"), count((effects == "harms").sum())


def on_the_map(table: pd.DataFrame, value: str = "cascade_prob") -> pd.DataFrame:
    """A row for each `degree` and `threshold_mean`, and a column for each arm."""
    return table.pivot(index=["degree", "threshold_mean"], columns="arm", values=value)


def without_misfits(table: pd.DataFrame) -> str:
    is_sure = on_the_map(table)["none"] >= NEARLY_ALWAYS
    return f"At least {NEARLY_ALWAYS:.0%} of runs cascade in {is_sure.sum()} of the {len(is_sure)} settings we chose."


def help_and_harm(table: pd.DataFrame) -> str:
    (offset_helps, offset_harms), (added_helps, added_harms) = _effects(table, "offset"), _effects(table, "added")
    return (
        f"Offset misfits clearly help in {offset_helps} and harm in {offset_harms}. "
        f"Added misfits help in {added_helps} and harm in {added_harms}."
    )


def by_arm(results: Results, condition: str | None = None) -> pd.Series:
    """The share of each arm's runs that cascade, or that meet one condition."""
    return pd.Series({name: probability(results.where(label=name), condition).value for name in ARM_NAMES})


def what_fails(results: Results) -> str:
    chance = by_arm(results).map(percent)
    return (
        f"Here {chance['none']} of runs cascade without misfits, {chance['offset']} with offset ones, and "
        f"{chance['raised']} with the stricter firms alone."
    )


def run_for_run(results: Results) -> str:
    won, lost = map(count, turned(results, "added"))
    pairs = len(results.where(label="added").outcomes)
    return f"Among {pairs:,} pairs of twins, added misfits make a cascade in {won} and prevent one in {lost}."


def time_saved(starts: pd.DataFrame) -> str:
    helps, harms = _effects(starts, "added")
    return f"Added misfits bring that moment clearly forward in {helps}, and delay it in {harms}."


def one_seed(worth: pd.DataFrame) -> str:
    """The range, over the starting points, of the doses that match the fewest further seeds."""
    fewest = worth[(worth["seeds"] == worth["seeds"].min()) & np.isfinite(worth["dose"])]
    if fewest.empty:
        return "In these runs one more seed makes no clear difference."
    misfits, ties = (fewest["dose"][fewest["lever"] == lever] for lever in ("added", "rewiring"))
    return (
        f"One more seed does the work of {number(misfits.min(), 0)} to {number(misfits.max(), 0)} added misfits, "
        f"or of {number(ties.min(), 0)} to {number(ties.max(), 0)} rewired ties."
    )
