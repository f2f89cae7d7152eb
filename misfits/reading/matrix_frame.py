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
        is_title_odd, fits = is_title(title) or TOTAL.fullmatch(title), _is_binary if is_whole else _are_values
        if title and title not in down and (is_title_odd or not fits([[row.cell(at) for row in body]])):
            extra[at] = title
    values = [[cell for at, cell in enumerate(row.cells) if at and at not in extra] for row in body]
    if not extra or len(heads) - len(extra) < max(len(down) - is_whole, 3) or not _are_values(values):
        return table
    draft.notes.append(f"Columns with no row of their own were left out: {listed(list(extra.values()))}.")
    rows = (row._replace(cells=[cell for at, cell in enumerate(row.cells) if at not in extra]) for row in table.rows())
    return replace(table, rows=[row for row in rows if row.filled].__iter__)


def find_matrix(rows: list[Row], table: Table, options: Options) -> Frame | None:
    """The matrix in the sample below any titles, or None if it is an edge list."""
    is_forced = options.format == "matrix"
    if options.project is not None:
        first, body = rows[0].cells, [row.cells[1:] for row in rows[1:]]
        is_corner = str(options.project).casefold() == first[0].casefold() and len(first) > 2 and _is_binary(body)
        if not (is_corner or is_forced or (options.project in ("rows", "columns") and options.project not in first)):
            return None
        across = first[len(first) >= len(rows[-1].cells) :]
        has_names = len(across) < len(rows[-1].cells) and not _is_binary([first])
        frame = Frame(rows[0].line + 1, 1, len(across), across, True) if has_names else Frame(0, 0, len(first))
        return replace(frame, firms=0 if is_corner else side_of(options.project))
    if not is_forced and (options.format or options.source or options.tie or named_ends(rows[0].cells)):
        return None
    # A row that starts like a comment belongs to the matrix if its name heads a column.
    heads = set(rows[0].cells)
    rows = sorted(rows + [row for row in table.opening if row.marked and row.cells[0] in heads and row not in rows[:1]])
    while len(rows) > 2 and len(rows[-1].filled) == 1 and is_footnote(rows[-1].filled[0]):
        rows = rows[:-1]
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in rows)
    right = max(max(place for place, cell in enumerate(row.cells) if cell) for row in rows) + 1
    grid = [row.cells[margin:right] for row in rows]
    width = right - margin
    if width < 3 and not is_forced:
        return None
    is_whole = next(islice(table.rows(), len(table.opening), None), None) is None
    height = len(grid) if is_whole else None

    first, body = grid[0], grid[1:]
    if options.header is not False and body:
        has_corner = len(first) >= width or not first[0]
        across = first[has_corner:]
        if _has_both_names(first[0] if has_corner else "", across, body, height, is_forced):
            return Frame(rows[0].line + 1, margin + 1, len(across), across, has_row_names=True)
        counts_columns = first in (_count(0, width), _count(1, width)) and height == width + 1
        is_header = options.header or counts_columns or all(marks_tie(cell) is None for cell in first if cell != "x")
        is_plausible = (height == width + 1 or width > 3) and _is_square_like(body)
        if is_header and all(first) and _are_values(body) and (is_forced or is_plausible):
            return Frame(rows[0].line + 1, margin, width, first)
    values = [cells[1:] for cells in grid]
    has_row_names = not any(is_number(cells[0]) or not cells[0] for cells in grid) and _are_values(values)
    if has_row_names and (is_forced or (width > 3 and _is_square_like(values))):
        return Frame(rows[0].line, margin + 1, width - 1, has_row_names=True)
    if is_forced or (all(map(all_numbers, grid)) and _is_bare_matrix(grid, width, height, rows[0].line)):
        return Frame(rows[0].line, margin, width)
    has_titles = not _is_binary(values[:1]) and not (first[0] and twin_ends(first))
    if has_titles and len(body) > 1 and (width > 3 or not first[0]) and _is_binary(values[1:]):
        raise Problem(f"the rows and columns seem to be different things. {NOT_SQUARE} {IF_EDGE_LIST}", rows[0].line)
    return None


def _count(start: int, size: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(start, start + size)]


def _are_values(grid: list[list[str]]) -> bool:
    return all(marks_tie(cell) is not None for cell in {cell for cells in grid for cell in cells})


def _is_binary(grid: list[list[str]]) -> bool:
    return all(truth(cell) is not None and marks_tie(cell) is not None for cell in {c for cells in grid for c in cells})


def _has_empty_diagonal(grid: list[list[str]]) -> bool:
    return not any(marks_tie(cells[place]) for place, cells in enumerate(grid) if place < len(cells))


def _is_symmetric(grid: list[list[str]]) -> bool:
    size = min(len(grid), *map(len, grid))
    return all(grid[row][column] == grid[column][row] for row in range(size) for column in range(row))


def _is_square_like(grid: list[list[str]]) -> bool:
    """Whether these values could be the whole of a matrix, or its first rows."""
    if not 1 < len(grid) <= len(grid[0]):
        return False
    return _is_binary(grid) or _has_empty_diagonal(grid) or (len(grid) > 3 and _is_symmetric(grid))


def plain_key(name: str) -> str:
    """A name without what R and pandas change in a header: 007 becomes X007, and a space a dot."""
    return re.sub(r"^x(?=\d)|[\W_]", "", name.casefold())


def _has_both_names(corner: str, across: list[str], body: list[list[str]], height: int | None, forced: bool) -> bool:
    down = [cells[0] for cells in body]
    if is_number(corner):
        return across == down and len(body[0]) > len(set(down)) == len(down) > 2 and not _is_binary([down])
    is_square = height in (len(across) + 1, None)
    if len(set(down)) * 2 <= len(down) or not (is_square or len(across) > 2 or forced):
        return False
    keys = set(map(plain_key, across))
    matches = sum(plain_key(name) in keys for name in down)
    if forced and (not corner or matches or marks_tie(down[0]) is None):
        return marks_tie(across[0]) is None or not _is_binary([down]) or not corner
    values = [cell for cells in body for cell in cells[1:]]
    if sum(marks_tie(cell) is None for cell in values[:2000]) * 4 > len(values[:2000]):
        return False
    if is_square and len(across) > 2 and is_generated(across) and not all_numbers(down):
        return _is_square_like([cells[1:] for cells in body])
    if all_numbers(down):
        # pandas numbers both the rows and the untitled columns of an edge list.
        is_wide = len(across) > 3 or (is_square and _is_square_like([cells[1:] for cells in body]))
        return matches * 2 > len(down) and is_wide and all_numbers(across)
    return matches * 2 > len(down)


def is_generated(names: list[str]) -> bool:
    return any(names == _count(start, len(names), prefix) for start in (0, 1) for prefix in ("", "V", "X"))


def _is_bare_matrix(grid: list[list[str]], width: int, height: int | None, line: int) -> bool:
    """Numbers alone: a matrix, or an edge list with weights?"""
    if any(len(cells) != width for cells in grid[:-1]):
        return False
    if _is_binary(grid) and len(grid) > 1:
        return True
    is_hollow, is_symmetric = _has_empty_diagonal(grid), _is_symmetric(grid)
    if height != width:
        return len(grid[-1]) * 2 > width > 3 and 1 < len(grid) < width and is_hollow and (is_symmetric or len(grid) > 3)
    if width > 5 or (is_hollow and is_symmetric) or (width > 3 and (is_hollow or is_symmetric)):
        return True
    if is_hollow or width > 4:
        raise Problem(f"these numbers may be a matrix. If so, give {give('format', 'matrix')}. {IF_EDGE_LIST}", line)
    return False
