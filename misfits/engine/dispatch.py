"""Handing chunks to threads or to an executor, a few at a time, and keeping what comes back."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

import numpy as np
from cachetools import LRUCache

from ..model.state import Places
from ..own_rules.rule import DISTRUSTED, Rule, Untrue
from .chunks import Arrays, Chunk, compute
from .cluster import Cluster, is_dask
from .store import Store

_GRAPHS: LRUCache = LRUCache(maxsize=4)
_GRAPHS_LOCK = threading.Lock()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def compute_elsewhere(chunk: Chunk, graph: Places | None) -> Arrays | None:
    """Runs in an executor's worker, which keeps a network once it has been sent. None asks for the network."""
    if chunk.graph is not None:
        with _GRAPHS_LOCK:
            graph = _GRAPHS.setdefault(chunk.graph, graph) if graph else _GRAPHS.get(chunk.graph)
        if graph is None:
            return None
    return compute(chunk, graph)


def dispatch(
    chunks: Iterable[Chunk],
    deliver: Callable[[Chunk, Arrays], None],
    *,
    graph: Places | None,
    workers: int | None,
    executor: Executor | None,
    store: Store | None,
) -> None:
    """Deliver each chunk's results, in any order: from the store where it has them, computed and stored where not.

    The caller is `mended`, and must then forget what was delivered.
    """
    pool = executor or ThreadPoolExecutor(workers or cores(), "misfits")
    cluster = Cluster(pool, graph) if is_dask(pool) else None
    pending: dict[Future, Chunk] = {}

    def window() -> int:
        """A chunk at work and one waiting for each thread. `Executor` does not say how many threads there are."""
        slots = cluster.slots() if cluster else getattr(pool, "_max_workers", None)
        return 2 * (workers or slots or cores())

    def submit(chunk: Chunk) -> Future:
        if chunk.rule and store and chunk.rule.doubt and not chunk.rule.chance:
            chunk.rule.tell(f"is not stored, because {chunk.rule.doubt}, and so might answer differently next time.")
        if chunk.rule and not chunk.rule.prepare() and not executor:
            # Threads cannot share plain Python, and in this one Ctrl-C and debuggers work.
            done: Future = Future()
            done.set_result(compute(chunk, graph))
            return done
        if cluster:
            return cluster.submit(compute_elsewhere, chunk)
        return pool.submit(compute_elsewhere, chunk, None) if executor else pool.submit(compute, chunk, graph)

    def collect() -> None:
        if cluster:
            cluster.slots()  # notices a lost scheduler, which can leave a future unanswered
        # The timeout lets Ctrl-C through where a plain wait would hold it.
        for future in wait(pending, timeout=0.5, return_when=FIRST_COMPLETED).done:
            if future.cancelled():
                raise ConnectionError("The executor cancelled the work or closed. With a store, running again resumes.")
            chunk, arrays = pending[future], future.result()
            if cluster and isinstance(arrays, str):
                pending[cluster.submit(compute_elsewhere, chunk, asker=arrays)] = chunk
            elif arrays is None:
                pending[pool.submit(compute_elsewhere, chunk, graph)] = chunk
            else:
                if store:
                    store.put(chunk.key, arrays)
                deliver(chunk, arrays)
            del pending[future]

    try:
        for chunk in _sharing_rules(chunks, store):
            if store and (arrays := store.get(chunk.key)) is not None:
                deliver(chunk, arrays)
                continue
            pending[submit(chunk)] = chunk
            while len(pending) >= window():
                collect()
        while pending:
            collect()
    except Untrue as untrue:
        if store:  # its compiled runs may be there, and another process must not take them
            store.put(_key_of_distrust(untrue.args[0]), {"obstacle": np.array(untrue.obstacle)})
        raise
    finally:
        for future in pending:
            future.cancel()
        if cluster:
            cluster.close()
        if not executor:
            pool.shutdown()
        if store:
            _keep_finished(pending, store)


def _sharing_rules(chunks: Iterable[Chunk], store: Store | None) -> Iterator[Chunk]:
    """Chunks with one function share one copy of it, which is compiled once and gives its notices once."""
    copies: dict[object, Rule | None] = {}
    for chunk in chunks:
        if chunk.scenario.rule not in copies:
            copies[chunk.scenario.rule] = rule = chunk.rule
            if rule and store and (found := store.get(_key_of_distrust(rule))):
                DISTRUSTED[rule.digest] = str(found["obstacle"])
            if rule:
                rule.announce()
        yield replace(chunk, fixed=copy) if (copy := copies[chunk.scenario.rule]) else chunk


def _key_of_distrust(rule: Rule) -> str:
    return hashlib.sha256(rule.key.encode()).hexdigest()


def _keep_finished(pending: dict[Future, Chunk], store: Store) -> None:
    """After an interruption or an error, store what had finished without hiding that error."""
    for future, chunk in pending.items():
        if future.done() and not future.cancelled() and not future.exception() and isinstance(future.result(), dict):
            with suppress(OSError):
                store.put(chunk.key, future.result())
