"""The figures and tables of `readings.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import dots
from ...paper.claims import mechanisms
from ...paper.claims.findings import tipping_under
from ...paper.claims.mechanisms import inside
from ...paper.estimates import gain, probabilities, tipping
from ...paper.experiments_on_claims import ONE_AT_A_TIME, READINGS
from ...paper.study import Study
from ...results import Results
from .shared import CHANCE, chance, each_cell, setting_name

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


def one_at_a_time(study: Study) -> pd.DataFrame:
    sweeps = study.run("readings-reach")
    rows = [
        (setting_name(name), chance(sweep, rewiring=0.4), tipping_under(study, name), tipping(sweep))
        for name in ONE_AT_A_TIME
        for sweep in [sweeps.where(label=name)]
    ]
    columns = ["Model", "Chance in the baseline", "Tipping point, paper's steps", "Tipping point, finer steps"]
    return pd.DataFrame(rows, columns=columns).map(str)


def return_laws(laws: Results) -> pd.DataFrame:
    rows = []
    for row, cell in each_cell(laws):
        failures, entrants = inside(cell, mechanisms.digital_failures, mechanisms.entrants)
        rows.append((_RETURNS[row.returns], failures.text(1), entrants.text(0), chance(cell)))
    return pd.DataFrame(rows, columns=["Growth", "Failures in 1,000 digital firms", "Entrants in a run", CHANCE])
