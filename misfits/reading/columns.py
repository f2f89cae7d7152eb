"""Which columns of an edge list hold the firms. Titles propose pairs of columns, and their cells decide."""

import re
from functools import reduce
from itertools import combinations

from .cells import is_number, kind_of, marks_tie
from .options import GIVE_ADJACENCY, GIVE_COLUMNS, GIVE_NO_HEADER, Options, give, position_of
from .problems import Problem, listed, shown
from .table import Row, all_numbers
from .titles import FIRM, ID, NAME, NOT_FIRMS, PARTY, VAGUE, is_extra, named_ends, twin_ends, words

Pair = tuple["Column", "Column"]
Sides = tuple[list["Column"], list["Column"]]
_SETTLE = f"Give {GIVE_COLUMNS} to name two columns of firms. {GIVE_ADJACENCY}"


class Column:
    """One column of the sample. Without a header its title is blank."""

    def __init__(self, place: int, title: str, rows: list[Row]) -> None:
        self.place, self.title, self.words = place, title, set(words(title))
        self.cells = [row.cell(place).removesuffix(".0") for row in rows]
        self.values = set(self.cells) - {""}
        self.answers = {cell.casefold() for cell in set(self.cells) if marks_tie(cell) is not None}
        self.kind = kind_of(self.values)
        self.is_text = not (self.kind or all_numbers(self.values))
        self.is_index = any(all(cell == str(at) for at, cell in enumerate(self.cells, start)) for start in (0, 1))
        self.stem = re.sub(r"[\W_]*\d+$", "", title[:80]).casefold() or place  # the same for partner1 and partner2


def named(*columns: Column) -> str:
    return " and ".join(shown(each.title) if each.title else str(each.place + 1) for each in columns)


def chosen(columns: list[Column], options: Options, option: str) -> Column | None:
    choice = getattr(options, option)
    return None if choice is None else columns[position_of(choice, [each.title for each in columns], option)]


def find_sides(columns: list[Column], options: Options, notes: list[str]) -> Sides:
    """The columns at each end of a tie. An adjacency list without titles has none for the second: all others count."""
    source, target, tie, firms = (chosen(columns, options, name) for name in ("source", "target", "tie", "project"))
    if source and target:
        return [source], [target]
    titles = [each.title for each in columns]
    usable = [each for each in columns[:50] if each.values and not (any(titles) and is_extra(each.title))]
    usable = [each for each in usable if each is not tie]
    if firms:
        return _two_kinds(firms, usable, [each for each in columns if each is not tie])
    if options.format == "adjlist" and usable:
        return usable[:1], [each for each in usable[1:] if not each.kind and each.title]
    if not named_ends(titles) and (partners := _partners(usable, columns)):
        return partners
    one, other = _by_titles(columns, usable) or _by_cells(columns, usable, notes)
    firms, rest = sorted((one, other), key=lambda each: bool(each.words & NOT_FIRMS))
    if rest.words & NOT_FIRMS and not firms.words & NOT_FIRMS and _shared(one, other) * 2 <= len(firms.values):
        cause = f"columns {named(one, other)} hold two kinds of thing. To tie firms that share one, give"
        raise Problem(f"{cause} {give('project', firms.title)}. If both hold firms, give {GIVE_COLUMNS}.")
    for each in (each for each in columns[:50] if each not in (one, other)):
        if (each.values and each.stem == other.stem) or (each.is_text and _shared(each, one) + _shared(each, other)):
            cause = f"column {named(each)} holds firms as well as {named(one, other)}"
            if (each in usable and each.place < one.place) or not (named_ends(titles) or twin_ends(titles)):
                raise Problem(f"{cause}. {_SETTLE}")
            notes.append(f"The {cause}, and was not read. {GIVE_ADJACENCY}")
    if one.kind == other.kind in ("years", "countries", "fractions"):
        notes.append(f"These firms look like {one.kind}; if they are not firms, give {GIVE_COLUMNS}.")
    return [one], [other]


def _shared(one: Column, other: Column) -> int:
    """How many names stand in both columns, other than side by side."""
    apart = [pair for pair in zip(one.cells, other.cells, strict=True) if pair[0] != pair[1]]
    return len({pair[0] for pair in apart} & {pair[1] for pair in apart} - {""})


def _describes(others: tuple[Column, ...], known: tuple[Column, ...]) -> bool:
    """Whether names recur in the known columns, and always beside the same value of the others."""
    cells = [pair for at, each in enumerate(known) for pair in zip(each.cells, others[at].cells, strict=True)]
    return len(cells) > len(set(cells)) == len(dict(cells))


def _two_kinds(firms: Column, usable: list[Column], columns: list[Column]) -> Sides:
    others = [each for each in usable if each.stem != firms.stem] or [each for each in columns if each is not firms]
    for is_likely in (
        lambda each: not each.kind,
        lambda each: each.words & NOT_FIRMS or not _describes((each,), (firms,)),
        lambda each: each.words & PARTY - firms.words,
        lambda each: each.words & NOT_FIRMS and each.words - ID - NAME <= NOT_FIRMS,
    ):
        others = list(filter(is_likely, others)) or others
    if len({frozenset(each.words - ID - NAME) for each in others}) == 1:  # two directors may share a name
        others = [each for each in others if each.words & ID] or others
    if len({each.stem for each in others}) != 1:
        raise Problem(f"name the column of firms and the column of what they share with {GIVE_COLUMNS} as well.")
    return [each for each in columns if each.stem == firms.stem and each not in others], others


