"""A table with one tie in each row."""

import re
from dataclasses import replace
from itertools import product

from .cells import SPREADSHEET_ERRORS, is_number, marks_tie, natural, parts_of, truth
from .columns import named
from .doubts import doubt_rows
from .draft import Draft
from .layout import Layout
from .options import GIVE_ADJACENCY, GIVE_COLUMNS, GIVE_HEADER, GIVE_NO_HEADER, WHITESPACE, Options, give
from .problems import Problem, check_declared_firms, check_limit, check_ties_ahead, counted, listed, shown
from .table import COMMENT_MARKS, Row, Table, all_numbers, is_footnote, is_remark
from .titles import is_title, named_ends

_QUOTE = "Put quotes round names that hold"
# How SNAP and KONECT state the number of ties in a comment.
_DECLARED = re.compile(r"# Nodes: \d+ Edges: (\d{1,12})$|% (\d{1,12}) \d+ \d+$")


def read_edge_list(table: Table, rows: list[Row], options: Options, draft: Draft) -> None:
    """`rows` is the sample below any titles."""
    if rows[0] is not table.sample[0]:
        reading = f"{shown(' '.join(table.sample[0].filled))} was taken for a title"
        draft.notes.say(f"{reading}.") if named_ends(rows[0].cells) else draft.notes.guess(reading)
    if declared := _size_line(table, rows, options, draft):
        rows, options = rows[1:], replace(options, header=False)
    layout = Layout(table, rows, options, draft)
    sign = r"\n(?![\s#%/]|$)" if layout.is_plain else rf"[{re.escape(table.separator or '')}](?=\S)"
    check_ties_ahead([(sign, table.text)])
    start, (source, target) = layout.header.line if layout.header else rows[0].line, layout.ends
    # Where files have been joined or sorted, a header turns up further down.
    headers = [["source", "target"], ["from", "to"]] * (options.header is not False)
    if layout.header:
        headers = [titles] if not all_numbers(titles := [layout.header.cell(end) for end in layout.ends]) else []
    headers += [list(map(case, titles)) for titles in headers for case in (str.lower, str.title) if named_ends(titles)]
    needs_both = options.missing != "" and options.project is None and layout.is_plain
    # Without quotes, a space may part two columns or two words of a name.
    is_spaced = table.separator == WHITESPACE and not layout.header and options.source is None and layout.is_plain
    marked: list[Row] = []
    footnote: Row | None = None
    previous, short_rows, set_apart = start, 0, list[str]()

    for row in table.rows():
        line, cells, is_marked = row
        if layout.header and line == start:
            continue
        if is_marked and (line > start or not layout.header):
            marked.append(row)
            continue
        names, after_gap = [row.cell(source), row.cell(target)], line > previous + 1
        is_lone = not all(names) and (needs_both or (is_footnote(row.filled[0]) and not "".join(cells).isalpha()))
        # Dashes underline a header, or stand for no value.
        if line < start or names in headers or not (names[0].strip("-=:+") or names[1].strip("-=:+")):
            draft.rows_skipped += 1
        elif is_lone or _is_summary(row, layout, draft, after_gap):
            is_prose = (footnote or after_gap) and len((names[0] or names[1]).split()) > 3
            is_note = is_prose or is_footnote(" ".join(row.filled)) or is_footnote(row.filled[0])
            if (names[0] or names[1]) in draft.numbers or not is_note:
                raise _lone_firm(row)
            footnote = footnote or row
            draft.rows_skipped += 1
        elif footnote:
            raise _lone_firm(footnote)
        else:
            is_odd = len(cells) > layout.width or (len(cells) < layout.width and layout.is_plain and all(names))
            if is_odd and layout.sides[1]:
                short_rows += _check_ragged(row, layout, table, options, short_rows)
            others = [cell for at, cell in enumerate(cells) if at not in layout.ends] if is_spaced else None
            if others and (target - source > 1 or not (all_numbers(others) or all_numbers(names))):
                cause = f"{shown(' '.join(cells))} is not two firms and their numbers. {_QUOTE} spaces, or give"
                raise Problem(f"{cause} {give('separator')}, or {GIVE_COLUMNS}. {GIVE_ADJACENCY}", line)
            _add(row, names, layout, draft)
            set_apart = names if after_gap else set_apart
        previous = line

    _settle_marked(marked, layout, draft)
    _check_declared(table, draft, options)
    doubt_rows(set_apart, draft)
    for number in range(first := int("0" not in draft.numbers), first + declared):
        draft.firm(str(number))
    if footnote:
        draft.notes.guess(f"From line {footnote.line}, {shown(footnote.filled[0])}, rows were taken for footnotes")
    if short_rows:
        draft.notes.say(f"Cells are missing at the end of {counted(short_rows, 'row')}.")
    if layout.tie:
        draft.notes.say(f"Column {named(layout.tie)} says that there is no tie in {counted(draft.untied, 'row')}.")


