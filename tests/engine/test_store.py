"""The store keeps finished work through kills, rivals, damage and full disks."""

import errno
import json
import runpy
import shutil
import signal
import sys
import warnings
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
from fresh_python import PATIENCE, output_of, started
from same_results import assert_same

import misfits
from misfits import Scenario
from misfits.engine import chunks, dispatch, simulation

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

SCENARIO = Scenario(firms=200, periods=30, seed_share=0.03)
REWIRINGS = [number / 20 for number in range(12)]  # a chunk each
# The start of a script with the same sweep as `sweep` below.
PRELUDE = f"""
    import signal, sys, threading
    import misfits
    from misfits import Scenario
    from misfits.engine import dispatch

    def sweep():
        return misfits.sweep({SCENARIO!r}, {{"rewiring": {REWIRINGS}}}, 5, store="store", workers=1)

    compute = dispatch.compute
"""


def sweep(store=None, **options):
    return misfits.sweep(SCENARIO, {"rewiring": REWIRINGS}, 5, store=store, **options)


def entries(store):
    return sorted(store.rglob("*.chunk"))


def files(store):
    return {path: path.read_bytes() for path in store.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def expected():
    return sweep()


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store"


@pytest.fixture
def computed(monkeypatch, expected):
    """The rewiring of each chunk that this process computes."""

    def record(chunk, graph):
        rewirings.append(chunk.scenario.rewiring)
        return chunks.compute(chunk, graph)

    rewirings = []
    monkeypatch.setattr(dispatch, "compute", record)
    with warnings.catch_warnings(action="error", category=UserWarning):
        yield rewirings


def test_work_is_done_once(store, computed, expected):
    misfits.simulate(SCENARIO.replace(rewiring=0.25), 5, store=store)
    assert_same(sweep(store), expected)
    assert_same(sweep(store, workers=3), expected)
    assert sorted(computed) == REWIRINGS


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 2},
        {"networks": 2},
        {"replications": 6},
        {"details": True},
        {"structure": True},
        {"scenario": SCENARIO.replace(threshold_mean=0.7000001)},
        {"graph": nx.path_graph(200)},
    ],
    ids=lambda change: next(iter(change)),
)
def test_other_work_is_never_mistaken_for_it(store, computed, change):
    request = {"scenario": SCENARIO, "replications": 5}
    misfits.simulate(**request, store=store)
    misfits.simulate(**request, graph=nx.cycle_graph(200), store=store)
    first, again = (misfits.simulate(**request | change, store=store) for _ in range(2))
    assert len(computed) == 3
    assert_same(again, first)
    assert_same(first, misfits.simulate(**request | change))


def test_a_changed_model_reuses_nothing(store, computed, monkeypatch):
    sweep(store)
    version, source = chunks.MODEL.split("-")
    assert version == str(misfits.MODEL_VERSION)
    monkeypatch.setattr(chunks, "MODEL", f"{misfits.MODEL_VERSION + 1}-{source}")
    monkeypatch.setattr(simulation, "Chunk", partial(chunks.Chunk, model=chunks.MODEL))
    sweep(store)
    assert sorted(computed) == sorted(REWIRINGS * 2)


def test_an_edit_to_any_file_of_the_model_changes_its_digest(tmp_path):
    def digest():
        return runpy.run_path(str(copy / "compiled.py"))["SOURCE_DIGEST"]

    copy = shutil.copytree(Path(misfits.model.__file__).parent, tmp_path / "model", ignore=lambda *_: ["__pycache__"])
    digests = [digest()]
    assert chunks.MODEL.endswith(digests[0])
    for path in copy.glob("*.py"):
        path.write_text(path.read_text("utf-8") + "# edited\n", "utf-8")
        digests.append(digest())
    assert len(set(digests)) == len(digests) > 10


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry, _: entry[: len(entry) // 2],
        lambda entry, _: entry[:200] + bytes([entry[200] ^ 1]) + entry[201:],
        lambda entry, _: b"",
        lambda _, another: another,
    ],
    ids=["truncated", "flipped bit", "empty", "swapped"],
)
def test_a_damaged_entry_warns_and_is_computed_again(store, computed, expected, damage):
    sweep(store)
    path, another, *_ = entries(store)
    path.write_bytes(damage(path.read_bytes(), another.read_bytes()))
    with pytest.warns(UserWarning, match=f"{path.name} is damaged"):
        assert_same(sweep(store), expected)
    assert_same(sweep(store), expected)
    assert len(computed) == len(REWIRINGS) + 1


