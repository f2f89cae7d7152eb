"""Formats that declare each node and then refer to it: what GraphML, GEXF and GML have in common."""

import re

import numpy as np

from .cells import clean_name, is_zero, role_value, tie_value, truth
from .draft import Draft
from .options import Options, give
from .problems import Problem, counted, listed, shown
from .projection import project
from .titles import role_of

# Where networkx, igraph and Gephi's users say which of two kinds a node is.
_KINDS = ("bipartite", "type", "kind", "mode", "node_type", "nodetype", "category")


def folded(attributes: dict[str, str]) -> dict[str, str]:
    """Attributes by their names in lower case. `label` outranks `Label`, which is another attribute."""
    return {key.casefold(): value for key, value in attributes.items()} | {
        key: value for key, value in attributes.items() if key.islower()
    }


class Records:
    """Takes nodes and edges in any order."""

    def __init__(self, draft: Draft, options: Options) -> None:
        self.draft, self.options = draft, options
        self.chosen = None if options.name_column is None else str(options.name_column).casefold()
        self.labels: dict[str, dict[int, str]] = {
            key: {} for key in ([self.chosen] if self.chosen else ["label", "name"])
        }
        self.declared: set[int] = set()
        self.marks: dict[str, dict[int, tuple[str, int]]] = {}
        self.kinds: dict[str, dict[int, str]] = {}
        self.boxes: set[int] = set()
        self.has_tie_attribute = False

    def needs(self, attribute: str) -> bool:
        name = attribute.casefold()
        return name in self.labels or name in _KINDS or role_of(name) == name.removesuffix("s")

    def node(self, node_id: str | None, attributes: dict[str, str], line: int) -> None:
        if node_id is None:
            raise Problem("a node has no id.", line)
        number = self.draft.firm(node_id, line)
        if number in self.declared:
            raise Problem(f"two nodes have the id {shown(node_id)}.", line)
        self.declared.add(number)
        for key, value in folded(attributes).items():
            if role := role_of(key):
                self.marks.setdefault(role, {})[number] = value, line
            if key in _KINDS:
                self.kinds.setdefault(key, {})[number] = value.strip().casefold()
            if key in self.labels and (label := clean_name(value, line)):
                self.labels[key][number] = label

    def edge(self, source: str | None, target: str | None, attributes: dict[str, str], line: int) -> None:
        if source is None or target is None:
            raise Problem("an edge lacks its source or its target.", line)
        ends, known = (self.draft.firm(source, line), self.draft.firm(target, line)), folded(attributes)
        if self.options.tie is None:
            self.draft.tie(*ends, line, weightless=is_zero(known.get("weight") or known.get("value", "")))
        elif (value := attributes.get(str(self.options.tie), known.get(str(self.options.tie).casefold()))) is not None:
            self.has_tie_attribute = True
            if tie_value(value.strip(), line):
                self.draft.tie(*ends, line)

    def finish(self) -> None:
        draft = self.draft
        if self.options.tie is not None and not self.has_tie_attribute:
            raise Problem(f"no edge has the attribute {self.options.tie!r} that {give('tie')} names.")
        draft.lists_no_ties = not draft.ties and self.options.tie is None
        for role, marks in self.marks.items():
            # One odd value is a slip. Several show that the word means something else, such as a random seed.
            odd = [text for text, _ in marks.values() if truth(text) is None and text.strip().casefold() != role]
            if len(odd) > 1:
                draft.notes.append(f"The attribute {role} was ignored: it holds {shown(odd[0])}, not yes or no.")
            else:
                draft.roles[role] = {number: role_value(role, *mark) for number, mark in marks.items()}
        self._choose_labels()
        self._choose_firms()

    def _choose_firms(self) -> None:
        draft, choice = self.draft, self.options.project
        ends, numbers = np.asarray(draft.ends), range(len(draft.numbers))
        for key, kinds in self.kinds.items():
            values = sorted(set(kinds.values()))
            if choice is not None:
                word = str(choice).casefold()
                same = {each for each in values if each == word or truth(each) is truth(word) is not None}
                if same and len(same) < len(values):
                    return project(draft, np.array([kinds.get(number) in same for number in numbers]))
            elif len(values) == 2 and len(ends):
                side = np.array([kinds.get(number) == values[0] for number in numbers])[ends]
                if (side[::2] != side[1::2]).all():
                    draft.notes.append(
                        f"Ties join two kinds of node, whose {key} is {listed(values)}, and both were read as firms. "
                        f"If only one kind are, give it as {give('project')}."
                    )
        if choice is not None:
            known = sorted({each for kinds in self.kinds.values() for each in kinds.values()})
            raise Problem(
                f"{give('project')} must be the firms' type or bipartite: {listed(known) or 'none is given'}."
            )
        if boxes := self.boxes.difference(draft.ends):
            draft.keep(np.array([number not in boxes for number in numbers]))
            draft.notes.append(f"{counted(len(boxes), 'group')} that only box in other nodes were left out.")

    def _choose_labels(self) -> None:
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
