"""GML. networkx refuses repeated labels and edges, and text beyond ASCII, all of which published files have."""

import html
import re
from collections.abc import Iterator

from .problems import Problem, check_limit, shown
from .records import Records

_TOKEN = re.compile(r'\n|"[^"]*"?|#[^\n]*|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise Problem("a quote opens here and never closes: the file may be cut off.", line)
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")


def _value(token: str) -> str:
    # html.unescape alone would also turn the &copy of "Print&copy" into a sign.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1]) if token[0] == '"' else token


def read_gml(text: str, records: Records) -> None:
    path: list[str] = []
    attributes: dict[str, str] = {}
    graphs = start = line = 0
    tokens = _tokens(text)
    for line, token in tokens:
        if token == "]" and path:
            if path == ["graph", "node"]:
                records.node(attributes.get("id", attributes.get("label")), attributes, start)
            elif path == ["graph", "edge"]:
                weight = attributes.get("weight") or attributes.get("value", "")
                records.edge(attributes.get("source"), attributes.get("target"), weight, start)
            path.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not (token[0].isalpha() or token[0] == "_") or value == "]":
            raise Problem(f"GML needs a key and its value here, and has {shown(token)}. It may be cut off.", line)
        if value != "[":
            if len(path) == 2:
                attributes[token.casefold()] = _value(value)
            continue
        path.append(token.casefold())
        check_limit(len(path), "levels of nesting", line)
        if len(path) == 2:
            attributes, start = {}, line
        graphs += path == ["graph"]
        if graphs > 1:
            raise Problem("the file holds several networks. Save the one to read by itself.", line)
    if path:
        raise Problem(f"the file is cut off: {shown(path[-1])} is never closed.", line)
    records.finish()
