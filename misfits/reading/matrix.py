"""Matrices: a table with a row and a column for each firm, or a Matrix Market file."""

import re

import numpy as np

from .cells import Exact, clean_name, marks_tie, natural, truth
from .doubts import doubt_two_kinds
from .draft import OTHER_KIND, Draft
from .matrix_frame import IF_EDGE_LIST, Frame, is_generated, plain_key
from .options import give
from .problems import Problem, check_limit, check_ties_ahead, counted, shown
from .projection import NOT_SQUARE
from .table import Row, Table, is_footnote
from .text import numbered_lines

_BANNER = re.compile(
    r"%+ ?matrixmarket matrix (coordinate|array) (pattern|real|double|(?:unsigned-)?integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)


def read_matrix(table: Table, frame: Frame, draft: Draft) -> None:
    """Any value but zero or blank is a tie."""
    draft.is_matrix = True
    check_ties_ahead([(rf"([1-9xX])[^{re.escape(table.separator or '')}\n]*", table.text)])
    across = [clean_name(name, frame.top - 1) for name in frame.across or []]
    known = set(across)
    down: list[tuple[int, str]] = []
    line = frame.top
    for row in table.rows():
        name = row.cell(frame.left - 1) if frame.has_row_names else ""
        is_comment = row.marked and name not in known
        is_full = len(down) >= frame.size or frame.firms is not None
        is_below = is_full and name not in known and is_footnote(row.filled[0])
        if row.line < frame.top or is_comment or is_below:
            draft.rows_skipped += not (across and row.line == frame.top - 1)
            continue
        line = row.line
        _read_row(row, len(down), frame, draft)
        down.append((line, clean_name(name, line)))
    values = set(draft.values)
    odd = [cell for cell in values - {"1"} if re.match(r"(?i)[-−]|\+?inf", cell) or values == {"1", "9" * len(cell)}]
    if odd and draft.options.weight is None:
        draft.notes.guess(f"Values such as {shown(min(odd))} were read as ties", rival="If they are none, write 0.")
    if frame.firms is not None:
        doubt_two_kinds([name for _, name in down], across or [""] * frame.size, draft)
        ends, kinds = draft.pairs, ("", OTHER_KIND) if frame.firms == 0 else (OTHER_KIND, "")
        for end, names in enumerate(([name for _, name in down], across or [""] * frame.size)):
            numbers = [draft.firm(name or str(place), None, kinds[end]) for place, name in enumerate(names, 1)]
            ends[:, end] = np.array(numbers, int)[ends[:, end]]
        draft.pairs = ends
        draft.source = f"the matrix's {('rows', 'columns')[frame.firms]}"
        return
    if len(down) != frame.size:
        cause = f"this matrix has {counted(len(down), 'row')} and {counted(frame.size, 'column')}, and may be cut off."
        raise Problem(f"{cause} {NOT_SQUARE} {IF_EDGE_LIST}", line)

    if not across and not frame.has_row_names:
        draft.number_firms(frame.size, frame.size)
        draft.notes.say("The table was read as a matrix without names, so firms are numbered from 1.")
        return
    draft.notes.say("The table was read as a matrix.")
    for place, (line, name) in enumerate(down if frame.has_row_names else [(frame.top - 1, name) for name in across]):
        if draft.firm(name, line) != place:
            raise Problem(f"the matrix has two firms called {shown(name)}.", line)
    if across and frame.has_row_names:
        numbers = _match_columns(across, frame.top - 1, draft)
        for place in range(1, len(draft.ends), 2):
            draft.ends[place] = numbers[draft.ends[place]]


def _read_row(row: Row, place: int, frame: Frame, draft: Draft) -> None:
    values = row.cells[frame.left :]
    # The rows of a lower triangle end at the diagonal, or just before it.
    is_triangle = len(values) in (place, place + 1) and (place == 0 or frame.is_triangle)
    frame.is_triangle = is_triangle
    if place >= frame.size and frame.firms is None:
        return
    if any(values[frame.size :]) or (len(values) < frame.size and not is_triangle):
        raise Problem(f"this row has {counted(len(values), 'value')} where the matrix needs {frame.size:,}.", row.line)
    meanings = {cell: marks_tie(cell) or truth(cell) for cell in set(values)}
    for column, cell in enumerate(values):
        if meanings[cell]:
            draft.tie(place, column, row.line, cell)
        elif meanings[cell] is None:
            raise Problem(f"a matrix holds numbers, and this row has {shown(cell)}. {IF_EDGE_LIST}", row.line)


def _match_columns(across: list[str], line: int, draft: Draft) -> list[int]:
    """The row of each column: by name, or by position where a few are spelled differently."""
    down = list(draft.numbers)
    if set(across) == set(down):
        return [draft.numbers[name] for name in across]
    keys = {plain_key(name): number for name, number in draft.numbers.items()}
    found = [draft.numbers.get(name, keys.get(plain_key(name))) for name in across]
    if set(found) == set(range(len(down))):
        return [number for number in found if number is not None]
    place = next(place for place, number in enumerate(found) if number != place)
    pair = f"column {shown(across[place])} and row {shown(down[place])}"
    in_place = sum(number == place for place, number in enumerate(found))
    is_misspelt = in_place + found.count(None) == len(down) and in_place * 2 > len(down)
    if not (is_misspelt or (is_generated(across) and not any(number is not None for number in found))):
        raise Problem(f"{pair} differ. {NOT_SQUARE}", line)
    draft.notes.guess(f"Where names differ, as {pair} do, columns were matched to rows by position", rival=NOT_SQUARE)
    return list(range(len(down)))


def read_matrix_market(text: str, draft: Draft) -> None:
    """scipy would allocate whatever the header asks for, and pass over whatever follows a number."""
    lines = ((number, fields) for number, line in numbered_lines(text) if (fields := line.split()))
    number, fields = next(lines)
    banner = _BANNER.fullmatch(" ".join(fields).lower())
    if not banner or banner.groups()[:2] == ("array", "pattern"):
        raise Problem(f"{shown(' '.join(fields))} is not the banner of a Matrix Market matrix.", number)
    is_dense, width = banner[1] == "array", {"pattern": 0, "complex": 2}.get(banner[2], 1)
    # How far below the diagonal a triangle starts.
    skip = {"symmetric": 0, "hermitian": 0, "skew-symmetric": 1}.get(banner[3])
    lines = (each for each in lines if not each[1][0].startswith("%"))
    number, fields = next(lines, (number, []))
    sizes = [size for field in fields if (size := natural(field)) is not None]
    if not len(fields) == len(sizes) == 3 - is_dense:
        raise Problem(f"the matrix's size belongs here, not {shown(' '.join(fields))}. It may be cut off.", number)
    if (firms := sizes[0]) != sizes[1]:
        raise Problem(f"a matrix needs the same firms down and across, and this is {firms:,} by {sizes[1]:,}.", number)
    check_limit(firms, "firms", number)
    dense = firms**2 if skip is None else (firms - skip) * (firms - skip + 1) // 2
    check_limit(promised := dense if is_dense else sizes[2], "ties", number)
    draft.number_firms(firms, len(text), number)

    places = ((row, column) for column in range(firms) for row in range(0 if skip is None else column + skip, firms))
    found = 0
    for number, fields in lines:
        found += 1
        try:
            row, column = next(places, (0, 0)) if is_dense else (int(fields[0]) - 1, int(fields[1]) - 1)
            values = list(map(float, fields if is_dense else fields[2 : 2 + width]))
        except (ValueError, IndexError):
            row, column, values = -1, -1, []
        if len(values) != width or not (0 <= row < firms and 0 <= column < firms):
            raise Problem(f"{shown(' '.join(fields))} is no entry of this {firms:,} by {firms:,} matrix.", number)
        if not values or any(abs(value) > 0 for value in values):
            value = " + i ".join(map(str, values)) if width > 1 else Exact(values[0]) if width else "1"
            draft.tie(row, column, number, value, is_mutual=skip is not None)
    if found != promised:
        cause = f"the file promises {counted(promised, 'value')} and has {found:,}"
        raise Problem(cause + (": it looks cut off." if found < promised else "."), number)
    if not width and draft.options.weight is not None:
        raise Problem(f"a pattern matrix holds no weights. Leave out {give('weight')}.")
    draft.is_matrix = True
    if not is_dense and draft.ties < found:
        draft.notes.say(f"A value of 0 or NaN is no tie ({counted(found - draft.ties, 'row')}).")
