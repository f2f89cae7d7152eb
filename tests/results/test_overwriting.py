"""After a failure or a kill at any step, a folder loads as wholly old or wholly new. A mixed one is detected."""

import csv
import errno
import itertools
import json
import os
import shutil
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from fresh_python import PATIENCE, output_of, started
from same_results import assert_same

import misfits
from misfits import Results, Scenario
from misfits.advice.report import report_page, write_report
from misfits.output import folders
from misfits.results import saving

pytestmark = pytest.mark.filterwarnings("error:Not as saved")
GRAPH = nx.relabel_nodes(nx.watts_strogatz_graph(30, 4, 0.3, seed=1), "Müller {}".format)
SCENARIO = Scenario(periods=12, seed_count=2, misfit_count=0)
STEPS = ("mkdir", "replace", "unlink", "rmdir", "fsync")
OWN = {"notes.txt": b"mine", "store/v1/entry": b"kept"}
FORMAT_1 = Path(__file__).parent / "saved_format_1"
LOADED = set()  # the ways in which the same files have lain when they were loaded


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Folders of the same shape and other numbers, with the user's own files in them, and what saves each."""
    root = tmp_path_factory.mktemp("saved")
    for name, threshold, seed in ("old", 0.3, 1), ("new", 0.6, 2):
        comparison = misfits.compare_placements(SCENARIO.replace(threshold_mean=threshold), 2, graph=GRAPH, seed=seed)
        comparison.save(root / name, report=report_page(comparison)[:1000])
    misfits.simulate(SCENARIO, 2, curves=False).save(root / "plain")
    savers = {}
    for folder in root.iterdir():
        beside = {name: text for name, text in contents(folder).items() if name not in saving.FILES}
        savers[folder.name] = partial(Results.load(folder).save, overwrite=True, beside=beside)
        savers[folder.name](folder)
        (folder / "store" / "v1").mkdir(parents=True)
        for name, text in OWN.items():
            (folder / name).write_bytes(text)
    return root, savers


def contents(folder):
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path.as_posix(): (folder / path).read_bytes() for path in files if folders.STAGING not in path.parts}


def state_of(folder, root, new):
    """Which results the folder loads as. The files in sight must all be theirs, and the user's own among them."""
    metadata = folders.current(folder, "metadata.json").read_bytes()
    [name] = (name for name in ("old", new) if (root / name / "metadata.json").read_bytes() == metadata)
    whole = contents(root / name)
    if (layout := (name, *(folders.current(folder, file).relative_to(folder) for file in whole))) not in LOADED:
        assert Results.load(folder).metadata["seed"] == json.loads(metadata)["seed"]
        LOADED.add(layout)
    assert OWN.items() <= contents(folder).items() <= whole.items()
    assert {file: folders.current(folder, file).read_bytes() for file in whole} == whole
    return name


@pytest.mark.parametrize(
    ("new", "error", "lasts"),
    [("new", PermissionError, False), ("new", PermissionError, True), ("plain", KeyboardInterrupt, False)],
    ids=["one failure", "lasting failure", "ctrl-c"],
)
def test_a_failure_at_any_step_leaves_one_whole_and_says_which(saved, tmp_path, monkeypatch, new, error, lasts):
    (root, savers), states = saved, []
    # The tables are the same at every step, and making them again would take most of the time.
    whole = contents(root / new)
    metadata = {name: part for name, part in json.loads(whole["metadata.json"]).items() if name != "seal"}
    monkeypatch.setattr(saving, "write_rows", lambda file, **_: file.write(whole[Path(file.name).name]))
    monkeypatch.setattr(saving, "_metadata", lambda _: metadata)
    for step in itertools.count():
        folder, calls, message = shutil.copytree(root / "old", tmp_path / str(step)), itertools.count(), None

        def failing(function, step=step, calls=calls):
            def call(*arguments, **options):
                if (number := next(calls)) == step or (lasts and number > step):
                    raise error(errno.EACCES, "Permission denied")
                return function(*arguments, **options)

            return call

        with monkeypatch.context() as patch:
            for name in STEPS:
                patch.setattr(os, name, failing(getattr(os, name)))
            try:
                savers[new](folder)
            except error as raised:
                message = str(raised)
        states.append(state_of(folder, root, new))
        if error is PermissionError:
            assert (states[-1] == new) == (message is None or "loads as the new results" in message), message
            assert (contents(folder) == contents(root / states[-1])) != (folders.STAGING in (message or "")), message
        if next(calls) <= step:
            break
    assert min(states.count("old"), states.count(new)) > 8


