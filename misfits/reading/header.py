"""Whether an edge list starts with a row of titles."""

from collections import Counter
from itertools import islice

from .cells import is_number, looks_like_a_firm, natural, shape
from .notes import Notes
from .options import GIVE_ADJACENCY, GIVE_COLUMNS, GIVE_HEADER, GIVE_NO_HEADER, Options
from .problems import Problem, listed
from .table import Row, Table, all_numbers
from .titles import is_title, named_ends, twin_ends


def header_and_body(table: Table, rows: list[Row], options: Options, notes: Notes) -> tuple[Row | None, list[Row]]:
    commented = _commented_header(table, rows) if options.header is not False else None
    first, body = (commented, rows) if commented else (rows[0], rows[1:])
    if len(rows) in (2, 3) and len(rows[0].cells) == len(rows[1].cells) > 3 and not (options.source or options.format):
        apart = {one for one, other in zip(rows[0].cells, rows[1].cells, strict=True) if one != other}
        if named_ends([row.cells[0] for row in rows]) or len(apart & set(rows[1].cells)) > 2:
            cause = "the ties seem to run across two rows. Save them with one tie in each row."
            raise Problem(f"{cause} {GIVE_ADJACENCY} If two columns hold them, give {GIVE_COLUMNS}.", rows[0].line)
    if not (_is_header(table, first, body, options, notes) if options.header is None else options.header):
        return None, rows
    if not (body := body or [row for row in islice(table.rows(), 5_000) if row.line > first.line]):
        raise Problem(f"the file has a header but no ties. If that is a tie, give {GIVE_NO_HEADER}.", first.line)
    if _has_row_names(first.cells, body, table.text.startswith('"')):
        notes.say("The header is one cell short, so the first column holds row numbers.")
        return Row(first.line, ["", *first.cells]), body
    return first, body


def _commented_header(table: Table, rows: list[Row]) -> Row | None:
    """numpy and SNAP put a comment mark before the header."""
    above = [row for row in table.opening if row.marked and row.line < rows[0].line]
    if not above or named_ends(rows[0].cells):
        return None
    titles = [above[-1].cells[0].lstrip("#%/ "), *above[-1].cells[1:]]
    if len(titles) == len(rows[0].cells) + 1 and not titles[0]:
        del titles[0]
    return Row(above[-1].line, titles) if len(titles) == len(rows[0].cells) and named_ends(titles) else None


def _is_header(table: Table, first: Row, body: list[Row], options: Options, notes: Notes) -> bool:
    """Usual titles make a header, and numbers or names that recur make a tie. Anything else is a guess."""
    stated = [options.source, options.target, options.tie, options.project]
    stated += [options.weight] * (options.weight in first.cells)
    if named_ends(first.cells) or any(isinstance(each, str) and each and not each.isdigit() for each in stated):
        return True
    if not body:
        return all(map(is_title, first.filled))
    if first.cells[0] == "" and len(first.filled) > 1 and all(row.cell(0) for row in body):
        return True  # pandas and R leave the title of their index blank
    names = [cell for cell in first.filled[:50] if not is_number(cell)]
    counts_columns = first.cells == list(map(str, range(len(first.cells)))) and table.separator != " "
    if not (names or counts_columns):
        return False
    ends = names[:2] if len(names) > 1 else first.filled[:2]
    recurs = table.holds_elsewhere(first.filled if options.format == "adjlist" else ends, first, 200)
    are_titles = sum(map(is_title, names)) * 2 > len(names if len(first.filled) > 2 else first.filled)
    are_titles |= bool(names and twin_ends(first.cells) and not recurs)
    is_header = _seems_header(first, body, are_titles, recurs, options)
    # Below unknown titles the choice of columns is the guess, and stating them by title settles both.
    is_plain = is_header and len(names) == len(first.filled) > 2
    is_plain &= not (options.project or options.source or options.format == "adjlist")
    if (is_header != are_titles and not is_plain) or not (is_header or recurs):
        readings = [("a tie", GIVE_NO_HEADER), ("a header", GIVE_HEADER)]
        (reading, option), (rival, rivals_option) = readings[is_header], readings[not is_header]
        notes.guess(f"Line {first.line} was read as {reading}", option, f"If it is {rival}, give {rivals_option}.")
    return is_header


def _seems_header(first: Row, body: list[Row], are_titles: bool, recurs: bool, options: Options) -> bool:
    """Weigh the clues, strongest first."""
    if options.format == "adjlist":
        return any(map(is_title, first.filled)) and not recurs
    below = [[row.cell(column) for row in body if row.cell(column)] for column in range(min(len(first.cells), 50))]
    if all_numbers(first.cells):  # pandas numbers the columns that have no titles
        recurs = any(cell in column for cell in first.cells for column in below[:2])
        return sum(not all_numbers(column) for column in below) > 1 and not recurs
    if first.cell(0) == first.cell(1) != "" and not is_title(first.cell(0)):
        return False  # a self-tie
    pairs = [(cell, column) for cell, column in zip(first.cells, below, strict=False) if cell and column]
    over_numbers = [cell for cell, column in pairs if not is_number(cell) and all_numbers(column)]
    in_series = [shape(cell) in map(shape, column) for cell, column in pairs if not is_number(cell)]
    if recurs or (in_series and all(in_series) and not over_numbers):
        return False
    is_all_text = not any(map(is_number, first.filled))
    heads_numbers = len(over_numbers) == len(in_series) > 1 or (over_numbers and is_all_text and not all(in_series[:2]))
    if are_titles or heads_numbers:
        return True
    is_among_numbers = any(is_number(cell) and all_numbers(column) for cell, column in pairs)
    if is_among_numbers or any(map(looks_like_a_firm, first.cells)):
        return False
    is_lower = "".join(first.cells).islower() and not any(cell.islower() for column in below[:2] for cell in column)
    # Where nearly every other row shares a name with another, one that shares none is hardly a tie.
    uses = Counter(cell for row in body for cell in set(row.filled))
    lone_rows = sum(all(uses[cell] == 1 for cell in row.filled) for row in body)
    if is_lower or 20 * lone_rows + 10 < len(body):
        return True
    cause = f"{listed(first.filled)} may be a header, or a tie between firms that have no other."
    raise Problem(f"{cause} Give {GIVE_HEADER} or {GIVE_NO_HEADER}.", first.line)


def _has_row_names(titles: list[str], body: list[Row], has_quotes: bool) -> bool:
    """R's write.table gives its row numbers no title, not even a blank one."""
    if any(len(row.cells) != len(titles) + 1 for row in body) or not any(row.cells[-1] for row in body):
        return False
    numbers = [natural(row.cells[0]) for row in body]
    # Bare numbers might as well be two firms and an untitled weight.
    is_clear = has_quotes or not all_numbers(row.cells[1] for row in body)
    return None not in numbers and len(set(numbers)) == len(body) and is_clear
