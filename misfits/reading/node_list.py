"""A table with one firm in each row: firms with no tie, names, seeds and misfits."""

from collections import Counter
from collections.abc import Container

from ..output.files import as_text, from_text
from .cells import clean_name, is_number, looks_like_a_firm, role_value, shape, whole_numbers
from .doubts import doubt_amounts, doubt_names
from .draft import Draft
from .options import Options, give, position_of
from .problems import Problem, counted, listed, shown
from .table import Row, Table, all_numbers, is_footnote, is_remark, usual_width
from .titles import FIRM, ID, NAME, PARTS, is_title, named_ends, role_of, words

Known = Container[str]
_MOST_ID_COLUMNS = 30


def read_node_list(table: Table, options: Options, draft: Draft) -> None:
    known = known_firms(draft)
    header, rows = _header_and_rows(table, known, options, draft)
    width = len(header.cells) if header else usual_width(rows)
    titles = header.cells if header else [""] * width
    if named_ends(titles) and options.id_column is None:
        raise Problem(f"this looks like an edge list. If it is a node list, give {give('id_column')}.", rows[0].line)
    if header and all(len(row.cells) == width + 1 and row.cells[-1] and row.cells[0].isdigit() for row in rows):
        titles, width = ["", *titles], width + 1  # R's write.table gives its row numbers no title
    for row in rows:
        if any(row.cells[width:]):
            cause = f"this row has {len(row.cells)} cells where others have {width}: {listed(row.cells)}."
            raise Problem(f"{cause} Put quotes round names that hold the separator.", row.line)
    if rows[-1].line == table.unfinished_line and [row for row in rows if len(row.cells) < width] == rows[-1:]:
        raise Problem("the last row is short of cells: the file looks cut off.", rows[-1].line)

    id_column = _id_column(titles, rows, known, options)
    name_column = _name_column(titles, rows, id_column, options)
    numbers = _place_firms(rows, id_column, draft)
    if name_column is not None:
        names = [clean_name(row.cell(name_column), row.line) for row in rows]
        draft.labels |= _by_firm(numbers, names, rows, "name")
        column = shown(titles[name_column]) if titles[name_column] else name_column + 1
        draft.notes.say(f"Firms are called by their names in column {column} of the node list.")
    ids = list(draft.numbers)
    draft.titles |= {title: None for place, title in enumerate(titles) if title and place != id_column}
    for part in PARTS:
        if (choice := getattr(options, part)) is not None and (part not in draft.parts or choice in titles):
            place, draft.parts[part] = position_of(choice, titles, part), {}
            doubt_amounts(table, rows, place, draft)
            for number, row in zip(numbers, rows, strict=True):
                draft.describe(ids[number], str(choice).strip(), row.cell(place), row.line)
    roles = [role_of(title) for title in titles]
    for place, role in enumerate(roles):
        if role and place != id_column:
            if roles.count(role) > 1:
                raise Problem(f"several columns are called {role}.", header.line if header else None)
            values = [role_value(role, row.cell(place), row.line) for row in rows]
            draft.roles[role] = _by_firm(numbers, values, rows, role)


def _by_firm(numbers: list[int], values: list, rows: list[Row], what: str) -> dict:
    found: dict[int, object] = {}
    for number, value, row in zip(numbers, values, rows, strict=True):
        if value != "" and found.setdefault(number, value) != value:
            raise Problem(f"this firm is listed earlier with another value for {what}: {listed(row.filled)}.", row.line)
    return found


