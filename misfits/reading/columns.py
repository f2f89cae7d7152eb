"""Whether an edge list has a header, and which two of its columns hold the firms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from .cells import is_number, looks_like_a_firm, natural, shape
from .options import GIVE_COLUMNS, GIVE_HEADER, GIVE_NO_HEADER, Options, give, position_of
from .problems import Problem, listed, shown
from .table import Row, Table, all_numbers, usual_width
from .titles import FIRM, ID, NAME, WEIGHT, is_extra, is_title, named_ends, twin_ends, words

_MOST_CANDIDATES = 12


@dataclass
class Layout:
    header: Row | None
    ends: tuple[int, int]
    weight: int | None
    width: int
    tie: int | None = None
    kinds: Sequence[str] = ("", "")


def find_layout(table: Table, rows: list[Row], options: Options, notes: list[str]) -> Layout:
    """`rows` is the sample below any titles."""
    first, body = rows[0], rows[1:]
    commented = _commented_header(table, rows) if options.header is not False else None
    if commented:
        first, body = commented, rows
    has_header = options.header
    if has_header is None:
        has_header = bool(commented) or _is_header(table, first, body, options, notes)

    if not has_header:
        width = usual_width(rows)
        ends = _given_ends([""] * width, options) or _ends_by_content(rows, list(range(width)), notes)
        if width > 2 and options.source is None:
            notes.append(f"The firms were read from columns {ends[0] + 1} and {ends[1] + 1}.")
        return Layout(None, ends, 2 if width == 3 and 2 not in ends else None, width)

    if not body and len(table.opening) == len(table.sample):
        raise Problem(f"the file has a header but no ties. If that is a tie, give {GIVE_NO_HEADER}.", first.line)
    titles = first.cells
    if body and _has_row_names(titles, body, table.has_quotes):
        titles = ["", *titles]
        notes.append("The header is one cell short, so the first column was taken for row numbers.")
    ends = _given_ends(titles, options) or named_ends(titles) or _ends_by_title(titles, body, first.line, notes)
    if options.source is None and [titles[end].lower() for end in ends] != ["source", "target"]:
        notes.append(f"The firms were read from the columns {shown(titles[ends[0]])} and {shown(titles[ends[1]])}.")
    if options.header is None and not named_ends(titles) and not all(map(is_title, filter(None, titles))):
        notes.append(f"Line {first.line} was read as a header; if it is a tie, give {GIVE_NO_HEADER}.")
    others = [column for column in range(len(titles)) if column not in ends]
    weights = [column for column in others if WEIGHT.intersection(words(titles[column])) - {"tie", "link"}]
    weight = weights[0] if weights else 2 if others == [2] else None
    return Layout(Row(first.line, titles), ends, weight, len(titles))


def _commented_header(table: Table, rows: list[Row]) -> Row | None:
    """numpy and SNAP put a comment mark before the header."""
    above = [row for row in table.opening if row.marked and row.line < rows[0].line]
    if not above or named_ends(rows[0].cells):
        return None
    titles = [above[-1].cells[0].lstrip("#%/ "), *above[-1].cells[1:]]
    if len(titles) == len(rows[0].cells) + 1 and not titles[0]:
        del titles[0]
    return Row(above[-1].line, titles) if len(titles) == len(rows[0].cells) and named_ends(titles) else None


def _is_header(table: Table, first: Row, body: list[Row], options: Options, notes: list[str]) -> bool:
    """Weigh the clues, strongest first. With none, ask: a guess would add or lose a tie."""
    chosen = options.source, options.target, options.tie, options.project
    names_a_column = any(isinstance(end, str) and not end.isdigit() for end in chosen)
    if names_a_column or named_ends(first.cells):
        return True
    if first.cell(0) == first.cell(1) != "" and not (body and is_title(first.cell(0))):
        return False  # a self-tie
    if not body:
        return all(map(is_title, first.filled))
    if first.cells[0] == "" and len(first.filled) > 1 and all(row.cell(0) for row in body):
        return True  # pandas and R leave the title of their index blank

    width = len(first.cells)
    below = [[row.cell(column) for row in body if row.cell(column)] for column in range(min(width, 50))]
    pairs = [(cell, column) for cell, column in zip(first.cells, below, strict=False) if cell and column]
    counts_columns = first.cells == [str(column) for column in range(width)]
    is_over_names = sum(not all_numbers(column) for column in below) > 1
    if counts_columns and is_over_names and not table.holds_elsewhere(first.cells, first, 2):
        return True  # pandas numbers columns that have no titles
    if all_numbers(first.cells):
        if counts_columns:
            notes.append(f"Line {first.line} was read as a tie; if it numbers the columns, give {GIVE_HEADER}.")
        return False

    names = [cell for cell in first.filled if not is_number(cell)]
    over_numbers = [cell for cell, column in pairs if not is_number(cell) and all_numbers(column)]
    if len(over_numbers) == len(names) > 1 and not table.holds_elsewhere(names, first, len(below)):
        return True
    in_series = [shape(cell) in map(shape, column) for cell, column in pairs if not is_number(cell)]
    ends = names[:2] if len(names) > 1 else first.filled[:2]
    if (in_series and all(in_series) and not over_numbers) or table.holds_elsewhere(ends, first, len(below)):
        return False
    if over_numbers and len(names) == len(first.filled) and not all(in_series[:2]):
        return True
    if sum(map(is_title, names)) > len(names) / 2 or twin_ends(first.cells):
        return True
    if any(is_number(cell) and all_numbers(column) for cell, column in pairs) or any(map(looks_like_a_firm, names)):
        notes.append(f"Line {first.line} was read as a tie; if it is a header, give {GIVE_HEADER}.")
        return False
    if all(cell.islower() for cell in first.filled) and not any(
        cell.islower() for column in below[:2] for cell in column
    ):
        return True
    raise Problem(
        f"{listed(first.filled)} may be a header, or a tie between firms that have no other. "
        f"Give {GIVE_HEADER} or {GIVE_NO_HEADER}.",
        first.line,
    )


def _has_row_names(titles: list[str], body: list[Row], has_quotes: bool) -> bool:
    """R's write.table gives its row numbers no title, not even a blank one."""
    if any(len(row.cells) != len(titles) + 1 for row in body) or not any(row.cells[-1] for row in body):
        return False
    numbers = [natural(row.cells[0]) for row in body]
    # Bare numbers might as well be two firms and an untitled weight.
    is_clear = has_quotes or not all_numbers(row.cells[1] for row in body)
    return None not in numbers and len(set(numbers)) == len(body) and is_clear


