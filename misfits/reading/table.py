"""Rows of cells, from a text file or a sheet, and where among them the table starts."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .cells import TOTAL, is_number
from .problems import Problem
from .titles import is_title, named_ends

COMMENT_MARKS = ("#", "%", "//")
_SAMPLE_ROWS = 2_000
_SAMPLE_CELLS = 200_000
_MOST_TITLE_ROWS = 30
_FOOTNOTE = re.compile(rf"{TOTAL.pattern}\W*$|[\w ]{{1,20}}: |\(?\d+ (rows|records)|[*©]|end\b")


class Row(NamedTuple):
    line: int
    cells: list[str]
    # It starts as a comment does, but may yet prove to start with a firm such as "#1 Shop".
    marked: bool = False

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """`rows` starts afresh at each call, and leaves out blank rows. A sheet has no separator."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None = None
    unfinished_line: int | None = None
    text: str = ""

    @cached_property
    def opening(self) -> list[Row]:
        """Enough of the first rows to show the layout."""
        rows, cells = [], 0
        for row in self.rows():
            rows.append(row)
            cells += len(row.cells)
            if cells > _SAMPLE_CELLS or (len(rows) >= _SAMPLE_ROWS and not row.marked):
                break
        return rows

    @cached_property
    def sample(self) -> list[Row]:
        """The opening rows without comments."""
        rows = [row for row in self.opening if not row.marked]
        rows = rows or [row for row in self.opening if not is_remark(row.cells[0]) and len(row.filled) > 1]
        if not rows:
            raise Problem("the file holds only comments or blank cells, and no network.")
        return rows

    def holds_elsewhere(self, names: Iterable[str], row: Row, columns: int) -> bool:
        """Whether any of the names stands in the first columns of another row, apart from copies of this one."""
        wanted = set(names)
        others = (other for other in self.rows() if other.cells != row.cells)
        return any(not wanted.isdisjoint(other.cells[:columns]) for other in others)


def is_marked(cells: list[str]) -> bool:
    """A lone # among several titles heads a column of row numbers."""
    return cells[0].startswith(COMMENT_MARKS) and not (cells[0] == "#" and sum(map(bool, cells)) > 2)


def is_remark(text: str) -> bool:
    """Whether a space or nothing follows the comment mark, as it seldom does in a name."""
    return text.lstrip("#%/")[:1] in ("", " ")


def is_footnote(text: str) -> bool:
    return _FOOTNOTE.match(text) is not None


def usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], -width))


def all_numbers(cells: Iterable[str]) -> bool:
    return all(map(is_number, filter(None, cells)))


def below_titles(table: Table) -> list[Row]:
    """The sample from the header or the first row of data onwards."""
    rows = table.sample
    top = rows[:_MOST_TITLE_ROWS]
    known_header = next((place for place, row in enumerate(top) if named_ends(row.cells)), None)
    if known_header is None and len(top) > 2:
        # Other titles are a header below a gap, or below the titles of groups of columns.
        is_below_gap = top[1].line > top[0].line + 1 and all(is_title(c) and not c[-1].isdigit() for c in top[1].filled)
        titles = [sum(map(is_title, row.filled[:50])) for row in top[:3]]
        is_grouped = len(top[0].filled) < len(top[1].filled) and titles[1] > max(titles[0], 1, 2 * titles[2])
        known_header = 1 if top[1].filled[1:] and (is_below_gap or is_grouped) else None
    width = usual_width(rows[len(rows) // 2 :])
    below = Counter(cell for row in rows for cell in set(row.filled))
    for place, row in enumerate(top):
        if place == known_header or place == len(rows) - 1:
            break
        # A title's words are not met again, as a firm's name is.
        is_unique = all(below[cell] == 1 for cell in row.filled if len(row.filled) == 1 or not is_number(cell))
        is_narrow = len(row.filled) == 1 or len(row.cells) < width - 1
        is_prose = table.separator == " " and len(row.cells) > width and all_numbers(rows[-1].cells)
        is_prose = is_prose and not all_numbers(row.cells) and len(rows[place + 1].cells) == width
        if not (is_unique and (known_header is not None or is_narrow or is_prose)) or all_numbers(row.cells):
            break
    return rows[place:]
