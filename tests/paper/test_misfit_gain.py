"""When misfits help, and what a seed is worth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from misfits.book.exhibits import misfit_gain as page
from misfits.model.rules import rules_of
from misfits.paper.cells import fixed, scenario_for
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.experiments_on_gain import ARMS, MAP_SETTING, MORE_MISFITS, THRESHOLDS, arm
from misfits.paper.misfit_gain import head_starts, misfit_gain, turned
from misfits.paper.parameters import Settings
from misfits.paper.seed_worth import dose_for, doses, matching, resampled, seed_worth
from misfits.paper.study import Study


def rules(*cell):
    return rules_of(scenario_for(arm(*cell), "published"), 1000)


@pytest.mark.parametrize("threshold", THRESHOLDS)
def test_each_control_has_exactly_the_ordinary_firms_of_its_twin(threshold):
    for share in MORE_MISFITS:
        none, added, offset, raised = (rules(name, threshold, share) for name in ("none", "added", "offset", "raised"))
        assert none.ordinary_threshold == added.ordinary_threshold == threshold
        assert raised.ordinary_threshold == offset.ordinary_threshold > threshold
        assert [cell.misfit_share for cell in (none, added, offset, raised)] == [0, share, share, 0]


def test_the_offset_passes_two_thirds_where_the_chapter_says():
    assert rules("offset", 0.65, 0.027).ordinary_threshold < 2 / 3 < rules("offset", 0.65, 0.028).ordinary_threshold


@pytest.fixture
def study_of(tmp_path, monkeypatch):
    """A study of two places on the map and one starting point, under some changed assumptions."""

    def study(runs, **changes):
        places = [MAP_SETTING | arm(name, mean) for mean in (0.65, 0.70) for name in ARMS]
        levers = [cell for cell in EXPERIMENTS["seed-worth"].cells if cell["part"].startswith("Willing")]
        for name, cells in {"misfit-gain": places, "seed-worth": levers}.items():
            smaller = replace(
                EXPERIMENTS[name],
                grids=[fixed(cell | changes) for cell in cells],
                base={},
                quick_runs=runs,
                networks=10,
            )
            monkeypatch.setitem(EXPERIMENTS, name, smaller)
        return Study(Settings(), tmp_path)

    return study


def test_the_offset_harms_below_a_step_and_helps_above_it(study_of):
    study = study_of(200)
    table = misfit_gain(study)
    assert list(table)[:5] == ["degree", "threshold_mean", "arm", "cascade_prob", "runs"]
    assert table["threshold_mean"].tolist() == [0.65] * 3 + [0.70] * 3
    assert table["effect"].fillna("").tolist() == ["", "harms", "unclear", "", "helps", "helps"]
    chances = table.pivot(index="threshold_mean", columns="arm", values="cascade_prob")
    won, lost = turned(study.run("misfit-gain"), "offset")
    assert lost > 0
    assert won - lost == round(200 * (chances["offset"] - chances["none"]).sum())
    assert head_starts(study.run("misfit-gain"))["effect"].tolist() == ["harms", "helps", "helps", "helps"]
    assert "Offset misfits clearly help in one setting and harm in one." in page.help_and_harm(table)


def test_a_dose_is_read_where_its_curve_first_reaches_the_target():
    curves = np.array([[0.2, 0.4, 0.8], [0.2, 0.6, 0.0], [0.2, 0.4, 0.0], [0.5, 0.5, 0.5]])
    assert dose_for(np.full(4, 0.5), np.array([0, 10, 30]), curves) == pytest.approx([15, 7.5, np.inf, 0])


def test_the_interval_of_a_dose_covers_a_known_one_about_nineteen_times_in_twenty():
    """Invented runs: each firm of a dose adds a point to the chance, and networks differ in what the seeds do."""
    generator, amounts, true_dose = np.random.default_rng(1), np.array([0, 10, 20, 40, 60]), 25
    networks, covered = np.repeat(np.arange(20), 10), []
    for _ in range(200):
        seeded = true_dose + generator.uniform(-25, 25, 20)[networks]
        chances = 0.2 + 0.01 * np.column_stack([np.tile(amounts, (len(networks), 1)), seeded])
        cascades = pd.DataFrame(generator.random((len(networks), 1)) < chances).assign(network_id=networks)
        samples = resampled(cascades.melt("network_id", var_name="scenario", value_name="cascade"), seed=1)
        dose = matching(samples.iloc[:, -1], amounts, samples.iloc[:, :-1])
        covered.append(dose.low <= true_dose <= dose.high)
    assert 0.9 <= np.mean(covered) <= 0.99


def test_added_misfits_match_five_seeds_where_offset_ones_cannot(study_of):
    levers = study_of(100).run("seed-worth")
    amounts = doses(levers).groupby("lever")["dose"].agg(list)
    assert (amounts["seeds"], amounts["rewiring"][:3], amounts["added"][:3]) == ([0, 1, 2, 5], [0, 10, 20], [0, 5, 10])
    worth = seed_worth(levers)
    added = worth.query("seeds == 5 and lever == 'added'").iloc[0]
    assert 30 < added["ci_low"] < added["dose"] < added["ci_high"]
    assert page.worth_table(worth, 5)["Offset misfits"].item() == "even 70 are too few"


@pytest.mark.parametrize(("rate", "said"), [(1e-6, "in 0 of the 2"), (0.5, "in 2 of the 2")])
def test_a_rule_that_ignores_misfits_shows_no_gain_and_the_page_says_why(study_of, rate, said):
    study = study_of(10, rule="hazard", hazard_rate=rate)
    table, levers = misfit_gain(study), study.run("seed-worth")
    worth, place = seed_worth(levers), study.run("misfit-gain").where(part="0.65")
    assert set(table["effect"].dropna()) == {"unclear"}
    assert said in page.without_misfits(table)
    assert "help in no settings and harm in none" in page.help_and_harm(table)
    assert "cascade in none and prevent one in none" in page.run_for_run(place)
    assert "no clear difference" in page.one_seed(worth)
    assert page.worth_table(worth, 1)["Added misfits"].item() == "–"
    assert set(np.ravel(page.gain_maps(table).data[0].text)) == {""}
