"""Tables for the chapters that test the paper's claims."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..drawing.style import text_of, title_of
from ..paper.claims import mechanisms
from ..paper.claims.findings import tipping_by_size, tipping_under
from ..paper.claims.mechanisms import inside
from ..paper.claims.neighbourhoods import open_contests, thresholds_by_mean
from ..paper.claims.spread import PAPER_RUNS, network_sd, one_network_coverage
from ..paper.claims.takeoff import jitter, steepest, takeoff
from ..paper.estimates import Interval, gain, probability, tipping
from ..paper.experiments_k_and_l import PLACEMENTS
from ..paper.experiments_on_claims import LARGEST, ONE_AT_A_TIME, PAPER_SIZE, READINGS, STARTS
from ..paper.study import Study
from ..results import Results
from .wording import count, number

# Settings that stand in one list with those of other experiments, and so need a fuller name than usual.
_SETTINGS = {
    "Entrants changed": "No digital entrants",
    "Returns changed": "Losses capped",
    "Lower mean": "Thresholds all lowered",
    "Higher variance": "Thresholds widely spread",
    "Mixture, 5% misfits": "Thresholds with misfits",
    "random seeds, random misfits": "The baseline",
    "random seeds, no misfits": "Baseline, no misfits",
    "clustered seeds, random misfits": "Seeds side by side",
    "hub/bridge seeds, hub/bridge misfits": "Seeds and misfits well placed",
    "hub seeds, random misfits": "Seeds on hubs",
    "random seeds, hub misfits": "Misfits on hubs",
    "k = 50, ≥ 2 digital": "50 neighbours, two exemplars needed",
    **{f"k = {degree}": f"{degree} neighbours" for degree in (50, 100, 150)},
}
_RETURNS = {"normal": "Normal, with no cap", "truncated": "Normal, losses capped", "lognormal": "Lognormal"}
CHANCE = title_of("cascade_prob")


def setting_name(label: str) -> str:
    return _SETTINGS.get(label, text_of(label))


def chance(results: Results, **cell: Any) -> str:
    """One cell's cascade probability with its interval, for prose."""
    return str(probability(results.where(**cell)))


def _cells(results: Results) -> list[tuple[Any, Results]]:
    return [(row, results.where(scenario=row.scenario)) for row in results.scenarios.itertuples()]


def _at_start(cell: Results, *measures: mechanisms.Measure) -> list[Interval]:
    """`inside`, for measures of the starting state, without playing the runs out."""
    return inside(replace(cell, scenarios=cell.scenarios.assign(periods=1)), *measures)


def two_readings(headlines: Results) -> pd.DataFrame:
    rows = []
    for row, published in _cells(headlines.where(reading=READINGS[0])):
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
    for row, cell in _cells(laws):
        failures, entrants = inside(cell, mechanisms.digital_failures, mechanisms.entrants)
        rows.append((_RETURNS[row.returns], failures.text(1), entrants.text(0), chance(cell)))
    return pd.DataFrame(rows, columns=["Growth", "Failures in 1,000 digital firms", "Entrants in a run", CHANCE])


