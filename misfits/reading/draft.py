"""The firms and ties found so far, whatever the format, and the graph that they make."""

from array import array
from collections import Counter
from dataclasses import dataclass, field
from itertools import filterfalse
from math import comb
from unicodedata import normalize

import networkx as nx
import numpy as np
from scipy.sparse import coo_array, csgraph

from .cells import clean_name
from .options import give
from .problems import Problem, check_declared_firms, check_limit, counted, shown

# Leads the id of a director, a project or the like, so that director 7 is not firm 7. No name can hold it.
OTHER_KIND = "\0"


@dataclass
class Draft:
    """Firms are numbered as they are met. `labels` and `roles` go by those numbers."""

    numbers: dict[str, int] = field(default_factory=dict)
    ends: array = field(default_factory=lambda: array("i"))
    labels: dict[int, str] = field(default_factory=dict)
    roles: dict[str, dict[int, bool]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # Where ties with a weight of 0 stand; then, for messages, their column and any columns that disagree with it.
    weightless: list[int] = field(default_factory=list)
    weight_name: str = ""
    weight_doubt: str = ""
    source: str = ""  # the columns that the firms came from
    rows_skipped: int = 0
    untied: int = 0
    repeats: int = 0  # merged before they reached `ends`
    is_matrix: bool = False  # and so holds each tie twice, which is no repeat
    is_positional: bool = False  # firms have no ids but their positions, from 1
    lists_no_ties: bool = False  # the file declares firms and has no edge, so none was lost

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
        self.numbers = {str(at + 1): at for at in range(check_declared_firms(count, file_size, line))}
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

    @property
    def pairs(self) -> np.ndarray:
        return np.array(self.ends, np.int64).reshape(-1, 2)

    @pairs.setter
    def pairs(self, pairs: np.ndarray) -> None:
        self.ends = array("i", pairs.astype(np.intc).tobytes())

    def keep(self, is_kept: np.ndarray) -> None:
        """Drop the other nodes, and their ties."""
        kept, ids, stays = np.flatnonzero(is_kept).tolist(), list(self.numbers), is_kept[self.pairs].all(axis=1)
        self.weightless = np.flatnonzero(np.isin(np.flatnonzero(stays), self.weightless)).tolist()
        self.pairs = (np.cumsum(is_kept) - 1)[self.pairs[stays]]
        self.numbers, self.is_positional = {ids[old]: new for new, old in enumerate(kept)}, False
        self.labels = {new: self.labels[old] for new, old in enumerate(kept) if old in self.labels}

    def to_graph(self) -> nx.Graph:
        """Firms and ties are sorted, so that the file's order leaves no trace."""
        if not self.numbers:
            raise Problem("the file holds no firms and no ties.")
        self.drop_absent_ties()
        names = self._names()
        order = sorted(range(len(names)), key=names.__getitem__)
        ends = np.argsort(order)[self.pairs]
        codes = _codes(ends, len(names))
        if not len(codes) and not self.lists_no_ties:
            cause = "each joins a firm to itself" if len(ends) else "no two firms are paired"
            raise Problem(f"the file holds no ties: {cause}{self.source and ' in ' + self.source}.")
        self_ties = int((ends[:, 0] == ends[:, 1]).sum())
        repeats = 0 if self.is_matrix else self.repeats + len(ends) - self_ties - len(codes)

        graph = nx.Graph(repeats_merged=repeats, self_ties_dropped=self_ties, rows_skipped=self.rows_skipped)
        roles = sorted(self.roles.items())
        graph.add_nodes_from((names[at], {role: values.get(at, False) for role, values in roles}) for at in order)
        in_order = np.array(list(graph), object)
        graph.add_edges_from(zip(in_order[codes // len(names)], in_order[codes % len(names)], strict=True))

        self.note_lookalikes(list(graph))
        if len(names) > 3 and len(codes) == comb(len(names), 2):
            self.notes.append(f"Every firm is tied to every other. If a column says which are, give {give('tie')}.")
        if (largest := _largest_group(ends, len(names))) < 0.9 * len(names):
            reach = f"The largest connected group holds only {largest:,} of the firms ({largest / len(names):.0%})"
            self.notes.append(f"{reach}, and adoption cannot spread from one group to another.")
        for one, other in in_order[ends[ends[:, 0] != ends[:, 1]][:1]]:
            where = f"The firms were read from {self.source}; the" if self.source else "The"
            self.notes.insert(0, f"{where} first tie joins {shown(one)} and {shown(other)}.")
        skipped = f", {counted(self.rows_skipped, 'title or comment row')} skipped" if self.rows_skipped else ""
        found = f"Read {counted(len(names), 'firm')} and {counted(len(codes), 'tie')}:"
        lost = f"{counted(repeats, 'repeat')} merged, {counted(self_ties, 'self-tie')} dropped{skipped},"
        # A plain string, because networkx's writers refuse any other kind of record.
        graph.graph["report"] = " ".join([found, lost, "any direction and weights ignored.", *self.notes])
        return graph

    def drop_absent_ties(self) -> None:
        """A list of every possible pair is a matrix in long form, where 0 means no tie. Elsewhere 0 is a weight."""
        if not self.weightless:
            return
        ends, count = self.pairs, counted(len(self.weightless), "row")
        firms, (down, across) = len(self.numbers), (len(np.unique(side)) for side in ends.T)
        is_two_sided = down + across == firms and min(down, across) > 1 and firms > 4
        is_complete = firms > 3 and len(_codes(ends, firms)) == (down * across if is_two_sided else comb(firms, 2))
        if is_complete and self.weight_doubt:
            cause = f"every pair is listed, and columns {self.weight_doubt} differ on which are tied"
            raise Problem(f"{cause}. Give {give('tie')} the column that says so.")
        if is_complete and len(self.weightless) < len(ends):
            self.notes.append(f"Every pair is listed, so 0, no or a blank{self.weight_name} is no tie ({count}).")
            self.pairs = np.delete(ends, self.weightless, axis=0)
        else:
            remedy = f"if 0, no or a blank{self.weight_name} means no tie, give {give('tie')} or delete them"
            self.notes.append(f"A weight of 0 still counts as a tie ({count}); {remedy}.")
        self.weightless = []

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

    def note_lookalikes(self, names: list[str]) -> None:
        first_spelling: dict[str, str] = {}
        for name in filterfalse(str.isdigit, names):
            key = "".join(normalize("NFKC", name).casefold().replace("’", "'").split()).rstrip(".")
            if (first := first_spelling.setdefault(key, name)) != name:
                alike = f"{shown(first.lstrip(OTHER_KIND))} and {shown(name.lstrip(OTHER_KIND))}"
                return self.notes.append(f"Names that differ only as {alike} do were kept apart.")


def _largest_group(ends: np.ndarray, firms: int) -> int:
    matrix = coo_array((np.ones(len(ends), bool), tuple(ends.T)), shape=(firms, firms))
    return int(np.bincount(csgraph.connected_components(matrix, directed=False)[1]).max())


def _codes(ends: np.ndarray, firms: int) -> np.ndarray:
    """One number for each distinct tie between two firms, in order."""
    codes = np.sort((ends.min(axis=1) * firms + ends.max(axis=1))[ends[:, 0] != ends[:, 1]])
    return codes[np.diff(codes, prepend=-1) > 0]
