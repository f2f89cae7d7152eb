"""Formats that declare each node and then refer to it: GML, and what GraphML and GEXF have in common with it."""

import re
from collections.abc import Iterator

from .cells import clean_name, exact, marks_tie, role_value, truth, unescaped
from .draft import Draft
from .options import Options, give
from .problems import Problem, check_limit, check_ties_ahead, counted, listed, shown
from .titles import role_of

_TOKEN = re.compile(r'\n|"[^"]*"?|#[^\n]*|[\[\]]|[^\s\[\]"]+')
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")


def folded(attributes: dict[str, str]) -> dict[str, str]:
    """Attributes by their names in lower case. `label` outranks `Label`, which is another attribute."""
    return {key.casefold(): attributes[key] for key in sorted(attributes, key=str.islower)}


class Records:
    """Takes nodes and edges in any order, with their attributes folded."""

    def __init__(self, draft: Draft, options: Options) -> None:
        self.draft = draft
        self.chosen = None if options.name_column is None else str(options.name_column).casefold()
        keys = [self.chosen] if self.chosen else ["label", "name"]
        self.labels: dict[str, dict[int, str]] = {key: {} for key in keys}
        self.declared: set[int] = set()
        self.named = [str(name).casefold() for name in (options.tie, options.weight) if name]
        self.weight_keys = self.named[-1:] or ["weight", "value"]
        self.tie_titles: dict[str, None] = {}
        self.marks: dict[str, dict[int, tuple[str, int]]] = {}

    def needs(self, attribute: str) -> bool:
        name = attribute.casefold()
        is_named = name in (*self.labels, *self.named, *self.weight_keys) or self.draft.options.parts_named(name)
        return bool(is_named) or role_of(name) == name.removesuffix("s")

    def node(self, node_id: str | None, attributes: dict[str, str], line: int) -> None:
        if node_id is None:
            raise Problem("a node has no id.", line)
        number = self.draft.firm(node_id, line)
        if number in self.declared:
            raise Problem(f"two nodes have the id {shown(node_id)}.", line)
        self.declared.add(number)
        for key, value in attributes.items():
            if key == "bipartite" and len(self.declared) == 1:
                self.draft.notes.guess("The network has two kinds of node, and both were read as firms")
            self.draft.describe(node_id, key, value, line)
            if role := role_of(key):
                self.marks.setdefault(role, {})[number] = value, line
            if key in self.labels and (label := clean_name(value, line)):
                self.labels[key][number] = label

    def edge(self, source: str | None, target: str | None, known: dict[str, str], line: int, is_directed: bool) -> None:
        if source is None or target is None:
            raise Problem("an edge lacks its source or its target.", line)
        self.tie_titles |= dict.fromkeys(known)
        draft, value = self.draft, next(filter(None, map(known.get, self.weight_keys)), "")
        value = value or "1" * (draft.options.weight is None and not draft.options.tie)
        if len(self.named) == 2 and marks_tie(known.get(self.named[0], "")) is False:
            value = "0"  # no tie, whatever its weight
        draft.tie(draft.firm(source, line), draft.firm(target, line), line, value, is_mutual=not is_directed)

    def finish(self) -> None:
        draft = self.draft
        draft.lists_no_ties = not draft.ties
        for option in ("tie", "weight"):
            if (name := getattr(draft.options, option)) and str(name).casefold() not in self.tie_titles:
                titles = [title for title in self.tie_titles if title not in ("source", "target", "id", "label")]
                raise Problem(
                    f"no edge has the attribute for {give(option, name)}. They have {listed(titles) or 'none'}."
                )
        for role, marks in self.marks.items():
            # One odd value is a slip. Several show that the word means something else, such as a random seed.
            odd = [text for text, _ in marks.values() if truth(text) is None and text.strip().casefold() != role]
            if len(odd) > 1:
                draft.notes.say(f"The attribute {role} was ignored: it holds {shown(odd[0])}, not yes or no.")
            else:
                draft.roles[role] = {number: role_value(role, *mark) for number, mark in marks.items()}
        if unknown := [each for each, number in draft.numbers.items() if number not in self.declared]:
            draft.notes.say(f"Edges name {counted(len(unknown), 'undeclared firm')}, such as {shown(min(unknown))}.")
        if self.chosen == "id":
            return
        if self.chosen and not self.labels[self.chosen]:
            raise Problem(f"no node has the attribute {shown(self.chosen)} that {give('name_column')} names.")
        ids = list(draft.numbers)
        are_codes = all(re.fullmatch(r"[A-Za-z_:]{0,5}-?[\d:n]+", each[:40]) for each in ids)
        for key, labels in self.labels.items():
            # Beside ids that are names already, labels that mostly repeat are categories.
            is_naming = self.chosen or are_codes or len(set(labels.values())) * 2 > len(ids)
            if is_naming and any(label != ids[number] for number, label in labels.items()):
                if key == "label" and len(set(labels.values())) < len(set(self.labels.get("name", {}).values())):
                    continue
                draft.labels = labels
                draft.notes.say(f"Firms are called by their attribute {shown(key)}.")
                return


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
    return str(int(token)) if key in ("id", "source", "target") and _INTEGER.fullmatch(token) else exact(token)


def read_gml(text: str, records: Records) -> None:
    """networkx refuses repeated labels and edges, and text beyond ASCII, all of which published files have."""
    check_ties_ahead([(r"edge\s*\[", text)])
    # Keys are case-sensitive, but a file with no "node" at all can only mean it by "Node".
    spelled = str if re.search(r"(node|edge)\s*\[", text) else str.casefold
    is_directed = (
        re.search(r"(?i)\bdirected\s+1\b", re.sub(r'"[^"]*"', "", text)) if records.draft.options.directed else None
    )
    path: list[str] = []
    attributes: dict[str, str] = {}
    graphs = start = line = 0
    tokens = _tokens(text)
    for line, token in tokens:
        if token == "]" and path:
            known = folded(attributes) if len(path) == 2 else {}
            if path == ["graph", "node"]:
                records.node(known.get("id", known.get("label")), known, start)
            elif path == ["graph", "edge"]:
                records.edge(known.get("source"), known.get("target"), known, start, bool(is_directed))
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
