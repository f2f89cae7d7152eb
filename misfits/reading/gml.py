"""GML. networkx refuses repeated labels and edges, and text beyond ASCII, all of which published files have."""

import re
from collections.abc import Iterator

from .cells import unescaped
from .problems import Problem, check_limit, check_ties_ahead, shown
from .records import Records, folded

_TOKEN = re.compile(r'\n|"[^"]*"?|#[^\n]*|[\[\]]|[^\s\[\]"]+')
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise Problem("a quote opens here and never closes: the file may be cut off.", line)
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")


def _value(key: str, token: str) -> str:
    if token[0] == '"':
        return unescaped(token[1:-1])
    return str(int(token)) if key in ("id", "source", "target") and _INTEGER.fullmatch(token) else token


def read_gml(text: str, records: Records) -> None:
    check_ties_ahead([(r"edge\s*\[", text)])
    # Keys are case-sensitive, but a file with no "node" at all can only mean it by "Node".
    spelled = str if re.search(r"(node|edge)\s*\[", text) else str.casefold
    path: list[str] = []
    attributes: dict[str, str] = {}
    graphs = start = line = 0
    tokens = _tokens(text)
    for line, token in tokens:
        if token == "]" and path:
            if path == ["graph", "node"]:
                known = folded(attributes)
                records.node(known.get("id", known.get("label")), attributes, start)
            elif path == ["graph", "edge"]:
                known = folded(attributes)
                records.edge(known.get("source"), known.get("target"), attributes, start)
            path.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not (token[0].isalpha() or token[0] == "_") or value == "]":
            raise Problem(f"GML needs a key and its value here, and has {shown(token)}. It may be cut off.", line)
        if value != "[":
            if len(path) == 2:
                attributes[token] = _value(token, value)
            continue
        path.append(spelled(token) if path else token.casefold())
        check_limit(len(path), "levels of nesting", line)
        if len(path) == 2:
            attributes, start = {}, line
        graphs += path == ["graph"]
        if graphs > 1:
            raise Problem("the file holds several networks. Save the one to read by itself.", line)
    if path:
        raise Problem(f"the file is cut off: {shown(path[-1])} is never closed.", line)
    records.finish()
