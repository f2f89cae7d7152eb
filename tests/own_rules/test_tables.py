"""A rule of one's own in scenarios, sweeps, saved results, replays, comparisons and commands."""

import json
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import misfits
from misfits import Scenario
from misfits.cli import main
from misfits.own_rules import tables
from misfits.paper import sensitivity
from misfits.paper.changes import folder_name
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
    hazard = at_rate(0.2)
    hazard.__name__ = "hazard"
    with pytest.warns(UserWarning, match=r"2 rules \(by_chance, hazard \(own\)\) are one rule"):
        results = misfits.sweep(SMALL, {"rule": ["hazard", RARELY, OFTEN, hazard]}, 3)
    assert results.summary["rule"].tolist() == ["hazard", "by_chance 1", "by_chance 2", "hazard (own)"]
    assert np.array_equal(results.where(rule=RARELY).counts, results.where(rule="hazard").counts)
    assert results.where(rule=at_rate(0.2)).scenarios["scenario"].tolist() == [2, 3]
    assert results.where(rule=["hazard", OFTEN]).scenarios["scenario"].tolist() == [0, 2, 3]
    for place in range(0, 12, 3):
        assert np.array_equal(
            misfits.replay(results.runs.iloc[place]).digital.sum(axis=1)[:3], results.counts[place, :3]
        )


@pytest.mark.filterwarnings("error")
def test_rules_made_in_a_loop_are_pointed_out_unless_each_keeps_its_value():
    rules, kept = [], []
    for rate in (0.01, 0.2):
        rules.append(misfits.Rule(lambda firm: firm.chance < rate, name=f"leap {rate}", compiled=False))  # noqa: B023
        kept.append(misfits.Rule(lambda firm, rate=rate: firm.chance < rate, name=f"leap {rate}", compiled=False))
    with pytest.raises(UserWarning, match=r"are one rule: .* read rate = 0\.2"):
        misfits.sweep(SMALL, {"rule": rules}, 1)
    with pytest.raises(UserWarning, match=r"named when rate was 0\.01, and runs with rate = 0\.2"):
        misfits.simulate(SMALL.replace(rule=rules[0]), 1)
    assert misfits.sweep(SMALL, {"rule": kept}, 1).summary["rule_id"].nunique() == 2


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
        misfits.replay(row, rule=misfits.Rule(at_rate(0.0100001), compiled=False))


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


def test_the_sensitivity_analysis_never_takes_another_rules_runs(tmp_path):
    study = Study(Settings(), tmp_path, changes="firms=50 periods=8 seed_count=2")
    rules = (misfits.Rule(lambda firm, answer=answer: answer, compiled=False) for answer in (False, True))
    never, always = (sensitivity.play(study, {"rule": [rule]}, np.zeros((1, 1, 1), int)) for rule in rules)
    assert never["mean_adoption"].max() < 0.1 < always["mean_adoption"].min()


@pytest.mark.parametrize("text", ['rule = "rules.py:mine"', '[sweep]\nrule = ["rules.py:mine"]'])
def test_a_scenario_file_runs_no_code(text, capsys):
    Path("scenario.toml").write_text(text)
    assert main(["sweep", "--scenario", "scenario.toml", *FEW]) == 1
    assert "--set rule=rules.py:mine" in capsys.readouterr().err and not Path("ran").exists()


@pytest.mark.parametrize(
    ("neighbour", "source"),
    [
        ("params.py", "from params import RATE\ndef rule(firm):\n return RATE"),
        ("params.py", "def rule(firm):\n import params\n return params.RATE"),
        ("package/params.py", "import package.params\ndef rule(firm):\n return package.params.RATE"),
    ],
)
def test_each_file_gets_its_own_neighbours_as_they_are_now(neighbour, source):
    rules = []
    for folder, rate in ("a", 1), ("b", 2), ("a", 3):
        Path(folder, neighbour).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, neighbour).write_text(f"RATE = {rate}")
        Path(folder, "rule.py").write_text(source)
        rules.append(misfits.load_rule(f"{folder}/rule.py:rule"))
        assert rules[-1](None) == rate
    assert [rule(None) for rule in rules] == [1, 2, 3] and not {"params", "package"} & sys.modules.keys()
    assert folder_name({"rule": rules[0]}) != folder_name({"rule": rules[1]})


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