KILLED = f"""
    import itertools, os, shutil, signal, sys
    from pathlib import Path

    from misfits import Results
    from misfits.results.saving import COMPARISON_FILES, REPORT

    root, new = Path(sys.argv[1]), Results.load(Path(sys.argv[1]) / "new")
    beside = {{it.name: it.read_bytes() for it in (root / "new").iterdir() if it.name in (*COMPARISON_FILES, REPORT)}}

    def deadly(function):
        def call(*arguments, **options):
            if next(calls) == step:
                os.kill(os.getpid(), signal.SIGKILL)
            return function(*arguments, **options)

        return call

    for step in itertools.count():
        folder, calls = shutil.copytree(root / "old", str(step)), itertools.count()
        if not os.fork():
            for name in {STEPS}:
                setattr(os, name, deadly(getattr(os, name)))
            new.save(folder, overwrite=True, beside=beside)
            os._exit(0)
        if os.waitstatus_to_exitcode(os.wait()[1]) != -signal.SIGKILL:
            break
    print(step)
"""


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_kill_at_any_step_leaves_one_whole_and_the_next_save_tidies_up(saved, tmp_path):
    (root, savers), states = saved, []
    for step in range(int(output_of(KILLED, tmp_path, root)) + 1):
        folder = tmp_path / str(step)
        states.append(state_of(folder, root, "new"))
        if step % 2:
            savers["plain"](folder)
        else:
            with pytest.raises(FileExistsError):
                Results.load(root / "plain").save(folder)
        assert contents(folder) == contents(root / ("plain" if step % 2 else states[-1]))
        assert not (folder / folders.STAGING).exists()
    assert states == sorted(states, reverse=True)
    assert min(states.count("old"), states.count("new")) > 8


def test_a_file_that_excel_holds_is_named_and_nothing_is_replaced(saved, tmp_path, monkeypatch):
    def unless_held(source, target, replace=os.replace):
        if folder / "summary.csv" in (source, target):
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    (root, savers), folder = saved, shutil.copytree(saved[0] / "old", tmp_path / "folder")
    monkeypatch.setattr(os, "replace", lambda source, target: unless_held(Path(source), Path(target)))
    with pytest.raises(PermissionError, match=r"summary.csv: access is denied. Close it .* Nothing was replaced"):
        savers["new"](folder)
    assert contents(folder) == contents(root / "old")


def test_a_folder_in_the_place_of_a_file_is_kept(saved, tmp_path):
    (tmp_path / "curves.csv").mkdir()
    (tmp_path / "curves.csv" / "mine").write_bytes(b"mine")
    with pytest.raises(OSError, match=r"curves.csv: it is a folder"):
        saved[1]["new"](tmp_path)
    assert contents(tmp_path) == {"curves.csv/mine": b"mine"}


SAVING = """
    import sys

    from misfits import Results

    results = Results.load(sys.argv[1])
    print(flush=True)
    input()
    for _ in range(10):
        results.save("shared", overwrite=True)
        assert Results.load("shared").metadata["seed"] in (1, 2)
"""


@pytest.mark.slow
def test_processes_that_save_and_load_one_folder_take_turns(saved, tmp_path):
    with ExitStack() as stack:
        processes = [
            stack.enter_context(started(SAVING, tmp_path, saved[0] / name, PYTHONWARNINGS="error:Not as saved"))
            for name in ("old", "new")
        ]
        for process in processes:
            process.stdout.readline()
        for process in processes:
            print(file=process.stdin, flush=True)
        errors = [process.communicate(timeout=PATIENCE)[1] for process in processes]
    assert [process.returncode for process in processes] == [0, 0], errors


def test_of_threads_that_may_not_overwrite_only_one_saves(saved, tmp_path):
    with ThreadPoolExecutor() as pool:
        saves = [pool.submit(Results.load(saved[0] / name).save, tmp_path) for name in ("old", "new", "plain")]
    assert sorted(type(save.exception()).__name__ for save in saves) == [*["FileExistsError"] * 2, "NoneType"]


