"""Which columns of an edge list hold the firms: those that the user names, or else the pair with most in its favour."""

import re
from collections.abc import Sequence
from itertools import combinations
from math import inf, log, sqrt

from .cells import NEVER_FIRMS, is_placeholder, kind_of, marks_tie, style_of
from .notes import Notes
from .options import GIVE_ADJACENCY, GIVE_COLUMNS, GIVE_NO_HEADER, Options, give, position_of
from .problems import Problem, listed, shown
from .table import Row, all_numbers
from .titles import (
    FIRM,
    ID,
    NAME,
    NOT_FIRMS,
    PARTY,
    VAGUE,
    is_extra,
    is_party,
    is_title,
    named_ends,
    points,
    twin_ends,
    words,
)

Sides = tuple[list["Column"], list["Column"]]
_SETTLE = f"Give {GIVE_COLUMNS} to name two columns of firms. {GIVE_ADJACENCY}"
# The lead, in the points of `Pair`, below which nothing favours one pair, and from which no other is a rival.
_NARROW_LEAD, _CLEAR_LEAD = 0.75, 3
# Points for titles such as source and target, and for such as from and to.
_USUAL, _VAGUE = 5, 3


class Column:
    """One column of the sample. Without a header its title is blank."""

    def __init__(self, place: int, title: str, rows: list[Row]) -> None:
        self.place, self.title, self.words = place, title, set(words(title))
        self.cells = [row.cell(place).removesuffix(".0") for row in rows]
        filled = set(self.cells) - {""}
        self.values = {cell for cell in filled if not is_placeholder(cell)} or filled
        self.kind = kind_of(self.values)
        self.is_text = not (self.kind or all_numbers(self.values))
        self.style = self.kind or style_of(self.values)
        counts = any(all(cell == str(at) for at, cell in enumerate(self.cells, start)) for start in (0, 1))
        self.is_index = counts and len(rows) > 3
        self.is_key = len(self.values) == len(rows) > 10  # as in a node list
        self.stem = re.sub(r"[\W_]*\d+$", "", title[:80]).casefold() or place  # the same for partner1 and partner2
        self.is_party, self.is_extra = is_party(title), bool(title) and is_extra(title)
        self.answers = {cell.casefold() for cell in set(self.cells) if marks_tie(cell) is not None}

    @property
    def merit(self) -> float:
        """Points for holding firms, which are more varied than the categories that describe them."""
        clues = [
            (2, 0.5 if self.is_index else log(max(len(self.values), 1)) / log(max(len(self.cells), 2))),
            (1.5, self.is_party),
            (0.5, self.is_text),
            (-2, 2 * self.cells.count("") > len(self.cells)),
            (-2, self.kind == "yes or no" and bool(self.title)),
            (-3, self.is_extra),
            (-6, self.kind in NEVER_FIRMS),
        ]
        return sum(points * found for points, found in clues)