def _header_and_rows(table: Table, known: Known, options: Options, draft: Draft) -> tuple[Row | None, list[Row]]:
    rows = [row for row in table.rows() if not _is_comment(row, table, known)]
    if not rows:
        raise Problem("the node list holds no firms.")
    everything = sum(1 for _ in table.rows()) if any(row.marked for row in table.opening) else len(rows)

    def holds_firm(row: Row) -> bool:
        return any(cell in known for cell in row.cells)

    while len(rows) > 1 and is_footnote(rows[-1].filled[0]) and not holds_firm(rows[-1]):
        # Total is a firm, unless it is set apart or has no id.
        if rows[-1].line == rows[-2].line + 1 and rows[-1].cells[0].isalpha() and not is_number(rows[-2].cells[0]):
            break
        rows.pop()
    top = rows[:30]
    top = top[: next((place for place, row in enumerate(top) if holds_firm(row) and row.cells[0]), len(top))]
    stated = options.id_column, options.name_column, options.size, options.threshold
    chosen = [title.casefold() for title in stated if isinstance(title, str) and not title.isdigit()]
    scores = [sum(is_title(cell) or cell.casefold() in chosen for cell in row.filled[:50]) for row in top]
    series = {shape(cell) for row in rows[1:200] for cell in row.filled[:2] if cell in known}
    scores = [0 if shape(row.filled[0]) in series else score for row, score in zip(top, scores, strict=True)]
    header = None
    if any(scores):
        place = scores.index(max(scores))
        header, rows = rows[place], rows[place + 1 :]
    else:
        while len(rows) > 2 and len(rows[0].filled) == 1 < len(rows[-1].filled) and not holds_firm(rows[0]):
            del rows[0]
        if not holds_firm(rows[0]) and _is_unknown_header(rows, options, draft):
            header, rows = rows[0], rows[1:]
    if not rows:
        raise Problem("the node list has a header but no firms.", header.line if header else None)
    rows = [row for row in rows if not header or row.cells != header.cells] or rows
    if skipped := everything - len(rows) - bool(header):
        draft.notes.say(f"Skipped {counted(skipped, 'row')} of titles or comments in the node list.")
    return header, rows


def _is_comment(row: Row, table: Table, known: Container[str]) -> bool:
    if not row.marked or row.cells[0] in known or (row.cells[0].strip("#%/ ") and all(map(is_title, row.filled))):
        return False
    is_on_top = row.line < table.sample[0].line and row.cells[0][1:2].isalpha()
    return row.cells[0].lstrip("#%/ ") in known or is_remark(row.cells[0]) or is_on_top


def _is_unknown_header(rows: list[Row], options: Options, draft: Draft) -> bool:
    """The first row has neither a well-known title nor a firm of the network."""
    first, body = rows[0], rows[1:2000]
    columns = [(cell, [row.cell(place) for row in body]) for place, cell in enumerate(first.cells[:50]) if cell]
    if any(not is_number(cell) and any(below) and all_numbers(below) for cell, below in columns):
        return True
    if options.id_column is not None or any(shape(cell) in map(shape, below) for cell, below in columns):
        return False
    if any(map(looks_like_a_firm, first.cells)) or (draft.is_positional and len(rows) == len(draft.numbers)):
        return False
    cause = f"{listed(first.filled)} may be a header, or a firm with no tie. Give {give('id_column')} the title of the"
    raise Problem(f"{cause} firms' column if it is a header, or {give('id_column', 1)} if it is not.", first.line)


def _id_column(titles: list[str], rows: list[Row], known: Container[str], options: Options) -> int:
    """The column that holds most of the network's firms. An untitled index counts only if no other comes close."""
    if options.id_column is not None:
        return position_of(options.id_column, titles, "id_column")
    ranks = {}
    for column, title in enumerate(titles[:_MOST_ID_COLUMNS]):
        cells = {row.cell(column).removesuffix(".0").removeprefix("'") for row in rows} - {""}
        if cells and not (role_of(title) or options.parts_named(title)):
            found = set(words(title))
            is_index = any(titles) and found <= {"unnamed", "0", "index", "x"}
            matches = sum(cell in known for cell in cells)
            ranks[column] = matches / (2 if is_index else 1), "id" in found, bool(found & (ID | NAME | FIRM)), -column
    return max(ranks, key=ranks.__getitem__, default=0)


def _name_column(titles: list[str], rows: list[Row], id_column: int, options: Options) -> int | None:
    if options.name_column is not None:
        return position_of(options.name_column, titles, "name_column")
    if "name" in words(titles[id_column]):
        return None
    are_codes = bool(ID.intersection(words(titles[id_column]))) or all_numbers(row.cell(id_column) for row in rows)
    ranks = {}
    for column, title in enumerate(titles[:_MOST_ID_COLUMNS]):
        found = set(words(title))
        is_name = bool(found) and found <= NAME | FIRM and (are_codes or bool(found & NAME))
        if column != id_column and (is_name or (not any(titles) and are_codes and column == id_column + 1)):
            names = [row.cell(column) for row in rows if row.cell(column)]
            # A label may be a category, and an untitled column anything.
            if names and ("name" in found or (len(set(names)) * 2 > len(names) and not all_numbers(names))):
                ranks[column] = "name" not in found, not found & NAME, column
    return min(ranks, key=ranks.__getitem__, default=None)


