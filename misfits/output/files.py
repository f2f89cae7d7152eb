"""Writing files whole or not at all, and tables that are safe to open in a spreadsheet."""

import errno
import io
import os
import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import pandas as pd
import pyarrow as pa
from pyarrow import csv

# What a spreadsheet would run as a formula, or rewrite as a number, a date or a truth value. Plain integers survive.
_NOT_LEFT_ALONE = re.compile(
    r"""\s*[=+\-@'＝＋－＠].* | [\t\r\n].* | true | false
    | (?!(?:0|[1-9]\d{0,10})$) \s*[($€£]?[.,]?\d[\d\s.,:/-]*(?:e[+-]?\d+|%|\)|[ap]m)?\s*
    | (?:\d+[\s/-]?)?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:[a-z]{0,6}[\s/-]?\d[\d\s,/-]*)
    | \d+[\s/-]?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def path_of(path: str | os.PathLike[str], name: str = "path") -> Path:
    """What the user gave as `name`, with `~` for the home folder."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"{name} must be a path; got {type(path).__name__}.")
    # Unlike Path.expanduser, this leaves alone a name such as ~draft, which is nobody's home.
    return Path(os.path.expanduser(path))  # noqa: PTH111


def cannot_write(path: Path, error: OSError, state: str = "What was written earlier is intact.") -> OSError:
    """The same error, in words."""
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    cause = "the disk is full" if is_full else (error.strerror or str(error)).lower().rstrip(".")
    hint = " Close it if another program has it open." if isinstance(error, PermissionError) and path.is_file() else ""
    clearer = OSError(error.errno, f"Cannot write {path}: {cause}.{hint} {state}")
    clearer.explained = True  # type: ignore[attr-defined]
    return clearer


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete."""
    path = path_of(path)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    except OSError as error:
        if hasattr(error, "explained"):
            raise
        raise cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def as_text(text: str) -> str:
    """Lead with an apostrophe where a spreadsheet would not leave the text as it is. `from_text` undoes this."""
    return f"'{text}" if _NOT_LEFT_ALONE.fullmatch(text) else text


def from_text(text: str) -> str:
    return text.removeprefix("'")


def write_rows(file: IO[bytes], parts: Iterable[pd.DataFrame], names: Iterable[str] = ()) -> None:
    """Write the parts of one table as UTF-8 CSV. Its headings and the columns in `names` hold users' text."""
    names = list(names)
    for number, part in enumerate(parts):
        guarded = {name: part[name].map(lambda text: as_text(str(text)), na_action="ignore") for name in names}
        table = pa.Table.from_pandas(part.assign(**guarded).rename(columns=_heading), preserve_index=False)
        if number == 0 and (names or not "".join(table.column_names).isascii()):
            file.write("\ufeff".encode())  # without this mark, Excel garbles accents
        csv.write_csv(table, file, csv.WriteOptions(include_header=number == 0))


def _heading(name: object) -> str:
    return as_text(name) if isinstance(name, str) else str(name)


def csv_bytes(table: pd.DataFrame, names: Iterable[str] = ()) -> bytes:
    """See `write_rows`."""
    write_rows(file := io.BytesIO(), [table], names)
    return file.getvalue()


def write_table(path: str | os.PathLike[str], table: pd.DataFrame, names: Iterable[str] = ()) -> None:
    """Write one table whole or not at all. See `write_rows`."""
    with atomic_write(path) as file:
        write_rows(file, [table], names)
