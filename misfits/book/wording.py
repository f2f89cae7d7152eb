"""Numbers as they stand in a sentence or a table. A summary row stands for its cascade probability."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..results.intervals import interval_text, steady

MISSING = "–"
_WORDS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")


def value_of(value: Any) -> Any:
    return value["cascade_prob"] if isinstance(value, pd.Series | dict) else value


def number(value: Any, digits: int = 2, missing: str = MISSING) -> str:
    """1,234.50 or −0.25."""
    value = value_of(value)
    return missing if pd.isna(value) else f"{steady(value):z,.{digits}f}".replace("-", "−")


def percent(share: Any, digits: int = 0, missing: str = MISSING) -> str:
    """43%. A share that is not quite none, or not quite all, gets the decimals that show it."""
    share = value_of(share)
    if pd.isna(share):
        return missing
    share = steady(share)
    while 0 < share < 1 and round(100 * share, digits) in (0, 100) and digits < 3:
        digits += 1
    return f"{number(100 * share, digits)}%"


def points(gap: Any, minus: Any = 0, missing: str = MISSING) -> str:
    """The size of a gap between shares, without its sign: `points(0.12)` or `points(row, other)` is 12 points."""
    size = abs(value_of(gap) - value_of(minus))
    if pd.isna(size):
        return missing
    size = steady(size)
    text = number(100 * size, 0)
    return "less than a point" if text == "0" and size else f"{text} point{'s' * (text != '1')}"


def count(value: Any, missing: str = MISSING) -> str:
    """A whole number, in words from none to twelve."""
    return _WORDS[round(steady(value))] if pd.notna(value) and 0 <= value <= 12 else number(value, 0, missing)


def in_runs(row: Any) -> str:
    """How often a setting cascades, to follow the verb: in 43% of runs."""
    share = percent(row)
    return {"0%": "in none of the runs", "100%": "in every run"}.get(share, f"in {share} of runs")


def share_of(value: float) -> str:
    """A share that was set, to its last digit: 0.5%."""
    return f"{100 * value:g}%"


def several(number: int, noun: str) -> str:
    """No seeds, one seed, six seeds, 50 seeds."""
    return f"{count(number) if number else 'no'} {noun}{'' if number == 1 else 's'}"


def cell_text(value: Any) -> str:
    """Shares get two decimals and counts a separator. Anything else should come as text."""
    value = value_of(value)
    if isinstance(value, str):
        return value or MISSING
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return f"{value:,}" if isinstance(value, int | np.integer) else number(value)


def with_interval(value: Any, low: float = np.nan, high: float = np.nan, digits: int = 2) -> str:
    """0.49 [0.46, 0.52]. A summary row brings its own interval."""
    if isinstance(value, pd.Series | dict):
        value, low, high = value["cascade_prob"], value["ci_low"], value["ci_high"]
    return MISSING if pd.isna(value) else interval_text(value, low, high, digits)


def escaped(text: str) -> str:
    """Text that Markdown will leave as it is."""
    line = re.sub(r"[\r\n]+", " ", text).replace("≥ ", "≥\N{NO-BREAK SPACE}")
    marked = re.sub(r"([\\`*_|<>$&~{}]|\](?=[(\[])|:(?=//))", r"\\\1", line)
    # In a notebook MathJax runs after Markdown, and would pair two dollar signs that share an element.
    return marked.replace(r"\$", r"<span>\$</span>")
