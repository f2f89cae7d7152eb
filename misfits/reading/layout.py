"""How an edge list is laid out: what each column is for, and whether its cells hold several firms."""

import re
from collections import defaultdict
from itertools import pairwise

from .cells import marks_tie, parts_of, truth
from .columns import Column, chosen, find_sides, named, stating, stating_ends
from .doubts import doubt_amounts
from .draft import OTHER_KIND, Draft
from .header import header_and_body
from .notes import Notes
from .options import GIVE_COLUMNS, Options, give
from .problems import Problem, shown
from .table import Row, Table, all_numbers, usual_width
from .titles import PARTY, TIE, VAGUE, WEIGHT, is_extra, is_own_value

# These seldom stand in a name, unlike a comma or a slash.
_LIST_MARKS = ";|\n"
# Titles under which a no may well rule a pair out.
_VERDICTS = [{*lead, word} for word in ("label", "confirmed", "verified", "valid") for lead in ((), ("is",))]
_DIRECTIONS = {"directed", "undirected", "mutual"}
# How KONECT and SNAP say that no tie has a direction.
_UNDIRECTED = re.compile(r"%\s*sym\b|# Undirected graph")


class Layout:
    """`rows` is the sample below any titles. `sides`, `kinds` and `marks` have an entry for each end of a tie."""

    decider: int | None = None  # the column in which zero, no or a blank may say that a pair is not tied

    def __init__(self, table: Table, rows: list[Row], options: Options, draft: Draft) -> None:
        self.header, body = header_and_body(table, rows, options, draft.notes)
        titles = self.header.cells if self.header else [""] * usual_width(rows)
        columns = [Column(place, title, body[: 400_000 // len(titles) + 1]) for place, title in enumerate(titles)]
        self.tie, self.width = chosen(columns, options, "tie"), len(titles)
        weight = None if options.project is not None else _weight_column(columns, options)
        self.describing = [each for each in columns if options.parts_named(each.title)]
        sides = find_sides(columns, [self.tie, weight, *self.describing], options, draft.notes)
        used, firms = sides[0] + sides[1], chosen(columns, options, "project")
        if len({*used, self.tie}) <= len(used) or firms not in (None, *used):
            raise Problem(f"{GIVE_COLUMNS} must differ, {give('project')} be one of them, and {give('tie')} neither.")
        self.sides = [[each.place for each in side] for side in sides]
        self.ends = self.sides[0][0], (self.sides[1] or [1])[0]
        self.kinds = ["" if firms in (None, *side) else OTHER_KIND for side in sides]
        self.marks = ["", ""]
        if len(used) == 2:
            _check_named_once(used, draft.notes)
        if options.format != "edgelist":
            self.marks = [_list_mark(side, used, options, draft.notes) if len(side) == 1 else "" for side in sides]
        self.is_plain = len(used) == 2 and not any(self.marks)
        draft.source = f"columns {named(*used)}" if sides[1] else "every column"
        draft.source += "".join(f", split at {shown(mark)}" for mark in self.marks if mark)
        self.direction = next((each.place for each in columns if each not in used and _gives_direction(each)), None)
        self.is_undirected = any(row.marked and _UNDIRECTED.match(" ".join(row.filled)) for row in table.opening[:30])
        if self.is_plain and options.project is None:
            self.describing = []  # a row is a tie, and its other cells are about no one firm
        else:
            draft.titles |= {each.title: None for each in columns if each.title and each not in used}
        if options.project is not None:
            _check_shared(options.weight, columns, sides[self.kinds.index(OTHER_KIND)])
        if weight and weight in used:
            raise Problem(f"{give('weight')} names column {named(weight)}, which holds firms.")
        if self.is_plain and options.tie is None:
            others = [each for each in columns if each.values and not (each in (*used, weight) or each.is_index)]
            self._find_decider([each for each in others if each.title or not self.header], draft)
        if weight:
            self.decider = weight.place
            doubt_amounts(table, body, weight.place, draft)

    def is_mutual(self, row: Row) -> bool:
        if self.direction is None:
            return self.is_undirected
        cell = row.cell(self.direction)
        return not (cell.casefold() == "directed" or truth(cell))

    def _find_decider(self, others: list[Column], draft: Draft) -> None:
        """Years, remarks and the like never decide, and a stray cell makes no column."""
        titled = [each for each in others if each.words & (WEIGHT | TIE)]
        others = [each for each in others if each in titled or not (each.is_extra or each.words & VAGUE)]
        flags = {each: found for each in others if set(found := tuple(map(marks_tie, each.cells))) == {True, False}}
        strays = [each for each in flags if each.cells.count("") == len(each.cells) - 1]
        flags = {each: found for each, found in flags.items() if each in titled or each not in strays}
        said = [each for each in flags if each.kind == "yes or no" and set() < each.words - {"is", "has"} <= TIE]
        said = [each for each in said if each not in strays or len(each.cells) < 10]
        measures = [each for each in others if each not in flags and all(map(marks_tie, each.cells))]
        if len(said) == 1:
            self.tie = said[0]
            reading = f"Column {named(self.tie)} was taken to say which pairs are tied"
            draft.notes.guess(reading, stating("tie", self.tie), f"If every row is a tie, give {give('tie', '')}.")
        elif likely := [each for each in titled if each in flags] or list(flags) or measures[-1:]:
            first = likely[0]
            self.decider, draft.decider = first.place, first.title or first.place + 1
            draft.is_weight = (
                first in titled or len(others) == 1 or (first.kind == "yes or no" and first.words in _VERDICTS)
            )
            # Blanks alone say little against a column that gives each pair an amount.
            is_weak = "" in first.cells and all(map(marks_tie, first.values))
            rivals = [each for each in likely if flags.get(each) != flags.get(first)]
            rivals += [each for each in measures if each in titled or (is_weak and len(each.values) > 1)]
            if rivals and (first not in titled or rivals[0] in flags):
                draft.rival_deciders = named(first, rivals[0])


def _gives_direction(column: Column) -> bool:
    """Gephi says of each tie whether it is directed or undirected, and Cytoscape says true or false."""
    is_flag = column.words - {"is"} == {"directed"} and column.kind == "yes or no"
    return is_flag or {"undirected"} <= set(map(str.lower, column.values)) <= _DIRECTIONS


def _weight_column(columns: list[Column], options: Options) -> Column | None:
    """A table without titles has its weight third, whatever the user calls it."""
    is_third = len(columns) > 2 and not columns[2].title and not any(each.values for each in columns[3:])
    is_third &= not str(options.weight or 0).isdigit()
    return columns[2] if is_third else chosen(columns, options, "weight")


def _check_shared(weight: str | int | None, columns: list[Column], shared: list[Column]) -> None:
    named = [each for each in columns if each.title.casefold() == str(weight).casefold()]
    if weight is not None and not (named[0] in shared if named else is_own_value(weight)):
        raise Problem(
            f"with {give('project')}, a tie's weight is how much two firms share: give {give('weight', 'shared')}."
        )


def _check_named_once(ends: list[Column], notes: Notes) -> None:
    """Some people name a firm only in the first of its rows, and then a blank is no missing firm."""
    left, right = sorted(ends, key=lambda each: each.place)
    for column, other in ((left, right), (right, left)):
        blanks = [name for cell, name in zip(column.cells, other.cells, strict=True) if not cell and name]
        is_gapped = column.cells[0] and blanks and all(one != two or not one for one, two in pairwise(column.cells))
        remedy = "If a blank stands for the name above it, fill in the column."
        if is_gapped and column is left and len(blanks) > 1 and len(column.values) + len(blanks) >= len(column.cells):
            cause = f"column {named(column)} names each firm once, with blanks below. {remedy}"
            raise Problem(f"{cause} Firms with no tie go in a node list, {give('nodes')}.")
        if is_gapped and (column is left or len(blanks) * 3 > len(column.cells)):
            notes.guess(f"Beside a blank in column {named(column)}, {shown(blanks[0])} was given no tie", rival=remedy)


def _list_mark(side: list[Column], used: list[Column], options: Options, notes: Notes) -> str:
    """What parts the names in a cell that lists several. Names hold such signs too, so the parts should recur."""
    (column,) = side
    known = {value for each in (side if options.project is not None else used) for value in each.values}
    marks = [mark for mark in _LIST_MARKS + ",/" + " " * all_numbers(known) if mark in "".join(column.values)]
    lists = {mark: [parts for cell in column.values if len(parts := parts_of(cell, mark)) > 1] for mark in marks}
    if not (lists := {mark: found for mark, found in lists.items() if found}):
        return "," if all(cell[0] + cell[-1] == "[]" and cell[1] in "'\"]" for cell in column.values or ["no"]) else ""
    proven = {mark: _proven_names(found, known) for mark, found in lists.items()}
    mark = max(
        lists, key=lambda mark: (mark != " ", len(proven[mark]), len(lists[mark]) * (1 + 2 * (mark in _LIST_MARKS)))
    )
    proofs = [sum(part in proven[mark] for part in parts) for parts in lists[mark]]
    is_stated = options.format == "adjlist" and column is used[-1] is not used[0]
    is_plural = column.title[-1:] in ("s", "S") and (bool(column.words & PARTY) or not is_extra(column.title))
    is_likely = mark in _LIST_MARKS or any(proofs) or len(set(map(len, lists[mark]))) > 1
    is_printed = all(cell[0] + cell[-1] == "[]" for cell in column.values)
    is_proven = 2 * sum(count > (mark not in _LIST_MARKS) for count in proofs) > len(proofs) > 1
    # What stands whole at the other end of a tie is one name.
    is_proven &= not any(mark in cell for each in used if each is not column for cell in each.values & column.values)
    is_split = is_stated or is_printed or (is_plural and is_likely) or is_proven

    example = shown(min(cell for cell in column.values if len(parts_of(cell, mark)) > 1))
    whole = give("format", "edgelist")
    split = ", with ".join([give("format", "adjlist"), *([stating_ends(*used)] if len(used) == 2 else [])])
    if is_split and not (is_stated and len(lists) == 1):
        notes.guess(f"Cells such as {example} were split at {shown(mark)}", split, f"To keep them whole, give {whole}.")
    elif not is_split and (mark in _LIST_MARKS or any(proofs) or is_plural):
        notes.guess(f"{example} was read as one name", whole, f"If it lists several partners, give {split}.")
    return mark * is_split


def _proven_names(lists: list[list[str]], known: set[str]) -> set[str]:
    """Parts that fill a cell elsewhere, or that move about in the lists as the tail of a name would not."""
    places = defaultdict(set)
    for parts in lists:
        for place, part in enumerate(parts, 1):
            places[part].add((place == 1, place == len(parts)))
    return {part for part, found in places.items() if part and (len(found) > 1 or part in known)}
