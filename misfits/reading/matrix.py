"""A table with a row and a column for each firm."""

from .cells import clean_name, marks_tie
from .draft import Draft
from .matrix_frame import IF_EDGE_LIST, Frame, is_generated, plain_key
from .problems import Problem, counted, shown
from .table import Row, Table, is_footnote


def read_matrix(table: Table, frame: Frame, draft: Draft) -> None:
    """Any value but zero or blank is a tie."""
    draft.is_matrix = True
    across = [clean_name(name, frame.top - 1) for name in frame.across or []]
    known = set(across)
    down: list[tuple[int, str]] = []
    line = frame.top
    for row in table.rows():
        name = row.cell(frame.left - 1) if frame.has_row_names else ""
        is_comment = row.marked and name not in known
        is_below = len(down) >= frame.size and name not in known and is_footnote(row.filled[0])
        if row.line < frame.top or is_comment or is_below:
            draft.rows_skipped += not (across and row.line == frame.top - 1)
            continue
        line = row.line
        _read_row(row, len(down), frame, draft)
        down.append((line, clean_name(name, line)))
    if len(down) != frame.size:
        raise Problem(
            f"a matrix needs the same firms down and across, and this has {counted(len(down), 'row')} and "
            f"{counted(frame.size, 'column')}. It may be cut off. {IF_EDGE_LIST}",
            line,
        )

    if not across and not frame.has_row_names:
        draft.number_firms(frame.size, frame.size)
        draft.notes.append("The table was read as a matrix without names, so firms are numbered from 1.")
        return
    draft.notes.append("The table was read as a matrix.")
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
    if place >= frame.size:
        return
    if any(values[frame.size :]) or (len(values) < frame.size and not is_triangle):
        raise Problem(f"this row has {counted(len(values), 'value')} where the matrix needs {frame.size:,}.", row.line)
    meanings = {cell: marks_tie(cell) for cell in set(values)}
    for column, cell in enumerate(values):
        if meanings[cell]:
            draft.tie(place, column, row.line)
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
        raise Problem(f"a matrix needs the same firms down and across, but {pair} differ.", line)
    draft.notes.append(f"Where names differ, as {pair} do, columns were matched to rows by position.")
    return list(range(len(down)))
