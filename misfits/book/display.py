"""What a chapter shows. Each output reads in the site, JupyterLab, an export and a code host, and nbval checks it."""

import base64
import hashlib
import re
import textwrap
from collections.abc import Collection
from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from IPython.display import display

from ..drawing.showing import plot_html, spec_of
from ..moved import forwarding
from ..output.nbval_plugin import PLOTLY_MIME
from .figure_data import as_csv, key_numbers, plotted
from .wording import cell_text, escaped

__getattr__ = forwarding(__name__, "wording released", plain="cell_text", probability="with_interval")
# In an output's metadata, this key says which part of a page the output is, for the site to lay out.
PART = "misfits"
DATA_LINK = '<a class="figure-data" download="{name}.csv" href="{address}">Data (CSV)</a>'
DATA_ADDRESS = "data:text/csv;base64,"


def say(markdown: str) -> None:
    """Display prose that code has worded."""
    display({"text/markdown": textwrap.dedent(markdown).strip("\n")}, raw=True)


def show(
    figure: go.Figure,
    caption: str = "",
    number: str | None = None,
    *,
    name: str | None = None,
    alt: str = "",
    data: pd.DataFrame | None = None,
) -> None:
    """Display a plot. With the paper's `number`, such as "Figure 2", its anchor is `figure-2`, and otherwise `name`.

    `alt` says what is drawn, for a reader who cannot see it. `data` is offered as CSV: by default, what is plotted.
    """
    spec = spec_of(figure)
    bundle = {PLOTLY_MIME: spec, "text/plain": key_numbers(figure)}
    data = plotted(figure) if data is None else data
    show_html(plot_html(spec), caption, number, name=name, alt=alt, data=data, also=bundle)


def show_html(
    html: str,
    caption: str = "",
    number: str | None = None,
    *,
    name: str | None = None,
    alt: str = "",
    data: pd.DataFrame | None = None,
    also: dict[str, Any] | None = None,
) -> None:
    """Display any HTML, scripts and all, as a figure. See `show`.

    The HTML is not committed. `also` holds other forms by MIME type, such as a `text/plain` for nbval to check.
    """
    name = _name(number, name) or f"figure-{_digest(caption or html)}"
    label = f' role="group" aria-label="{escape(alt)}"' if alt else ""
    html = f'<div class="figure-body"{label}>{html}</div>'
    if data is not None:
        html += DATA_LINK.format(name=name, address=DATA_ADDRESS + base64.b64encode(as_csv(data)).decode())
    bundle = {"text/html": html, **(also or {})}
    if not caption:  # as in a chapter that keeps the caption in its cell's metadata
        return _part(bundle, part="figure", name=name)
    stand_in = " ".join(filter(None, ["Run this chapter to draw the figure.", escaped(alt).strip()]))
    _part({"text/markdown": f'<a id="{name}"></a>'}, part="anchor", name=name)
    _part(bundle | {"text/markdown": f"*{stand_in}*"}, part="figure", name=name)
    _part({"text/markdown": _caption(number, caption)}, part="caption")


def show_table(
    table: pd.DataFrame,
    caption: str,
    number: str | None = None,
    markdown: Collection[str] = (),
    *,
    name: str | None = None,
    folded: str = "",
) -> None:
    """Display a table. With the paper's `number`, such as "Table 3", its anchor is `table-3`, and otherwise `name`.

    Cells are plain text, but for those of the columns in `markdown`. With `folded`, it opens under those words.
    """
    columns = [
        [cell_text(value) if heading in markdown else escaped(cell_text(value)) for value in values]
        for heading, values in table.items()
    ]
    rules = ["--:" if pd.api.types.is_numeric_dtype(kind) else ":--" for kind in table.dtypes]
    rows = [[escaped(str(heading)) for heading in table], rules, *zip(*columns, strict=True)]
    anchor = f'<a id="{name}"></a>' if (name := _name(number, name)) else "<a></a>"
    text = f"{anchor}{_caption(number, caption)}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in rows)
    say(f"<details><summary>{escape(folded)}</summary>\n\n{text}\n\n</details>" if folded else text)


def warn(title: str, text: str, words: str) -> None:
    """Display a warning about a sentence of the page, which the build gathers for the whole book."""
    _part({"text/markdown": f"> **{title}.** {text}"}, part="doubt", kind=title, words=words)


def _part(bundle: dict[str, Any], **about: str) -> None:
    display(bundle, raw=True, metadata={PART: about})


def _name(number: str | None, name: str | None) -> str | None:
    name = name or (number and number.lower().replace(" ", "-"))
    if name and not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name):
        raise ValueError(f"A name has small letters, digits and hyphens, such as figure-2; got {name!r}.")
    return name


def _caption(number: str | None, caption: str) -> str:
    return re.sub(r"\s*\n\s*", " ", f"**{number}.** {caption}" if number else caption).strip()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
