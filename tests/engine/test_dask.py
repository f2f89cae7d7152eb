"""Running on a real Dask cluster: a scheduler in this process and workers in their own, all on loopback."""

import multiprocessing
import os
import signal
import socket
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import dask
import networkx as nx
import pytest
from distributed import Client, LocalCluster
from distributed.utils import get_mp_context
from fresh_python import PATIENCE
from same_results import assert_same

import misfits
from misfits import Scenario
from misfits.engine import chunks, cluster, dispatch
from misfits.engine.collection import Collection
from misfits.engine.store import Store
from misfits.model.state import Places
from misfits.paper.parameters import Settings
from misfits.paper.study import Study

SCENARIO = Scenario(firms=200, periods=30, seed_share=0.03, threshold_sd=0.05)
GRAPH = nx.relabel_nodes(nx.watts_strogatz_graph(2000, 6, 0.4, seed=1), str)
INDUSTRY = misfits.Industry(nx.DiGraph(nx.les_miserables_graph().edges(data=True)), directed=True, weight="weight")
EVERYTHING = {"details": True, "structure": True}


def local_cluster(workers):
    # With no dashboard the scheduler still serves a few pages, so they too are held to loopback.
    pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=pages
    )


@pytest.fixture(scope="module")
def client():
    misfits.simulate(SCENARIO, 1, **EVERYTHING)  # compiled once, for the workers to load
    with ExitStack() as stack:
        if "forkserver" in multiprocessing.get_all_start_methods():  # the libraries then load once for all workers
            stack.enter_context(dask.config.set({"distributed.worker.multiprocessing-method": "forkserver"}))
            get_mp_context().set_forkserver_preload(["distributed", "misfits.engine.dispatch"])
        yield stack.enter_context(Client(stack.enter_context(local_cluster(2)), set_as_default=False))


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "MOST_RUNS_PER_CHUNK", 2)
    monkeypatch.setattr(cluster, "RECOUNT_SECONDS", 0)


@pytest.fixture
def on_delivery(monkeypatch):
    """Has a function called with the number of chunks that have come back so far, as each does."""

    def watch(function):
        def add(*arguments):
            original(*arguments)
            delivered.append(None)
            function(len(delivered))

        original, delivered = Collection.add, []
        monkeypatch.setattr(Collection, "add", add)

    return watch


def recording(client, **options):
    """An executor, and the futures that it has given out."""
    executor, futures = client.get_executor(**options), []
    submit = executor.submit
    executor.submit = lambda *arguments, **options: futures.append(submit(*arguments, **options)) or futures[-1]
    return executor, futures


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("graph", [None, nx.les_miserables_graph(), INDUSTRY], ids=["generated", "own", "industry"])
def test_results_are_those_of_a_local_run(client, graph):
    request = SCENARIO, {"seed_placement": ["random", "bridge", "random"], "returns": ["normal", "truncated"]}, 5
    there = misfits.sweep(*request, graph=graph, executor=client.get_executor(), **EVERYTHING)
    assert_same(there, misfits.sweep(*request, graph=graph, **EVERYTHING))


def test_only_the_caller_writes_the_store_and_a_full_store_sends_nothing(client, tmp_path, monkeypatch):
    written, put = [], Store.put
    monkeypatch.setattr(Store, "put", lambda store, key, arrays: written.append(key) or put(store, key, arrays))
    first = misfits.simulate(SCENARIO, 10, graph=GRAPH, executor=client.get_executor(), store=tmp_path)
    assert sorted(written) == sorted(path.parent.name + path.stem for path in tmp_path.rglob("*.*"))
    assert len(written) == 5
    monkeypatch.setattr(client, "submit", None)
    assert_same(misfits.simulate(SCENARIO, 10, graph=GRAPH, executor=client.get_executor(), store=tmp_path), first)