class Pair:
    """Two columns as the ends of ties. `usual` is the points for their titles, and `is_first` says that they lead."""

    def __init__(self, one: Column, other: Column, usual: int, is_first: bool) -> None:
        self.columns, self.usual, self.is_first = (one, other), usual, is_first
        rows = [cells for cells in zip(one.cells, other.cells, strict=True) if cells[0] != cells[1]]
        shared, are_text = _shared(one, other), one.is_text and other.is_text
        # Small numbers meet by chance, and names do not.
        self.overlap = shared / max(len(one.values | other.values), 1)
        if shared and one.is_text:
            self.overlap = (1 + 2 * sqrt(shared / min(len(one.values), len(other.values)))) / 3
        self.is_titled = one.is_party and other.is_party
        self.is_period = one.kind == other.kind in ("years", "dates") and all(a < b or not b for a, b in rows)
        subjects = [each.words - ID - NAME for each in self.columns]
        self.is_one_firm = one.words != other.words and subjects[0] == subjects[1] != set()
        self.is_one_firm |= not shared and _describes([one], [other]) and _describes([other], [one])
        self.is_unlike = one.style != other.style and not are_text and not usual
        clues = [
            (3, self.overlap),
            (3, len(set(rows)) / len(one.cells)),
            (
                1.5 if one.title or are_text else 0.8 if one.is_index else 3,
                is_first and (bool(one.title) or one.is_text or not other.is_text),
            ),
            (1, bool(one.words & other.words & (ID | NAME | FIRM))),
            (-0.5 if one.title or are_text else -1.5, abs(one.place - other.place) > 1),
            (1, not one.is_text and set(map(len, one.values)) == set(map(len, other.values))),
            (-1, one.style != other.style),
            (-2.5, self.is_unlike),
            (-2, one.kind == other.kind == "countries"),
            (-1 if is_first else -7, self.is_period and not self.is_titled and usual < _USUAL),
            (-4, self.is_one_firm and not usual),
        ]
        # Under source and target, ids may look like anything.
        merits = [max(each.merit, 1) if usual == _USUAL else each.merit for each in self.columns]
        self.points = usual + sum(merits) + sum(points * found for points, found in clues)

    @property
    def may_be_ties(self) -> bool:
        """Titles or recurring names must speak for two columns, or else nothing against them."""
        one, other = self.columns
        if self.usual or not (one.title or other.title):
            is_dated = one.kind == "dates" and (self.is_period or not all_numbers(one.values))
            return not (is_dated and set() < one.words <= VAGUE)
        if one.kind in NEVER_FIRMS or other.kind in NEVER_FIRMS or self.is_one_firm:
            return False
        # A node list names each firm once.
        is_key = len(one.values) == len(one.cells)
        is_key &= bool(one.words & FIRM or not self.is_first or len(other.values) == len(other.cells) > 10)
        is_odd = is_key or self.is_unlike or any(each.is_extra or each.words <= ID | NAME for each in self.columns)
        return bool(self.overlap) or self.is_titled or not is_odd


def named(*columns: Column) -> str:
    return " and ".join(shown(each.title) if each.title else str(each.place + 1) for each in columns)


def stating(option: str, column: Column) -> str:
    return give(option, column.title or column.place + 1)


def stating_ends(one: Column, other: Column) -> str:
    return f"{stating('source', one)} and {stating('target', other)}"


def chosen(columns: list[Column], options: Options, option: str) -> Column | None:
    choice = getattr(options, option)
    return None if choice in (None, "") else columns[position_of(choice, [each.title for each in columns], option)]


def find_sides(columns: list[Column], taken: list[Column | None], options: Options, notes: Notes) -> Sides:
    """The columns at each end of a tie. An adjacency list without titles has none for the second: all others count."""
    source, target, firms = (chosen(columns, options, name) for name in ("source", "target", "project"))
    if source and target:
        return [source], [target]
    has_titles, free = any(each.title for each in columns), [each for each in columns if each not in taken]
    usable = [each for each in free[:50] if each.values and not (has_titles and is_extra(each.title))]
    if firms:
        return _two_kinds(firms, usable, free, notes)
    if options.format == "adjlist" and usable:
        partners = [each for each in usable[1:] if not (each.kind and has_titles)]
        for odd in [each for each in partners[1:] if not _may_list(each, usable[0], partners[0])][:1]:
            notes.guess(f"Column {named(odd)} is unlike the others, and was read as partners too", rival=_SETTLE)
        if not has_titles and _is_no_adjacency_list(usable):
            reading = (
                f"All rows are equally long, and each was read as a firm, in column {named(usable[0])}, and partners"
            )
            notes.guess(reading, rival=f"If two columns hold the ties, give {GIVE_COLUMNS} and no format.")
        return usable[:1], partners * has_titles
    if not named_ends([each.title for each in columns]) and (sides := _numbered_partners(usable, columns)):
        reading = f"Columns {named(*sides[1])} were read as partners of {named(*sides[0])}"
        notes.guess(reading, give("format", "adjlist"), f"If two columns hold the ties, give {GIVE_COLUMNS}.")
        return sides
    one, other = _best_pair(columns, free, usable, notes).columns
    if options.directed and not points(one.title, other.title):
        one, other = sorted((one, other), key=lambda each: each.place)
        if one.title and twin_ends([one.title, other.title]) != [(0, 1)]:
            reading = f"Each firm under {named(one)} was taken to watch the firm under {named(other)}"
            notes.guess(reading, stating_ends(one, other), "Swap them for the other direction.")
    return [one], [other]


