"""Whether a table is a matrix, and where its names and values are."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from .cells import TOTAL, is_number, marks_tie, truth
from .draft import Draft
from .options import Options, give
from .problems import Problem, listed
from .projection import NOT_SQUARE, side_of
from .table import Row, Table, all_numbers, below_titles, is_footnote
from .titles import is_title, named_ends, twin_ends

Grid = list[list[str]]
_GIVE_MATRIX = give("format", "matrix")
IF_EDGE_LIST = f"If it is an edge list, give {give('format', 'edgelist')}."


@dataclass
class Frame:
    """Where a matrix's values are: `size` of them, from column `left`, in each row from line `top`."""

    top: int
    left: int
    size: int
    across: list[str] | None = None
    has_row_names: bool = False
    firms: int | None = None  # in a matrix of two kinds, 0 if its rows are the firms and 1 if its columns are
    is_triangle: bool = False


def without_attributes(table: Table, options: Options, draft: Draft) -> Table:
    """A matrix may have further columns that describe its firms or add them up. They have no row of their own."""
    first, *body = below_titles(table)
    heads = set(first.cells[1:]) - {""}
    if options.source or 2 * len(heads & {row.cells[0] for row in body}) <= max(len(body), 2):
        return table
    down = {row.cells[0] for row in table.rows() if row.line > first.line}
    is_whole, extra = all(map(TOTAL.fullmatch, down - heads)), {}
    for at, title in enumerate(first.cells[1:], 1):
        is_title_odd = is_title(title) or TOTAL.fullmatch(title) or options.parts_named(title)
        fits = _is_binary if is_whole else _are_values
        if title and title not in down and (is_title_odd or not fits([[row.cell(at) for row in body]])):
            extra[at] = title
    values = [[cell for at, cell in enumerate(row.cells) if at and at not in extra] for row in body]
    if not extra or len(heads) - len(extra) < max(len(down) - is_whole, 3) or not _are_values(values):
        return table
    if unnamed := [title for title in extra.values() if not options.parts_named(title)]:
        draft.notes.guess(f"Columns with no row of their own were left out: {listed(unnamed)}")
    rows = []
    for row in table.rows():
        rows.append(row._replace(cells=[cell for at, cell in enumerate(row.cells) if at not in extra]))
        for at in extra if row.line > first.line else ():
            draft.describe(row.cells[0], extra[at], row.cell(at), row.line)
    return replace(table, rows=[row for row in rows if row.filled].__iter__)


def find_matrix(rows: list[Row], table: Table, options: Options, draft: Draft) -> Frame | None:
    """The matrix in the sample below any titles, or None if it is an edge list."""
    is_stated = options.format == "matrix"
    if options.project is not None:
        return _two_kinds(rows, options.project, is_stated)
    if not is_stated and (options.format or options.source or options.tie or named_ends(rows[0].cells)):
        return None
    # A row that starts like a comment belongs to the matrix if its name heads a column.
    heads = set(rows[0].cells)
    rows = sorted(rows + [row for row in table.opening if row.marked and row.cells[0] in heads and row not in rows[:1]])
    while len(rows) > 2 and len(rows[-1].filled) == 1 and is_footnote(rows[-1].filled[0]):
        rows = rows[:-1]
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in rows)
    right = max(max(place for place, cell in enumerate(row.cells) if cell) for row in rows) + 1
    grid, width, line = [row.cells[margin:right] for row in rows], right - margin, rows[0].line
    if width < 3 and not is_stated:
        return None
    height = len(grid) if next(islice(table.rows(), len(table.opening), None), None) is None else None

    first, body = grid[0], grid[1:]
    has_corner = len(first) >= width or not first[0]
    corner, across = first[0] if has_corner else "", first[has_corner:]
    if options.header is not False and body and _has_both_names(corner, across, body, height, is_stated):
        return Frame(line + 1, margin + 1, len(across), across, has_row_names=True)
    if (sides := _named_sides(grid, width, height, options, line)) is None:
        return None
    top, left = sides
    diagonal = {marks_tie(cells[at]) for at, cells in enumerate(grid) if at < len(cells)}
    is_triangle = not any(any(cells[:at]) for at, cells in enumerate(grid))
    is_triangle |= not any(any(cells[at:]) for at, cells in enumerate(grid, 1))
    if not (top or left) and is_triangle and True in diagonal and (margin or False in diagonal):
        raise Problem("the triangle of this matrix may lack its diagonal. Add the firms' names, down and across.", line)
    if not is_stated:
        names = "across" if top else "down" if left else "nowhere"
        draft.notes.guess(f"The table was taken for a matrix, with names {names}", _GIVE_MATRIX, IF_EDGE_LIST)
    return Frame(line + top, margin + left, width - left, first if top else None, bool(left))


def _two_kinds(rows: list[Row], project: str | int, is_stated: bool) -> Frame | None:
    first, body = rows[0].cells, [row.cells[1:] for row in rows[1:]]
    is_corner = str(project).casefold() == first[0].casefold() and len(first) > 2
    is_corner = is_corner and (_is_binary(body) or ((is_stated or len(first) > 3) and _is_sparse(body)))
    if not (is_corner or is_stated or (project in ("rows", "columns") and project not in first)):
        return None
    across = first[len(first) >= len(rows[-1].cells) :]
    has_names = len(across) < len(rows[-1].cells) and not _is_binary([first]) and not _is_sparse([first])
    frame = Frame(rows[0].line + 1, 1, len(across), across, True) if has_names else Frame(0, 0, len(first))
    return replace(frame, firms=0 if is_corner else side_of(project))


