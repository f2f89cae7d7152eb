"""A reader's own assumptions: how they are written, where they reach, and what they may not touch."""

import subprocess

import pytest

from misfits import Scenario
from misfits.book.injected import check_parameters
from misfits.paper.cells import scenario_for
from misfits.paper.changes import changed_fields, folder_name
from misfits.paper.claims import verdicts
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.parameters import Settings, book_folder
from misfits.paper.record import record
from misfits.paper.study import Study


@pytest.mark.parametrize(
    "changes",
    [
        "digital_mean=0.6 stop_at=none",
        " digital_mean = 0.6,  stop_at=None ",
        "stop_at=none; digital-mean=.6",
        {"digital_mean": 0.6, "stop_at": None},
        {"digital_mean": "0.6", "stop_at": "none"},
    ],
)
def test_changes_are_read_as_people_write_them(changes):
    assert changed_fields(changes) == {"digital_mean": 0.6, "stop_at": None}


@pytest.mark.parametrize("changes", ["", " ", None, {}])
def test_nothing_is_no_change(changes):
    assert changed_fields(changes) == {}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ("digtal_mean=0.6", "digtal_mean.*Did you mean digital_mean"),
        ({"digtal_mean": 0.6}, "digtal_mean.*Did you mean digital_mean"),
        ("rewiring=2", "rewiring must be a number from 0 to 1"),
        ("firms=500 degree", "firms must be"),
        ("digital_mean", "a field and a value"),
        ("degree=4 degree=6", "given twice"),
        ("seed=2", "a parameter of its own"),
        ("window=3", "window is not a field of Scenario"),
        (0.6, "give fields and values"),
    ],
)
def test_a_wrong_change_is_named(changes, message):
    with pytest.raises(ValueError, match=f"^changes: .*{message}"):
        changed_fields(changes)


def test_changes_move_the_baseline_and_a_cell_keeps_what_it_sets():
    scenarios = EXPERIMENTS["B"].scenarios("published", {"rewiring": 0.9, "digital_mean": 0.6, "returns": "lognormal"})
    assert [s.rewiring for s in scenarios] == [s.rewiring for s in EXPERIMENTS["B"].scenarios("published")]
    assert {(s.digital_mean, s.returns) for s in scenarios} == {(0.6, "lognormal")}
    assert scenario_for({"reading": "described"}, "published", changes={"returns": "lognormal"}).returns == "truncated"


def test_a_changed_count_does_not_outrank_the_share_that_a_cell_sets():
    assert scenario_for({"seed_share": 0.01}, "published", changes={"seed_count": 3}).count("seed", 1000) == 10
    wide = EXPERIMENTS["wide"]
    moved = zip(wide.cells, wide.scenarios("published", {"seed_count": 8}), strict=True)
    seeds = {cell["part"]: scenario.count("seed", 1000) for cell, scenario in moved if cell["label"] == "scattered"}
    assert (seeds["fewer seeds"], seeds["lower threshold"], seeds["more seeds"]) == (4, 8, 16)


def test_a_changed_rule_stands_where_the_success_rule_did():
    rules = [s.rule for s in EXPERIMENTS["A"].scenarios("published", {"rule": "count", "min_digital": 1})]
    assert rules == ["hazard", "frequency", "count"]


def test_changes_that_an_experiment_cannot_take_name_it():
    with pytest.raises(ValueError, match="firms cannot go with experiment L-scale: degree must be below firms"):
        EXPERIMENTS["L-scale"].scenarios("published", {"firms": 100})


def test_a_changed_study_keeps_its_results_apart_and_cannot_be_recorded(tmp_path):
    usual, changed = (Study(Settings(), tmp_path, changes=changes) for changes in ("", "digital_mean=0.05"))
    assert usual.run("A").cell(label="Success")["cascade_prob"] > 0.9
    before = (usual.folder_of("A") / "summary.csv").read_bytes()
    assert changed.run("A").cell(label="Success")["cascade_prob"] == 0
    assert changed.run("A").metadata["changes"] == "digital_mean=0.05"
    assert (usual.folder_of("A") / "summary.csv").read_bytes() == before
    assert folder_name({"seed_firms": ("a b",)}) != folder_name({"seed_firms": ("a/b",)})
    with pytest.raises(ValueError, match="cannot be recorded"):
        record(changed)
    refused = subprocess.run(["make", "-n", "record", "CHANGES=firms=500"], cwd=book_folder(), capture_output=True)
    assert refused.returncode and b"cannot be recorded" in refused.stderr


def test_a_parameter_that_the_notebook_lacks_is_refused():
    declared = 'mode = "quick"\nseed = 1\nmine = 3'
    check_parameters(["", declared, "# Parameters\nseed = 2\nmine = 4\n", "book = Chapter()"])
    with pytest.raises(ValueError, match=r"sead is not a parameter of this chapter\. Did you mean seed\?"):
        check_parameters(["", declared, "# Parameters\nsead = 2\n", "book = Chapter()"])


def test_a_sweep_on_a_page_is_the_experiment_until_it_is_edited(tmp_path):
    study = Study(Settings(), tmp_path, changes="digital_sd=0.5")
    focal = Scenario(rewiring=1.0, seed_share=0.01, misfit_share=0.10)
    same = study.sweep(focal, {"rule": ["hazard", "frequency", "success"]}, experiment="A")
    assert (same.counts == study.run("A").counts).all()
    assert list(same.summary["experiment"]) == ["A"] * 3
    edited = study.sweep(focal, {"seed_share": [0.01, 0.002]}, experiment="A")
    assert list(edited.summary["experiment"].notna()) == [True, False]
    assert edited.summary["digital_sd"].tolist() == [0.5, 0.5]


def test_a_claim_that_the_changes_make_meaningless_is_not_tested(tmp_path, monkeypatch):
    study = Study(Settings(), tmp_path, changes="rule=frequency")
    chosen = [claim for claim in verdicts.CLAIMS if claim.id in ("strict-rule", "many-exemplars", "capped-returns")]
    monkeypatch.setattr(verdicts, "CLAIMS", chosen)
    table = verdicts.verdicts(study).head(3)
    assert list(table["verdict"]) == ["not tested"] * 3
    assert table["evidence"].nunique() == 3
    assert not any(claim.obstacle(Scenario()) for claim in chosen if claim.obstacle)