def _is_no_adjacency_list(columns: list[Column]) -> bool:
    """Whether full rows start with firms that recur, as in an edge list, or with numbers unlike any partner's."""
    first, *others = columns
    if len(others) < 2 or any("" in each.cells for each in columns):
        return False
    lengths = {len(value) for each in others for value in each.values}
    is_unlike = not first.is_text and len(first.cells) > 3 and min(map(len, first.values)) > max(lengths)
    return is_unlike or len(set(first.cells)) < len(first.cells)


def _may_list(column: Column, firms: Column, partners: Column) -> bool:
    if column.title and column.title == firms.title != partners.title:
        return False  # a second table, beside the first
    is_alike = column.is_text == partners.is_text and (column.stem == partners.stem or not column.title)
    return is_alike or bool(_shared(column, firms) + _shared(column, partners))


def _shared(one: Column, other: Column) -> int:
    """How many names stand in both columns, other than side by side."""
    apart = [pair for pair in zip(one.cells, other.cells, strict=True) if pair[0] != pair[1]]
    return len({pair[0] for pair in apart} & {pair[1] for pair in apart} & one.values)


def _describes(others: Sequence[Column], known: Sequence[Column]) -> bool:
    """Whether names recur in the known columns, and always beside the same value of the others."""
    differing = [(one, other) for one, other in zip(known, others, strict=True) if one is not other]
    cells = [pair for one, other in differing for pair in zip(one.cells, other.cells, strict=True)]
    return len(cells) > len(set(cells)) == len(dict(cells))


def _groups(column: Column, names: Column) -> bool:
    """Whether the column sorts names that often recur into fewer groups."""
    is_finer = len(column.values) < len(names.values) < 0.75 * len(names.cells)
    return names.is_text and is_finer and _describes([column], [names])


def _usual_pairs(columns: list[Column], usable: list[Column]) -> dict[tuple[Column, Column], int]:
    """Points for usual titles, the most trusted first. From and to may head anything, and a source be a citation."""
    titles = [each.title for each in columns]
    twins = sorted(twin_ends(titles), key=lambda pair: len(columns[pair[0]].words - ID - NAME))[:1]
    pairs = [(columns[one], columns[other]) for one, other in named_ends(titles) + twins]
    usual = {pair: _USUAL if pair[1].is_party or pair[1].words & (ID | NAME) else _VAGUE for pair in pairs}
    for source, target in (pair for pair in pairs if pair[0].title.casefold() == "source" and not _shared(*pair)):
        for each in (each for each in usable if each.is_text and each not in (source, target)):
            is_apter = len(each.values) > len(source.values) and (_shared(each, target) or (each, target) in usual)
            if is_apter or each.place < target.place < source.place:
                usual[source, target] = 0
    # From and to may be the towns of firms that stand in other columns.
    for pair in (pair for pair in pairs if usual[pair] == _VAGUE and pair[0].words <= VAGUE):
        if all(any(_groups(end, each) for each in usable if each not in pair) for end in pair):
            usual[pair] = 0
    return usual


def _ranked_pairs(usual: dict[tuple[Column, Column], int], free: list[Column], usable: list[Column]) -> list[Pair]:
    filled = usable if len(usable) > 1 else [each for each in free[:50] if each.values]
    likely = sorted(sorted(filled, key=lambda each: -each.merit)[:10], key=lambda each: each.place)
    first = {*[each for each in filled if each.kind not in NEVER_FIRMS][:2]}
    ends = [*usual, *(pair for pair in combinations(likely, 2) if pair not in usual and pair[::-1] not in usual)]
    # The names or towns of the firms under usual titles are no rivals of theirs.
    if usual and ends[0][0].kind in ("", "years") and usual[ends[0]]:
        ends[1:] = [pair for pair in ends[1:] if not _describes(pair, ends[0])]
    # Nor, where those are names, are numbers whose titles say nothing.
    if usual and ends[0][0].is_text:
        ends[1:] = [pair for pair in ends[1:] if all(each.is_text or each.words & (PARTY | ID) for each in pair)]
    pairs = [Pair(*pair, usual.get(pair, 0), set(pair) == first) for pair in ends]
    return sorted(pairs, key=lambda pair: -pair.points)


