"""All that is particular to Dask: reaching a cluster from an address, and making good use of its executor."""

import math
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 1


@contextmanager
def connect(address: str | None) -> Iterator[Executor | None]:
    """An executor on the scheduler at `address`, or None, which means local threads, if there is no address."""
    if address is None:
        yield None
        return
    if not address.strip():
        raise ValueError("The scheduler's address is empty. Give one such as tcp://HOST:8786, or leave it out.")
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("A scheduler needs Dask. From the project's folder: pip install '.[dask]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"Cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        yield client.get_executor()


def is_dask(executor: Executor) -> bool:
    module = sys.modules.get("distributed.cfexecutor")  # whoever has such an executor has imported Dask
    return module is not None and isinstance(executor, module.ClientExecutor)


class Cluster:
    """One call's use of a Dask executor. `shared` is sent once, and then copied to the workers that ask for it."""

    def __init__(self, executor: Any, shared: Any) -> None:
        self.executor, self.client, self.shared = executor, executor._client, shared
        self.sent: Any = None
        self.threads, self.counted_at = 0, -math.inf

    def slots(self) -> int:
        """The cluster's threads, counted afresh now and then, as workers come and go."""
        if time.monotonic() - self.counted_at > RECOUNT_SECONDS:
            with self._connected():
                self.threads = sum(self.client.nthreads().values())
            self.counted_at = time.monotonic()
        return self.threads

    def submit(self, function: Callable[..., Any], argument: Any, asker: str | None = None) -> Future:
        """Call `function(argument, None)`, which answers None if it needs the shared data.

        The future then gives that worker's address. Pass it as `asker` to call `function(argument, shared)` there.
        """
        with self._connected():
            if asker and self.sent is None:
                self.sent = self._send(self.shared)
            data, place = (self.sent, {"workers": [asker], "allow_other_workers": True}) if asker else (None, {})
            # Dask takes equal "pure" tasks for one, so that cancelling ours would cancel another call's.
            return self.executor.submit(_answer_or_address, function, argument, data, pure=False, **place)

    def _send(self, data: Any) -> Any:
        """As a task's result, data passes from worker to worker. Unlike scattered data, it outlives them all."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # its advice is to do just this
            return self.client.submit(_held, data, pure=False)

    def close(self) -> None:
        """Let the cluster forget the shared data, even while a traceback keeps its futures alive."""
        if self.sent is not None:
            with suppress(ConnectionError), self._connected():
                self.sent.cancel()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        lost = ConnectionError("The connection to the Dask scheduler is closed. With a store, running again resumes.")
        if self.client.status != "running":
            raise lost
        try:
            yield
        except OSError as error:
            raise lost from error


def _answer_or_address(function: Callable[..., Any], *arguments: Any) -> Any:
    from distributed import get_worker

    answer = function(*arguments)
    return get_worker().address if answer is None else answer


def _held(data: Any) -> Any:
    return data
