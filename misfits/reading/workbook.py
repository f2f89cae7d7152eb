"""One sheet of an xlsx workbook as a table."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date, time
from itertools import islice
from typing import Any

from .cells import UNCALCULATED, Exact
from .notes import Notes
from .options import give, position_of
from .problems import Problem, check_limit, listed, shown
from .signs import unread
from .table import Row, Table, is_marked
from .titles import NODE_SHEETS, TIE_SHEETS, named_ends, words

ZIP = b"PK\x03\x04"
_LAST_ROW = 1_048_576
_OTHER_ARCHIVES = {"xl/workbook.bin": "an .xlsb workbook", "word/": "a Word document", ".npy": "NumPy arrays (.npz)"}
_OTHER_ARCHIVES |= {".iwa": "a Numbers file", ".xgmml": "a Cytoscape session", "Project_xml": "a Gephi project"}
# Excel's Strict Open XML differs from the usual kind, as far as values go, only in these names.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument)/")


def read_sheet(data: bytes, sheet: str | int | None, notes: Notes, *, of_nodes: bool = False) -> Table:
    """The sheet asked for, or else the one that plainly holds the ties or the node list."""
    import openpyxl  # slow to import, and most files are text

    try:
        data, is_stale = _plain_workbook(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which play no part
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True).worksheets
            titles = [each.title for each in sheets]
            chosen = _choose(sheets, of_nodes) if sheet is None else sheets[position_of(sheet, titles, "sheet")]
            rows = list(_rows(chosen, is_stale))
    except Problem:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise Problem("the workbook is cut off or damaged, or is not xlsx.") from error
    if len(sheets) > 1:
        notes.say(f"Of {len(sheets)} sheets, {shown(chosen.title)} was read.")
    width = max((len(row.cells) for row in rows), default=0)
    check_limit(width * len(rows), "cells in a workbook")
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return Table(lambda: iter(rows))


def _plain_workbook(data: bytes) -> tuple[bytes, bool]:
    """The workbook as openpyxl reads it, and whether its writer left the formulas for a spreadsheet to work out."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile unpacks no more of a part than its stated size.
        check_limit(sum(part.file_size for part in archive.infolist()), "bytes")
        names = archive.namelist()
        book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
        if not book and (kinds := [kind for sign, kind in _OTHER_ARCHIVES.items() if sign in " ".join(names)]):
            raise unread(kinds[0])
        if "[Content_Types].xml" not in names:
            raise Problem("the file is a zip archive but no xlsx workbook. Unpack it, or save it as xlsx or CSV.")
        if _STRICT.search(book):
            with zipfile.ZipFile(plain := io.BytesIO(), "w") as copy:
                for name in set(names):
                    copy.writestr(name, _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name)))
            data = plain.getvalue()
    return data, b'fullCalcOnLoad="1"' in book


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


def _rows(sheet: Any, is_stale: bool = False) -> Iterator[Row]:
    """openpyxl's public rows pad out to the last styled cell, and hide merged cells and formulas with no value."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> tuple[int, str]:
            cell = ReadOnlyCell(sheet, **super().parse_cell(element))
            is_unset = (cell.value is None and element.get("t") != "str") or (is_stale and cell.value == 0)
            return cell.column - 1, UNCALCULATED if is_unset and element.find(FORMULA_TAG) is not None else _text(cell)

    book, seen = sheet.parent, 0
    rows: list[Row] = []
    with sheet._get_source() as source:
        parser = Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats)
        for number, found in parser.parse():
            if number > _LAST_ROW:
                raise Problem(f"the sheet is past the limit of {_LAST_ROW:,} rows.")
            if texts := {place: text for place, text in found if text}:
                check_limit(seen := seen + max(texts) + 1, "cells in a workbook")
                cells = [texts.get(place, "") for place in range(max(texts) + 1)]
                rows.append(Row(number, cells, is_marked(cells)))
                yield rows[-1]
    # A cell that is merged downwards stands in each of its rows.
    lines = [row.line for row in rows]
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        top, *below = rows[bisect_left(lines, merged.min_row) : bisect_right(lines, merged.max_row)] or [Row(0, [])]
        check_limit(seen := seen + len(below) * merged.min_col, "cells in a workbook")
        for row in below if top.line == merged.min_row else ():
            row.cells.extend([""] * (merged.min_col - len(row.cells)))
            row.cells[merged.min_col - 1] = top.cell(merged.min_col - 1)


def _text(cell: Any) -> str:
    """The cell as it shows: 7 and not 7.0, and 007 where its format adds the zeros."""
    value = cell.value
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if type(value) is int or (isinstance(value, float) and value.is_integer()):
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    if isinstance(value, float):
        return Exact(value)
    return "" if value is None else str(value).replace("_x000D_", "").strip()
