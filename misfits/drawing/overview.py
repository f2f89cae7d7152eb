"""The obvious figure for any results: the runs of one scenario, or a measure against whatever varies."""

import html
import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..results import Results
from .plot_kinds import SHARE_RANGE, dots, heatmap, lines, panels
from .style import BLUE, COLOURS, ORANGE, SYMBOLS, blank, text_of, title_of, translucent

MOST_RUNS, MOST_PANELS, MOST_LINES = 200, 24, 5


def overview(results: Results, value: str | None = None, by: str | Sequence[str] | None = None) -> go.Figure:
    """See `Results.plot`."""
    summary, varied = results.summary, results.varied
    axes = _arranged(summary, varied) if by is None else [by] if isinstance(by, str) else list(by)
    if not axes and value is None and results.counts is not None:
        return _runs(results.where(scenario=summary["scenario"].iloc[0]))
    value = value or "cascade_prob"
    if value not in (measures := summary.columns.drop(results.scenarios.columns)):
        raise ValueError(f"value must be one of {', '.join(measures)}; got {value!r}.")
    if len(set(axes) & set(results.scenarios)) < len(axes):
        raise ValueError(f"by must list different fields or labels, such as {varied}; got {by!r}.")
    if axes and len(summary.drop_duplicates(axes)) < len(summary.drop_duplicates(varied or axes)):
        raise ValueError(f"by must tell the scenarios apart, as {varied} do. Leave some out with results.where().")
    axes = axes or ["scenario"]
    table = pd.DataFrame({_escaped(name): _shown(summary[name]) for name in axes})
    axes, intervals = list(table), ["ci_low", "ci_high"] * (value == "cascade_prob")
    table = table.join(summary[[value, *intervals]]).drop_duplicates(axes)
    draw = _kind(table, axes[:2], value)
    if len(axes) <= 2:
        return _finished(draw(table), table, axes)
    if len(parts := table.groupby(axes[2:], sort=False)) > MOST_PANELS:
        raise ValueError(f"That takes {len(parts):,} panels, and {MOST_PANELS} fit. Pick some with results.where().")
    titles = (", ".join(map("{} = {}".format, map(title_of, axes[2:]), map(text_of, key))) for key, _ in parts)
    return _finished(panels({title: draw(rows) for title, (_, rows) in zip(titles, parts, strict=True)}), table, axes)


def _arranged(summary: pd.DataFrame, names: list[str]) -> list[str]:
    """Numbers go along the axis before words do, and many values before few."""
    by_size = sorted(names, key=lambda name: -summary[name].nunique(dropna=False))
    first = [name for name in by_size if _is_number(summary[name]) and summary[name].nunique() > 2][:1]
    return list(dict.fromkeys([*first, *by_size]))


def _kind(table: pd.DataFrame, axes: list[str], value: str) -> Callable[[pd.DataFrame], go.Figure]:
    x, group = axes[0], axes[1] if len(axes) > 1 else None
    if group and table[group].nunique() > MOST_LINES and table[value].between(0, 1).all():
        numbers = [name for name in axes if _is_number(table[name])]
        return lambda rows: _map(rows.sort_values(numbers), x, group, value)
    if x == "scenario" or not _is_number(table[x]):
        return lambda rows: dots(rows, x, group, value).update_yaxes(title_text=title_of(x))
    is_wide = 0 < table[x].min() <= table[x].median() / 5 and table[x].median() <= table[x].max() / 3
    return lambda rows: lines(rows, x, group, value, log=is_wide)


def _map(rows: pd.DataFrame, x: str, y: str, value: str) -> go.Figure:
    """With no caption to say what the colours are, a bar does."""
    bar = {"title": {"text": title_of(value), "side": "right"}, "thickness": 12, "len": 260, "lenmode": "pixels"}
    for name in (name for name in (x, y) if rows[name].dtype.kind == "f"):
        short = rows[name].map(lambda number: float(f"{number:.3g}"))
        rows = rows.assign(**{name: short}) if short.nunique() == rows[name].nunique() else rows
    return heatmap(rows, x, y, value).update_traces(showscale=True, colorbar=bar)


def _finished(figure: go.Figure, table: pd.DataFrame, axes: list[str]) -> go.Figure:
    """A group looks the same in every panel, even if some panels lack others."""
    traces, looks = list(figure.select_traces({"type": "scatter"})), itertools.cycle(zip(COLOURS, SYMBOLS, strict=True))
    by_name = dict(zip(dict.fromkeys(trace.name for trace in traces), looks, strict=False))
    for trace in traces:
        colour, symbol = by_name[trace.name]
        trace.update(marker_color=colour, marker_symbol=symbol, line_color=colour)
        if len(axes) == 1:
            trace.hoverinfo = "text"
    if len(axes) > 1 and not _is_number(table[axes[1]]):
        figure.update_layout(legend_title_text=title_of(axes[1]))
    return figure


def _runs(results: Results) -> go.Figure:
    """Each run as a line, since an average of cascades and failures looks like neither."""
    runs, curves = results.run_rows(slice(MOST_RUNS)), results.curve_rows(slice(MOST_RUNS)).to_numpy()
    figure, cell = blank(420), results.summary.iloc[0]
    for is_cascade, name, colour in (True, "Cascade", BLUE), (False, "No cascade", ORANGE):
        chosen = np.flatnonzero(runs["cascade"] == is_cascade)
        paths = [np.r_[curves[row, : runs["periods_run"].iloc[row] + 1], np.nan].round(4) for row in chosen]
        if paths:
            count = cell["cascades"] if is_cascade else cell["runs"] - cell["cascades"]
            figure.add_scatter(
                x=np.concatenate([np.arange(len(path)) for path in paths]),
                y=np.concatenate(paths),
                name=f"{name}: {count:,} of {cell['runs']:,} runs",
                mode="lines",
                line={"color": translucent(colour, max(0.45, 1 / len(paths))), "width": 1.3},
                showlegend=True,
                hoverinfo="x+y",
            )
    cut = f" (the first {MOST_RUNS} runs are drawn)" if cell["runs"] > MOST_RUNS else ""
    figure.update_xaxes(title_text=f"Period{cut}")
    return figure.update_yaxes(title_text="Share of firms digital", range=SHARE_RANGE)


def _is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf" and bool(np.isfinite(column).all())


def _shown(column: pd.Series) -> pd.Series:
    if _is_number(column):
        return column
    return pd.Series([_escaped(text_of(item)) for item in column.astype(object).fillna("none")], column.index)


def _escaped(text: Any) -> str:
    """plotly reads tags, and mathematics between dollar signs."""
    return html.escape(str(text), quote=False).replace("$", "&#36;")
