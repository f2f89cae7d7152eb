"""Limits on size, and errors that say where a file went wrong."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

# Lower than the model's own limits, because a networkx graph takes far more memory than its arrays.
LIMITS = {
    "bytes": 500_000_000,
    "firms": 5_000_000,
    "firms beyond one a byte": 100_000,
    "ties": 20_000_000,
    "lines": 25_000_000,
    "characters in a line": 1_000_000,
    "characters in a name": 1_000,
    "cells in a workbook": 50_000_000,
    "levels of nesting": 100,
}


class Problem(ValueError):
    """What is wrong with the file being read. `blaming` adds its name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        place = f"{path}, line {problem.line}" if problem.line else path
        raise ValueError(f"{place}: {problem}") from None


def check_limit(count: int, what: str, line: int | None = None) -> None:
    if count > LIMITS[what]:
        raise Problem(f"the file is past the limit of {LIMITS[what]:,} {what}.", line)


def check_declared_firms(count: int, file_size: int, line: int | None) -> int:
    """A few bytes must not cost gigabytes."""
    check_limit(count, "firms", line)
    if count > LIMITS["firms beyond one a byte"] + file_size:
        cause = f"the file declares {count:,} firms, and is far too short to mention them"
        raise Problem(f"{cause}. It is cut off, or the count is wrong.", line)
    return count


def check_ties_ahead(parts: Iterable[tuple[str, str]]) -> None:
    """Count a pattern that marks a tie in each part of a file, which takes far less time than reading the ties."""
    parts = list(parts)
    if sum(len(text) for _, text in parts) > 2 * LIMITS["ties"]:
        blocks = ((sign, text[at : at + 10**7]) for sign, text in parts for at in range(0, len(text), 10**7))
        check_limit(sum(len(re.findall(sign, block)) for sign, block in blocks), "ties")


def shown(text: str) -> str:
    """A user's text, short and safe to print in a terminal."""
    return repr(text if len(text) <= 60 else text[:59] + "…")


def listed(texts: list[str]) -> str:
    return ", ".join(map(shown, texts[:8])) + (", …" if len(texts) > 8 else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
