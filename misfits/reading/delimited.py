"""Splitting text into rows of cells, and finding what separates them."""

import csv
import re
from collections import Counter
from collections.abc import Container, Iterator
from itertools import islice

from .cells import is_number
from .options import WHITESPACE
from .problems import Problem
from .table import COMMENT_MARKS, Row, Table, all_numbers, is_marked, is_remark
from .text import numbered_lines
from .titles import is_title, named_ends

# Columns lined up by eye, with runs of tabs or spaces between names that may hold single spaces.
ALIGNED = "  "
ONE_COLUMN = "\n"
# In order of trust: names hold commas more often than semicolons, and tabs hardly ever.
_DELIMITERS = ("\t", ";", "|", ",", " -> ", " -- ")
_GAP = re.compile(r"[ \t]{2,}|\t")
_QUOTED = re.compile(r'"[^"]*"')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_NETWORKX_DATA = re.compile(r"[ \t,;|]\{['}]")


def split_text(text: str, separator: str | None, firms: Container[str] | None = None) -> Table:
    """The text as a table. A node list, which may have one column, comes with the `firms` that it should hold."""
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() :], separator or hint[1]
    lines = _first_lines(text)
    found = (separator or _separator(lines)) if firms is None else _node_list_separator(lines, separator, firms)
    unfinished_line = None if text.endswith("\n") else text.count("\n") + 1
    gap = re.escape(found)
    if firms is None and "NA" in text and re.search(rf'(?m)(^|{gap})"[\w.]+"({gap}|$)', text[:5_000]):
        # R puts even plain names in quotes, so that a bare NA is none.
        text = re.sub(rf'("[^"]*")|(?<![^\n{gap}])NA(?![^\n{gap}])', lambda match: match[1] or "<NA>", text)
    return Table(lambda: _rows(text, found), found, unfinished_line, text)


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = numbered_lines(text)
    is_spaced = separator in (WHITESPACE, ALIGNED)
    for number, line in lines:
        line = _without_networkx_data(line)
        marked = line.lstrip(" ").startswith(COMMENT_MARKS)
        if is_spaced and not marked:
            line = line if '"' in line else line.partition(" # ")[0]
        if '"' in line:
            # A stray quote in a comment must not swallow the lines below it.
            cells = _quoted_cells(line, separator, number, None if marked else lines)
        else:
            cells = _plain_cells(line, separator)
        if any(cells):
            yield Row(number, cells, marked and (is_spaced or is_marked(cells)))


def with_networkx_weight(text: str, weight: str | int | None) -> str:
    """Put the weight from each of networkx's dictionaries in a column of its own."""
    entry = rf"(?m)([ \t,;|])\{{(?:'.*)?'{re.escape(str(weight))}': (?:np\.\w+\()?([^,)}}\n]*).*\}}$"
    return text if weight is None else re.sub(entry, r"\1\2", text)


def _without_networkx_data(line: str) -> str:
    """networkx ends each line of an edge list with a dictionary, unquoted."""
    data = line.endswith("}") and _NETWORKX_DATA.search(line)
    return line[: data.start()] if data else line


def _plain_cells(line: str, separator: str) -> list[str]:
    if separator == WHITESPACE:
        return line.split() if line.isascii() else re.split(r"[ \t]+", line.strip())
    cells = _GAP.split(line.strip()) if separator == ALIGNED else line.split(separator)
    return [cell.strip() for cell in cells]


def _quoted_cells(line: str, separator: str, number: int, rest: Iterator[tuple[int, str]] | None) -> list[str]:
    if separator == WHITESPACE:
        line = line.strip().replace("\t", " ")
    elif separator == ONE_COLUMN or len(separator) > 1:
        line, separator = "\x1f".join(_plain_cells(line, separator)), "\x1f"
    taken = [line + "\n"]

    def feed() -> Iterator[str]:
        yield taken[0]
        if rest is not None:
            for _, more in rest:
                taken.append(more + "\n")
                yield taken[-1]
            raise Problem("a quote opens here and never closes: it is a stray one, or the file is cut off.", number)

    def parse(lines: Iterator[str], strict: bool, escape: str | None = None) -> list[str]:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict, escapechar=escape)
        return [cell.strip() for cell in next(reader)]

    # R's write.table escapes quotes with a backslash.
    for escape in (None, "\\") if '\\"' in line and separator != "\\" else (None,):
        try:
            return parse(iter(taken), True, escape)
        except csv.Error:
            continue
    try:
        cells = parse(feed(), False)
        # Text after a closing quote is harmless within a line. Across lines it shows that a quote went astray.
        return cells if len(taken) == 1 else parse(iter(taken), True)
    except csv.Error:
        raise Problem("a quote opens here and is not closed where its cell ends.", number) from None


