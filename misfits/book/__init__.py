"""What a chapter uses. Besides these names, it imports only from `misfits` and from its own file of `exhibits`."""

from importlib.util import find_spec

if find_spec("IPython") is None:
    raise ModuleNotFoundError(
        'The chapters need misfits with its book extra. In a checkout, run: pip install ".[book]". With the wheel that '
        'the book offers, run: pip install "./FILE.whl[book]". The misfits on PyPI is an unrelated program.',
        name="IPython",
    )

from ..paper.published import paper_value
from .chapter import Chapter
from .display import say, show, show_html, show_table
from .live import show_live
from .rows import ends, nearest
from .wording import count, escaped, in_runs, number, percent, points, several, share_of, with_interval

__all__ = [
    "Chapter",
    "count",
    "ends",
    "escaped",
    "in_runs",
    "nearest",
    "number",
    "paper_value",
    "percent",
    "points",
    "say",
    "several",
    "share_of",
    "show",
    "show_html",
    "show_live",
    "show_table",
    "with_interval",
]
