"""Pajek. networkx merges vertices that share a label, and misses lists of neighbours and vertices with no line."""

import re
from collections.abc import Iterable

import numpy as np

from .cells import clean_name, exact, is_number, is_zero, natural, unescaped
from .draft import Draft
from .options import Options, give
from .problems import Problem, check_ties_ahead, counted, shown
from .projection import project, side_of
from .text import numbered_lines
from .titles import PARTS, is_own_value

Lines = Iterable[tuple[int, str]]
# What makes a tie in each kind of section, for counting them ahead.
_LINE, _NEIGHBOUR = r"\n(?=[ \t]*\d)", r"(\d)[ \t]+-?(?=\d)"
_TIES = {"edges": _LINE, "arcs": _LINE, "edgeslist": _NEIGHBOUR, "arcslist": _NEIGHBOUR, "matrix": r"([1-9])\S*"}
# A project file holds these beside its network, each with a *Vertices line of its own.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_HEADING = re.compile(r"\n[ \t]*\*([A-Za-z]*)(.*)")
_QUOTED_LABEL = re.compile(r'"(.*?)"(?:\s|$)')
# Coordinates, a shape or the periods of a temporal network end a label that has no quotes.
_AFTER_LABEL = re.compile(r"ellipse|box|diamond|triangle|cross|empty|ic|bc|x_fact|\[[\d*][-\d*,]*\]?")
_PROJECT = f"Give {give('project', 1)} if the first kind are the firms, or {give('project', 2)}."


def read_pajek(text: str, options: Options, draft: Draft) -> None:
    check_ties_ahead((_TIES[name], body) for _, name, _, body in _sections(text) if name in _TIES)
    vertices: dict[int | None, int] = {}
    previous, title, has_ties, first_kind = "", "", False, 0
    vectors: dict[str, list[str]] = {}
    for line, name, sizes, body in _sections(text):
        lines = ((line + at - 1, each) for at, each in numbered_lines(body) if each.lstrip()[:1] not in ("", "%", "#"))
        if name in (*_OTHER_DATA, "description"):
            title = " ".join(sizes).strip('"')
        elif name == "vertices" and previous in _OTHER_DATA:
            vectors[title] = [value.strip() for _, value in lines]
        elif name in ("vertices", "network") and vertices:
            raise Problem("the file holds several networks. Save the one to read by itself.", line)
        elif name == "vertices":
            count, first_kind, *_ = (natural(size) or 0 for size in [*sizes, "", ""])
            if not count or first_kind > count:
                raise Problem("*Vertices needs the number of vertices, which must be 1 or more.", line)
            draft.number_firms(count, len(text), line)
            vertices, first_kind = _read_vertices(list(lines), draft), first_kind % count
        elif name in _TIES and vertices:
            has_ties = True
            if name != "matrix":
                _read_ties(lines, name, vertices, draft)
            elif first_kind and options.project is None:
                raise Problem(f"the matrix is two-mode: it ties two kinds of vertex. {_PROJECT}", line)
            else:
                _read_matrix(lines, first_kind, draft, line)
        elif stray := next(lines, None):
            if name not in ("", "network", *_TIES):
                raise Problem(f"{shown('*' + name)} is no section of a Pajek network.", line)
            raise Problem(f"Pajek needs *Vertices before {shown(stray[1])}.", stray[0])
        previous = name
    if not has_ties:
        raise Problem("the file ends before any *Edges or *Arcs: it looks cut off.", text.rstrip().count("\n") + 1)
    for title, values in vectors.items():
        for firm, value in zip(draft.numbers, values, strict=True) if len(values) == len(vertices) else ():
            draft.describe(firm, title.removesuffix(f" ({len(values)})").removesuffix(".vec"), exact(value))
    if options.project is not None:
        if not first_kind:
            raise Problem(f"{give('project')} needs two kinds of vertex, and *Vertices declares one.")
        project(draft, (np.arange(len(vertices)) >= first_kind) == side_of(options.project))
    elif first_kind:
        draft.notes.guess("The network has two kinds of vertex, and both were read as firms", rival=_PROJECT)


def _sections(text: str) -> Iterable[tuple[int, str, list[str], str]]:
    """Each heading's line, name and further words, and the text from the end of that line to the next heading."""
    text = "\n" + text
    line, name, rest, start = 0, "", "", 0
    for heading in _HEADING.finditer(text):
        yield line, name, rest.split(), text[start : heading.start()]
        line += text.count("\n", start, heading.end())
        name, rest, start = heading[1].lower() or "?", heading[2], heading.end()
    yield line, name, rest.split(), text[start:]


