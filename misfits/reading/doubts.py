"""Signs that a table was misread, whatever its titles and options. They change nothing, and each makes a guess."""

import re
from collections.abc import Iterable

import numpy as np

from .cells import DITTO, TOTAL, is_placeholder, looks_like_a_firm, shape
from .draft import OTHER_KIND, Draft
from .options import GIVE_COLUMNS, give
from .problems import listed, shown
from .table import Row, Table, all_numbers
from .titles import is_title, named_ends

# Signs alone, a remark in brackets, or a phrase such as "no partner". No Frills and All Nippon are firms.
_NO_FIRM = re.compile(
    r"[\W_]+|\([^\W\d]+\)|(?i:no|not|all|other|rest of|to be|don.t|do not) [a-z' ]+|(?i:not applicable|rest of.* world)"
    r"|(?i:world|average|mean|[nks]\.\s?[ad]\.?|keine?|aucune?|ningun[oa]|nessuno|.+ (sub)?total|total g[eé]n[eé]ral)"
)
_ROWS_AT_AN_END = 3


def doubt_names(names: Iterable[str], draft: Draft) -> None:
    """Names that stand for no firm as a rule, but were kept."""
    for text in (name.lstrip(OTHER_KIND) for name in names if not name.isdigit()):
        if DITTO.fullmatch(text):
            rival = "If it stands for the name above it, fill in the column."
            return draft.notes.guess(f"{shown(text)} was read as a name", rival=rival)
        if _NO_FIRM.fullmatch(text) or is_placeholder(text) or TOTAL.fullmatch(text):
            return draft.notes.guess(f"{shown(text)} was read as a name", rival="If it is none, delete its rows.")


def doubt_numbers(draft: Draft) -> None:
    """The firms of one table are called in one way. Surveys write 0 or -99 for nobody."""
    names = [name for name in draft.numbers if name[0] != OTHER_KIND]
    if names and all(len(name) > 2 and name[0] == name[-1] == "'" for name in names):
        rival = "If they are no part of the names, delete them or use double quotes."
        draft.notes.guess(f"Single quotes were kept, as in {names[0]:.40}", rival=rival)
    codes = [name for name in names if name == "0" or (name[0] == "-" and name[1:].isdigit())]
    numbers = sum(map(str.isdigit, names))
    words = sum(not (name.isdigit() or re.search(r"\d", name)) for name in names)
    if draft.options.source is None and min(numbers, words) > max(2, len(names) / 7):
        rival = f"If the table holds more than ties, save them by themselves, or give {GIVE_COLUMNS}."
        draft.notes.guess(f"{numbers:,} numbers and {words:,} names were all read as firms", rival=rival)
    if 0 < 5 * numbers < words:
        _doubt_headings(draft)
    # Ids that count from 0 soon go on to other single digits.
    if sum(len(name) == 1 and name.isdigit() for name in names) > 2 or numbers > max(words, 100):
        codes = [code for code in codes if code != "0"]
    if 0 < len(codes) < 3 < len(names) and draft.options.missing is None:
        rival = f"If it is none, give {give('missing', codes[0])}."
        draft.notes.guess(f"{shown(codes[0])} was read as a firm", give("missing", ""), rival)


def _doubt_headings(draft: Draft) -> None:
    """Among names, a title such as Year that stands only beside numbers heads a part of the table."""
    ids, ends = list(draft.numbers), draft.pairs
    is_beside_number = np.array([name.isdigit() for name in ids])[ends[:, 1]]
    for first in np.setdiff1d(ends[is_beside_number, 0], ends[~is_beside_number]):
        if ids[first].isalpha() and is_title(ids[first]):
            reading = f"{shown(ids[first])}, which stands only beside numbers, was read as a firm"
            return draft.notes.guess(reading, rival="If it is a heading, delete its rows.")


def doubt_two_kinds(down: list[str], across: list[str], draft: Draft) -> None:
    """A square matrix may have the same firms across as down, under short names. Its ties still go by position."""
    if len(down) != len(across) or len(down) < 4:
        return
    cells = {(row, column) for row, column in draft.pairs.tolist()}
    initials = [[name[:1].casefold() for name in side] for side in (down, across)]
    is_abbreviated = initials[0] == initials[1] and len(set(initials[0])) > 1
    # Among so many marks, some would fall on the diagonal by chance.
    is_hollow = len(cells) > 3 * len(down) and all(row != column for row, column in cells)
    if is_abbreviated or is_hollow or all((column, row) in cells for row, column in cells):
        reading = "The matrix looks like one of firms against themselves, but was read as two kinds of thing"
        rival = f"If both are the firms, name them alike and leave out {give('project')}."
        draft.notes.guess(reading, rival=rival)


def doubt_amounts(table: Table, rows: list[Row], column: int, draft: Draft) -> None:
    """Without quotes, 1,200 fills two cells, and makes its row longer than others."""
    shortest = min(len(row.cells) for row in rows)
    for row in rows if table.separator == "," else ():
        text = ",".join(row.cells[column : column + 2])
        if len(row.cells) > shortest and re.fullmatch(r"\D?\d{1,3},\d{3}(\.\d+)?", text):
            reading = f"In line {row.line}, {shown(text)} was read as two cells"
            return draft.notes.guess(reading, rival="If it is one number, put quotes round it.")


def doubt_rows(set_apart: list[str], draft: Draft) -> None:
    """Titles or a remark that fill both columns look like a tie between two firms that have no other."""
    ends, ids = draft.pairs, [name.lstrip(OTHER_KIND) for name in draft.numbers]
    own_uses = 1 + (ends[:, :1] == ends[:, 1:])
    lone = np.flatnonzero((np.bincount(ends.ravel())[ends] == own_uses).all(axis=1))
    if not 0 < 5 * len(lone) < draft.ties:
        return
    # Firms with one tie would turn up anywhere, while further titles and footnotes keep to the top and the bottom.
    is_at_ends = draft.ties > 10 and (np.minimum(lone, draft.ties - 1 - lone) < _ROWS_AT_AN_END).all()
    is_at_ends = is_at_ends and (lone[0] == 0 or lone[-1] == draft.ties - 1)
    series = {shape(ids[end]) for end in np.delete(ends, lone, axis=0)[:200].ravel()}
    has_capitals = not any(name[:1].islower() for name in series)
    for names in ([ids[end] for end in pair] for pair in ends[lone]):
        is_alike = all(shape(name) in series or looks_like_a_firm(name) for name in names)
        is_titles = named_ends(names) or (all(map(is_title, names)) and not is_alike)
        is_prose = has_capitals and all(name[0].islower() and name.count(" ") > 1 for name in names)
        if not all_numbers(names) and (names == set_apart or is_titles or ((is_at_ends or is_prose) and not is_alike)):
            reading = f"{listed(names)}, which no other row names, were read as a tie"
            return draft.notes.guess(reading, rival="If they are titles or a remark, delete their row.")
