"""Matrix Market. scipy allocates whatever the header asks for, and passes over whatever follows a number."""

import re
from collections.abc import Iterator

from .cells import natural
from .draft import Draft
from .options import Options
from .problems import Problem, check_limit, counted, shown
from .projection import NOT_SQUARE, number_kinds, project
from .text import numbered_lines

_BANNER = re.compile(
    r"%+ ?matrixmarket matrix (coordinate|array) (pattern|real|double|(?:unsigned-)?integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
# How far below the diagonal each column of a dense triangle starts.
_TRIANGLES = {"symmetric": 0, "hermitian": 0, "skew-symmetric": 1}


def read_matrix_market(text: str, options: Options, draft: Draft) -> None:
    lines = ((number, fields) for number, line in numbered_lines(text) if (fields := line.split()))
    number, fields = next(lines)
    banner = _BANNER.fullmatch(" ".join(fields).lower())
    if not banner or banner.groups()[:2] == ("array", "pattern"):
        raise Problem(f"{shown(' '.join(fields))} is not the banner of a Matrix Market matrix.", number)
    is_dense, width, skip = (
        banner[1] == "array",
        {"pattern": 0, "complex": 2}.get(banner[2], 1),
        _TRIANGLES.get(banner[3]),
    )
    lines = (each for each in lines if not each[1][0].startswith("%"))
    number, fields = next(lines, (number, []))
    sizes = [size for field in fields if (size := natural(field)) is not None]
    if not len(fields) == len(sizes) == 3 - is_dense:
        raise Problem(f"the matrix's size belongs here, not {shown(' '.join(fields))}. It may be cut off.", number)
    rows, columns = sizes[:2]
    if rows != columns and (options.project is None or skip is not None):
        raise Problem(f"the matrix is {rows:,} by {columns:,}. {NOT_SQUARE}", number)
    check_limit(max(rows, columns), "firms", number)
    dense = rows * columns if skip is None else (rows - skip) * (rows - skip + 1) // 2
    check_limit(promised := dense if is_dense else sizes[2], "ties", number)
    down, across = number_kinds(draft, rows, columns, options.project, len(text), number)

    places = _places(rows, columns, skip)
    found = 0
    for found, (number, fields) in enumerate(lines, 1):
        try:
            row, column = next(places, (0, 0)) if is_dense else (int(fields[0]) - 1, int(fields[1]) - 1)
            values = list(map(float, fields if is_dense else fields[2 : 2 + width]))
        except (ValueError, IndexError):
            row, column, values = -1, -1, []
        if len(values) != width or not (0 <= row < rows and 0 <= column < columns):
            raise Problem(f"{shown(' '.join(fields))} is no entry of this {rows:,} by {columns:,} matrix.", number)
        if found > promised:
            raise Problem(f"the file promises {counted(promised, 'value')} and has more.", number)
        if not values or any(abs(value) > 0 for value in values):
            draft.tie(down + row, across + column, number)
            if skip is not None and options.project is not None:
                draft.tie(down + column, across + row, number)
    if found < promised:
        raise Problem(f"the file promises {counted(promised, 'value')} and has {found:,}: it looks cut off.", number)
    draft.is_matrix = True
    if not is_dense and draft.ties < found:
        draft.notes.append(f"A value of 0 or NaN is no tie ({counted(found - draft.ties, 'row')}).")
    if options.project is not None:
        project(draft)


def _places(rows: int, columns: int, skip: int | None) -> Iterator[tuple[int, int]]:
    """The order of a dense matrix's values: down each column."""
    return ((row, column) for column in range(columns) for row in range(0 if skip is None else column + skip, rows))
