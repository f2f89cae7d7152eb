"""Telling the user that work goes on: a bar where it can be redrawn, and plain lines in a log."""

import gc
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event
from tqdm import tqdm

from ..model.compiled import SOURCE_DIGEST

QUIET_SECONDS, SECONDS_A_LINE = 1, 15


class Progress:
    """Counts finished work on standard error. Work that ends within a second shows nothing."""

    def __init__(self, total: int, unit: str, is_shown: bool | None = None, title: str = "") -> None:
        self.is_shown = os.environ.get("MISFITS_PROGRESS") != "0" if is_shown is None else is_shown
        self.total, self.done, self.unit, self.title = total, 0, unit, title
        self._redraws = self.is_shown and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)
        self._bar = tqdm(None, title, total, False, unit=unit, delay=QUIET_SECONDS, disable=not self._redraws)
        self._next_line = time.monotonic() + QUIET_SECONDS

    def update(self, count: int = 1) -> None:
        self.done += count
        self._bar.update(count)
        if self.is_shown and not self._redraws and time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + SECONDS_A_LINE
            print(f"{self.title}: {self.done:,}/{self.total:,} {self.unit}s".lstrip(": "), file=sys.stderr, flush=True)

    def leave_out(self, seconds: float) -> None:
        """Do not count time that went on something else in the rate."""
        self._next_line += seconds
        if self._redraws:
            self._bar.start_t += seconds
            self._bar.last_print_t += seconds

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()


class _Compiling(event.Listener):
    """numba compiles one function at a time, under a lock, so these calls never overlap."""

    has_told = False

    def __init__(self, progress: Progress) -> None:
        self.progress, self.began, self.collected = progress, 0.0, False

    def on_start(self, happening: Any) -> None:
        if function := _entry_point(happening):
            # The compiler makes millions of small objects, and collecting them as it goes takes an eighth of its time.
            self.began, self.collected = time.monotonic(), gc.isenabled()
            gc.disable()
            if self.progress.is_shown and not _Compiling.has_told:
                _Compiling.has_told = True
                kept = "This is done once." if function.stats.cache_path else "Set NUMBA_CACHE_DIR to keep the result."
                tqdm.write(f"Compiling the model, which takes some seconds. {kept}", sys.stderr)

    def on_end(self, happening: Any) -> None:
        if _entry_point(happening) and self.began:
            self.progress.leave_out(time.monotonic() - self.began)
            if self.collected:
                gc.enable()


def _entry_point(happening: Any) -> Any:
    function = happening.data["dispatcher"]
    return function if function.py_func.__qualname__.endswith(SOURCE_DIGEST) else None


@contextmanager
def runs_shown(total: int, is_shown: bool | None = None, title: str = "") -> Iterator[Progress]:
    """Progress over runs, which also says if the model must first be compiled."""
    with (
        Progress(total, "run", is_shown, title) as progress,
        event.install_listener("numba:compile", _Compiling(progress)),
    ):
        yield progress
