"""Replacing several files of a folder as one, so that a failure or a kill leaves the old set or the new.

A set passes through a hidden folder, whose subfolders say how far it got:

1. The new files are written to `new/`.
2. The old files move to `leaving/`. They still count, wherever they are.
3. `leaving/` is renamed `left/`. From this moment the new files count, wherever they are.
4. The new files move in.

So old and new files never lie side by side. A file that another program holds stops step 2, which is undone.
"""

import errno
import filecmp
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from .files import cannot_write

STAGING = ".misfits-saving"
_UNFINISHED = f"Some of the files are still in {STAGING}/, and the next save puts the folder in order."


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for others who read or replace the folder's files. A file system that has no locks goes without."""
    with ExitStack() as stack:
        with suppress(OSError):
            if sys.platform == "win32":
                from filelock import FileLock

                if folder.is_dir():
                    stack.enter_context(FileLock(folder / f"{STAGING}.lock"))
            else:
                import fcntl

                # A lock on the folder itself leaves no file behind, and works where one may only read.
                handle = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX)
                stack.callback(fcntl.flock, handle, fcntl.LOCK_UN)
        yield


def current(folder: Path, name: str) -> Path:
    """Where the file that counts is, even if a replacement was cut short."""
    staged = folder / STAGING / ("new" if _is_decided(folder) else "leaving") / name
    return staged if staged.exists() else folder / name


def held(folder: Path, names: Iterable[str]) -> list[str]:
    return [name for name in names if current(folder, name).exists()]


def settle(folder: Path) -> None:
    """Finish or undo a replacement that was cut short. The caller holds the lock."""
    staging = folder / STAGING
    if staging.exists():
        for path in sorted(staging.glob("new/*" if _is_decided(folder) else "leaving/*")):
            path.replace(folder / path.name)
        shutil.rmtree(staging)


class Replacement:
    """The new files of a folder. See `replacing`."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.new = folder, folder / STAGING / "new"
        self.at = folder  # what an error is about

    def write(self, name: str, writer: Callable[[IO[bytes]], object]) -> Path:
        """Returns where the draft is."""
        self.at = self.folder / name
        with (self.new / name).open("wb") as file:
            writer(file)
            file.flush()
            os.fsync(file.fileno())
        return self.new / name

    def take_the_place_of(self, outdated: Iterable[str]) -> None:
        """Put the new files in, and take out those of their names and the `outdated` ones."""
        leaving = self.new.with_name("leaving")
        leaving.mkdir()
        for name in sorted({*outdated, *(path.name for path in self.new.iterdir())}):
            self.at, draft = self.folder / name, self.new / name
            if self.at.is_dir():
                raise IsADirectoryError(errno.EISDIR, "it is a folder")
            if self.at.exists() and draft.exists() and filecmp.cmp(self.at, draft, shallow=False):
                draft.unlink()  # whoever is reading the same file is not disturbed
            elif os.path.lexists(self.at):
                self.at.replace(leaving / name)
        self.at = self.folder
        leaving.replace(leaving.with_name("left"))


@contextmanager
def replacing(folder: Path) -> Iterator[Replacement]:
    """Write the new files, then call `take_the_place_of`. An `OSError` says which set the folder holds."""
    replacement = Replacement(folder)
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(folder))
            settle(folder)
        except OSError as error:
            raise cannot_write(folder, error) from error
        try:
            replacement.new.mkdir(parents=True)
            yield replacement
        except BaseException as error:
            is_in_order = _try_to_settle(folder) is None
            is_refusal = isinstance(error, FileExistsError) and error.errno is None
            if is_refusal or not isinstance(error, OSError):
                raise
            state = "Nothing was replaced." if is_in_order else f"The folder loads as it did before. {_UNFINISHED}"
            raise cannot_write(replacement.at, error, state) from error
        if failure := _try_to_settle(folder):
            raise cannot_write(folder, failure, f"The folder loads as the new results. {_UNFINISHED}") from failure


def _is_decided(folder: Path) -> bool:
    return (folder / STAGING / "left").exists()


def _try_to_settle(folder: Path) -> OSError | None:
    """What kept a file from its place, if anything did. Rubbish that cannot be deleted is no failure."""
    waiting = "new/*" if _is_decided(folder) else "leaving/*"
    try:
        settle(folder)
    except OSError as error:
        return error if any((folder / STAGING).glob(waiting)) else None
    return None