@pytest.mark.parametrize(("workers", "most"), [(None, 4), (5, 10)])
def test_work_is_handed_out_as_it_is_needed(client, on_delivery, workers, most):
    (executor, futures), in_flight = recording(client), []
    on_delivery(lambda delivered: in_flight.append(len(futures) - delivered + 1))
    misfits.simulate(SCENARIO, 40, executor=executor, workers=workers)
    assert (len(futures), max(in_flight)) == (20, most)


def test_a_late_worker_is_kept_busy_and_the_network_is_sent_once(client, on_delivery, monkeypatch):
    def grow(delivered):
        asked = sum(future.done() and isinstance(future.result(), str) for future in futures)
        in_flight.append(len(futures) - asked - delivered + 1)
        if delivered == 3:
            client.cluster.scale(3)
            stack.callback(until, lambda: len(client.nthreads()) == 2)
            stack.callback(client.cluster.scale, 2)
            until(lambda: len(client.nthreads()) == 3)

    def fetches(dask_worker):
        return sum(key.startswith("_held") for entry in dask_worker.transfer_incoming_log for key in entry["keys"])

    def executed(dask_worker):
        return dask_worker.state.executed_count

    graph = nx.watts_strogatz_graph(2000, 6, 0.4, seed=2)  # one that no worker has seen
    expected = misfits.simulate(SCENARIO, 80, graph=graph)
    (executor, futures), in_flight, sent, submit = recording(client), [], [], client.submit
    monkeypatch.setattr(client, "submit", lambda *given, **options: sent.extend(given) or submit(*given, **options))
    client.run(lambda dask_worker: dask_worker.transfer_incoming_log.clear())
    on_delivery(grow)
    warns_of_any_network = dask.config.set({"distributed.admin.large-graph-warning-threshold": "20kB"})
    with ExitStack() as stack, warns_of_any_network, warnings.catch_warnings():
        warnings.filterwarnings("error", "Sending large graph")
        assert_same(misfits.simulate(SCENARIO, 80, graph=graph, executor=executor), expected)
        assert sum(isinstance(argument, Places) for argument in sent) == 1
        # Two copies would do. Dask may move a chunk that carries the network to a worker that has dropped its own.
        assert 2 <= sum(client.run(fetches).values()) <= 4
        assert min(client.run(executed).values()) > 0
    assert max(in_flight[:3]) <= 4 < max(in_flight) <= 6


def test_other_executors_are_sent_the_network_only_when_they_ask(monkeypatch):
    sent, compute = [], dispatch.compute_elsewhere
    monkeypatch.setattr(dispatch, "compute_elsewhere", lambda chunk, graph: sent.append(graph) or compute(chunk, graph))
    with ThreadPoolExecutor(2) as executor:
        misfits.simulate(SCENARIO, 80, graph=nx.cycle_graph(321), executor=executor)
    assert 1 <= sum(graph is not None for graph in sent) <= 4


def test_a_worker_with_other_model_code_says_so(client, request):
    def install(model):
        sys.modules["misfits.engine.chunks"].MODEL = model

    misfits.simulate(SCENARIO, 2, executor=client.get_executor(workers=(workers := [min(client.nthreads())])))
    client.run(install, "0-older", workers=workers)
    request.addfinalizer(lambda: client.run(install, chunks.MODEL, workers=workers))
    with pytest.raises(RuntimeError, match=f"model 0-older and its caller {chunks.MODEL}. Install one misfits on both"):
        misfits.simulate(SCENARIO, 2, executor=client.get_executor(workers=workers))


