"""The options that settle how a file is read, and how messages name them."""

import shlex
from dataclasses import dataclass

from .problems import Problem, listed

FORMATS = ("edgelist", "adjlist", "matrix", "graphml", "gexf", "gml", "pajek", "mtx")
WHITESPACE = " "

# Formats that say only that the file is a table, and leave its layout to be found.
_TABLES = ("csv", "tsv", "txt", "xlsx")
_OTHER_FORMAT_NAMES = {"edges": "edgelist", "adjacency": "matrix", "net": "pajek", "matrixmarket": "mtx"}
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "whitespace": " ", "comma": ",", "semicolon": ";"}

GIVE_COLUMNS = "source= and target= (--source, --target)"
GIVE_ADJACENCY = "For an adjacency list (a firm and its partners in a row), give format='adjlist' (--format adjlist)."
GIVE_HEADER = "header=True (--header)"
GIVE_NO_HEADER = "header=False (--no-header)"


def give(option: str, value: object = None) -> str:
    """An option as Python and the command line spell it."""
    flag = "--" + option.replace("_", "-")
    return f"{option}= ({flag})" if value is None else f"{option}={value!r} ({flag} {shlex.quote(str(value))})"


@dataclass
class Options:
    """See `read_network` and `Industry.read`."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    source: str | int | None = None
    target: str | int | None = None
    sheet: str | int | None = None
    id_column: str | int | None = None
    name_column: str | int | None = None
    tie: str | int | None = None
    project: str | int | None = None
    missing: str | None = None
    directed: bool | None = None
    weight: str | int | None = None
    size: str | int | None = None
    threshold: str | int | None = None
    decimal: str | None = None

    def parts_named(self, title: str) -> list[str]:
        """Which of size and threshold the user says stand under this title."""
        named = {"size": self.size, "threshold": self.threshold}
        return [part for part, name in named.items() if name and str(name).strip().casefold() == title.casefold()]

    def __post_init__(self) -> None:
        if self.format is not None:
            name = "".join(filter(str.isalpha, str(self.format).lower()))
            name = _OTHER_FORMAT_NAMES.get(name, name)
            if name not in FORMATS + _TABLES:
                raise Problem(f"{give('format')} must be one of {', '.join(FORMATS)}; got {self.format!r}.")
            self.format = None if name in _TABLES else name
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise Problem(f"{give('encoding')} must be such as 'cp1252'; got {self.encoding!r}.") from None
        if self.separator is not None:
            if not isinstance(self.separator, str) or not self.separator or set(self.separator) & set('"\r\n'):
                raise Problem(f"{give('separator')} must be such as ';', 'tab' or 'space'; got {self.separator!r}.")
            self.separator = _SEPARATOR_NAMES.get(self.separator.lower(), self.separator)
        if self.header is not None and not isinstance(self.header, bool):
            raise Problem(f"header must be True, False or None; got {self.header!r}.")
        for part in ("weight", "size", "threshold"):
            if (name := getattr(self, part)) is not None and (type(name) not in (str, int) or not name):
                raise Problem(f"{give(part)} must be the title or number of a column; got {name!r:.60}.")
        if self.decimal not in (None, ".", ","):
            raise Problem(f"{give('decimal')} must be '.' or ','; got {self.decimal!r}.")
        if self.directed and self.project is not None:
            raise Problem(f"the ties that {give('project')} makes have no direction. Leave out {give('directed')}.")
        if (self.source is None) != (self.target is None):
            raise Problem(f"give both {GIVE_COLUMNS}, or neither.")


def position_of(choice: str | int, titles: list[str], option: str) -> int:
    """The column or sheet that an option names, by its title or by its number from 1."""
    if isinstance(choice, str):
        for spelling in (str.strip, lambda text: text.strip().casefold()):
            found = [place for place, title in enumerate(titles) if title and spelling(title) == spelling(choice)]
            if len(found) > 1:
                raise Problem(f"{choice!r} is the title of several columns. Give {give(option)} a number from 1.")
            if found:
                return found[0]
    numbers = [str(number) for number in range(1, len(titles) + 1)]
    if str(choice) in numbers:
        return int(choice) - 1
    names = f"one of {listed(titles)}, or " if any(titles) else ""
    raise Problem(f"{give(option)} must be {names}a number from 1 to {len(titles)}; got {choice!r}.")
