import pandas as pd
import pytest
from misfits.book.sweep_rows import ends, first_curves, in_runs, named, nearest, several, unheeded

import misfits
from misfits import Scenario
from misfits.book import paper_figures
from misfits.paper.parameters import Settings
from misfits.paper.published import beside
from misfits.paper.study import Study

CELLS = pd.DataFrame({"rule": ["hazard", "success", "success"], "rewiring": [0.4, 0.7, 0.2], "degree": [4, 6, 8]})
FAVOURABLE = Scenario(rewiring=1.0, seed_share=0.01, misfit_share=0.10)


@pytest.fixture
def study(tmp_path):
    return Study(Settings(), tmp_path, changes="firms=100 periods=10")


def test_a_row_is_found_by_its_texts_and_the_nearest_numbers():
    assert nearest(CELLS, rule="success", rewiring=0.4)["degree"] == 8
    assert nearest(CELLS, rule="count", rewiring=0.4) is None
    assert [row["degree"] for row in ends(CELLS, "rewiring")] == [8, 6]


def test_numbers_are_worded_for_a_sentence():
    shares = ["in none of the runs", "in 0.2% of runs", "in 99.9% of runs", "in every run"]
    assert [in_runs(share) for share in (0, 0.002, 0.999, 1)] == shares
    assert [several(n, "seed") for n in pd.Series([0, 1, 50]).to_numpy()] == ["no seeds", "one seed", "50 seeds"]


def test_an_edited_row_is_named_by_its_own_fields(study):
    rules = study.sweep(FAVOURABLE, [{"rule": ["hazard"]}, {}, {"min_digital": [4]}, {"benchmark": ["median"]}], 2)
    names = ["Hazard rule", "Success rule", "Needs four exemplars", "Success rule, benchmark median"]
    assert named(rules).summary["name"].tolist() == names
    shapes = study.sweep(
        Scenario(threshold_mean=0.7, seed_share=0.01), {"misfit_share": [0.05, 0.07]}, 2, experiment="C"
    )
    assert named(shapes).summary["name"].tolist() == ["5% misfits", "7% misfits"]


def test_a_changed_rule_is_not_called_the_success_rule(tmp_path):
    study = Study(Settings(), tmp_path, changes="firms=60 rule=frequency")
    rules = study.sweep(FAVOURABLE, {"rule": ["hazard", "success"]}, 2, experiment="A")
    assert named(rules).summary["name"].tolist() == ["Hazard rule", "Frequency rule"]
    assert unheeded(rules.summary) == ""
    strict = study.sweep(FAVOURABLE, {"min_digital": [0, 2]}, 2)
    assert set(named(strict).summary["name"]) == {"Frequency rule"}
    assert unheeded(strict.summary).startswith("Here the frequency rule takes no notice")


def test_only_an_unedited_row_takes_the_experiments_label_and_the_papers_value(study):
    rules = study.sweep(
        FAVOURABLE, [{"rule": ["success", "success"]}, {"rule": ["hazard"], "hazard_rate": [0.5]}], 2, experiment="A"
    )
    assert beside(rules.summary)[["label", "printed"]].fillna("").to_numpy().tolist() == [["Success", "0.99"], ["", ""]]
    swapped = study.sweep(FAVOURABLE, {"label": {"Success": {"rule": "hazard"}}}, 2, experiment="A")
    assert beside(swapped.summary)["paper"].isna().all()


def test_an_experiment_swept_in_parts_is_saved_once_it_is_whole(study):
    study.sweep(FAVOURABLE, {"rule": ["success"]}, experiment="A")
    assert not study.folder_of("A").exists()
    study.sweep(FAVOURABLE, {"rule": ["frequency", "hazard"]}, experiment="A")
    assert len(misfits.Results.load(study.folder_of("A")).summary) == 3


def test_a_map_has_the_values_that_the_reader_added_in_their_order(study):
    edited = study.sweep(Scenario(), {"rewiring": [0.4, 0.3], "misfit_share": [0.05]}, 2, experiment="J")
    assert paper_figures.figure_10(edited).data[0].x == ("0.3", "0.4")


def test_a_first_curve_is_that_of_the_replayed_run():
    results = misfits.sweep(Scenario(firms=200, seed_share=0.05), {"rule": ["frequency", "success"]}, 2)
    replayed = misfits.replay(results.where(rule="success").runs.iloc[0]).curve
    assert len(replayed) < 101
    assert first_curves(results, {1: "success"})["success"].tolist() == replayed.tolist()