def _best_pair(columns: list[Column], free: list[Column], usable: list[Column], notes: Notes) -> Pair:
    usual = _usual_pairs(columns, usable)
    if not (pairs := _ranked_pairs(usual, free, usable)):
        cause = f"a tie needs two columns, and this has one: {shown(max(each.cells[0] for each in columns))}."
        raise Problem(f"{cause} If something does separate the firms, give it as {give('separator')}.")
    best = pairs[0]
    one, other = best.columns
    _check_ends(best, columns, usable, notes)
    rivals = [pair for pair in pairs[1:] if not _describes(pair.columns, best.columns)]
    set_aside = [pair for pair in rivals if pair.columns in usual and (pair.usual == _USUAL or one.words != {"source"})]
    rival = next(iter(set_aside + rivals), None)
    lead = best.points - rivals[0].points if rivals else inf
    if rival and rival.usual == best.usual and (rival.usual or rival.columns not in usual):
        is_leading = best.is_first or [each for each in usable if each.is_text][:2] == [one, other]
        is_customary = is_leading and not one.title and best.overlap >= rival.overlap
        is_level = best.usual == _USUAL and not {one, other} & {*rival.columns} and one.words.isdisjoint(other.words)
        is_level = is_level and rival.columns[0].style == one.style and one.words != {"source"}
        needed = _NARROW_LEAD if best.overlap or best.is_titled or not one.title else 2 * _NARROW_LEAD
        is_level |= not (best.usual or one.is_text) and any(
            pair.overlap > 2 * best.overlap + 0.5 for pair in rivals[:2]
        )
        is_proven = one.is_text and best.overlap > 0.5 and not any(pair.overlap for pair in rivals[:2])
        if is_level or (lead < needed and not (is_customary or best.usual or is_proven)):
            both = f"columns {named(one, other)}, or {named(*rival.columns)}"
            raise Problem(f"the firms may be in {both}. {_SETTLE} A node list goes in {give('nodes')}.")
    # A column such as region holds no firms, but may name each row of a table of counts.
    keys = [each for each in columns[: one.place] if each.is_key and each.style == "names" and not one.is_text]
    others = [each for each in (*usable, *keys) if each not in best.columns]
    if set_aside or lead < _CLEAR_LEAD or not _is_plain(best, others):
        doubt = f"They may be in {named(*rival.columns)} instead." if rival else ""
        notes.guess(f"The firms were taken from columns {named(one, other)}", stating_ends(one, other), doubt)
    return best


def _is_plain(pair: Pair, others: list[Column]) -> bool:
    """Whether titles or custom name the pair, so that to take it is no guess."""
    one, other = pair.columns
    if one.kind in NEVER_FIRMS or other.kind in NEVER_FIRMS:
        return False
    # Measurements seldom recur, and in a node list they stand beside a column that names each row.
    is_beside_key = any(each.is_text and each.place < one.place and each.is_key for each in others)
    if not one.is_text and is_beside_key and pair.overlap < 0.2:
        return False
    if pair.usual == _USUAL or named_ends([one.title, other.title]):
        return True
    if pair.usual:  # x and y, or t1 and t2, head measurements as well
        return one.is_text or pair.is_titled or (one.place < 2 and pair.overlap >= 0.2 and not is_beside_key)
    ids = one.values | other.values
    if any(len(ids) < 2 * len(each.values) and each.values <= ids and "1" not in ids for each in others):
        return False  # further partners, by number
    is_titled = pair.is_titled and is_title(one.title) and is_title(other.title)  # unlike "supplier tier"
    is_customary = not one.title and (pair.overlap > 0 or ((one.is_text or not others) and not one.is_key))
    return pair.is_first and (is_titled or is_customary) and not any(each.is_text for each in others)