def _first_lines(text: str) -> list[str]:
    """The first lines that are not comments."""
    lines = (line for _, line in numbered_lines(text) if line.strip())
    opening = [_without_networkx_data(line)[:20_000] for line in islice(lines, 2_000)]
    plain = [line for line in opening if not line.lstrip().startswith(COMMENT_MARKS)]
    return (plain or [line for line in opening if not is_remark(line.lstrip())])[:200]


def _separator(lines: list[str]) -> str:
    for line in lines[:30]:
        for delimiter in _DELIMITERS[1:]:
            if "\t" not in line and named_ends(line.split(delimiter)):
                return delimiter
    bare = [_QUOTED.sub(lambda quoted: "q" + str(hash(quoted[0])), line) for line in lines]
    best = max(_DELIMITERS, key=lambda delimiter: _fit(bare, delimiter))
    holding = [line for line in bare if best in line]
    spaced = [line.split() for line in bare]
    is_regular = len({len(cells) for cells in spaced}) == 1
    gapped = [_plain_cells(line, ALIGNED) for line in bare]
    is_aligned = len({len(cells) for cells in gapped}) == 1 and len(gapped[0]) > 1
    is_rare = 2 * len(holding) < len(bare) and best not in bare[-1]
    first = lines[0].split() if lines and best not in lines[0] else []
    is_rare |= bool(named_ends(first)) and all(map(is_title, first))
    if not holding or is_rare or (is_aligned and len(holding) < len(bare)):
        has_spaced_names = any(" " in cell and not all_numbers(cell.split()) for cells in gapped for cell in cells)
        return ALIGNED if is_aligned and has_spaced_names else WHITESPACE
    if best == "\t":
        mixes_gaps = len(holding) < len(bare) or any(re.search(r"\d \d", line) for line in bare)
        if is_regular and mixes_gaps and (len(holding) < len(bare) or all(map(all_numbers, spaced))):
            return WHITESPACE
        if is_aligned and len({line.count("\t") for line in bare}) > 1:
            return ALIGNED
    # The commas of "1 2 0,5" are decimal.
    is_decimal = all(len(c) > 2 and "," not in c[0] + c[1] and all_numbers(c[2:]) for c in spaced[1:] or spaced)
    return WHITESPACE if best == "," and is_regular and is_decimal else best


def _fit(lines: list[str], delimiter: str) -> tuple[int, int, bool]:
    """How many lines it splits, how many into equally many cells, and whether names then recur across columns."""
    rows = [_plain_cells(line, delimiter) for line in lines if delimiter in line]
    widths = Counter(map(len, rows))
    recur = any(not is_number(name) for name in {row[0] for row in rows} & {row[1] for row in rows})
    return len(rows), max(widths.values(), default=0), recur


def _node_list_separator(lines: list[str], given: str | None, firms: Container[str]) -> str:
    """The separator that uncovers most of the network's firms. Spaces and commas may just be parts of names."""

    def uncovered(separator: str) -> int:
        rows = [_quoted_cells(line, separator, 0, None) for line in lines if line.strip(' \t"')]
        has_header = any(any(map(is_title, cells[:50])) for cells in rows[:5])
        has_titles = separator != WHITESPACE and any(sum(map(is_title, cells[:50])) > 1 for cells in rows[:5])
        return len({cell for cells in rows for cell in cells if cell in firms}) + has_header + has_titles

    likely = _separator(lines)
    if not given and likely in _DELIMITERS and sum(map(is_title, lines[0].split(likely)[:50])) > 1:
        return likely
    choices = [ONE_COLUMN, *_DELIMITERS, ALIGNED, WHITESPACE]
    if likely not in (WHITESPACE, ALIGNED) and all(likely in line for line in lines[-3:]):
        choices.insert(0, likely)
    return max([*choices, given] if given else choices, key=uncovered)
