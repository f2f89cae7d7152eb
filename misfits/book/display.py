"""Outputs that work in the site, in JupyterLab and under nbval."""

import hashlib
import json
import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from IPython.display import display

from ..drawing.style import CONFIG
from ..results.intervals import interval_text

PLOTLY_MIME = "application/vnd.plotly.v1+json"
# Too heavy for git. nbval skips them and checks the text that goes with them.
PLOT_MIMES = (PLOTLY_MIME, "text/html")
MISSING = "–"


def show(figure: go.Figure) -> None:
    """Display a figure: as HTML for the site, as plotly's own type for JupyterLab, and as its key numbers for nbval."""
    data = figure.to_json()
    name = f"plot-{hashlib.sha256(data.encode()).hexdigest()[:12]}"
    html = figure.to_html(
        full_html=False, include_plotlyjs=False, include_mathjax=False, div_id=name, config=CONFIG, auto_play=False
    )
    display(
        {PLOTLY_MIME: json.loads(data) | {"config": CONFIG}, "text/html": html, "text/plain": key_numbers(figure)},
        raw=True,
    )


def key_numbers(figure: go.Figure) -> str:
    """What a figure shows, in a few lines. A figure whose coordinates mean nothing says it in `layout.meta`."""
    if figure.layout.meta:
        return f"Figure: {figure.layout.meta}"
    lines = ["Figure"]
    for trace in (trace for trace in figure.data if trace.name):
        parts = []
        for axis in ("z",) if trace.type == "heatmap" else ("x", "y"):
            values = pd.to_numeric(pd.Series(np.ravel(trace[axis])), errors="coerce").dropna()
            if len(values) > 12:
                parts.append(
                    f"{axis} {len(values)} values from {values.min():.4g} to {values.max():.4g}, sum {values.sum():.7g}"
                )
            elif len(values):
                parts.append(f"{axis} {' '.join(f'{value:.4g}' for value in values)}")
        lines.append(f"  {trace.name}: {'; '.join(parts)}")
    return "\n".join(lines)


def say(markdown: str) -> None:
    """Display prose that code has worded."""
    display({"text/markdown": markdown}, raw=True)


def show_table(table: pd.DataFrame, caption: str, number: str | None = None, markdown: Collection[str] = ()) -> None:
    """Display a table. With the paper's `number`, such as "Table 3", its anchor is `table-3`.

    Cells are plain text, but for those of the columns in `markdown`.
    """
    columns = [
        [cell_text(value) if name in markdown else escaped(cell_text(value)) for value in values]
        for name, values in table.items()
    ]
    rules = ["--:" if pd.api.types.is_numeric_dtype(kind) else ":--" for kind in table.dtypes]
    rows = [[escaped(str(name)) for name in table], rules, *zip(*columns, strict=True)]
    heading = f"**{number}.** {caption}\n:name: {number.lower().replace(' ', '-')}" if number else caption
    say(f":::{{table}} {heading}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows) + "\n:::")


def escaped(text: str) -> str:
    return re.sub(
        r"([\\`*_|<>$&~{}]|\](?=[(\[])|:(?=//))",
        r"\\\1",
        re.sub(r"[\r\n]+", " ", text).replace("≥ ", "≥\N{NO-BREAK SPACE}"),
    )


def cell_text(value: Any) -> str:
    """Shares get two decimals and counts a separator. Anything else should come as text."""
    if isinstance(value, str):
        return value or MISSING
    if pd.isna(value):
        return MISSING
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return f"{value:,}" if isinstance(value, int | np.integer) else f"{value:,.2f}".replace("-", "−")


def with_interval(value: float, low: float, high: float, digits: int = 2) -> str:
    return MISSING if pd.isna(value) else interval_text(value, low, high, digits)


def probability(row: Any) -> str:
    """A summary row's cascade probability with its Wilson interval."""
    return with_interval(row["cascade_prob"], row["ci_low"], row["ci_high"])


def plain(row: Any) -> str:
    """A summary row's cascade probability alone, for prose."""
    return cell_text(row["cascade_prob"])


def glue(**values: Any) -> None:
    """Give prose its numbers: {glue:text}`name`. A summary row stands for its cascade probability."""
    for name, value in values.items():
        text = plain(value) if isinstance(value, pd.Series) else cell_text(value)
        # What myst_nb.glue displays, without the second that importing Sphinx would cost every chapter.
        prefix = "application/papermill.record/"
        display(
            {f"{prefix}text/plain": repr(text)}, raw=True, metadata={"scrapbook": {"name": name, "mime_prefix": prefix}}
        )
