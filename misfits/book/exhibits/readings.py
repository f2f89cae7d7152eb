"""The figures and tables of `readings.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots, lines
from ...paper.claims.errata import errata
from ...paper.claims.mechanisms import digital_failures, entrants, hazard_adoption, inside, ruin_chance
from ...paper.estimates import Interval, gain, probabilities, tipping
from ...paper.experiments_on_claims import MISFITS_PLACED, MIXTURE, READINGS, SCATTERED, SEEDS_PLACED
from ...paper.record import recorded
from ...paper.study import Study
from ...paper.tipping import crossing
from ...results import Results
from .shared import CHANCE, chance, each_cell, setting_name

__all__ = ["SCATTERED", "hazard_adoption", "ruin_chance"]

_RETURNS = {"normal": "Normal, with no cap", "truncated": "Normal, losses capped", "lognormal": "Lognormal"}


def by_reading(headlines: Results) -> go.Figure:
    cells = probabilities(headlines)
    names = {"label": cells["label"].map(setting_name), "reading": cells["reading"].str.capitalize() + " reading"}
    return dots(cells.assign(**names), "label", "reading").update_layout(height=105 + 19 * len(cells))


def two_readings(headlines: Results) -> pd.DataFrame:
    rows = []
    for row, published in each_cell(headlines.where(reading=READINGS[0])):
        described = headlines.where(reading=READINGS[1], label=row.label)
        rows.append((setting_name(row.label), chance(published), chance(described), str(gain(described, published))))
    return pd.DataFrame(rows, columns=["Setting", "Published", "Described", "Change"])


def reach_curves(sweeps: Results) -> go.Figure:
    return lines(probabilities(sweeps), "rewiring", "model", log=True)


def tipping_points(sweeps: Results) -> dict[str, Interval]:
    return {model: tipping(sweeps.where(model=model)) for model in sweeps.scenarios["model"].unique()}


def tipping_table(points: dict[str, Interval]) -> pd.DataFrame:
    return pd.DataFrame({"Model": list(points), "Tipping point": list(map(str, points.values()))})


def full_tipping_point(label: str) -> float:
    cells = recorded("cells/readings-reach").query("label == @label")
    return crossing(cells["rewiring"].to_numpy(), cells["cascade_prob"].to_numpy())


def under_each(headlines: Results) -> pd.DataFrame:
    """The chance of a cascade, with a row a setting and a column a reading."""
    return headlines.summary.pivot(index="label", columns="reading", values="cascade_prob")


def same_winners(chances: pd.DataFrame) -> bool:
    contests = [("Success", "Hazard"), ("Success", "Frequency"), (MIXTURE, "Homogeneous")]
    contests += [(SEEDS_PLACED, SCATTERED), (MISFITS_PLACED, SCATTERED)]
    return all((chances.loc[winner] > chances.loc[loser]).all() for winner, loser in contests)


def failures(laws: Results) -> dict[str, list[Interval]]:
    """For each law of returns, the failures in a thousand digital firms each period, and the entrants in a run."""
    return {row.returns: inside(cell, digital_failures, entrants) for row, cell in each_cell(laws)}


def return_laws(laws: Results, counted: dict[str, list[Interval]] | None = None) -> pd.DataFrame:
    rows = [
        (_RETURNS[law], failed.text(1), entered.text(0), chance(laws, returns=law))
        for law, (failed, entered) in (counted or failures(laws)).items()
    ]
    return pd.DataFrame(rows, columns=["Growth", "Failures in 1,000 digital firms", "Entrants in a run", CHANCE])


def errata_table(study: Study) -> pd.DataFrame:
    """Changed assumptions cannot test the paper's text against its numbers, so they leave out the effects."""
    table = errata(study).set_axis(["Section", "The text says", "The code does", "The effect"], axis=1)
    return table.drop(columns="The effect") if study.changes else table