def known_firms(draft: Draft) -> dict[str, int]:
    """What a node list may call the network's firms: their ids, or the labels that the network file gave them."""
    return {label: number for number, label in draft.labels.items()} | draft.numbers


def _place_firms(rows: list[Row], column: int, draft: Draft) -> list[int]:
    """The number of each row's firm. Firms that the network lacks are added."""
    before = len(draft.numbers)
    ids = [clean_name(each, row.line) for each, row in zip(_ids(rows, column, draft.numbers), rows, strict=True)]
    if "" in ids:
        raise Problem(f"this row has no firm in column {column + 1}.", rows[ids.index("")].line)
    labelled = {label: number for number, label in draft.labels.items()}
    known = max(draft.numbers, labelled, key=lambda firms: sum(each in firms for each in ids))
    if draft.is_positional and known is draft.numbers:
        if set(ids) == {str(number) for number in range(before)}:
            draft.notes.guess("The node list counts from 0 and the network from 1, so its 0 is the first firm")
            return list(map(int, ids))
        if len(ids) == before and not draft.labels and not any(each in known for each in ids):
            draft.labels = dict(enumerate(ids))
            draft.notes.guess("The node list names the matrix's rows in its own order")
            return list(range(before))
    # A short list may hold just the firms with no tie. Otherwise the two files call their firms differently.
    is_supplement = len(ids) < max(before, 3) and all_numbers(ids) == all_numbers(known)
    if not is_supplement and before and not any(each in known for each in ids):
        cause = f"none of these firms, such as {shown(ids[0])}, is in the network, whose firms are such as"
        raise Problem(f"{cause} {shown(min(draft.numbers))}. If another column holds those, give {give('id_column')}.")
    if known is labelled and len(labelled) < len(draft.labels):
        uses = Counter(draft.labels.values())
        for each, row in zip(ids, rows, strict=True):
            if uses[each] > 1:
                raise Problem(f"several firms of the network are called {shown(each)}. List them by id.", row.line)

    numbers = [known[each] if each in known else draft.firm(each, rows[at].line) for at, each in enumerate(ids)]
    listed_firms = set(numbers)
    if added := len(draft.numbers) - before:
        draft.notes.say(f"The node list adds {counted(added, 'firm')} with no tie.")
    doubt_names((ids[at] for at in (0, -1) if numbers[at] >= before and ids[at] != "NA"), draft)
    if missing := [each for each, number in draft.numbers.items() if number not in listed_firms]:
        draft.notes.say(f"The node list lacks {counted(len(missing), 'firm')}, such as {shown(min(missing))}.")
        _check_lost_zeros(missing, only_listed := list(draft.numbers)[before:])
        if only_listed:
            reading = f"{shown(min(only_listed))}, which only the node list has, was read as a further firm"
            draft.notes.guess(reading, rival=f"The files may spell names differently, or need {give('id_column')}.")
    return numbers


def _check_lost_zeros(only_tied: list[str], only_listed: list[str]) -> None:
    stripped = {each.lstrip("0"): each for each in only_tied if each.isdigit()}
    for each in only_listed:
        if each.isdigit() and (twin := stripped.get(each.lstrip("0"))):
            cause = f"the node list has {shown(each)} where the network has {shown(twin)}. One of the files seems to"
            raise Problem(f"{cause} have lost its leading zeros: save its ids as text, or list both firms.")


def _ids(rows: list[Row], column: int, known: Container[str]) -> list[str]:
    """A column's cells, spelled as the network spells them."""
    ids = [row.cell(column) for row in rows]
    plain = whole_numbers(set(ids) - {""})
    # Our own CSV files lead with an apostrophe where a spreadsheet would change a name.
    plain |= {each: from_text(each) for each in ids if each[:1] == "'" and as_text(from_text(each)[:200]) == each}
    return [each if each in known else plain.get(each, each) for each in ids]