def test_ctrl_c_cancels_the_work_and_keeps_what_was_finished(client, on_delivery, tmp_path, request):
    # A process that was started in the background ignores the signal.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    executor, futures = recording(client)
    on_delivery(lambda delivered: delivered == 5 and signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as interruption:
        misfits.simulate(SCENARIO, 200, graph=nx.cycle_graph(300), executor=executor, store=tmp_path)
    assert 5 <= len(list(tmp_path.rglob("*.chunk"))) <= 8
    assert all(future.done() for future in futures)
    # Finished chunks stay for as long as this test holds their futures. Nothing else may, the network included.
    tasks = client.cluster.scheduler.tasks
    until(lambda: all(task.state in ("memory", "erred") and "_held" not in task.key for task in list(tasks.values())))
    assert interruption.traceback  # held until now, as a notebook holds it
    assert_same(misfits.simulate(SCENARIO, 6, executor=executor), misfits.simulate(SCENARIO, 6))


def test_cancelling_one_call_spares_an_equal_one_and_gives_a_sentence(client):
    # These chunks wait for a worker that never comes.
    executor, futures = recording(client, workers=["absent"])
    with ThreadPoolExecutor(1) as thread:
        waiting = thread.submit(misfits.simulate, SCENARIO, 2, executor=executor)
        until(lambda: futures)
        try:
            assert_same(misfits.simulate(SCENARIO, 2, executor=client.get_executor()), misfits.simulate(SCENARIO, 2))
        finally:
            executor.shutdown(wait=False)
        with pytest.raises(ConnectionError, match="cancelled the work"):
            waiting.result(PATIENCE)


def test_a_lost_scheduler_gives_a_sentence():
    with (
        local_cluster(0) as empty,
        cluster.connect(empty.scheduler_address) as executor,
        ThreadPoolExecutor() as thread,
    ):
        waiting = thread.submit(misfits.simulate, SCENARIO, 2, executor=executor)
        until(lambda: empty.scheduler.tasks)
        executor._client._timeout = 0.2  # how long Dask tries to connect again
        empty.close()
        with pytest.raises(ConnectionError, match="running again resumes"):
            waiting.result(PATIENCE)


def test_the_books_experiments_run_through_an_address(client, tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "MOST_RUNS_PER_CHUNK", 1000)
    expected = Study(Settings(), tmp_path / "here").run("A")
    monkeypatch.setattr(dispatch, "ThreadPoolExecutor", None)
    with cluster.connect(client.scheduler.address) as executor:
        assert_same(Study(Settings(), tmp_path / "there", executor).run("A"), expected)


def test_an_address_where_nothing_listens_gives_a_sentence(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(ValueError, match=f"Cannot reach a Dask scheduler at {address}"), cluster.connect(address):
            pass


def test_an_empty_address_or_no_dask_gives_a_sentence(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    for address, message in [("", "address is empty"), ("unused", "pip install")]:
        with pytest.raises(ValueError, match=message), cluster.connect(address):
            pass


def test_killing_every_worker_in_mid_sweep_changes_nothing(client, on_delivery):
    def kill(delivered):
        for process in processes if delivered == 5 else ():
            os.kill(process, signal.SIGKILL)

    graph = nx.watts_strogatz_graph(2000, 6, 0.4, seed=3)  # new to the workers, so sent and then lost with them
    request = SCENARIO, {"threshold_mean": [0.6, 0.7]}, 20
    expected, processes = misfits.sweep(*request, graph=graph, details=True), set(client.run(os.getpid).values())
    on_delivery(kill)
    assert_same(misfits.sweep(*request, graph=graph, details=True, executor=client.get_executor()), expected)
    client.wait_for_workers(2, PATIENCE)
    assert processes.isdisjoint(client.run(os.getpid).values())


def test_a_rule_of_ones_own_runs_on_the_workers_and_its_mistakes_come_back(client):
    executor = client.get_executor(workers=[min(client.nthreads())])  # only one need load the compiler
    rate, options = SCENARIO.hazard_rate, {"graph": GRAPH, "executor": executor}
    own = misfits.simulate(SCENARIO.replace(rule=lambda firm: firm.chance < rate), 2, **options)
    assert own.curves.equals(misfits.simulate(SCENARIO.replace(rule="hazard"), 2, graph=GRAPH).curves)
    with pytest.raises(ValueError, match=r"IndexError .* of test_dask\.py"):
        misfits.simulate(SCENARIO.replace(rule=lambda firm: firm.memory[9] > 0), 2, **options)
