"""The numbers in a plot: all of them for the reader to download, and a few for nbval to check."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..output.files import write_rows
from ..results.intervals import steady

_COLUMNS = ["frame", "panel", "series", "label", "x_axis", "x", "y_axis", "y", "value", "low", "high", "note"]


def key_numbers(figure: go.Figure) -> str:
    """What a figure shows, in a few lines: its marks, their error bars, its bands and its guides.

    A figure whose coordinates mean nothing says it in `layout.meta`.
    """
    if figure.layout.meta:
        return f"Figure: {figure.layout.meta}"
    lines = ["Figure"]
    for trace in figure.data:
        name = trace.name or trace.legendgroup or "unnamed"
        lines.append(_line(name, {axis: trace[axis] for axis in ("z" if trace.type == "heatmap" else "xy")}))
        for bars in (getattr(trace, f"error_{axis}", None) for axis in "xy"):
            if bars is not None and bars.array is not None:
                lines.append(_line(f"{name}, bars", {"below": bars.arrayminus, "above": bars.array}))
    if shapes := figure.layout.shapes:
        lines.append(_line("guides", {axis: [it[axis + end] for it in shapes for end in "01"] for axis in "xy"}))
    return "\n".join(lines)


def _line(name: str, series: dict[str, Any]) -> str:
    parts = []
    for axis, given in series.items():
        values = pd.to_numeric(pd.Series(np.ravel(given)), errors="coerce").dropna()
        if len(values) > 12:
            low, high, total = map(steady, (values.min(), values.max(), values.sum()))
            parts.append(f"{axis} {len(values)} values from {low:.4g} to {high:.4g}, sum {total:.7g}")
        elif len(values):
            parts.append(f"{axis} {' '.join(f'{steady(value):.4g}' for value in values)}")
    return f"  {name}: {'; '.join(parts)}"


def plotted(figure: go.Figure) -> pd.DataFrame:
    """A row for each mark: its panel and series, where it stands, its interval, and what it says when pointed at."""
    parts = list(_animated(figure)) or [_marks(figure, trace) for trace in figure.data if _has_marks(trace)]
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    table = table.reindex(columns=_COLUMNS).dropna(axis="columns", how="all")
    for name in {"frame", "x", "y"} & {*table}:  # frames, and a heat map's axes, hold numbers as text
        with suppress(ValueError, TypeError):
            table[name] = pd.to_numeric(table[name])
    return table


def as_csv(table: pd.DataFrame) -> bytes:
    """The table as a file in which text stays text, even for a spreadsheet."""
    file = io.BytesIO()
    write_rows(file, [table], [name for name in table if not pd.api.types.is_numeric_dtype(table[name])])
    return file.getvalue()


def _has_marks(trace: Any) -> bool:
    return all(getattr(trace, name, None) is not None for name in "xy")


def _animated(figure: go.Figure) -> Iterator[pd.DataFrame]:
    """Marks that change colour from frame to frame, as firms do when they adopt, with the colour as their value."""
    marks = cache(lambda place: _marks(figure, figure.data[place]))
    for frame in figure.frames:
        for place, change in zip(frame.traces or (), frame.data, strict=False):
            if _has_marks(figure.data[place]) and np.size(change.marker.color) == len(marks(place)):
                yield marks(place).assign(frame=frame.name, value=change.marker.color)


def _marks(figure: go.Figure, trace: Any) -> pd.DataFrame:
    if trace.type == "heatmap":
        x, y = np.meshgrid(trace.x, trace.y)
        marks = pd.DataFrame({"x": x.ravel(), "y": y.ravel(), "value": np.ravel(trace.z)})
    else:
        marks = pd.DataFrame({"x": trace.x, "y": trace.y})
    axes = {name: figure.layout[f"{name}axis{(trace[f'{name}axis'] or name)[1:]}"] for name in "xy"}
    for name, axis in axes.items():
        bars = getattr(trace, f"error_{name}", None)
        if bars is not None and bars.array is not None:
            below = bars.array if bars.arrayminus is None else bars.arrayminus
            marks["low"], marks["high"] = (
                marks[name] - np.array(below, float),
                marks[name] + np.array(bars.array, float),
            )
        # Rows of dots stand at 0, 1, 2 and so on, a little apart by series, and the ticks say what each is.
        if axis.ticktext is not None and list(axis.tickvals) == list(range(len(axis.ticktext))):
            marks["label"] = marks[name].round().map(dict(enumerate(map(_words, axis.ticktext))))
            marks[name] = np.nan
        marks[f"{name}_axis"] = _words(axis.title.text)
    notes = next((trace[name] for name in ("hovertext", "text") if name in trace and trace[name] is not None), None)
    if notes is not None and np.size(notes) == len(marks):
        marks["note"] = [_words(note) for note in np.ravel(notes)]
    is_band = "fill" in trace and trace.fill == "toself"
    marks.insert(0, "series", _words(f"{trace.name or trace.legendgroup or ''}{' (outline of band)' * is_band}"))
    marks.insert(0, "panel", _panel(figure, axes["x"].domain, axes["y"].domain))
    return marks.dropna(subset=["x", "y"], how="all")


def _panel(figure: go.Figure, across: Any, up: Any) -> str | None:
    """A panel's title is the annotation in the middle of its upper edge."""
    if across and up:
        for note in figure.layout.annotations:
            if note.yref == "paper" and np.allclose([note.x, note.y], [np.mean(across), up[1]]):
                return _words(note.text)
    return None


def _words(text: Any) -> str | None:
    return re.sub(r"</?(b|i|sub|sup)>", "", str(text or "").replace("<br>", " ")).strip() or None