def _read_vertices(lines: list[tuple[int, str]], draft: Draft) -> dict[int | None, int]:
    """Each vertex's place. Some programs count from 0, or write ids of their own, and then list every vertex."""
    count = len(draft.numbers)
    ids = [natural(line.split()[0]) for _, line in lines]
    vertices: dict[int | None, int] = {place + 1: place for place in range(count)}
    if None not in ids and len(set(ids)) == count and set(ids) != set(vertices):
        vertices = {each: place for place, each in enumerate(dict.fromkeys(ids))}
        draft.numbers, draft.is_positional = {str(each): place for each, place in vertices.items()}, False
    described, firms = set[int](), list(draft.numbers)
    hinted = [word for _, line in lines[:1] for word in line.split() if any(word in each for each in PARTS.values())]
    for number, line in lines:
        first, *rest = line.strip().split(None, 1)
        if (vertex := _vertex(first, vertices, number)) in described:
            raise Problem(f"vertex {first} is listed twice.", number)
        described.add(vertex)
        if rest and (label := clean_name(unescaped(_label(rest[0], number)), number)):
            draft.labels[vertex] = label
        for name in filter(None, (draft.options.size, draft.options.threshold, *hinted)):
            if value := _parameter(line, name):
                draft.describe(firms[vertex], str(name), value, number)
    if 0 < len(described) < count:
        draft.notes.say(f"Only {len(described):,} of the declared vertices have a line of their own.")
    return vertices


def _vertex(text: str, vertices: dict[int | None, int], line: int) -> int:
    if (place := vertices.get(natural(text))) is None:
        raise Problem(f"{shown(text)} is not the number of one of the {len(vertices):,} vertices.", line)
    return place


def _label(text: str, line: int) -> str:
    if text.startswith('"'):
        if not (quoted := _QUOTED_LABEL.match(text)):
            raise Problem("a quote opens here and never closes: the file may be cut off.", line)
        return quoted[1]
    words = text.split()
    ends = (place for place, word in enumerate(words) if place and (is_number(word) or _AFTER_LABEL.fullmatch(word)))
    return " ".join(words[: next(ends, None)])


def _parameter(line: str, name: str | int) -> str:
    """The value after a name at the end of a vertex's or a tie's line, where networkx writes attributes."""
    found = re.search(rf'(?i)\s"?{re.escape(str(name))}"?\s+("[^"]*"|\S+)', re.sub(r'^\s*\d+\s+"[^"]*"', "", line))
    return exact(found[1].strip('"')) if found else ""


def _read_ties(lines: Lines, section: str, vertices: dict[int | None, int], draft: Draft) -> None:
    is_list, weight = section.endswith("list"), draft.options.weight
    for number, line in lines:
        fields = re.sub(r"^\s*\d+:", "", line).split() if ":" in line else line.split()  # the relation's number
        if len(fields) < 2 - is_list:
            raise Problem("a tie needs two vertices: the file may be cut off.", number)
        first = _vertex(fields[0], vertices, number)
        value = fields[2] if not is_list and len(fields) > 2 and is_number(fields[2]) else "1"
        if weight is not None and draft.options.project is None:
            value = exact(value) if is_own_value(weight) else _parameter(line, weight)
        # In a list, a minus sign marks a negative tie.
        for field in fields[1:] if is_list else fields[1:2]:
            other, sign = _vertex(field.removeprefix("-" * is_list), vertices, number), "-" * field.startswith("-")
            draft.tie(first, other, number, sign + value if sign else value, is_mutual=section.startswith("edges"))


def _read_matrix(lines: Lines, first_kind: int, draft: Draft, number: int) -> None:
    """A two-mode matrix has the first kind down and the second across."""
    rows, columns, cells = first_kind or len(draft.numbers), len(draft.numbers) - first_kind, 0
    for number, line in lines:
        for value in line.split():
            if not is_number(value) or cells >= rows * columns:
                raise Problem(f"{shown(value)} does not belong in the matrix.", number)
            if not is_zero(value):
                draft.tie(cells // columns, first_kind + cells % columns, number, exact(value))
            cells += 1
    if cells != rows * columns:
        raise Problem(f"the matrix has {counted(cells, 'value')} of {rows:,} by {columns:,}: it looks cut off.", number)
    draft.is_matrix = True
