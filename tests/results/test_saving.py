"""Results as files."""

import csv
import json
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from same_results import assert_same

import misfits
from misfits import Results, Scenario
from misfits.output.files import as_text, from_text
from misfits.results import saving

pytestmark = pytest.mark.filterwarnings("error:Not as saved")
SCENARIO = Scenario(firms=70, periods=12, seed_share=0.05, threshold_sd=0.1)
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "＝1"]
REWRITTEN = ["007", "1e5", "3.10", "1/2", "2024-01-02", "12:30", "50%", "MARCH1", "1-Mar", "TRUE", "1" * 16, "'quoted"]
LEFT_ALONE = ["Acme", "3M", "Marks & Spencer", "Müller, S.A.", 'the "best"', "two\nlines", "42", "NA", "null", "a=b"]
NAMES = FORMULAS + REWRITTEN + LEFT_ALONE
CASES = {
    "one run": lambda: misfits.simulate(SCENARIO, 1),
    "everything": lambda: misfits.sweep(
        SCENARIO, {"firms": [70, 300], "periods": [5, 12], "stop_at": [0.9, None]}, 3, details=True, structure=True
    ),
    "no adoption": lambda: misfits.simulate(SCENARIO.replace(seed_share=0), 2, details=True),
    "a part, reclassified": lambda: (
        misfits.sweep(SCENARIO, {"degree": [2, 4, 6]}, 4, seed=2**63 - 1).where(degree=[2, 6]).reclassify(window=np.inf)
    ),
    "labels": lambda: misfits.simulate_many(
        [SCENARIO, SCENARIO.replace(seed_firms=[3, 4]), SCENARIO.replace(seed_count=2)],
        2,
        labels=[{"arm": "=1+1", "size": 1, "flag": True}, {"arm": "é", "size": 2.5}, {"other": "x"}],
    ),
    "awkward names": lambda: misfits.simulate(
        SCENARIO.replace(seed_firms=["=1+1", "Müller, S.A."]), 3, graph=nx.cycle_graph(NAMES), details=True
    ),
}


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module", params=CASES)
def saved(request, tmp_path_factory):
    results, folder = CASES[request.param](), tmp_path_factory.mktemp("saved") / "new" / "folder"
    results.save(folder)
    return results, folder


def test_what_is_saved_loads_unchanged(saved):
    results, loaded = saved[0], Results.load(saved[1])
    assert_same(loaded, results)
    assert (loaded.definition, loaded.metadata) == (results.definition, results.metadata)


@pytest.mark.parametrize("version", [1, 2])
def test_the_checks_of_earlier_formats_pass_every_sound_folder(tmp_path, saved, version):
    path = shutil.copytree(saved[1], tmp_path / "copy") / "metadata.json"
    metadata = json.loads(path.read_text("utf-8")) | {"format_version": version}
    later = ["seal"] if version == 2 else ["seal", "checksums", "curve_checksum"]
    path.write_text(json.dumps({name: value for name, value in metadata.items() if name not in later}))
    assert_same(Results.load(path.parent), saved[0])


@pytest.mark.parametrize(("case", "values"), [("everything", 500), ("labels", 1)])
def test_writing_in_parts_gives_the_same_files(tmp_path, monkeypatch, case, values):
    results = CASES[case]()
    results.save(tmp_path / "whole")
    monkeypatch.setattr(saving, "VALUES_PER_WRITE", values)
    results.save(tmp_path / "parts")
    assert contents(tmp_path / "parts") == contents(tmp_path / "whole")


def test_any_run_can_be_replayed_from_its_row_in_the_file(saved):
    results, graph = saved[0], nx.cycle_graph(NAMES) if saved[0].metadata["graph"] else None
    for number, row in pd.read_csv(saved[1] / "runs.csv").iterrows():
        counts = misfits.replay(row, graph=graph).digital.sum(axis=1)
        assert counts.tolist() == results.counts[number, : row["periods_run"] + 1].tolist()


def test_the_metadata_has_the_seed_the_settings_and_the_versions(tmp_path):
    misfits.simulate(SCENARIO, 3, seed=8, networks=2).save(tmp_path)
    metadata = json.loads((tmp_path / "metadata.json").read_text())
    assert (metadata["seed"], metadata["replications"], metadata["networks"]) == (8, 3, 2)
    assert metadata["scenarios"][0].items() >= dict(SCENARIO).items()
    assert (metadata["versions"]["model"], metadata["versions"]["numpy"]) == (misfits.MODEL_VERSION, np.__version__)


@pytest.mark.parametrize("text", NAMES, ids=ascii)
def test_text_is_guarded_only_where_a_spreadsheet_would_change_it(text):
    assert as_text(text) == (text if text in LEFT_ALONE else f"'{text}")
    assert from_text(as_text(text)) == text


