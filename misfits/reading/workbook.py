"""One sheet of an xlsx workbook as a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time
from itertools import islice
from typing import Any

from .options import give, position_of
from .problems import Problem, check_limit, listed, shown
from .table import Row, Table, is_marked
from .titles import NODE_SHEETS, TIE_SHEETS, named_ends, words

_LAST_ROW = 1_048_576


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheet(data: bytes, sheet: str | int | None, notes: list[str], *, of_nodes: bool = False) -> Table:
    """The sheet asked for, or else the one that plainly holds the ties or the node list."""
    import openpyxl  # slow to import, and most files are text

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile unpacks no more of a part than its stated size.
            check_limit(sum(part.file_size for part in archive.infolist()), "bytes")
            if "[Content_Types].xml" not in archive.namelist():
                raise Problem("the file is a zip archive but no xlsx workbook. Unpack it, or save it as xlsx or CSV.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which play no part
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            titles = [each.title for each in sheets]
            chosen = _choose(sheets, of_nodes) if sheet is None else sheets[position_of(sheet, titles, "sheet")]
            rows = list(_rows(chosen))
    except Problem:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise Problem("the workbook is cut off or damaged, or is not xlsx.") from error
    if len(sheets) > 1:
        notes.append(f"Of {len(sheets)} sheets, {shown(chosen.title)} was read.")
    width = max((len(row.cells) for row in rows), default=0)
    check_limit(width * len(rows), "cells in a workbook")
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return Table(lambda: iter(rows))


def _choose(sheets: list[Any], of_nodes: bool) -> Any:
    tops = {sheet: list(islice(_rows(sheet), 30)) for sheet in sheets}
    used = [sheet for sheet in sheets if tops[sheet]]
    if not used:
        raise Problem("the workbook is empty.")
    used = [sheet for sheet in used if sheet.sheet_state == "visible"] or used
    with_ends = [sheet for sheet in used if any(named_ends(row.cells) for row in tops[sheet])]
    named = [sheet for sheet in used if (NODE_SHEETS if of_nodes else TIE_SHEETS).intersection(words(sheet.title))]
    if of_nodes:
        clues = [used, named, [sheet for sheet in used if sheet not in with_ends]]
    else:
        tables = [sheet for sheet in used if any(len(row.filled) > 1 for row in tops[sheet])]
        clues = [used, tables, with_ends, [] if len(with_ends) > 1 else named]
    for candidates in clues:
        if len(candidates) == 1:
            return candidates[0]
    remedy = "Call the node list's sheet Nodes" if of_nodes else f"Choose one with {give('sheet')}"
    raise Problem(f"the workbook has several sheets: {listed([sheet.title for sheet in used])}. {remedy}.")


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    seen = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        seen += len(row)
        check_limit(seen, "cells in a workbook")
        if number > _LAST_ROW:
            raise Problem(f"the sheet is past the limit of {_LAST_ROW:,} rows.")
        texts = {place: text for place, cell in enumerate(row) if cell.value is not None and (text := _text(cell))}
        if texts:
            cells = [texts.get(place, "") for place in range(max(texts) + 1)]
            yield Row(number, cells, is_marked(cells))


def _text(cell: Any) -> str:
    """The cell as it shows: 7 and not 7.0, and 007 where its format adds the zeros."""
    value = cell.value
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if type(value) is int or (isinstance(value, float) and value.is_integer()):
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return str(value).replace("_x000D_", "").strip()