def test_saving_the_same_again_touches_no_file(saved, tmp_path):
    saved[1]["old"](tmp_path)
    before = {path: path.stat().st_ino for path in tmp_path.iterdir()}
    saved[1]["old"](tmp_path)
    assert {path: path.stat().st_ino for path in tmp_path.iterdir()} == before


def test_only_another_comparisons_files_go_with_it(tmp_path):
    first, second = (misfits.compare_placements(SCENARIO, 1, graph=GRAPH, seed=seed) for seed in (1, 2))
    report = tmp_path / "report.html"
    write_report(first, report)
    first.save(tmp_path)
    Results.load(tmp_path).save(tmp_path, overwrite=True)
    assert {"report.html", "picks.csv"} <= contents(tmp_path).keys()
    second.save(tmp_path, overwrite=True)
    assert not report.exists()
    write_report(first, report)
    first.save(tmp_path, overwrite=True)
    assert report.exists()
    report.write_bytes(b"mine")
    first.results.save(tmp_path, overwrite=True)
    assert not (tmp_path / "picks.csv").exists()
    (tmp_path / "picks.csv").write_bytes(b"mine")
    second.results.save(tmp_path, overwrite=True)
    assert report.read_bytes() == (tmp_path / "picks.csv").read_bytes() == b"mine"


@pytest.mark.parametrize("name", ["runs.csv", "curves.csv", "exemplars.csv", "firm_adoption.csv", "metadata.json"])
def test_numbers_from_other_results_are_refused(saved, tmp_path, name):
    shutil.copy(saved[0] / "new" / name, shutil.copytree(saved[0] / "old", tmp_path / "mixed"))
    with pytest.raises(ValueError, match=r"mixes different results|were written"):
        Results.load(tmp_path / "mixed")


@pytest.mark.parametrize("name", ["summary.csv", "placements.csv", "report.html"])
def test_a_file_from_other_results_that_is_not_loaded_is_pointed_out(saved, tmp_path, name):
    shutil.copy(saved[0] / "new" / name, shutil.copytree(saved[0] / "old", tmp_path / "mixed"))
    with pytest.warns(UserWarning, match=f"Not as saved in .*: {name}"):
        assert_same(Results.load(tmp_path / "mixed"), Results.load(saved[0] / "old"))


@pytest.mark.parametrize(
    ("name", "column", "value"),
    [("runs.csv", "threshold_mean", 0.123), ("runs.csv", "rule", "count"), ("curves.csv", "3", 1)],
)
def test_a_mixed_folder_of_format_1_is_refused(tmp_path, name, column, value):
    path = shutil.copytree(FORMAT_1, tmp_path / "mixed") / name
    pd.read_csv(path).assign(**{column: value}).to_csv(path, index=False)
    with pytest.raises(ValueError, match=f"{name} does not belong"):
        Results.load(path.parent)


def test_a_stale_summary_of_format_1_is_pointed_out(tmp_path):
    path = shutil.copytree(FORMAT_1, tmp_path / "mixed") / "summary.csv"
    pd.read_csv(path).assign(cascades=1).to_csv(path, index=False)
    with pytest.warns(UserWarning, match=r"Not as saved in .*summary\.csv"):
        Results.load(path.parent)


def save_as_excel_does(path, separator, encoding):
    def shown(cell):
        try:
            return f"{float(cell):.9g}".upper().replace(".", "," if separator == ";" else ".")
        except ValueError:
            return cell.upper() if cell in ("true", "false") else cell

    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [list(map(shown, row)) for row in csv.reader(file)]
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)


@pytest.mark.parametrize("excel", [(",", "utf-8-sig"), (",", "cp1252"), (";", "cp1252"), (";", "utf-8-sig")])
@pytest.mark.parametrize("version", [1, 2])
def test_files_saved_again_by_excel_still_load(saved, tmp_path, version, excel):
    folder = shutil.copytree(FORMAT_1 if version == 1 else saved[0] / "old", tmp_path / "copy")
    expected = Results.load(folder)
    for path in folder.glob("*.csv"):
        save_as_excel_does(path, *excel)
    with warnings.catch_warnings(record=True, action="always") as told:
        loaded = Results.load(folder)
    assert len(told) == version - 1
    np.testing.assert_array_equal(loaded.counts, expected.counts)
    pd.testing.assert_frame_equal(loaded.runs, expected.runs)
    pd.testing.assert_frame_equal(loaded.firm_adoption, expected.firm_adoption)