def test_names_and_labels_are_guarded_in_the_files(tmp_path):
    misfits.simulate(SCENARIO, 1, graph=nx.cycle_graph(NAMES), details=True, labels=[{"arm": "=A1"}]).save(tmp_path)
    assert [row["firm"] for row in rows_in(tmp_path / "firm_adoption.csv")] == list(map(as_text, NAMES))
    assert rows_in(tmp_path / "runs.csv")[0]["arm"] == rows_in(tmp_path / "summary.csv")[0]["arm"] == "'=A1"
    assert (tmp_path / "firm_adoption.csv").read_text("utf-8").startswith("\ufeff")


@pytest.mark.parametrize(
    ("name", "keeps_its_type"),
    [
        (lambda at: (at - 1) / 3, True),
        (lambda at: 2**63 + at, True),
        (bool, True),
        (lambda at: pd.Timestamp(2020, 1, 1 + at, at), True),
        (lambda at: pd.Timedelta(days=at), True),
        (lambda at: pd.Timestamp(2020, 1, 1 + at, tz="UTC"), False),
        (lambda at: pd.Timestamp(2020, 1, 1 + at).date(), False),
        (lambda at: (at, "a"), False),
        (lambda at: [1, "A", 2.5, (1, 2)][at], False),
    ],
    ids=["float", "unsigned", "bool", "time", "duration", "zoned", "date", "tuple", "mixed"],
)
def test_firms_load_whatever_their_names(tmp_path, name, keeps_its_type):
    graph = nx.path_graph(dict.fromkeys(map(name, range(4))))
    misfits.simulate(Scenario(seed_count=1, misfit_count=0), 1, graph=graph, details=True).save(tmp_path)
    names = Results.load(tmp_path).firm_adoption["firm"]
    assert set(names) == set(graph if keeps_its_type else map(str, graph))


def test_a_rules_name_and_a_heading_are_guarded_too(tmp_path):
    rule = misfits.Rule(lambda firm: False, name="=1+1", compiled=False)
    results = misfits.simulate(SCENARIO.replace(rule=rule, periods=1), 1, labels=[{"=2+2": 1}])
    results.save(tmp_path)
    for name in ("runs.csv", "summary.csv"):
        assert rows_in(tmp_path / name)[0].items() >= {("rule", "'=1+1"), ("'=2+2", "1")}
    assert_same(Results.load(tmp_path), results)