def _check_ends(pair: Pair, columns: list[Column], usable: list[Column], notes: Notes) -> None:
    """Refuse the best pair where the table is a node list, holds two kinds of thing, or has further firms."""
    one, other = pair.columns
    is_dated = pair.is_period and one.words <= VAGUE
    if not pair.may_be_ties or (is_dated and any(each.words & (FIRM | NOT_FIRMS) for each in columns[: one.place])):
        raise Problem(
            f"no two of the columns {listed([each.title for each in columns])} plainly hold the ends of ties. A node "
            f"list goes in {give('nodes')}. For an edge list give {GIVE_COLUMNS}, or {GIVE_NO_HEADER} if those are "
            f"firms; for a table of two kinds, {give('project')}. A matrix needs the same firms down and across."
        )
    firms, rest = sorted(pair.columns, key=lambda each: bool(each.words & NOT_FIRMS))
    if rest.words & NOT_FIRMS and not firms.words & NOT_FIRMS and _shared(one, other) * 2 <= len(firms.values):
        cause = f"columns {named(one, other)} hold two kinds of thing. To tie firms that share one, give"
        raise Problem(f"{cause} {give('project', firms.title)}. If both hold firms, give {GIVE_COLUMNS}.")
    start = min(one.place, other.place)
    for each in (each for each in columns[:50] if each.values and each not in pair.columns):
        if each.stem == other.stem or (each.is_text and _shared(each, one) + _shared(each, other)):
            cause = f"column {named(each)} holds firms as well as {named(one, other)}"
            if not pair.usual or (each in usable and each.place < start and each.words != {"source"}):
                raise Problem(f"{cause}. {_SETTLE}")
            notes.guess(f"The {cause}, and was not read", stating_ends(one, other), GIVE_ADJACENCY)


def _two_kinds(firms: Column, usable: list[Column], columns: list[Column], notes: Notes) -> Sides:
    """The firms' columns, and those of what they share. Each clue narrows the latter, unless it leaves none."""
    others = [each for each in usable if each.stem != firms.stem] or [each for each in columns if each is not firms]
    candidates = others
    for is_likely in (
        lambda each: not each.kind,
        lambda each: each.words & NOT_FIRMS or not _describes([each], [firms]),
        lambda each: named_ends([each.title, firms.title]) or each.words & PARTY - firms.words - {"source"},
        lambda each: each.words & NOT_FIRMS and each.words - ID - NAME <= NOT_FIRMS,
    ):
        others = list(filter(is_likely, others)) or others
    if len({frozenset(each.words - ID - NAME) for each in others}) == 1:  # two directors may share a name
        others = [each for each in others if each.words & ID] or others
    if len({each.stem for each in others}) != 1:
        cause = f"what firms share may be in column {' or '.join(map(named, others[:8])) or 'none'}"
        raise Problem(f"{cause}. Name the column of firms and that column with {GIVE_COLUMNS} as well.")
    is_usual = (others[0].words & NOT_FIRMS and is_title(others[0].title)) or named_ends([others[0].title, firms.title])
    if rivals := [each for each in candidates if each not in others and (each.words & NOT_FIRMS or not is_usual)]:
        reading = f"Firms were tied if they share a value of column {named(*others)}"
        notes.guess(reading, stating_ends(firms, others[0]), f"They may share column {named(rivals[0])} instead.")
    return [each for each in columns if each.stem == firms.stem and each not in others], others


def _numbered_partners(usable: list[Column], columns: list[Column]) -> Sides | None:
    """A firm and then its numbered partners. Beside anything else, firm1 and firm2 are the ends of a tie."""
    first = next((each for each in usable if sum(other.stem == each.stem for other in columns) > 1), columns[0])
    series = [each for each in columns if each.stem == first.stem]
    owners = [each for each in usable if each.place < first.place and not (each.kind or each.words & NOT_FIRMS)]
    if not owners or first.kind or twin_ends([each.title for each in owners]):
        return None
    owner = max(owners, key=lambda each: sum(_shared(each, other) for other in series))
    is_firm = owner.words & (PARTY | NAME) or any(_shared(owner, each) for each in series)
    if is_firm and first.words & NOT_FIRMS:
        raise Problem(f"the table holds two kinds of thing. Give {give('project', owner.title)}.")
    return ([owner], series) if is_firm and first.words & (PARTY - FIRM | {"partner"}) else None
