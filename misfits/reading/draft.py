"""The firms and ties found so far, whatever the format, and the graph that they make."""

from array import array
from collections import Counter
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from .cells import clean_name, whole_numbers
from .problems import Problem, check_limit, counted, shown

# Leads the id of a director, a project or the like, so that director 7 is not firm 7. No name can hold it.
OTHER_KIND = "\0"
_MOST_UNMENTIONED = 100_000


@dataclass
class Draft:
    """Firms are numbered as they are met. `labels` and `roles` go by those numbers."""

    numbers: dict[str, int] = field(default_factory=dict)
    ends: array = field(default_factory=lambda: array("i"))
    labels: dict[int, str] = field(default_factory=dict)
    roles: dict[str, dict[int, bool]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # Where, among the ties, those with a weight of 0 stand.
    weightless: list[int] = field(default_factory=list)
    rows_skipped: int = 0
    # Repeats that were merged before they reached `ends`.
    repeats: int = 0
    # A matrix holds each tie twice, which is no repeat.
    is_matrix: bool = False
    # The file gives firms no ids but their positions, from 1.
    is_positional: bool = False
    # The file declares firms and has no edge, so none was lost.
    lists_no_ties: bool = False

    def firm(self, text: str, line: int | None = None, kind: str = "") -> int:
        """The firm's number, which it is given if it is new."""
        number = self.numbers.get(kind + text)
        if number is None:
            name = clean_name(text, line)
            if not name:
                raise Problem("a firm has a blank name.", line)
            number = self.numbers.setdefault(kind + name, len(self.numbers))
            check_limit(len(self.numbers), "firms", line)
        return number

    def number_firms(self, count: int, file_size: int, line: int | None = None) -> None:
        """Firms that are only counted. A few bytes must not cost gigabytes."""
        check_limit(count, "firms", line)
        if count > _MOST_UNMENTIONED + file_size:
            cause = f"the file declares {count:,} firms, and is far too short to mention them"
            raise Problem(f"{cause}. It is cut off, or the count is wrong. Save the ties as an edge list.", line)
        self.numbers = {str(number + 1): number for number in range(count)}
        self.is_positional = True

    def tie(self, one: int, other: int, line: int | None = None, *, weightless: bool = False) -> None:
        if weightless:
            self.weightless.append(self.ties)
        self.ends.append(one)
        self.ends.append(other)
        check_limit(len(self.ends) // 2, "ties", line)

    @property
    def ties(self) -> int:
        return len(self.ends) // 2

    def keep(self, is_kept: np.ndarray) -> None:
        """Drop the other nodes, and their ties."""
        kept, renumbered = np.flatnonzero(is_kept).tolist(), np.cumsum(is_kept, dtype=np.intc) - 1
        ids, ends = list(self.numbers), np.asarray(self.ends).reshape(-1, 2)
        self.ends = array("i", renumbered[ends[is_kept[ends].all(axis=1)]].tobytes())
        self.numbers = {ids[old]: new for new, old in enumerate(kept)}
        self.labels = {new: self.labels[old] for new, old in enumerate(kept) if old in self.labels}
        for role, values in self.roles.items():
            self.roles[role] = {new: values.get(old, False) for new, old in enumerate(kept)}
        self.is_positional = False

    def merge_decimal_ids(self) -> None:
        """pandas and numpy write 7 as 7.0, often in one column and not the other."""
        if plain := whole_numbers(self.numbers):
            old, self.numbers = self.numbers, {}
            renumbered = np.array([self.firm(plain.get(name, name)) for name in old], np.intc)
            self.ends = array("i", renumbered[np.asarray(self.ends)].tobytes())
            self.notes.append(f"Ids such as {shown(min(plain))} were read as whole numbers.")

    def to_graph(self) -> nx.Graph:
        """Firms and ties are sorted, so that the file's order leaves no trace."""
        if not self.numbers:
            raise Problem("the file holds no firms and no ties.")
        names = self._names()
        order = sorted(range(len(names)), key=names.__getitem__)
        ends = np.argsort(order)[np.asarray(self.ends)].reshape(-1, 2)
        ends = self._without_absent_ties(ends)
        codes = _codes(ends, len(names))
        self_ties = int((ends[:, 0] == ends[:, 1]).sum())
        repeats = 0 if self.is_matrix else self.repeats + len(ends) - self_ties - len(codes)

        graph = nx.Graph(repeats_merged=repeats, self_ties_dropped=self_ties, rows_skipped=self.rows_skipped)
        graph.add_nodes_from(
            (names[number], {role: values.get(number, False) for role, values in sorted(self.roles.items())})
            for number in order
        )
        in_order = np.array(list(graph), object)
        graph.add_edges_from(zip(in_order[codes // len(names)], in_order[codes % len(names)], strict=True))

        self._note_lookalikes(list(graph))
        if len(names) > 3 and len(codes) == _pairs(len(names)):
            self.notes.append("Every firm is tied to every other.")
        skipped = f", {counted(self.rows_skipped, 'title or comment row')} skipped" if self.rows_skipped else ""
        summary = (
            f"Read {counted(len(names), 'firm')} and {counted(len(codes), 'tie')}: "
            f"{counted(repeats, 'repeat')} merged, {counted(self_ties, 'self-tie')} dropped{skipped}, "
            "any direction and weights ignored."
        )
        # A plain string, because networkx's writers refuse any other kind of record.
        graph.graph["report"] = " ".join([summary, *self.notes])
        return graph

    def _without_absent_ties(self, ends: np.ndarray) -> np.ndarray:
        """A list of every possible pair is a matrix in long form, where 0 means no tie. Elsewhere 0 is a weight."""
        if not self.weightless:
            return ends
        firms, count = len(self.numbers), counted(len(self.weightless), "row")
        if firms > 3 and len(self.weightless) < len(ends) and len(_codes(ends, firms)) == _pairs(firms):
            self.notes.append(f"Every pair of firms is listed, so a weight of 0 was read as no tie ({count}).")
            return np.delete(ends, self.weightless, axis=0)
        self.notes.append(f"A weight of 0 still counts as a tie ({count}); delete any that mean no tie.")
        return ends

    def _names(self) -> list[str]:
        """Labels where there are any. Firms that share one are told apart by their ids."""
        ids = list(self.numbers)
        if not self.labels:
            return ids
        names = [self.labels.get(number) or each for number, each in enumerate(ids)]
        uses = Counter(names)
        shared = sorted((ids[number], number) for number, name in enumerate(names) if uses[name] > 1)
        for each, number in shared:
            while names[number] in uses:
                names[number] += f" ({each})"
            uses[names[number]] = 1
        if shared:
            example = shown(names[shared[0][1]])
            self.notes.append(f"{len(shared):,} firms share names, and have their ids added, as in {example}.")
        return names

    def _note_lookalikes(self, names: list[str]) -> None:
        first_spelling: dict[str, str] = {}
        for name in names:
            if not name.isdigit():
                first = first_spelling.setdefault("".join(name.casefold().replace("’", "'").split()), name)
                if first != name:
                    self.notes.append(
                        f"Names that differ only in case, spacing or apostrophes, "
                        f"such as {shown(first)} and {shown(name)}, are different firms."
                    )
                    return


def _pairs(firms: int) -> int:
    return firms * (firms - 1) // 2


def _codes(ends: np.ndarray, firms: int) -> np.ndarray:
    """One number for each distinct tie between two firms, in order."""
    codes = np.sort((ends.min(axis=1) * firms + ends.max(axis=1))[ends[:, 0] != ends[:, 1]])
    return codes[np.diff(codes, prepend=-1) > 0]