def test_results_are_overwritten_only_on_request_and_then_wholly(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    misfits.simulate(SCENARIO, 2, details=True).save(tmp_path)
    before, newer = contents(tmp_path), misfits.simulate(SCENARIO, 3, curves=False)
    with pytest.raises(FileExistsError, match="already holds results"):
        newer.save(tmp_path)
    assert contents(tmp_path) == before
    newer.save(tmp_path, overwrite=True)
    assert set(contents(tmp_path)) == {"notes.txt", "metadata.json", "summary.csv", "runs.csv"}
    pd.testing.assert_frame_equal(Results.load(tmp_path).runs, newer.runs)


def test_an_interrupted_save_leaves_the_old_results(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    misfits.simulate(SCENARIO, 2).save(tmp_path)
    before = contents(tmp_path)
    monkeypatch.setattr(Results, "curve_rows", interrupt)
    with pytest.raises(KeyboardInterrupt):
        misfits.simulate(SCENARIO, 3).save(tmp_path, overwrite=True)
    assert contents(tmp_path) == before


# Written once, and never to be written again: whatever changes, users' folders of this format must still load.
FORMAT_1, FORMAT_2 = (Path(__file__).parent / f"saved_format_{version}" for version in (1, 2))


def test_a_folder_of_format_2_loads_and_can_be_saved_again(tmp_path):
    results = Results.load(FORMAT_2)
    assert results.scenarios[["=arm", "rule"]].to_numpy().tolist() == [["=short", "frequency"], ["long", "=near"]]
    assert results.where(rule="=near").curves.to_numpy().tolist() == [[0.2, 0.4, 0.6, 0.8]] * 2
    assert results.metadata["rules"]["=near"]["id"] == results.scenarios["rule_id"][1]
    assert len(results.where(initial_spread=0, performance="value").runs) == 4
    results.save(tmp_path)
    assert_same(Results.load(tmp_path), results)


@pytest.fixture(params=[1, 2, 3], ids="format {}".format)
def copy(request, tmp_path):
    if request.param < 3:
        return shutil.copytree([FORMAT_1, FORMAT_2][request.param - 1], tmp_path / "copy")
    Results.load(FORMAT_2).save(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"hazard_rate": 0.01', '"hazard_rate": 0.9'),
        ('"returns": "normal"', '"returns": "lognormal"'),
        ('"long"', '"short"'),
        ('"cutoff": 0.5', '"cutoff": 0.9'),
        ('\n "seed": ', '\n "seed": 7'),
    ],
)
def test_edited_metadata_does_not_load_as_sound(copy, old, new):
    text = (copy / "metadata.json").read_text("utf-8")
    (copy / "metadata.json").write_text(text.replace(old, new), "utf-8")
    with pytest.raises((ValueError, UserWarning), match=r"does not belong|Not as saved"):
        Results.load(copy)


def test_metadata_may_be_laid_out_anew_but_not_changed(tmp_path):
    Results.load(FORMAT_2).save(tmp_path)
    metadata = json.loads((path := tmp_path / "metadata.json").read_text("utf-8"))
    path.write_text(json.dumps(metadata, indent=4, sort_keys=True), "utf-8-sig", newline="\r\n")
    assert_same(Results.load(tmp_path), Results.load(FORMAT_2))
    path.write_text(json.dumps(metadata | {"versions": {}}))
    with pytest.warns(UserWarning, match=r"metadata\.json\. The labels"):
        Results.load(tmp_path)


@pytest.mark.parametrize("column", ["max_slope", "t50", "realised_threshold_mean"])
def test_flipped_signs_do_not_load_as_sound(copy, column):
    runs = pd.read_csv(copy / "runs.csv")
    runs.loc[3, column] *= -1
    runs.to_csv(copy / "runs.csv", index=False)
    has_totals = "totals" in (copy / "metadata.json").read_text("utf-8")
    with pytest.raises(ValueError if has_totals else (ValueError, UserWarning), match=r"does not belong|Not as saved"):
        Results.load(copy)


def test_a_gap_that_was_filled_with_infinity_is_refused(copy):
    pd.read_csv(copy / "runs.csv").fillna({"t90": float("inf")}).to_csv(copy / "runs.csv", index=False)
    with pytest.raises(ValueError, match=r"runs\.csv does not belong"):
        Results.load(copy)


@pytest.mark.parametrize("edit", [{"tables": []}, {"scenarios": []}, {"checksums": 3}])
def test_metadata_of_another_shape_is_named(copy, edit):
    metadata = json.loads((path := copy / "metadata.json").read_text("utf-8"))
    path.write_text(json.dumps(metadata | edit))
    with pytest.raises(ValueError, match=r"metadata\.json is not laid out"):
        Results.load(copy)


def test_a_folder_of_format_1_loads():
    results = Results.load(FORMAT_1)
    assert results.summary[["arm", "periods", "runs", "cascade_prob"]].to_numpy().tolist() == [
        ["=short", 1, 2, 0],
        ["long", 3, 2, 1],
    ]
    assert results.where(arm="long").curves.to_numpy().tolist() == [[0.2, 0.4, 0.6, 0.8]] * 2
    assert results.where(arm="long").firm_adoption["firm"].tolist() == ["Acme", "007", "Müller", "=A1", "NA"]
    assert results.exemplars["adoptions"].tolist() == [2, 6]
    assert results.reclassify(cutoff=0.85).runs["cascade"].tolist() == [False] * 4


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        ("metadata.json", lambda text: text.replace('"format_version": 1', '"format_version": 99'), "format 99"),
        ("metadata.json", lambda text: text[:50], "Cannot read results"),
        ("runs.csv", lambda text: "".join(text.splitlines(True)[:-1]), "has 3 rows, and 4 were written"),
        ("curves.csv", lambda text: "".join(text.splitlines(True)[:-1]), "do not hold the same runs"),
        ("curves.csv", lambda text: f"A title\n{text}", "curves.csv"),
        ("exemplars.csv", lambda text: text.upper(), "exemplars.csv is not laid out as it was saved"),
    ],
)
def test_a_damaged_or_newer_folder_is_refused(tmp_path, name, edit, message):
    path = shutil.copytree(FORMAT_1, tmp_path / "copy") / name
    path.write_text(edit(path.read_text("utf-8")), "utf-8")
    with pytest.raises(ValueError, match=message):
        Results.load(path.parent)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_other_separators_and_empty_rows_change_no_number(tmp_path, separator):
    (expected := Results.load(FORMAT_2)).save(tmp_path)
    for path in tmp_path.glob("*.csv"):
        text = path.read_text("utf-8").replace(",", separator)
        path.write_text(f"{text}{separator * text.splitlines()[0].count(separator)}\n  \n", "utf-8")
    with pytest.warns(UserWarning, match="A spreadsheet may have saved over it"):
        assert_same(Results.load(tmp_path), expected)


def test_columns_may_be_moved_and_empty_ones_added(tmp_path):
    (expected := Results.load(FORMAT_2)).save(tmp_path)
    pd.read_csv(tmp_path / "runs.csv", dtype=str).iloc[:, ::-1].to_csv(tmp_path / "runs.csv", index=False)
    (tmp_path / "curves.csv").write_text((tmp_path / "curves.csv").read_text().replace("\n", ",\n"))
    with pytest.warns(UserWarning, match="A spreadsheet may have saved over it"):
        assert_same(Results.load(tmp_path), expected)


def test_a_folder_without_results_is_named(tmp_path):
    with pytest.raises(ValueError, match=f"Cannot read results from .*{tmp_path.name}"):
        Results.load(tmp_path)
