"""A table with one tie in each row."""

import re
from itertools import islice

from .cells import SPREADSHEET_ERRORS, is_number, is_zero, truth
from .columns import Layout, find_layout
from .draft import OTHER_KIND, Draft
from .options import GIVE_COLUMNS, WHITESPACE, Options, give, position_of
from .problems import Problem, counted, listed, shown
from .projection import project
from .table import COMMENT_MARKS, Row, Table, all_numbers, is_footnote, is_remark
from .titles import is_title, named_ends

# How SNAP and KONECT state the number of ties in a comment.
_DECLARED = re.compile(r"# Nodes: \d+ Edges: (\d{1,12})$|% (\d{1,12}) \d+ \d+$")


def read_edge_list(table: Table, rows: list[Row], options: Options, draft: Draft) -> None:
    """`rows` is the sample below any titles."""
    layout = find_layout(table, rows, options, draft.notes)
    start = layout.header.line if layout.header else rows[0].line
    source, target = layout.ends
    titles = layout.header.cells if layout.header else [""] * layout.width
    tie = None if options.tie is None else position_of(options.tie, titles, "tie")
    firms = None if options.project is None else position_of(options.project, titles, "project")
    if tie in layout.ends or firms not in (None, *layout.ends):
        raise Problem(f"{give('project')} must be one of {GIVE_COLUMNS}, and {give('tie')} neither.")
    layout.kinds = ["" if firms in (None, end) else OTHER_KIND for end in layout.ends]
    layout.tie = tie
    headers = _repeated_headers(layout) if options.header is not False else []
    # Without quotes, a space may part two columns or two words of a name.
    may_split_names = table.separator == WHITESPACE and not layout.header and options.source is None
    marked: list[Row] = []
    footnote: Row | None = None
    previous, short_rows = start, 0

    for row in table.rows():
        line, cells, is_marked = row
        if layout.header and line == start:
            continue
        if is_marked and (line > start or not layout.header):
            marked.append(row)
            continue
        names = [row.cell(source), row.cell(target)]
        if line < start or names in headers or _are_blank(names):
            draft.rows_skipped += 1
        elif not all(names) or _is_summary(row, layout, draft, after_gap=line > previous + 1):
            _check_footnote(row, names, draft, after_gap=bool(footnote) or line > previous + 1)
            footnote = footnote or row
            draft.rows_skipped += 1
        elif footnote:
            raise _lone_firm(footnote)
        else:
            if len(cells) != layout.width:
                short_rows += _check_ragged(row, layout, table, options, short_rows)
            if may_split_names and len(cells) > 2:
                _check_spaces(row, layout)
            _add(row, names, layout, draft)
        previous = line

    _settle_marked(marked, layout, draft)
    if not draft.ties:
        raise Problem("the file holds no ties.")
    _check_declared(table, draft)
    if rows[0] is not table.sample[0]:
        draft.notes.append(f"{shown(' '.join(table.sample[0].filled))} was taken for a title.")
    if footnote:
        draft.notes.append(f"From line {footnote.line}, {shown(footnote.filled[0])}, rows were taken for footnotes.")
    if short_rows:
        draft.notes.append(f"Cells are missing at the end of {counted(short_rows, 'row')}.")
    if firms is not None:
        project(draft)
    elif draft.ties > 20 and set(draft.ends[::2]).isdisjoint(draft.ends[1::2]):
        draft.notes.append("No name is in both columns; both were read as firms, whatever they are.")
    words = list(islice((name for name in draft.numbers if not (name.isdigit() or is_number(name))), 3))
    if 0 < len(words) < 3 and len(draft.numbers) > 4 * len(words):
        draft.notes.append(f"Ids are numbers but for {listed(sorted(words))}, read as a firm too.")
    draft.merge_decimal_ids()


def _repeated_headers(layout: Layout) -> list[list[str]]:
    """What a header looks like further down, where files have been joined or sorted."""
    if not layout.header:
        return [["source", "target"], ["Source", "Target"], ["from", "to"]]
    titles = [layout.header.cells[end] for end in layout.ends]
    return [] if all_numbers(titles) else [titles]


def _is_summary(row: Row, layout: Layout, draft: Draft, after_gap: bool) -> bool:
    """Whether a row that fills both columns is a footnote or a total all the same."""
    if len(row.cells) != layout.width:
        return is_footnote(" ".join(row.cells))
    if not after_gap or row.cells[0] in draft.numbers:
        return False
    if all(cell.isalpha() and is_title(cell) for cell in row.filled):
        raise Problem(f"{listed(row.filled)} seems to head a second table. Save the ties by themselves.", row.line)
    return is_footnote(row.cells[0]) and all_numbers(row.cells[1:])


def _are_blank(names: list[str]) -> bool:
    """Dashes underline a header, or stand for no value."""
    return not (names[0].strip("-=") or names[1].strip("-="))


def _add(row: Row, names: list[str], layout: Layout, draft: Draft) -> None:
    one, other = draft.firm(names[0], row.line, layout.kinds[0]), draft.firm(names[1], row.line, layout.kinds[1])
    if layout.tie is None:
        weight = "" if layout.weight is None else row.cell(layout.weight)
        draft.tie(one, other, row.line, weightless=weight.startswith(("0", "-0")) and is_zero(weight))
    elif is_tied := (not is_zero(cell) if is_number(cell := row.cell(layout.tie)) else truth(cell)):
        draft.tie(one, other, row.line)
    elif is_tied is None:
        raise Problem(f"the column for {give('tie')} must hold numbers, yes or no; got {shown(cell)}.", row.line)