def _partners(usable: list[Column], columns: list[Column]) -> Sides | None:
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


def _by_titles(columns: list[Column], usable: list[Column]) -> Pair | None:
    titles = [each.title for each in columns]
    places = named_ends(titles)
    places += [pair for pair in twin_ends(titles) if not places or columns[pair[0]].words & PARTY][:1]
    if not (pairs := [(columns[one], columns[other]) for one, other in places]):
        return None
    # From and to may head anything, and a source may be a citation, so two other columns of names can rival them.
    first, names = pairs[0], [each for each in usable if each.is_text and not each.words & (VAGUE | {"source"})]
    is_vague, is_cited = first[0].words <= VAGUE, first[0].words == {"source"} and not _shared(*first)
    apt = {each for each in names if each.place < first[0].place or (is_vague and each.words & PARTY)}
    rivals = [pair for pair in combinations(names, 2) if _shared(*pair) or apt >= set(pair)]
    rivals = [pair for pair in rivals if is_vague or (is_cited and (first[1] in pair or _shared(*pair)))]
    if rivals and set(rival := max(rivals, key=lambda pair: _shared(*pair))) not in map(set, pairs):
        pairs.append(rival)
    # Ids may look like years by chance, so that counts against them only under titles that suit years too.
    doubted = {each for each in columns if each.kind and (each.kind != "years" or each.words <= VAGUE)}
    plausible = list(filter(doubted.isdisjoint, pairs))
    is_time = first[0].kind == "dates" or (first[0].kind == "years" and names)
    return reduce(_better, plausible) if plausible else None if is_time else first


def _better(best: Pair, rival: Pair) -> Pair:
    is_vague, is_rival_vague = (pair[0].words <= VAGUE for pair in (best, rival))
    are_codes = all(is_number(value) or re.fullmatch(r"[A-Z\d.-]{2,6}", value) for value in best[0].values)
    is_firmer = rival[0].is_text and rival[0].words & (PARTY if are_codes else FIRM - {"bank"})
    if len(differing := sorted(set(best) ^ set(rival), key=rival.__contains__)) == 2:
        if bool(_shared(*best)) != bool(_shared(*rival)):
            return best if _shared(*best) else rival
        is_later = best[0].place > max(each.place for each in rival)
        if best[0].words == {"source"} and (is_later or len(differing[0].values) < len(differing[1].values)):
            return rival
    elif _describes(rival, best) or is_rival_vague > is_vague:
        return best
    elif _describes(best, rival) or ((is_vague or best[0].kind) and is_firmer):
        return rival
    raise Problem(f"the firms may be in columns {named(*best)}, or {named(*rival)}. Give {GIVE_COLUMNS}.")


def _by_cells(columns: list[Column], usable: list[Column], notes: list[str]) -> Pair:
    """The first two columns that could hold firms, unless the same names show up in another two."""
    has_titles, text = any(each.title for each in columns), [each for each in usable if each.is_text]
    if len(usable) < 2 and not has_titles:
        cause = f"a tie needs two columns, and this has one: {shown(max(each.cells[0] for each in columns))}."
        raise Problem(f"{cause} If something does separate the firms, give it as {give('separator')}.")
    # What only looks like years or flags is still ids, where nothing else can be.
    flags = [each for each in usable if each.kind == "yes or no" and each.title and not each.words & PARTY]
    never = [each for each in usable if each.kind in ("dates", "fractions") or (each.kind and each.words & VAGUE)]
    likely = [each for each in usable if each not in never + flags * (len(usable) > 2)]
    likely = [each for each in likely if not each.kind] if len(text) > 1 and _shared(*text[:2]) else likely
    one, other, *rest = next((found for found in (likely, usable, columns) if len(found) > 1), columns * 2)
    if rest and not one.is_text and other.is_text and rest[0].is_text:
        one, other = other, rest[0]
    elif rest and not text and one.is_index and len(one.cells) > 3 and len(rest[0].values) > 1:
        before, after = (len(other.values & each.values) / len(other.values | each.values) for each in (one, rest[0]))
        if after > before:
            raise Problem(f"column {named(one)} may hold firms or number the rows. {_SETTLE}")
        notes.append(f"Column {named(one)} counts upwards, and may only number the rows. {_SETTLE}")
    best = max(combinations(text, 2), key=lambda pair: _shared(*pair), default=(one, other))
    is_weak = not _shared(one, other) if one.is_text or other.is_text else len(best[0].values) >= len(one.values)
    if is_weak and _shared(*best) and best != (one, other):
        one, other = _better((one, other), best)
    # Under unknown titles, names must recur across the columns, or nothing must speak against them.
    is_odd = any(is_extra(each.title) or each.words <= ID | NAME for each in (one, other))
    is_odd |= all_numbers(one.values) != all_numbers(other.values) or other.kind == "countries" != one.kind
    is_odd |= bool(one.words & FIRM and len(one.values) == len(one.cells))
    are_ends = _shared(one, other) or (one.words & PARTY and other.words & PARTY) or (len(likely) == 2 and not is_odd)
    if has_titles and (one in never or other in never or one is other or not are_ends):
        raise Problem(
            f"no two of the columns {listed([each.title for each in columns])} plainly hold the ends of ties. A node "
            f"list goes in {give('nodes')}. For an edge list give {GIVE_COLUMNS}, or {GIVE_NO_HEADER} if those are "
            f"firms; for a table of two kinds, {give('project')}. A matrix needs the same firms down and across."
        )
    return one, other
