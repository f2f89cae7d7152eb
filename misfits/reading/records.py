"""Formats that declare each node and then refer to it: what GraphML, GEXF and GML have in common."""

import re

from .cells import clean_name, is_zero, role_value
from .draft import Draft
from .options import Options, give
from .problems import Problem, counted, shown
from .titles import role_of


class Records:
    """Takes nodes and edges in any order. Attributes' names are in lower case."""

    def __init__(self, draft: Draft, options: Options) -> None:
        self.draft = draft
        self.chosen = None if options.name_column is None else str(options.name_column).casefold()
        self.labels: dict[str, dict[int, str]] = {
            key: {} for key in ([self.chosen] if self.chosen else ["label", "name"])
        }
        self.declared: set[int] = set()
        self.roles: dict[str, str | None] = {}

    def needs(self, attribute: str) -> bool:
        return attribute in self.labels or role_of(attribute) == attribute.removesuffix("s")

    def node(self, node_id: str | None, attributes: dict[str, str], line: int) -> None:
        if node_id is None:
            raise Problem("a node has no id.", line)
        number = self.draft.firm(node_id, line)
        if number in self.declared:
            raise Problem(f"two nodes have the id {shown(node_id)}.", line)
        self.declared.add(number)
        for key, value in attributes.items():
            if key not in self.roles:
                self.roles[key] = role_of(key)
            if role := self.roles[key]:
                self.draft.roles.setdefault(role, {})[number] = role_value(role, value, line)
            if key in self.labels and (label := clean_name(value, line)):
                self.labels[key][number] = label

    def edge(self, source: str | None, target: str | None, weight: str, line: int) -> None:
        if source is None or target is None:
            raise Problem("an edge lacks its source or its target.", line)
        self.draft.tie(self.draft.firm(source, line), self.draft.firm(target, line), line, weightless=is_zero(weight))

    def finish(self) -> None:
        draft = self.draft
        if unknown := [each for each, number in draft.numbers.items() if number not in self.declared]:
            draft.notes.append(f"Edges name {counted(len(unknown), 'undeclared firm')}, such as {shown(min(unknown))}.")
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
                draft.notes.append(f"Firms are called by their attribute {shown(key)}.")
                return
