"""A rule of one's own in scenarios, sweeps, saved results, replays, comparisons and commands."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import misfits
from misfits import Scenario
from misfits.cli import main
from misfits.own_rules import tables
from misfits.paper.parameters import Settings
from misfits.paper.study import Study

SMALL = Scenario(firms=50, periods=8, seed_count=2)
FEW = ["--set", "firms=50", "--set", "periods=8", "--set", "seed_count=2", "--replications", "3", "--out", "out"]
FILE = "from pathlib import Path\nPath('ran').touch()\nRATE = 0.01\ndef mine(firm):\n    return firm.chance < RATE\n"


def at_rate(rate):
    def by_chance(firm):
        return firm.chance < rate

    return by_chance


RARELY, OFTEN = at_rate(0.01), at_rate(0.2)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rules.py").write_text(FILE)


def test_a_scenario_with_a_rule_is_a_value_like_any_other():
    scenario = Scenario(rule=RARELY)
    assert {scenario, Scenario(rule=RARELY), scenario.replace(rule=OFTEN).replace(rule=RARELY)} == {scenario}
    assert scenario != Scenario(rule=OFTEN) and "by_chance" in repr(scenario)
    assert Scenario(**dict(scenario)) == Scenario(**scenario.model_dump()) == scenario and scenario.rule is RARELY


def test_rules_of_one_name_are_told_apart_from_each_other_and_from_built_in_ones():
    def hazard(firm):
        return firm.chance < 0.2

    results = misfits.sweep(SMALL, {"rule": ["hazard", RARELY, OFTEN, hazard]}, 3)
    assert results.summary["rule"].tolist() == ["hazard", "by_chance 1", "by_chance 2", "hazard (own)"]
    assert np.array_equal(results.where(rule=RARELY).counts, results.where(rule="hazard").counts)
    assert np.array_equal(results.where(rule=at_rate(0.2)).counts, results.where(rule=hazard).counts)
    assert results.where(rule=["hazard", OFTEN]).scenarios["scenario"].tolist() == [0, 2]
    for place in range(0, 12, 3):
        assert np.array_equal(
            misfits.replay(results.runs.iloc[place]).digital.sum(axis=1)[:3], results.counts[place, :3]
        )


def test_saved_results_hold_the_source_and_open_without_running_it(monkeypatch):
    rule = misfits.load_rule("rules.py:mine")
    made = misfits.sweep(SMALL, {"rule": [rule, "success"]}, 3)
    made.save("out")
    Path("ran").unlink()
    monkeypatch.setattr(tables, "_KNOWN", {})
    loaded = misfits.Results.load("out")
    record = json.loads(Path("out/metadata.json").read_text())["rules"]["mine"]
    assert record["source"] in FILE and "firm.chance" in record["source"] and record["values"] == {"RATE": "0.01"}
    pd.testing.assert_frame_equal(loaded.reclassify(cutoff=0.5).summary, made.summary)
    row = pd.read_csv("out/runs.csv").iloc[0]
    with pytest.raises(ValueError, match=r"rule mine\. Give its function"):
        misfits.replay(row)
    assert np.array_equal(misfits.replay(row, rule=rule).digital.sum(axis=1), loaded.where(rule=rule).counts[0])
    assert not Path("ran").exists()


def test_replay_says_when_the_rule_is_another():
    row = misfits.simulate(SMALL.replace(rule=RARELY), 1).runs.iloc[0]
    with pytest.warns(UserWarning, match="differs from the by_chance"):
        misfits.replay(row, rule=at_rate(0.0100001))


def test_a_comparison_with_a_search_on_a_graph_is_that_of_the_built_in_rule():
    options = {"graph": nx.karate_club_graph(), "search": True, "search_runs": 1000}
    ours, theirs = (
        misfits.compare_placements(SMALL.replace(rule=rule, misfit_count=0), 5, **options)
        for rule in (RARELY, "hazard")
    )
    assert ours.placements["mean_adoption"].equals(theirs.placements["mean_adoption"]) and ours.scenario.rule is RARELY


def test_the_commands_take_a_file_and_a_name():
    assert main(["sweep", "--grid", "rule=hazard,rules.py:mine", *FEW]) == 0
    results = misfits.Results.load("out")
    assert np.array_equal(results.where(rule="mine").counts, results.where(rule="hazard").counts)
    assert main(["compare", "--set", "rule=rules.py:mine", *FEW, "--overwrite"]) == 0
    assert "mine" in Path("out/report.html").read_text("utf-8")


def test_a_chapters_changes_take_a_file_and_a_name(tmp_path):
    study = Study(Settings(), tmp_path, changes="rule=rules.py:mine firms=50 periods=8 seed_count=2")
    assert study.simulate(study.scenario(rule="success"), 2).summary["rule"].tolist() == ["mine"]


@pytest.mark.parametrize("text", ['rule = "rules.py:mine"', '[sweep]\nrule = ["rules.py:mine"]'])
def test_a_scenario_file_runs_no_code(text, capsys):
    Path("scenario.toml").write_text(text)
    assert main(["sweep", "--scenario", "scenario.toml", *FEW]) == 1
    assert "--set rule=rules.py:mine" in capsys.readouterr().err and not Path("ran").exists()


@pytest.mark.parametrize(
    ("text", "source", "words"),
    [
        ("absent.py:mine", FILE, "there is no file"),
        ("rules.py:mien", FILE, "Did you mean mine"),
        ("rules.py", FILE, "FILE.py:NAME"),
        ("rules.py:mine", "\ndef mine(firm)", "SyntaxError .* line 2 of rules.py"),
        ("rules.py:mine", "\n\nimport nothing_such", "ModuleNotFoundError .* line 3 of rules.py"),
    ],
)
def test_a_file_that_cannot_be_loaded_says_why(text, source, words):
    Path("rules.py").write_text(source)
    with pytest.raises(ValueError, match=words):
        misfits.load_rule(text)
