"""Pajek. networkx merges vertices that share a label, and misses lists of neighbours and vertices with no line."""

import re

from .cells import clean_name, is_number, is_zero, natural
from .draft import Draft
from .problems import Problem, counted, shown
from .text import numbered_lines

_TIE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file follows its network with these, each with a *Vertices line of its own.
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "ic", "bc", "x_fact")
_QUOTED_LABEL = re.compile(r'"(.*?)"(?:\s|$)')


def read_pajek(text: str, draft: Draft) -> None:
    section, has_ties, cells, number = "", False, 0, 0
    described: set[int] = set()
    for number, line in numbered_lines(text):
        fields = line.split()
        if not fields or fields[0].startswith(("%", "#")):
            continue
        if fields[0].startswith("*"):
            _check_matrix(section, cells, draft, number)
            section, cells = _open_section(fields, section, draft, number), 0
            has_ties |= section in _TIE_SECTIONS
        elif section == "*vertices":
            vertex = _vertex(fields[0], draft, number)
            if vertex in described:
                raise Problem(f"vertex {vertex + 1} is listed twice.", number)
            described.add(vertex)
            if label := _label(line.strip()[len(fields[0]) :].strip(), number):
                draft.labels[vertex] = label
        elif section == "*matrix":
            for value in fields:
                if not is_number(value) or cells >= len(draft.numbers) ** 2:
                    raise Problem(f"{shown(value)} does not belong in the matrix.", number)
                if not is_zero(value):
                    draft.tie(*divmod(cells, len(draft.numbers)), number)
                cells += 1
        elif section in _TIE_SECTIONS:
            _read_ties(fields, section.endswith("list"), draft, number)
        elif section not in _OTHER_DATA:
            raise Problem(f"Pajek needs *Vertices before {shown(line)}.", number)
    _check_matrix(section, cells, draft, number)
    if not has_ties:
        raise Problem("the file ends before any *Edges or *Arcs: it looks cut off.", number)
    if 0 < len(described) < len(draft.numbers):
        draft.notes.append(f"Only {len(described):,} of the declared vertices have a line of their own.")


def _open_section(fields: list[str], current: str, draft: Draft, line: int) -> str:
    section = fields[0].lower()
    if section == "*vertices" and current in _OTHER_DATA:
        return current
    if section in ("*vertices", "*network") and draft.numbers:
        raise Problem("the file holds several networks. Save the one to read by itself.", line)
    if section == "*vertices":
        count = natural(fields[1]) if len(fields) > 1 else None
        if not count:
            raise Problem("*Vertices needs the number of vertices, which must be 1 or more.", line)
        draft.number_firms(count, line)
        if len(fields) > 2 and natural(fields[2]):
            draft.notes.append("The network has two kinds of vertex; both were read as firms.")
    elif section not in (*_TIE_SECTIONS, *_OTHER_DATA, "*network"):
        raise Problem(f"{shown(fields[0])} is no section of a Pajek network.", line)
    draft.is_matrix |= section == "*matrix"
    return section


def _check_matrix(section: str, cells: int, draft: Draft, line: int) -> None:
    if section == "*matrix" and cells != len(draft.numbers) ** 2:
        cause = f"the matrix has {counted(cells, 'value')} for {len(draft.numbers):,} vertices"
        raise Problem(f"{cause}: it is cut off or not square.", line)


def _vertex(text: str, draft: Draft, line: int) -> int:
    number = natural(text)
    if not number or number > len(draft.numbers):
        raise Problem(f"{shown(text)} is not the number of one of the {len(draft.numbers):,} vertices.", line)
    return number - 1


def _label(text: str, line: int) -> str:
    """The label at the start of what follows a vertex's number. Its position and shape may come after."""
    if text.startswith('"'):
        quoted = _QUOTED_LABEL.match(text)
        if not quoted:
            raise Problem("a quote opens here and never closes: the file may be cut off.", line)
        return clean_name(quoted[1], line)
    words = text.split()
    end = next((place for place, word in enumerate(words) if place and (is_number(word) or word in _SHAPES)), None)
    return clean_name(" ".join(words[:end]), line)


def _read_ties(fields: list[str], is_list: bool, draft: Draft, line: int) -> None:
    if len(fields) < 2 and not is_list:
        raise Problem("a tie needs two vertices: the file may be cut off.", line)
    first = _vertex(fields[0], draft, line)
    weightless = not is_list and len(fields) > 2 and is_zero(fields[2])
    for other in fields[1:] if is_list else fields[1:2]:
        draft.tie(first, _vertex(other, draft, line), line, weightless=weightless)
