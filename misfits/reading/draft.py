"""The firms and ties found so far, whatever the format."""

from array import array
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from .cells import clean_name
from .notes import Notes
from .options import Options
from .problems import Problem, check_declared_firms, check_limit, shown
from .titles import PARTS, words

# Leads the id of a director, a project or the like, so that director 7 is not firm 7. No name can hold it.
OTHER_KIND = "\0"


@dataclass
class Draft:
    """Firms are numbered as they are met. `labels` and `roles` go by those numbers."""

    options: Options
    notes: Notes = field(default_factory=Notes)
    numbers: dict[str, int] = field(default_factory=dict)
    ends: array = field(default_factory=lambda: array("i"))
    values: list[str] = field(default_factory=list)  # each tie's weight, or else what may say that it is none
    labels: dict[int, str] = field(default_factory=dict)
    roles: dict[str, dict[int, bool]] = field(default_factory=dict)
    parts: dict[str, dict[str, str]] = field(default_factory=dict)  # sizes and thresholds, by the firms' ids
    titles: dict[str, None] = field(default_factory=dict)  # of all that describes the firms
    source: str = ""  # the columns that the firms came from
    decider: str | int = ""  # the column that `values` came from
    rival_deciders: str = ""  # the columns that disagree on which pairs are tied
    is_weight: bool = True  # and so `values` are no mere attribute of the ties
    rows_skipped: int = 0
    untied: int = 0
    mutual: int = 0  # ties that the file says run both ways
    repeats: int = 0  # merged before they reached `ends`
    is_matrix: bool = False  # and so holds each tie twice, which is no repeat
    is_positional: bool = False  # firms have no ids but their positions, from 1
    lists_no_ties: bool = False  # the file declares firms and has no edge, so none was lost

    def firm(self, text: str, line: int | None = None, kind: str = "") -> int:
        """The firm's number, which it is given if it is new."""
        number = self.numbers.get(kind + text if kind else text)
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

    def tie(self, one: int, other: int, line: int | None = None, value: str = "1", is_mutual: bool = False) -> None:
        self.ends.append(one)
        self.ends.append(other)
        self.values.append(value)
        check_limit(len(self.values), "ties", line)
        if is_mutual and self.options.directed:
            self.mutual += 2
            self.tie(other, one, line, value)

    def describe(self, firm: str, title: str, text: str, line: int | None = None) -> None:
        """Keep a firm's size or threshold, if that is what the title names."""
        self.titles[title] = None
        for part in self.options.parts_named(title):
            if text and self.parts.setdefault(part, {}).setdefault(clean_name(firm, line), text) != text:
                raise Problem(f"{shown(firm)} is listed earlier with another value for {shown(title)}.", line)

    def unused(self) -> dict[str, str]:
        """For a size or threshold that the user did not name, the title that seems to hold it."""
        unnamed = {part: hints for part, hints in PARTS.items() if getattr(self.options, part) is None}
        return {part: title for title in self.titles for part in unnamed if unnamed[part].intersection(words(title))}

    @property
    def ties(self) -> int:
        return len(self.values)

    @property
    def pairs(self) -> np.ndarray:
        return np.array(self.ends, np.int64).reshape(-1, 2)

    @pairs.setter
    def pairs(self, pairs: np.ndarray) -> None:
        self.ends = array("i", pairs.astype(np.intc).tobytes())

    def keep_ties(self, stays: np.ndarray) -> None:
        self.pairs, self.values = self.pairs[stays], list(compress(self.values, stays))

    def rename(self, names: list[str | None]) -> None:
        """Give each firm a new id. Firms that get the same one become one, and None drops a firm and its ties."""
        ids, self.numbers, self.is_positional = dict(zip(self.numbers, names, strict=True)), {}, False
        new = [-1 if name is None else self.numbers.setdefault(name, len(self.numbers)) for name in names]
        self.pairs = np.array(new, int)[self.pairs]
        self.keep_ties((self.pairs >= 0).all(axis=1))
        self.labels = {new[old]: label for old, label in self.labels.items() if new[old] >= 0}
        for part, texts in self.parts.items():
            self.parts[part] = {ids.get(old) or old: text for old, text in texts.items()}