def _named_sides(grid: Grid, width: int, height: int | None, options: Options, line: int) -> tuple[int, int] | None:
    """Whether names stand across or down a matrix that has them on one side at most. None is for an edge list."""
    first, down, is_stated = grid[0], [cells[0] for cells in grid], options.format == "matrix"
    # Words are names, and so are distinct numbers without which the rest is square.
    are_words = [all(marks_tie(cell) is None for cell in side if cell != "x") for side in (first, down)]
    are_distinct = [all(side) and len(set(side)) == len(side) for side in (first, down)]
    is_across = are_words[0] or (are_distinct[0] and height == width + 1 and (width > 3 or is_generated(first)))
    top = int(is_across and height != 1 if options.header is None else options.header)
    left = int(not top and (are_words[1] or (are_distinct[1] and height == width - 1 and width > 4)))
    values, size = [cells[left:] for cells in grid[top:]], width - left
    is_square = len(values) == size if height else len(values) < size
    if is_stated:
        return top, left
    is_titled = top and (not all(first) or (is_title(first[0]) and not first[0][-1].isdigit()))
    if _are_values(values) and len(values) > 1 and size > 2 and not is_titled:
        is_hollow, is_symmetric, is_binary = _is_hollow(values), _is_symmetric(values), _is_binary(values)
        if len(set(map(len, values[:-1]))) > 1 and not (is_hollow or is_binary):
            return None  # partners, in rows of any length
        is_named = bool(top or left)
        clues = is_hollow * (1 + is_named) + is_symmetric + (size > 3) + (size > 5) + _is_sparse(values) * (size > 3)
        is_cut_off = len(values) < size > 3 and is_hollow and (is_symmetric or len(values) > 3 or is_named)
        if (is_square and clues > 1) or is_cut_off or (is_binary and (is_square or size > 3 or not is_named)):
            return top, left
        if is_square and (is_hollow or size > 4) and not is_named:
            raise Problem(f"these numbers may be a matrix. If so, give {_GIVE_MATRIX}. {IF_EDGE_LIST}", line)
    inner = [cells[1:] for cells in grid[1:]]
    has_titles = not _is_binary([first[1:]]) and not (first[0] and twin_ends(first))
    is_incidence = _is_binary(inner) or (_is_sparse(inner) and len(set(down)) == len(down) and width > 3)
    if has_titles and len(inner) > 1 and (width > 3 or not first[0]) and is_incidence:
        cause = "the rows and columns of this matrix seem to be different things"
        raise Problem(f"{cause}. {NOT_SQUARE} {IF_EDGE_LIST}", line)
    return None


def _are_values(grid: Grid) -> bool:
    return all(marks_tie(cell) is not None for cell in {cell for cells in grid for cell in cells})


def _is_binary(grid: Grid) -> bool:
    return all(truth(cell) is not None and marks_tie(cell) is not None for cell in {c for cells in grid for c in cells})


def _is_sparse(grid: Grid) -> bool:
    """Whether zeros abound, even in the first columns, where an edge list has its firms."""
    parts = [cell for cells in grid for cell in cells], [cell for cells in grid for cell in cells[:2]]
    is_scattered = len(grid) == 1 or sum(marks_tie(cells[0]) is False for cells in grid if cells) > 1
    has_zeros = all(4 * len(list(filter(marks_tie, part))) <= 3 * len(part) for part in parts)
    return _are_values(grid) and is_scattered and has_zeros


def _is_hollow(grid: Grid) -> bool:
    return not any(marks_tie(cells[place]) for place, cells in enumerate(grid) if place < len(cells))


def _is_symmetric(grid: Grid) -> bool:
    size = min(len(grid), *map(len, grid))
    return all(grid[row][column] == grid[column][row] for row in range(size) for column in range(row))


def plain_key(name: str) -> str:
    """A name without what R and pandas change in a header: 007 becomes X007, and a space a dot."""
    return re.sub(r"^x(?=\d)|[\W_]", "", name.casefold())


def _has_both_names(corner: str, across: list[str], body: Grid, height: int | None, is_stated: bool) -> bool:
    down, values = [cells[0] for cells in body], [cells[1:] for cells in body]
    if is_number(corner):
        return across == down and len(body[0]) > len(set(down)) == len(down) > 2 and not _is_binary([down])
    is_square = height in (len(across) + 1, None)
    if len(set(down)) * 2 <= len(down) or not (is_square or len(across) > 2 or is_stated):
        return False
    keys = set(map(plain_key, across))
    matches = sum(plain_key(name) in keys for name in down)
    if is_stated and (not corner or matches or marks_tie(down[0]) is None):
        return marks_tie(across[0]) is None or not _is_binary([down]) or not corner
    some = [cell for cells in values for cell in cells][:2000]
    if sum(marks_tie(cell) is None and cell not in ("Y", "N", "y", "n") for cell in some) * 4 > len(some):
        return False
    is_plausible = _is_binary(values) or _is_hollow(values) or (len(values) > 3 and _is_symmetric(values))
    is_plausible = is_square and 1 < len(values) <= len(across) and (is_plausible or len(across) > 5)
    if len(across) > 2 and is_generated(across) and is_plausible:
        return True
    # pandas numbers both the rows and the untitled columns of an edge list.
    is_wide = (len(across) > 3 or is_plausible) and (all_numbers(across) or matches == len(down) > 2)
    return matches * 2 > len(down) and (is_wide or not all_numbers(down))


def is_generated(names: list[str]) -> bool:
    series = ([f"{prefix}{at + start}" for at in range(len(names))] for start in (0, 1) for prefix in ("", "V", "X"))
    return names in series
