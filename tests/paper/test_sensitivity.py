"""Sobol indices against known answers, the runs behind them, and the committed full run."""

import numpy as np
import pandas as pd
import pytest

from misfits.book import sensitivity_figures as shown
from misfits.paper import sensitivity as module
from misfits.paper.parameters import Settings
from misfits.paper.sensitivity import OUTCOMES, POINTS, RANGES, choices, play, sensitivity
from misfits.paper.sobol import indices, saltelli_design
from misfits.paper.study import Study

# Ishigami's function with a = 7 and b = 0.1, and a fourth factor that it ignores.
VARIANCE, FIRST, TOTAL = 13.8446, [0.3139, 0.4424, 0, 0], [0.5576, 0.4424, 0.2437, 0]
SMALL = {"firms": [200], "seed_share": [0.02], "threshold_mean": [0.4, 0.95], "hazard_rate": [0.01, 0.5]}


def ishigami(points, noise, seed=1):
    x, y, z, _ = np.moveaxis(2 * np.pi * saltelli_design(4, points, seed) - np.pi, -1, 0)
    exact = np.sin(x) * (1 + 0.1 * z**4) + 7 * np.sin(y) ** 2
    return exact[..., None] + np.random.default_rng(seed).normal(0, noise, (*exact.shape, 2))


@pytest.fixture
def study(tmp_path):
    return Study(Settings(), tmp_path)


@pytest.mark.parametrize("noise", [0, 2])
def test_known_indices_are_found_whatever_the_noise(noise):
    # Left in, this noise would give the ignored factor a total index of 0.13.
    table = indices(ishigami(4096, noise), 1)
    assert list(table["first"]) == pytest.approx(FIRST, abs=0.04)
    assert list(table["total"]) == pytest.approx(TOTAL, abs=0.04)
    assert table["luck"][0] == pytest.approx(noise**2 / (noise**2 + VARIANCE), abs=0.02)


def test_intervals_hold_the_known_indices_19_times_in_20():
    # Sobol points are more even than the bootstrap assumes, so only under much noise do 80% intervals cover about 80%.
    tables = pd.concat(indices(ishigami(256, 4, seed), seed) for seed in range(30))
    for index, known in (("first", FIRST * 30), ("total", TOTAL * 30)):
        low, high = tables[f"{index}_low"], tables[f"{index}_high"]
        assert ((low <= known) & (high >= known)).mean() >= 0.92
        assert (high - low).median() < 0.5


@pytest.mark.parametrize(("noise", "luck"), [(0, np.nan), (1, 1)])
def test_an_outcome_that_no_factor_moves_has_no_indices_and_the_page_says_so(noise, luck):
    table = indices(np.random.default_rng(1).normal(0.1, noise, (256, 4, 2)), 1)
    assert table.drop(columns="luck").isna().all(axis=None)
    assert table["luck"][0] == pytest.approx(luck, abs=0.1, nan_ok=True)
    table = table.assign(factor=["degree", "rewiring"], outcome="cascade_prob", ranges="wide", mean=0.1)
    assert "no ranking" in shown.leaders(table)
    assert len(shown.totals(table).data) == len(shown.luck_table(table)) == 1
    assert set(shown.index_table(table)["Chance of a cascade: total"]) == {"–"}


def test_a_field_that_the_rule_ignores_has_no_share(study):
    table = sensitivity(study, {"small": SMALL}, 64).set_index("factor")
    assert (table.loc["hazard_rate", ["first", "total", "total_low", "total_high"]] == 0).all(axis=None)
    assert table.loc["threshold_mean"].eval("0 < total_low <= 1 <= total_high").all()
    assert shown.leaders(table.reset_index()).count("mean threshold comes first, and") == 2


@pytest.mark.parametrize("reading", ["published", "described"])
def test_a_point_is_played_as_two_ordinary_runs_under_the_reading(reading, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "POINTS_PER_ENTRY", 2)
    study, chosen = Study(Settings(reading=reading, seed=3), tmp_path), choices(SMALL, 4, 3)
    played = play(study, SMALL, chosen)
    for point, page in np.ndindex(chosen.shape[:2]):
        cell = {field: SMALL[field][choice] for field, choice in zip(SMALL, chosen[point, page], strict=True)}
        results, twins = study.simulate(study.scenario(cell), 8, networks=8), slice(2 * point, 2 * point + 2)
        assert list(played["cascade_prob"][point, page]) == list(results.runs["cascade"][twins])
        assert played["mean_adoption"][point, page] == pytest.approx(results.curves.to_numpy()[twins, 1:].mean(axis=1))


def test_only_the_same_design_is_found_in_the_store(study, monkeypatch):
    first = sensitivity(study, {"small": SMALL}, 8)
    monkeypatch.setattr(module, "dispatch", lambda *_, **__: 1 / 0)
    pd.testing.assert_frame_equal(sensitivity(Study(Settings(), study.folder), {"small": SMALL}, 8), first)
    for settings, fields in [({"seed": 2}, {}), ({"reading": "described"}, {}), ({}, {"firms": [202]})]:
        with pytest.raises(ZeroDivisionError):
            sensitivity(Study(Settings(**settings), study.folder), {"small": SMALL | fields}, 8)


@pytest.mark.parametrize(
    ("fields", "points", "message"),
    [
        (SMALL, 100, "power of two"),
        ({}, 8, "at least one field"),
        ({"degree": 4}, 8, "give degree a list"),
        ({"degre": [4]}, 8, "degre"),
        ({"stop_at": [0.2]}, 8, "cannot be judged"),
    ],
)
def test_a_bad_design_is_refused(study, fields, points, message):
    with pytest.raises(ValueError, match=message):
        sensitivity(study, {"mine": fields}, points)


def test_the_wide_and_narrow_ranges_hold_the_papers_values(study):
    for fields in (RANGES["wide"], RANGES["narrow"]):
        assert all(getattr(study.scenario(), field) in values for field, values in fields.items())


def test_the_committed_full_run_is_of_this_design_and_precise_enough():
    table = shown.full_run_indices()
    design = [[name, outcome, field] for name in RANGES for outcome in OUTCOMES for field in RANGES[name]]
    assert table[["ranges", "outcome", "factor"]].to_numpy().tolist() == design
    assert set(table["points"]) == {POINTS["full"]}
    assert (table["total_high"] - table["total_low"] <= 0.15).all()
    assert table["total"].between(table["total_low"], table["total_high"]).all()
