"""Text for a terminal, in which a firm's name can neither move the cursor nor start a line."""

import textwrap
import unicodedata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

WIDTH = 100
# Control characters, line and paragraph separators, and lone surrogates; then the marks that reorder what follows.
_HIDDEN_CATEGORIES = ("Cc", "Zl", "Zp", "Cs")
_HIDDEN_DIRECTIONS = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")


def printable(text: str) -> str:
    """Spell out, as Python would, each character that a terminal obeys and does not show."""
    return "".join(ascii(character)[1:-1] if _is_hidden(character) else character for character in text)


def paragraph(text: str, indent: str = "") -> str:
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=indent,
        subsequent_indent=indent * 2,
        break_long_words=False,
        break_on_hyphens=False,
    )


def aligned(table: "pd.DataFrame") -> str:
    """A table of text, with its columns set to the left under ruled headings."""
    rows = [[printable(str(cell)) for cell in row] for row in [table.columns, *table.to_numpy()]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _is_hidden(character: str) -> bool:
    return (
        unicodedata.category(character) in _HIDDEN_CATEGORIES
        or unicodedata.bidirectional(character) in _HIDDEN_DIRECTIONS
    )
