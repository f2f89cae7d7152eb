"""Writing files whole or not at all, and tables that are safe to open in a spreadsheet."""

import errno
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


@contextmanager
def atomic_write(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete."""
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    except OSError as error:
        if hasattr(error, "explained"):
            raise
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        cause = "the disk is full" if is_full else (error.strerror or str(error)).lower()
        clearer = OSError(error.errno, f"Cannot write {path}: {cause}. What was written earlier is intact.")
        clearer.explained = True  # type: ignore[attr-defined]
        raise clearer from error
    finally:
        with suppress(OSError):
            draft.unlink()


def as_text(text: str) -> str:
    """Lead with an apostrophe where a spreadsheet would not leave the text as it is. `from_text` undoes this."""
    return f"'{text}" if _NOT_LEFT_ALONE.fullmatch(text) else text


def from_text(text: str) -> str:
    return text.removeprefix("'")


def write_rows(file: IO[bytes], parts: Iterable[pd.DataFrame], names: Iterable[str] = ()) -> None:
    """Write the parts of one table as UTF-8 CSV. The columns in `names` hold users' text."""
    names = list(names)
    for number, part in enumerate(parts):
        guarded = {name: part[name].map(lambda text: as_text(str(text)), na_action="ignore") for name in names}
        table = pa.Table.from_pandas(part.assign(**guarded).rename(columns=str), preserve_index=False)
        if number == 0 and names:
            file.write("\ufeff".encode())  # without this mark, Excel garbles accents
        csv.write_csv(table, file, csv.WriteOptions(include_header=number == 0))


def write_table(path: Path, table: pd.DataFrame, names: Iterable[str] = ()) -> None:
    """Write one table whole or not at all. See `write_rows`."""
    with atomic_write(path) as file:
        write_rows(file, [table], names)
