"""The figures and tables of `misfit-gain.ipynb`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import heatmap, lines, panels, ribbons
from ...drawing.style import BLUE, RED
from ...model.rules import rules_of
from ...paper.estimates import gain, probabilities, probability
from ...paper.misfit_gain import turned
from ...paper.seed_worth import doses
from ...results import Results
from ...results.rows import scenario_of
from ..wording import MISSING, count, percent, with_interval
from .shared import joined

ARM_NAMES = {
    "none": "No misfits",
    "offset": "Offset misfits",
    "added": "Added misfits",
    "raised": "Stricter firms only",
}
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


def _places(how_many: int) -> str:
    return {0: "no setting", 1: "one setting"}.get(how_many, f"{count(how_many)} settings")


def _effects(table: pd.DataFrame, name: str) -> tuple[str, str]:
    """In how many places an arm helps, and then in how many it harms."""
    effects = table.loc[table["arm"] == name, "effect"]
    return _places((effects == "helps").sum()), count((effects == "harms").sum())


def without_misfits(table: pd.DataFrame) -> str:
    chances = table.loc[table["arm"] == "none", "cascade_prob"]
    if (table["cascade_prob"] == 0).all():
        return "Under these assumptions nothing cascades anywhere on the map, with misfits or without."
    if (chances == 1).all():
        return "Under these assumptions every run cascades without misfits, so there is nothing for them to gain."
    sure = (chances >= NEARLY_ALWAYS).sum()
    return (
        f"With no misfits at all, at least {NEARLY_ALWAYS:.0%} of runs cascade in {_places(sure)} "
        f"out of the {len(chances)} on the map."
    )


def help_and_harm(table: pd.DataFrame) -> str:
    (offset_helps, offset_harms), (added_helps, added_harms) = _effects(table, "offset"), _effects(table, "added")
    text = (
        f"Offset misfits make a cascade clearly likelier in {offset_helps}, and clearly less likely in {offset_harms}. "
        f"Added misfits help in {added_helps}, and harm in {added_harms}."
    )
    worst = table.loc[table["gain"].idxmin()]
    if worst["effect"] != "harms":
        return text
    return (
        f"{text} The worst loss is with {worst['degree']} neighbours and a threshold of {worst['threshold_mean']:.2f}, "
        f"where {worst['arm']} misfits take the share of runs that cascade from "
        f"{percent(round(worst['cascade_prob'] - worst['gain'], 6))} to {percent(worst)}."
    )


def what_fails(results: Results) -> str:
    """At one place: whether the offset harms, which conditions its runs miss, and what the stricter firms do alone."""
    none, offset, raised = (results.where(label=name) for name in ("none", "offset", "raised"))
    before, after, alone = (percent(probability(cell).value) for cell in (none, offset, raised))
    if gain(offset, none).high >= 0:
        return (
            f"In these runs the offset does no clear harm here: {after} cascade with it, and {before} without. "
            f"With the stricter firms alone, {alone} do."
        )
    faults = {"high": "end too low", "quick": "climb too slowly", "steep": "have no steep period"}
    failed = offset.outcomes[~offset.definition.holds(offset.outcomes)]
    missed = [
        f"{percent((~passes).mean())} {faults[name]}"
        for name, passes in offset.definition.conditions(failed).items()
        if not passes.all()
    ]
    return (
        f"The offset takes the share of runs that cascade from {before} to {after}. With the stricter firms alone it "
        f"is {alone}. Of the runs that fail with the offset, {joined(missed)}."
        + " A run can fail in more than one way."
        * (len(missed) > 1)
    )


def run_for_run(results: Results) -> str:
    won, lost = turned(results, "added")
    pairs = len(results.where(label="added").outcomes)
    return (
        f"Among the map's {pairs:,} pairs of runs, added misfits turn a failure into a cascade in "
        f"{f'{won:,}' if won else 'none'}, and a cascade into a failure in {f'{lost:,}' if lost else 'none'}."
    )


def time_saved(starts: pd.DataFrame) -> str:
    (offset_helps, offset_harms), (added_helps, added_harms) = _effects(starts, "offset"), _effects(starts, "added")
    return (
        f"Added misfits bring that moment clearly forward in {added_helps}, and delay it in {added_harms}. "
        f"Offset misfits bring it forward in {offset_helps}, and delay it in {offset_harms}."
    )


def one_seed(worth: pd.DataFrame) -> str:
    """The range, over the starting points, of the doses that match the fewest further seeds."""
    known = worth[worth["seeds"] == worth["seeds"].min()].dropna(subset="dose")
    if known.empty:
        return (
            "In these runs one more seed makes no clear difference from any starting point, as happens when nothing "
            "cascades or everything does. There is no work for another lever to match."
        )

    def span(lever: str, unit: str) -> str:
        amounts = known.loc[known["lever"] == lever, "dose"]
        finite = amounts[np.isfinite(amounts)].round()
        if finite.empty:
            return f"more {unit} than we tried"
        low, high = finite.min(), finite.max()
        text = f"about {low:.0f} {unit}" if low == high else f"about {low:.0f} to {high:.0f} {unit}"
        return text if len(finite) == len(amounts) else f"{text} (where any number that we tried is enough)"

    every = known["start"].nunique() == worth["start"].nunique()
    where = "Depending on the starting point" if every else "Where it makes a clear difference"
    misfits, ties = span("added", "added misfits"), span("rewiring", "rewired ties")
    return f"{where}, one more seed does the work of {misfits}, or of {ties}."