def _size_line(table: Table, rows: list[Row], options: Options, draft: Draft) -> int:
    """The number of firms, if the first row counts firms and ties, as in Matrix Market without its banner."""
    *firms, ties = [natural(cell) or 0 for cell in rows[0].filled]
    ids, line = {natural(cell) for row in rows[1:] for cell in row.cells[:2]}, rows[0].line
    if options.header is False or len(set(firms)) != 1 or len(firms) > 2 or None in ids:
        return 0
    is_plausible = max(filter(None, ids), default=0) <= firms[0] and min(firms[0], len(rows)) < 2 * len(ids)
    is_plausible &= ties >= max(len(rows) - 1, 2)
    if not is_plausible or ties != sum(row.line > line and not row.marked for row in table.rows()):
        return 0
    if len(firms) == 1 and not options.header:
        cause = f"{listed(rows[0].filled)} may be a tie, or the network's size in firms and ties"
        raise Problem(f"{cause}. Give {GIVE_HEADER} if it is the size, or {GIVE_NO_HEADER}.", line)
    if not options.header:
        rival = f"If it is a tie, give {GIVE_NO_HEADER}."
        draft.notes.guess(f"Line {line} was read as the network's size", GIVE_HEADER, rival)
    return check_declared_firms(firms[0], len(table.text), line)


def _is_summary(row: Row, layout: Layout, draft: Draft, after_gap: bool) -> bool:
    """Whether a row that fills both columns is a footnote or a total all the same."""
    if len(row.cells) != layout.width:
        return is_footnote(" ".join(row.cells))
    if not after_gap or row.cells[0] in draft.numbers:
        return False
    if all(cell.isalpha() and is_title(cell) for cell in row.filled):
        raise Problem(f"{listed(row.filled)} seems to head a second table. Save the ties by themselves.", row.line)
    return is_footnote(row.cells[0]) and all_numbers(row.cells[1:])


def _add(row: Row, names: list[str], layout: Layout, draft: Draft) -> None:
    line, kinds = row.line, layout.kinds
    if layout.is_plain and all(names):
        pairs = [(draft.firm(names[0], line, kinds[0]), draft.firm(names[1], line, kinds[1]))]
    else:
        cells = [[row.cell(at) for at in side] or row.cells[1:] for side in layout.sides]
        parts = [[part for cell in cells[at] for part in parts_of(cell, layout.marks[at])] for at in (0, 1)]
        one, other = ([draft.firm(name, line, kinds[at]) for name in parts[at] if name] for at in (0, 1))
        check_limit(len(one) * len(other), "ties", line)
        pairs = list(product(one, other))
    if layout.tie and not marks_tie(cell := row.cell(layout.tie.place)):
        # Beside blanks or "none" alone, any word names a kind of tie.
        if truth(cell) is None and layout.tie.answers not in ({""}, {"none"}, {"", "none"}):
            raise Problem(f"{give('tie')} needs numbers, yes or no, or blanks; got {shown(cell)}.", line)
        pairs, draft.untied = ([], draft.untied + 1) if truth(cell) is False else (pairs, draft.untied)
    value = "1" if layout.decider is None else row.cell(layout.decider)
    is_mutual = draft.options.directed and layout.is_mutual(row)
    for pair in pairs:
        draft.tie(*pair, line, value, bool(is_mutual))
    for column in layout.describing:
        draft.describe(names[layout.kinds.index("")], column.title, row.cell(column.place), line)


def _lone_firm(row: Row) -> Problem:
    cause = f"a tie needs two firms, and this row has {listed(row.filled)}. The file may be cut off or mix separators."
    remedy = f"Firms with no tie go in a node list, {give('nodes')}, or give {give('missing', '')}."
    return Problem(f"{cause} {remedy} {GIVE_ADJACENCY}", row.line)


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
    cause = f"this row has {len(row.cells)} cells where others have {layout.width}: {listed(row.cells)}."
    raise Problem(f"{cause} {_QUOTE} the separator, or give {give('separator')}. {GIVE_ADJACENCY}", row.line)


def _settle_marked(rows: list[Row], layout: Layout, draft: Draft) -> None:
    """Tell comments from ties whose first firm starts with # or %, now that the other firms are known."""
    ties, doubtful = list[Row](), list[Row]()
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
            # Comments gather at the top, so below a header a row of the right width needs no further proof.
            is_among = any(name in draft.numbers for name in names) or all(n.startswith(COMMENT_MARKS) for n in names)
            is_tie = is_tie and bool(layout.header or not draft.ties or first[1].isdigit() or is_among)
        (ties if is_tie else doubtful).append(row)
    for row in ties:
        _add(row, [row.cell(end) for end in layout.ends], layout, draft)
    draft.rows_skipped += len(doubtful)
    for group, reading in ((ties, "a tie, not a comment"), (doubtful, "a comment, not a tie unless it is in quotes")):
        if group:
            more = f", and {counted(len(group) - 1, 'row')} like it" if len(group) > 1 else ""
            draft.notes.guess(f"Line {group[0].line}, {shown(group[0].cells[0])}, was read as {reading}{more}")


def _check_declared(table: Table, draft: Draft, options: Options) -> None:
    ties = draft.ties - draft.mutual // 2
    for row in table.opening[:30]:
        comment = " ".join(row.filled) if row.marked else ""
        if comment.startswith("% bip ") and options.project is None:
            raise Problem(f"the network has two kinds of node. Give {give('project')} the firms' column.", row.line)
        if (found := _DECLARED.match(comment)) and ties + draft.untied < (count := int(found[1] or found[2])):
            cause = f"this comment promises {counted(count, 'tie')} and the file has {ties:,}"
            raise Problem(f"{cause}, so it looks cut off. If it is whole, delete the comment.", row.line)
