"""How an edge list is laid out: its header, and what each column is for."""

from collections import Counter
from itertools import islice

from .cells import is_number, looks_like_a_firm, marks_tie, natural, parts_of, shape
from .columns import Column, chosen, find_sides, named
from .draft import OTHER_KIND, Draft
from .options import GIVE_ADJACENCY, GIVE_COLUMNS, GIVE_HEADER, GIVE_NO_HEADER, Options, give
from .problems import Problem, listed, shown
from .table import Row, Table, all_numbers, usual_width
from .titles import TIE, VAGUE, WEIGHT, is_title, named_ends, twin_ends


class Layout:
    """`rows` is the sample below any titles. `sides`, `kinds` and `marks` have an entry for each end of a tie."""

    weight: int | None = None

    def __init__(self, table: Table, rows: list[Row], options: Options, draft: Draft) -> None:
        self.header, body = _header_and_body(table, rows, options, draft.notes)
        titles = self.header.cells if self.header else [""] * usual_width(rows)
        columns = [Column(place, title, body[: 400_000 // len(titles) + 1]) for place, title in enumerate(titles)]
        sides = find_sides(columns, options, draft.notes)
        used, firms = sides[0] + sides[1], chosen(columns, options, "project")
        self.tie, self.width = chosen(columns, options, "tie"), len(titles)
        if len({*used, self.tie}) <= len(used) or firms not in (None, *used):
            raise Problem(f"{GIVE_COLUMNS} must differ, {give('project')} be one of them, and {give('tie')} neither.")
        self.sides = [[each.place for each in side] for side in sides]
        self.ends = self.sides[0][0], (self.sides[1] or [1])[0]
        self.kinds = ["" if firms in (None, *side) else OTHER_KIND for side in sides]
        self.marks = [_list_mark(side, side if firms else used, options, draft.notes) for side in sides]
        self.is_plain = len(used) == 2 and not any(self.marks)
        draft.source = f"columns {named(*used)}" if sides[1] else "every column"
        draft.source += "".join(f", split at {shown(mark)}" for mark in self.marks if mark)
        if self.is_plain and not self.tie:
            self._find_weight([c for c in columns if not (c in used or c.is_index or c.words & VAGUE)], draft)

    def _find_weight(self, others: list[Column], draft: Draft) -> None:
        """The column in which zero, no or a blank may say that a pair is not tied."""
        flags = {each: found for each in others if set(found := tuple(map(marks_tie, each.cells))) == {True, False}}
        titled = [each for each in others if each.words & WEIGHT - TIE]
        said = [each for each in flags if each.kind == "yes or no" and set() < each.words - {"is", "has"} <= TIE]
        sole = [each for each in others if len(others) == 1 and each.values and not each.is_text]
        if len(said) == 1:
            self.tie = said[0]
        elif likely := [each for each in titled if each in flags] or list(flags) or titled or sole:
            self.weight, draft.weight_name = likely[0].place, f" in column {named(likely[0])}"
            if len({flags.get(each) for each in likely}) > 1 or (titled and likely[0] not in titled):
                draft.weight_doubt = named(*(each for each in others if each in flags or each in titled))


def _list_mark(side: list[Column], used: list[Column], options: Options, notes: list[str]) -> str:
    """What parts the names in a cell that lists several. Names hold such signs too, so the parts must recur."""
    is_asked = options.format == "adjlist" or any(each.title[-1:] in "sS" and is_title(each.title) for each in side)
    known = {value for each in used for value in each.values}
    for mark in ";|\n,/" + " " * all_numbers(known) if len(side) == 1 and options.format != "edgelist" else "":
        lists = [parts_of(cell, mark) for cell in side[0].values if mark in cell]
        counts = Counter(part for parts in lists for part in set(parts))
        if any(" " not in part and looks_like_a_firm(f"A {part}") for part in counts):  # Acme, Inc.
            continue
        proven = [parts for parts in lists if sum(part in known for part in parts) > 1 - is_asked]
        recurs = any(part in known or count > 1 for part, count in counts.items())
        is_likely = lists and (mark in ";|\n" or (recurs and len(set(map(len, lists))) > 1))
        if (is_asked and (proven or is_likely)) or 2 * len(proven) > len(lists) > 1:
            return mark
        if proven or (lists and mark in ";|\n"):
            notes.append(f"{shown(mark.join(min(proven or lists)))} was read as one name. {GIVE_ADJACENCY}")
    return ""


def _header_and_body(table: Table, rows: list[Row], options: Options, notes: list[str]) -> tuple[Row | None, list[Row]]:
    commented = _commented_header(table, rows) if options.header is not False else None
    first, body = (commented, rows) if commented else (rows[0], rows[1:])
    if len(rows) in (2, 3) and len(rows[0].cells) == len(rows[1].cells) > 3 and not (options.source or options.format):
        apart = {one for one, other in zip(rows[0].cells, rows[1].cells, strict=True) if one != other}
        if named_ends([row.cells[0] for row in rows]) or len(apart & set(rows[1].cells)) > 2:
            cause = "the ties seem to run across two rows. Save them with one tie in each row."
            raise Problem(f"{cause} {GIVE_ADJACENCY} If two columns hold them, give {GIVE_COLUMNS}.", rows[0].line)
    if not (commented or _is_header(table, first, body, options, notes) if options.header is None else options.header):
        return None, rows
    if not (body := body or [row for row in islice(table.rows(), 5_000) if row.line > first.line]):
        raise Problem(f"the file has a header but no ties. If that is a tie, give {GIVE_NO_HEADER}.", first.line)
    if options.header is None and not named_ends(first.cells) and not all(map(is_title, first.filled)):
        notes.append(f"Line {first.line} was read as a header; if it is a tie, give {GIVE_NO_HEADER}.")
    if _has_row_names(first.cells, body, table.text.startswith('"')):
        notes.append("The header is one cell short, so the first column was taken for row numbers.")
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


def _is_header(table: Table, first: Row, body: list[Row], options: Options, notes: list[str]) -> bool:
    """Weigh the clues, strongest first. With none, ask: a guess would add or lose a tie."""
    choices = options.source, options.target, options.tie, options.project
    if options.format == "adjlist":
        return any(map(is_title, first.filled)) and not table.holds_elsewhere(first.filled, first, 200)
    if any(isinstance(each, str) and not each.isdigit() for each in choices) or named_ends(first.cells):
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
    if all(map(str.islower, first.filled)) and not any(cell.islower() for column in below[:2] for cell in column):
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
