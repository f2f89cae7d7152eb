"""The words for a lever follow from what it does."""

import pytest

import misfits
from misfits.book.exhibits.own_rule import effects, survival, verdict_table


def test_a_lever_is_judged_against_what_it_does_under_the_first_rule():
    behaviours = {name: {"hazard_rate": rate} for name, rate in {"still": 0, "slow": 0.01, "fast": 0.5}.items()}
    settings = {"few": {"seed_count": 10}, "many": {"seed_count": 30}, "same": {"seed_count": 10}}
    scenario = misfits.Scenario(firms=100, periods=9, rule="hazard", stop_at=None, exit_below=0, digital_sd=0)
    results = misfits.sweep(scenario, {"behaviour": behaviours, "setting": settings}, 40)
    table = effects(results, {"seeds": ("many", "few"), "fewer": ("few", "many"), "nothing": ("same", "few")})
    assert table["gain"][:3].tolist() == pytest.approx([0.2, -0.2, 0])
    assert verdict_table(table).to_numpy().tolist() == [
        ["still", "helps", "does harm", "hardly matters"],
        ["slow", "helps", "does harm", "hardly matters"],
        ["fast", "helps less", "does harm", "hardly matters"],
    ]
    assert survival(table).to_dict() == {"seeds": 2, "fewer": 0, "nothing": 0}


def test_rules_are_not_compared_across_an_axis_that_the_page_cannot_show():
    grid = {"behaviour": {"usual": {}}, "setting": {"one": {}, "other": {"misfit_share": 0}}, "firms": [20, 30]}
    with pytest.raises(ValueError, match="duplicate"):
        effects(misfits.sweep(misfits.Scenario(periods=2, seed_count=1), grid, 2), {"misfits": ("one", "other")})