def _lone_firm(row: Row) -> Problem:
    return Problem(
        f"a tie needs two firms, and this row has {listed(row.filled)}. The file may be cut off or mix separators. "
        f"Firms with no tie go in a node list, {give('nodes')}.",
        row.line,
    )


def _check_footnote(row: Row, names: list[str], draft: Draft, after_gap: bool) -> None:
    name = names[0] or names[1]
    is_prose = after_gap and len(name.split()) > 3
    if name in draft.numbers or not (is_prose or is_footnote(" ".join(row.filled)) or is_footnote(row.filled[0])):
        raise _lone_firm(row)


def _check_ragged(row: Row, layout: Layout, table: Table, options: Options, short_rows: int) -> bool:
    """Refuse a row whose cells may have slipped into other columns. Returns whether it is short."""
    is_short = len(row.cells) < layout.width
    if is_short and row.line == table.unfinished_line and not short_rows:
        raise Problem(f"the last row has {len(row.cells)} of {layout.width} cells: the file looks cut off.", row.line)
    if not is_short and not any(row.cells[layout.width :]):
        return False
    if table.separator == WHITESPACE:
        # A whole number could be part of a name, or a third firm in an adjacency list.
        wide = [each for each in (row, *table.sample[:20]) if len(each.cells) > 2]
        is_harmless = all(len(each.cells) == 3 and "." in each.cells[2] and is_number(each.cells[2]) for each in wide)
    elif layout.header:
        is_harmless = is_short
    else:
        is_harmless = all(len(each.filled) <= 3 and all_numbers(each.cells[2:]) for each in (row, *table.sample[:20]))
    if is_harmless or (options.source is not None and not layout.header and table.separator != WHITESPACE):
        return is_short
    raise Problem(
        f"this row has {len(row.cells)} cells where others have {layout.width}: {listed(row.cells)}. Put quotes "
        f"round names that hold {'spaces' if table.separator == WHITESPACE else 'the separator'}, "
        f"or give {give('separator')}.",
        row.line,
    )


def _check_spaces(row: Row, layout: Layout) -> None:
    names = [row.cells[end] for end in layout.ends]
    others = [cell for column, cell in enumerate(row.cells) if column not in layout.ends]
    if not (all_numbers(others) or all_numbers(names)) or layout.ends[1] - layout.ends[0] > 1:
        raise Problem(
            f"{shown(' '.join(row.cells))} is not two firms and their numbers. Put quotes round names that hold "
            f"spaces, or give {give('separator')}, or {GIVE_COLUMNS}.",
            row.line,
        )


def _settle_marked(rows: list[Row], layout: Layout, draft: Draft) -> None:
    """Tell comments from ties whose first firm starts with # or %, now that the other firms are known."""
    ties: list[Row] = []
    doubtful: list[Row] = []
    are_numbers = bool(draft.numbers) and all(map(is_number, draft.numbers)) if rows else False
    seconds = {row.cell(layout.ends[1]) for row in rows}
    for row in rows:
        names = [row.cell(end) for end in layout.ends]
        first, bare = row.cells[0], row.cells[0].lstrip("#%/ ")
        if len(row.cells) != layout.width or not all(names) or not bare or named_ends(row.cells):
            draft.rows_skipped += 1
            continue
        if 0 not in layout.ends:
            is_tie = not is_remark(first) and bool(re.fullmatch(r"#\d+", first)) and not draft.ties
        elif first in draft.numbers or first in seconds or first in SPREADSHEET_ERRORS:
            is_tie = True
        elif bare in draft.numbers or are_numbers:
            is_tie = False
        else:
            is_tie = not is_remark(first) or not draft.numbers.keys().isdisjoint(names)
            is_tie = is_tie and _fits_among_ties(row, names, layout, draft)
        (ties if is_tie else doubtful).append(row)
    for row in ties:
        _add(row, [row.cell(end) for end in layout.ends], layout, draft)
    draft.rows_skipped += len(doubtful)
    for group, reading in ((ties, "a tie, not a comment"), (doubtful, "a comment, not a tie unless it is in quotes")):
        if group:
            more = f", and {counted(len(group) - 1, 'row')} like it" if len(group) > 1 else ""
            draft.notes.append(f"Line {group[0].line}, {shown(group[0].cells[0])}, was read as {reading}{more}.")


def _fits_among_ties(row: Row, names: list[str], layout: Layout, draft: Draft) -> bool:
    """Comments gather at the top, so below a header a row of the right width needs no further proof."""
    if layout.header or not draft.ties or row.cells[0][1].isdigit():
        return True
    return any(name in draft.numbers for name in names) or all(name.startswith(COMMENT_MARKS) for name in names)


def _check_declared(table: Table, draft: Draft) -> None:
    for row in table.opening[:30]:
        comment = " ".join(row.filled) if row.marked else ""
        if comment.startswith("% bip "):
            raise Problem("the network has two kinds of node, each numbered from 1. Project it onto firms.", row.line)
        if (declared := _DECLARED.match(comment)) and draft.ties < (count := int(declared[1] or declared[2])):
            raise Problem(
                f"this comment promises {counted(count, 'tie')} and the file has {draft.ties:,}, so it looks cut "
                "off. If it is whole, delete the comment.",
                row.line,
            )
