"""Tables for the chapters that test the paper's claims."""

from typing import Any

import numpy as np
import pandas as pd

from ..drawing.style import text_of
from ..paper.claims import mechanisms
from ..paper.claims.estimates import Interval, gain, probability, tipping
from ..paper.claims.experiments import LARGEST, ONE_AT_A_TIME, PAPER_SIZE, READINGS, STARTS
from ..paper.claims.findings import tipping_by_size, tipping_under
from ..paper.claims.mechanisms import inside
from ..paper.claims.neighbourhoods import open_contests, thresholds_by_mean
from ..paper.claims.spread import PAPER_RUNS, network_sd, one_network_coverage
from ..paper.claims.takeoff import jitter, steepest, takeoff
from ..paper.experiments_k_and_l import PLACEMENTS
from ..paper.study import Study
from ..results import Results


def chance(results: Results, **cell: Any) -> str:
    """One cell's cascade probability with its interval, for prose."""
    return str(probability(results.where(**cell)))


def _cells(results: Results) -> list[tuple[Any, Results]]:
    return [(row, results.where(scenario=row.scenario)) for row in results.scenarios.itertuples()]


def two_readings(headlines: Results) -> pd.DataFrame:
    rows = []
    for row, published in _cells(headlines.where(reading=READINGS[0])):
        described = headlines.where(reading=READINGS[1], label=row.label)
        rows.append((f"{row.part}: {row.label}", chance(published), chance(described), str(gain(described, published))))
    return pd.DataFrame(rows, columns=["Cell", "Published", "Described", "Change"])


def one_at_a_time(study: Study) -> pd.DataFrame:
    sweeps = study.run("readings-reach")
    rows = [
        (name, chance(sweeps, label=name, rewiring=0.4), tipping_under(study, name), tipping(sweeps.where(label=name)))
        for name in ONE_AT_A_TIME
    ]
    return pd.DataFrame(rows, columns=["Model", "Transition cell", "β*", "β*, finer grid"]).map(str)


def return_laws(laws: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(laws):
        failures, entrants = inside(cell, mechanisms.digital_failures, mechanisms.entrants)
        rows.append((row.returns, failures.text(1), entrants.text(1), chance(cell)))
    return pd.DataFrame(rows, columns=["Returns", "Failures in 1,000 digital firms", "Entrants a run", "Probability"])


def noise_by_size(size: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(size):
        noise = jitter(cell)
        rows.append((row.firms, steepest(cell).text(3), noise.text(4), noise.value * np.sqrt(row.firms)))
    return pd.DataFrame(rows, columns=["Firms", "Steepest rise", "Jitter", "Jitter × √N"])


def tipping_points(sweeps: Results) -> pd.DataFrame:
    columns = {"β* by equation 8": tipping_by_size(sweeps), "β* by takeoff": tipping_by_size(takeoff(sweeps))}
    return pd.DataFrame(columns).map(str).rename_axis("Firms").reset_index()


def findings_by_size(findings: Results) -> pd.DataFrame:
    columns = {
        f"{name}, {firms:,}": {row.label: chance(cell) for row, cell in _cells(judged.where(firms=firms))}
        for name, judged in (("Equation 8", findings), ("Takeoff", takeoff(findings)))
        for firms in (PAPER_SIZE, LARGEST)
    }
    return pd.DataFrame(columns).rename_axis("Cell").reset_index()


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
    return pd.DataFrame(rows, columns=["θ̄", "Ordinary firms' θ", "Actual mean", "Matched", "Exemplars to outweigh one"])


def queues(degree_map: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(degree_map):
        periods = cell.cell()["transition_median"]
        unanimous = str(inside(cell, mechanisms.unanimous)[0])
        rows.append((row.threshold_mean, row.degree, unanimous, f"{periods:.0f}", periods / row.degree))
    columns = ["θ̄", "k", "Adopters with no traditional firm ahead", "Median T₅₀ − T₁₀", "Divided by k"]
    return pd.DataFrame(rows, columns=columns).sort_values(["θ̄", "k"], ascending=[False, True])


def reinforcement(cells: Results) -> pd.DataFrame:
    rows = [
        (row.degree, *map(str, inside(cell, mechanisms.reinforced, mechanisms.reinforced_early)))
        for row, cell in _cells(cells)
    ]
    return pd.DataFrame(rows, columns=["k", "All adopters", "Adopters up to 10%"])


def distances(effort: Results) -> pd.DataFrame:
    rows = [
        (start, row.label, inside(cell, mechanisms.distance_from(start))[0].text(3), chance(cell))
        for start in STARTS
        for row, cell in _cells(effort.where(part=f"From θ̄ = {start:.2f}"))
    ]
    return pd.DataFrame(rows, columns=["From θ̄", "Change", "Distance moved", "Probability"])


def masses(designs: dict[str, Results]) -> pd.DataFrame:
    rows = []
    for name, arms in designs.items():
        for row, cell in _cells(arms):
            mass, distance = inside(cell, mechanisms.low_mass, mechanisms.distance_from(STARTS[0]))
            rows.append((name, row.label, mass.text(3), distance.value, chance(cell)))
    return pd.DataFrame(rows, columns=["Arms", "Change", "Mass below 0.10", "Distance moved", "Probability"])


def contests(ignition: Results) -> pd.DataFrame:
    rows = [
        (
            f"k = {setting['degree']}, ≥ {setting['min_digital']}, {100 * setting['seed_share']:g}% seeds",
            *(chance(ignition, seed_placement=name, **setting) for name in PLACEMENTS),
        )
        for setting in open_contests(ignition).to_dict("records")
    ]
    return pd.DataFrame(rows, columns=["Setting", *(text_of(name).capitalize() for name in PLACEMENTS)])


def clusters(results: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(results):
        exposed = Interval(*np.maximum(mechanisms.at_start(cell, mechanisms.doubly_exposed)[0], 0))
        rows.append((row.label, row.rewiring, row.seed_placement, exposed.text(1), chance(cell)))
    return pd.DataFrame(rows, columns=["Rule", "β", "Seeds", "Firms that see two seeds", "Probability"])


def spreads(networks: Results) -> pd.DataFrame:
    rows = []
    for row, cell in _cells(networks):
        sd, share = network_sd(cell), cell.cell()["cascade_prob"]
        counting = share * (1 - share) / PAPER_RUNS
        between = f"{sd.value**2 / (sd.value**2 + counting):.0%}" if counting else ""
        rows.append((row.label, chance(cell), sd.text(3), between, str(one_network_coverage(cell))))
    columns = ["Cell", "Probability", "SD between networks", "Its part of the variance", "Wilson's coverage"]
    return pd.DataFrame(rows, columns=columns)
