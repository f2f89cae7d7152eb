"""The computed sentences of the chapters that test the paper's claims say only what the runs show."""

import math

import pytest

from misfits import Scenario, simulate, sweep
from misfits.book import evidence_sentences as sentences
from misfits.paper.claims.errata import errata
from misfits.paper.claims.mechanisms import ruin_chance
from misfits.paper.estimates import Interval
from misfits.paper.parameters import Settings
from misfits.paper.study import Study

BY_CHANCE = Scenario(rule="hazard", firms=200)


@pytest.mark.parametrize(("rates", "said"), [([0], "no run"), ([0.5], "every run"), ([0, 0.5], "")])
def test_an_experiment_is_called_flat_only_if_its_runs_all_agree(rates, said):
    text = sentences.if_flat(sweep(BY_CHANCE, {"hazard_rate": rates}, 4))
    assert said in text
    assert bool(text) == bool(said)


@pytest.mark.parametrize(("point", "said"), [(0.42, "about 42%"), (-math.inf, "already"), (math.inf, "does not tip")])
def test_a_tipping_point_outside_the_sweep_is_said_in_words(point, said):
    assert said in sentences.tips(Interval(point, point, point))


def test_runs_that_go_nowhere_have_no_climb_pace_or_exemplars():
    still = simulate(Scenario(firms=200, seed_share=0), 2, details=True)
    assert sentences.climb(still) == "is never finished"
    assert sentences.pace(still) == "has no climb to compare"
    assert "%" not in sentences.lone_exemplars(still)


def test_the_errata_have_no_effects_under_changed_assumptions(tmp_path):
    assert set(errata(Study(Settings(), tmp_path, changes="firms=500"))["effect"]) == {""}


def test_steady_growth_ruins_nobody():
    assert ruin_chance(Scenario(digital_sd=0)) == 0