@posix_only
def test_a_sweep_killed_as_it_writes_goes_on_where_it_stopped(store, computed, expected):
    script = f"""{PRELUDE}
    from pathlib import Path

    def hang_on_the_sixth(draft, path, replace=Path.replace):
        if len(list(Path("store").rglob("*.chunk"))) == 5:
            draft.write_bytes(draft.read_bytes()[:100])
            print("half written", flush=True)
            sys.stdin.read()
        return replace(draft, path)

    Path.replace = hang_on_the_sixth
    sweep()
    """
    with started(script, store.parent) as process:
        assert process.stdout.readline() == "half written\n"
        process.kill()
        assert process.wait(PATIENCE) == -signal.SIGKILL
    assert_same(sweep(store), expected)
    assert len(computed) == len(REWIRINGS) - 5


@posix_only
def test_ctrl_c_loses_no_finished_work(store, computed, expected):
    script = f"""{PRELUDE}
    interrupted = threading.Event()

    def interrupt(*_):
        interrupted.set()
        raise KeyboardInterrupt

    def report(chunk, graph):
        if chunk.scenario.rewiring == {REWIRINGS[4]}:
            print("busy", flush=True)
            interrupted.wait()
        arrays = compute(chunk, graph)
        print(chunk.scenario.rewiring, file=open("finished.txt", "a"), flush=True)
        return arrays

    signal.signal(signal.SIGINT, interrupt)
    dispatch.compute = report
    sweep()
    """
    with started(script, store.parent) as process:
        assert process.stdout.readline() == "busy\n"
        process.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in process.communicate(timeout=PATIENCE)[1]
    finished = list(map(float, (store.parent / "finished.txt").read_text().split()))
    assert 5 <= len(finished) < len(REWIRINGS)
    assert_same(sweep(store), expected)
    assert sorted(finished + computed) == REWIRINGS


def test_two_processes_at_once_do_no_harm(store, computed, expected):
    # Each waits before every write, so that both write the same entries at the same time.
    script = f"""{PRELUDE}
    import warnings
    from misfits.engine.store import Store

    def in_step(*arguments, put=Store.put):
        print("ready", flush=True)
        sys.stdin.readline()
        put(*arguments)

    warnings.simplefilter("error", UserWarning)
    Store.put = in_step
    print(sweep().counts.tolist(), flush=True)
    """
    with started(script, store.parent) as first, started(script, store.parent) as second:
        waiting, rounds = [first, second], 0
        while waiting:
            lines = {process: process.stdout.readline() for process in waiting}
            waiting = [process for process in waiting if lines[process] == "ready\n"]
            rounds += len(waiting) == 2
            for process, line in lines.items():
                if process in waiting:
                    print(file=process.stdin, flush=True)
                else:
                    assert process.wait(PATIENCE) == 0, process.stderr.read()
                    assert json.loads(line) == expected.counts.tolist()
    assert rounds > 0
    assert len(files(store)) == len(REWIRINGS)
    assert_same(sweep(store), expected)
    assert computed == []


@posix_only
def test_a_write_that_is_cut_short_gives_a_clear_error_and_spares_earlier_work(store, computed, expected):
    script = f"""{PRELUDE}
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))
    try:
        sweep()
    except OSError as error:
        print(error)
    """
    misfits.sweep(SCENARIO, {"rewiring": REWIRINGS[:4]}, 5, store=store)
    before, message = files(store), output_of(script, store.parent, PYTHONDONTWRITEBYTECODE="1")
    assert "Cannot write store" in message
    assert "file too large. What was written earlier is intact." in message
    assert files(store) == before
    assert_same(sweep(store), expected)
    assert sorted(computed) == REWIRINGS


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_a_full_disk_is_called_that(store, monkeypatch, expected):
    def open_on_a_full_disk(path, mode="r", *arguments, open_file=Path.open, **options):
        is_new_entry = "w" in mode and path.is_relative_to(store)
        return open_file(Path("/dev/full") if is_new_entry else path, mode, *arguments, **options)

    sweep(store)
    lost = entries(store)[0]
    lost.unlink()
    before = files(store)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", open_on_a_full_disk)
        with pytest.raises(OSError, match=f"Cannot write .*{lost.name}: the disk is full") as error:
            sweep(store)
    assert error.value.errno == errno.ENOSPC
    assert files(store) == before
    assert_same(sweep(store), expected)


def test_an_error_in_one_chunk_is_raised_and_the_others_are_kept(store, monkeypatch):
    def fail_at_the_last(chunk, graph):
        if chunk.scenario.rewiring == REWIRINGS[-1]:
            raise MemoryError
        return chunks.compute(chunk, graph)

    monkeypatch.setattr(dispatch, "compute", fail_at_the_last)
    with pytest.raises(MemoryError):
        sweep(store, workers=1)
    assert len(entries(store)) == len(REWIRINGS) - 1


def test_a_store_cannot_be_a_file(store):
    store.write_text("mine")
    with pytest.raises(ValueError, match="store must be a folder"):
        sweep(store)