def noise_by_size(size: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(size):
        noise = jitter(cell)
        rows.append((row.firms, steepest(cell).text(3), noise.text(4), noise.value * np.sqrt(row.firms)))
    return pd.DataFrame(rows, columns=["Firms", "Steepest rise", "Jitter", "Jitter × √firms"])


def tipping_points(sweeps: Results) -> pd.DataFrame:
    columns = {"For cascades": tipping_by_size(sweeps), "For takeoffs": tipping_by_size(takeoff(sweeps))}
    return pd.DataFrame(columns).map(str).rename_axis("Firms").reset_index()


def findings_by_size(findings: Results) -> pd.DataFrame:
    columns = {
        f"{name}, {firms:,} firms": {
            setting_name(row.label): chance(cell) for row, cell in _cells(judged.where(firms=firms))
        }
        for name, judged in (("Cascade", findings), ("Takeoff", takeoff(findings)))
        for firms in (PAPER_SIZE, LARGEST)
    }
    return pd.DataFrame(columns).rename_axis("Setting").reset_index()


def what_thresholds_mean(degree_map: Results) -> pd.DataFrame:
    rows = [
        (
            row.threshold_mean,
            f"{row.ordinary:.3f}",
            f"{row.realised_threshold_mean:.4f}",
            row.matched,
            f"{row.needed:.0f}" if np.isfinite(row.needed) else "no number is enough",
        )
        for row in thresholds_by_mean(degree_map).itertuples()
    ]
    columns = [
        "Intended mean",
        "Ordinary firms' threshold",
        "Actual mean",
        "Matched",
        "Exemplars to outweigh one holdout",
    ]
    return pd.DataFrame(rows, columns=columns)


def queues(degree_map: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(degree_map):
        periods = cell.cell()["transition_median"]
        unanimous = str(inside(cell, mechanisms.unanimous)[0])
        rows.append((row.threshold_mean, row.degree, unanimous, number(periods, 0), periods / row.degree))
    columns = ["Mean threshold", "Neighbours", "Adopters at the head of the queue", "Climb", "Climb per neighbour"]
    return pd.DataFrame(rows, columns=columns).sort_values(columns[:2], ascending=[False, True])


def reinforcement(cells: Results) -> pd.DataFrame:
    rows = [
        (row.degree, *map(str, inside(cell, mechanisms.reinforced, mechanisms.reinforced_early)))
        for row, cell in _cells(cells)
    ]
    return pd.DataFrame(rows, columns=["Neighbours", "All adopters", "Adopters up to 10%"])


def distances(effort: Results) -> pd.DataFrame:
    rows = [
        (start, text_of(row.label), _at_start(cell, mechanisms.distance_from(start))[0].text(3), chance(cell))
        for start in STARTS
        for row, cell in _cells(effort.where(part=f"From θ̄ = {start:.2f}"))
    ]
    return pd.DataFrame(rows, columns=["Starting threshold", "Change", "Distance moved", CHANCE])


def masses(designs: dict[str, Results]) -> pd.DataFrame:
    rows = []
    for name, arms in designs.items():
        for row, cell in _cells(arms):
            mass, distance = _at_start(cell, mechanisms.low_mass, mechanisms.distance_from(STARTS[0]))
            rows.append((name, text_of(row.label), mass.text(3), distance.value, chance(cell)))
    return pd.DataFrame(rows, columns=["Design", "Change", "Share below 0.10", "Distance moved", CHANCE])


def contests(ignition: Results) -> pd.DataFrame:
    rows = [
        (
            setting["degree"],
            count(setting["min_digital"]),
            f"{100 * setting['seed_share']:g}%",
            *(chance(ignition, seed_placement=name, **setting) for name in PLACEMENTS),
        )
        for setting in open_contests(ignition).to_dict("records")
    ]
    places = [text_of(name).capitalize() for name in PLACEMENTS]
    return pd.DataFrame(rows, columns=["Neighbours", "Exemplars needed", "Seeds", *places])


def clusters(results: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(results):
        exposed = Interval(*np.maximum(mechanisms.at_start(cell, mechanisms.doubly_exposed)[0], 0))
        rule = row.label.replace("Count rule", "No threshold")
        rows.append((rule, row.rewiring, text_of(row.seed_placement), exposed.text(1), chance(cell)))
    return pd.DataFrame(rows, columns=["Rule", "Rewiring", "Seeds", "Firms that see two seeds", CHANCE])


def adoption_clusters(study: Study) -> pd.DataFrame:
    settings = [
        "The paper's setting for this, with clustered seeds",
        "The same network, with random seeds and no misfits",
        "The baseline",
        "The baseline, under the hazard rule",
    ]
    measured = mechanisms.adoption_clustering(study).values()
    return pd.DataFrame({"Setting": settings, "Correlation across ties": list(map(str, measured))})


def spreads(networks: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(networks):
        sd, share = network_sd(cell), cell.cell()["cascade_prob"]
        counting = share * (1 - share) / PAPER_RUNS
        between = f"{sd.value**2 / (sd.value**2 + counting):.0%}" if counting else ""
        rows.append((text_of(row.label), chance(cell), sd.text(3), between, str(one_network_coverage(cell))))
    columns = ["Setting", "Chance of a cascade", "Spread between networks", "Its part of the variance", "Coverage"]
    return pd.DataFrame(rows, columns=columns)