def _given_ends(titles: list[str], options: Options) -> tuple[int, int] | None:
    if options.source is None or options.target is None:
        if options.project is None:
            return None
        firms = position_of(options.project, titles, "project")
        others = [column for column in range(len(titles)) if column != firms]
        others = [column for column in others if not is_extra(titles[column])] or others
        if len(others) != 1:
            raise Problem(f"say which two columns hold the firms and what they share, with {GIVE_COLUMNS}.")
        return firms, others[0]
    ends = position_of(options.source, titles, "source"), position_of(options.target, titles, "target")
    if ends[0] == ends[1]:
        raise Problem(f"{GIVE_COLUMNS} must be different columns.")
    return ends


def _ends_by_title(titles: list[str], body: list[Row], line: int, notes: list[str]) -> tuple[int, int]:
    if twins := twin_ends(titles):
        return twins
    candidates = [column for column, title in enumerate(titles) if not is_extra(title)]
    if len(candidates) < 2 and len(titles) == 2:
        candidates = [0, 1]
    if len(candidates) > 1:
        one, other = _ends_by_content(body, candidates, notes)
        firsts, seconds = _values(body, one), _values(body, other)
        describes_firms = any(is_extra(titles[end]) or set(words(titles[end])) <= ID | NAME for end in (one, other))
        is_alike = all_numbers(firsts) == all_numbers(seconds)
        are_parties = all(FIRM.intersection(words(titles[end])) for end in (one, other))
        is_alike = is_alike and not (body and (_is_measure(firsts) or _is_measure(seconds)))
        if firsts & seconds or (is_alike and not describes_firms and (len(candidates) == 2 or are_parties)):
            return one, other
    raise Problem(
        f"no two of the columns {listed(titles)} plainly hold the ends of ties. If this is an edge list, give "
        f"{GIVE_COLUMNS}, or {GIVE_NO_HEADER} if those are firms. A node list goes in {give('nodes')}, and a matrix "
        "needs the same firms down and across.",
        line,
    )


def _values(rows: list[Row], column: int) -> set[str]:
    return {re.sub(r"(?<=\d)\.0$", "", row.cell(column)) for row in rows} - {""}


def _ends_by_content(rows: list[Row], columns: list[int], notes: list[str]) -> tuple[int, int]:
    """The first two columns that could hold firms, unless the same names show up in another two."""
    values = {column: found for column in columns[:_MOST_CANDIDATES] if (found := _values(rows, column))}
    if len(columns) == 2:
        return columns[0], columns[1]
    if len(values) < 2:
        raise Problem(
            f"a tie needs two columns, and this has one: {listed(rows[0].filled if rows else [])}. If something "
            f"does separate the firms, give it as {give('separator')}.",
            rows[0].line if rows else None,
        )
    usable = [column for column in values if not _is_measure(values[column])]
    one, other, *rest = usable if len(usable) > 1 else values
    text = [column for column in usable if not all_numbers(values[column])]
    if not rest:
        return one, other

    def shared(pair: tuple[int, int]) -> int:
        return len(values[pair[0]] & values[pair[1]])

    def likeness(first: int, second: int) -> float:
        return shared((first, second)) / len(values[first] | values[second])

    numbers = [natural(row.cell(one)) for row in rows]
    is_count = (
        len(rows) > 3 and numbers[0] in (0, 1) and all(a is not None and b == a + 1 for a, b in pairwise(numbers))
    )
    if one not in text and other in text and rest[0] in text:
        one, other, rest = other, rest[0], rest[1:]
    elif is_count and other not in text and rest[0] not in text and len(values[rest[0]]) > 1:
        if likeness(other, rest[0]) > likeness(one, other):
            raise Problem(f"column {one + 1} may hold firms or number the rows. Give {GIVE_COLUMNS}.", rows[0].line)
        notes.append(f"Column {one + 1} counts upwards; if it only numbers the rows, give {GIVE_COLUMNS}.")
    if shared((one, other)) or not {one, other} & set(text):
        return one, other
    best = max(combinations(text, 2), key=shared, default=(one, other))
    if not shared(best):
        return one, other
    if one in best or other in best:
        return best
    raise Problem(f"several pairs of columns may hold the firms. Give {GIVE_COLUMNS}.", rows[0].line)


def _is_measure(values: set[str]) -> bool:
    """Fractions and dates are never firms."""
    is_date = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4}").match
    has_fraction = any(re.fullmatch(r"-?\d*[.,]\d*[1-9]", value[:50]) for value in values)
    return (has_fraction and all_numbers(values)) or all(map(is_date, values))
