"""The paper's experiments as data, and running them as a study."""

import json

import pandas as pd
import pytest

import misfits
from misfits.book import paper_figures as figures
from misfits.engine import dispatch
from misfits.paper.cells import Experiment, cells_of, scenario_for
from misfits.paper.experiments import EXPERIMENTS, REPLICATION
from misfits.paper.parameters import Settings
from misfits.paper.published import beside, published, selector
from misfits.paper.study import Study


def test_each_experiment_has_the_cells_of_its_design():
    assert {name: len(design.cells) for name, design in REPLICATION.items()} == {
        **{"A": 3, "B": 9 + 5 + 1, "C": 7, "C-map": 5 * 4, "C-effort": 4 * 3, "D": 2 * 4, "E": 4},
        **{"F": 15 + 3 + 3 + 3 + 2 + 4 + 2, "G": 2 * 13, "I": 2 * 9, "J": 40 + 16 + 24, "calibration": 22, "facts": 4},
        **{"K": 3 * (3 + 9 + 6 + 7) + 2 * 9, "L-ignition": 90, "L-scale": 7, "L-core": 24, "L-exemplars": 3},
        "H-baseline": 1,
        "L-calibration": 8 * 19 * 5,
    }


@pytest.mark.parametrize("name", REPLICATION)
def test_the_replication_uses_the_papers_size_and_enough_runs(name):
    design = REPLICATION[name]
    assert {scenario.firms for scenario in design.scenarios("published")} == {1000}
    assert design.runs("full") >= (100 if name == "L-calibration" else 1000)


def test_a_reading_sets_returns_and_entrants_unless_the_cell_does():
    def of(name, reading):
        return {(scenario.returns, scenario.entrant_digital_prob) for scenario in EXPERIMENTS[name].scenarios(reading)}

    assert of("A", "published") == {("normal", 0.01)}
    assert of("A", "described") == of("K", "described") == {("truncated", 0)}
    assert of("K", "published") == {("normal", 0)}
    assert of("I", "described") == {("truncated", 0), ("truncated", 0.01)}
    assert of("F", "described") == {("truncated", 0), ("normal", 0), ("lognormal", 0)}
    assert scenario_for({"reading": "described"}, "published").returns == "truncated"


def test_later_factors_vary_faster_and_win():
    assert cells_of({"a": 0, "b": 0}, {"a": (1, 2), "c": (3, 4)}) == [
        {"a": a, "b": 0, "c": c} for a in (1, 2) for c in (3, 4)
    ]


@pytest.mark.parametrize(("name", "value"), [("mode", "fast"), ("seed", -1), ("seed", 1.5), ("reading", "Published")])
def test_a_wrong_setting_is_named(name, value):
    with pytest.raises(ValueError, match=f"{name} must be"):
        Settings(**{name: value})


def test_every_printed_number_points_at_a_cell():
    assert len(published()) >= 130
    assert not published().duplicated(["item", "quantity"]).any()
    assert (published()["runs"] > 0).all()
    for row in published().itertuples():
        design = EXPERIMENTS[row.experiment]
        cells = [dict(a) | b for a, b in zip(design.scenarios("published"), design.labels("published"), strict=True)]
        wanted = {name: value for name, value in selector(row.cell).items() if name != "term"}
        found = sum(wanted.items() <= cell.items() for cell in cells)
        spans_cells = row.measure in ("mean_degree", "tipping_point", "coefficient", "odds_ratio", "minimum_seed")
        assert found > 1 if spans_cells else found == 1, row


@pytest.fixture
def study(tmp_path):
    return Study(Settings(), tmp_path)


def test_the_papers_value_lands_beside_its_own_cell(study):
    table = beside(study.run("E").summary, "t50_median").set_index(["seed_placement", "misfit_placement"])
    assert table["printed"].to_dict() == {
        ("random", "random"): "54",
        ("random", "hub_bridge"): "24",
        ("hub_bridge", "random"): "35",
        ("hub_bridge", "hub_bridge"): "20",
    }


def test_a_cell_that_two_experiments_share_is_computed_once(study, monkeypatch):
    computed, compute = [], dispatch.compute
    monkeypatch.setattr(dispatch, "compute", lambda chunk, graph: computed.append(chunk.key) or compute(chunk, graph))
    study.run("A")
    study.run("G")
    assert len(computed) == len(set(computed)) == 26


def test_an_experiment_is_saved_and_its_figure_redrawn_without_simulation(study, monkeypatch):
    drawn = figures.figure_1(study.run("A")).to_json()
    monkeypatch.setattr(dispatch, "compute", None)
    folder = study.folder_of("A")
    metadata = json.loads((folder / "metadata.json").read_text("utf-8"))
    assert (metadata["seed"], metadata["mode"], metadata["reading"]) == (1, "quick", "published")
    assert metadata["versions"]["model"] == misfits.MODEL_VERSION
    assert [len(pd.read_csv(folder / f"{name}.csv")) for name in ("summary", "runs", "curves")] == [3, 300, 300]
    assert figures.figure_1(misfits.Results.load(folder)).to_json() == drawn


def test_saved_files_follow_a_changed_design_and_come_back_if_deleted(tmp_path, monkeypatch):
    def saved(rewiring):
        monkeypatch.setitem(EXPERIMENTS, "X", Experiment("X", "?", [{"rewiring": [rewiring]}], quick_runs=2))
        study = Study(Settings(), tmp_path)
        study.run("X")
        return study.folder_of("X") / "summary.csv"

    saved(0.1).unlink()
    assert pd.read_csv(saved(0.1))["rewiring"].item() == 0.1
    assert pd.read_csv(saved(0.2))["rewiring"].item() == 0.2


def test_an_unknown_experiment_is_named(study):
    with pytest.raises(ValueError, match="no experiment 'Z'"):
        study.run("Z")
