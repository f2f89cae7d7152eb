"""The kinds of plot that figures are made of. Each takes a table such as `results.summary` and draws one panel.

A table with `ci_low` and `ci_high` gets intervals, and one from `paper.published.beside` gets the paper's values.
"""

import itertools
import math
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from .style import COLOURS, FAINT, SCALE, SYMBOLS, TEMPLATE, blank, text_of, title_of, translucent

SHARE_RANGE = (-0.06, 1.06)
# What is shown as a percentage, as it is in the prose.
_SHARES = ("cascade_prob", "final_adoption", "final_adoption_median", "seed_share", "misfit_share")


def dots(table: pd.DataFrame, category: str, group: str | None = None, value: str = "cascade_prob") -> go.Figure:
    """A row for each category, with a dot for each group."""
    categories = list(dict.fromkeys(table[category]))
    groups = list(_groups(table, group))
    figure = blank(105 + len(categories) * (22 + 14 * len(groups)))
    for number, (name, rows, marker) in enumerate(groups):
        places = rows[category].map(categories.index).to_numpy(float) + (number - (len(groups) - 1) / 2) * 0.7 / len(
            groups
        )
        about = [text_of(item) for item in rows[category]]
        errors, hover = _intervals(rows, value), _hover(rows, value, about)
        figure.add_scatter(x=rows[value], y=places, name=name, mode="markers", marker=marker, error_x=errors, **hover)
        _add_paper(figure, rows, about, x=rows.get("paper"), y=places)
    ticks = ["<br>".join(textwrap.wrap(text_of(item), 22, break_long_words=False)) for item in categories]
    figure.update_yaxes(
        tickvals=list(range(len(ticks))), ticktext=ticks, range=(len(ticks) - 0.5, -0.5), showgrid=False
    )
    if len(groups) > 1:
        figure.update_yaxes(minor={"tickvals": np.arange(len(ticks)) + 0.5, "showgrid": True, "gridcolor": FAINT})
    figure.update_xaxes(title_text=title_of(value), range=_range(table[value]), tickformat=_format(value))
    return _legend(figure)


def lines(
    table: pd.DataFrame,
    x: str,
    group: str | None = None,
    value: str = "cascade_prob",
    log: bool = False,
    joined: bool = True,
) -> go.Figure:
    """A value against a number, with a line for each group."""
    figure = blank()
    for name, unsorted, marker in _groups(table, group):
        rows = unsorted.sort_values(x)
        about = [f"{title_of(x)} {item:.4g}" for item in rows[x]]
        look = {"mode": "lines+markers" if joined else "markers", "marker": marker, "line_color": marker["color"]}
        errors, hover = _intervals(rows, value), _hover(rows, value, about)
        figure.add_scatter(x=rows[x], y=rows[value], name=name, error_y=errors, **look, **hover)
        _add_paper(figure, rows, about, x=rows[x], y=rows.get("paper"))
    figure.update_xaxes(title_text=title_of(x), type="log" if log else "linear", tickformat=_format(x))
    if log:
        low, high = table[x].min(), table[x].max()
        steps = (1, 2, 5) if high / low < 500 else (1,)
        ticks = [step * 10.0**power for power in range(-4, 8) for step in steps]
        figure.update_xaxes(
            tickvals=ticks, ticktext=[_tick(x, tick) if x in _SHARES else f"{tick:,g}" for tick in ticks]
        )
    figure.update_yaxes(title_text=title_of(value), range=_range(table[value]), tickformat=_format(value))
    return _legend(figure)


def heatmap(table: pd.DataFrame, x: str, y: str, value: str = "cascade_prob") -> go.Figure:
    """A share from 0 to 1 over two fields, with the number in each cell and its interval on hover."""
    columns, rows = list(dict.fromkeys(table[x])), list(dict.fromkeys(table[y]))
    about = [f"{title_of(x)} {text_of(a)}, {title_of(y)} {text_of(b)}" for a, b in zip(table[x], table[y], strict=True)]
    cells = table.assign(hover=_hover(table, value, about)["hovertext"])
    z, hover = (
        cells.pivot(index=y, columns=x, values=name).loc[rows, columns].to_numpy().tolist() for name in (value, "hover")
    )
    figure = blank(110 + 38 * len(rows) if len(rows) < 10 else 110 + 24 * len(rows))
    figure.add_heatmap(
        x=[_tick(x, item) for item in columns],
        y=[_tick(y, item) for item in rows],
        z=z,
        name=title_of(value),
        zmin=0,
        zmax=1,
        colorscale=SCALE,
        showscale=False,
        texttemplate="%{z:.0%}" if value in _SHARES else "%{z:.2f}",
        hovertext=hover,
        hoverinfo="text",
        xgap=2,
        ygap=2,
    )
    figure.update_xaxes(title_text=title_of(x), type="category", showgrid=False, showline=False)
    return figure.update_yaxes(title_text=title_of(y), type="category", showgrid=False, showline=False)


def ribbons(curves: Mapping[str, pd.DataFrame]) -> go.Figure:
    """Median adoption by period, in a band that holds the middle 90% of runs. Takes `results.curves` by name."""
    figure = blank(420)
    for (name, runs), colour in zip(curves.items(), itertools.cycle(COLOURS), strict=False):
        low, median, high = runs.quantile([0.05, 0.5, 0.95]).to_numpy().round(4)
        periods = runs.columns.to_numpy()
        band = {
            "fill": "toself",
            "fillcolor": translucent(colour),
            "line_width": 0,
            "hoverinfo": "skip",
            "mode": "lines",
        }
        figure.add_scatter(
            x=np.r_[periods, periods[::-1]], y=np.r_[high, low[::-1]], legendgroup=name, showlegend=False, **band
        )
        figure.add_scatter(x=periods, y=median, name=name, legendgroup=name, mode="lines", line_color=colour)
    return _over_time(figure)


def paths(curves: Mapping[str, pd.Series]) -> go.Figure:
    """Single runs. Takes `trace.curve` by name."""
    figure = blank(340)
    for (name, curve), dash in zip(curves.items(), itertools.cycle(("solid", "dash", "dot", "dashdot")), strict=False):
        figure.add_scatter(x=curve.index, y=curve, name=name, mode="lines", line={"dash": dash, "width": 2.5})
    return _over_time(figure)


def panels(parts: Mapping[str, go.Figure], columns: int = 1) -> go.Figure:
    """Several plots as one figure with one legend. One column reads best on a phone."""
    figures, rows, gap = list(parts.values()), math.ceil(len(parts) / columns), 105
    heights = [
        min(figure.layout.height - 105, 230 if figure.layout.yaxis.range == SHARE_RANGE else 999)
        for figure in figures[::columns]
    ]
    total = sum(heights) + gap * (rows - 1)
    whole = make_subplots(
        rows,
        columns,
        subplot_titles=list(parts),
        row_heights=heights,
        vertical_spacing=gap / total if rows > 1 else 0,
        horizontal_spacing=0.08,
    )
    whole.update_annotations(font_size=14, yshift=3)
    for number, figure in enumerate(figures):
        place = {"row": number // columns + 1, "col": number % columns + 1}
        whole.add_traces(figure.data, rows=place["row"], cols=place["col"])
        whole.update_xaxes(figure.layout.xaxis.to_plotly_json(), **place)
        whole.update_yaxes(figure.layout.yaxis.to_plotly_json(), **place)
        if place["col"] > 1:
            whole.update_yaxes(title_text="", showticklabels=False, **place)
        for shape in figure.layout.shapes:
            whole.add_shape(shape, **place)
    whole.layout.template = TEMPLATE
    _legend(whole)
    entries = sum(trace.showlegend is True for trace in whole.data)
    top = 35 + 26 * min(entries, 3)  # on a phone the legend wraps, and must clear the first title
    return whole.update_layout(height=total + top + 60, margin_t=top)


def _groups(table: pd.DataFrame, group: str | None) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    parts = table.groupby(group, sort=False, observed=True) if group else [("Ours", table)]
    for (name, rows), colour, symbol in zip(parts, itertools.cycle(COLOURS), itertools.cycle(SYMBOLS), strict=False):
        label = text_of(name) if isinstance(name, str) else f"{title_of(str(group))} = {text_of(name)}"
        yield label, rows, {"color": colour, "symbol": symbol, "size": 9}


def _intervals(rows: pd.DataFrame, value: str) -> dict[str, Any] | None:
    if "ci_low" not in rows:
        return None
    return {
        "array": rows["ci_high"] - rows[value],
        "arrayminus": rows[value] - rows["ci_low"],
        "thickness": 1.5,
        "width": 3,
    }


def _hover(rows: pd.DataFrame, value: str, about: list[str]) -> dict[str, Any]:
    texts = []
    for heading, row in zip(about, rows.to_dict("records"), strict=True):
        interval = f" [{row['ci_low']:.3g}, {row['ci_high']:.3g}]" if "ci_low" in row else ""
        paper = f"<br>Paper: {row['printed']}" if row.get("printed") else ""
        texts.append(f"{heading}<br>{row[value]:.3g}{interval}{paper}")
    return {"hovertext": texts, "hoverinfo": "text+name"}


def _add_paper(figure: go.Figure, rows: pd.DataFrame, about: list[str], **position: Any) -> None:
    if "paper" in rows and rows["paper"].notna().any():
        marker = {"symbol": "diamond-open", "size": 13, "color": figure.data[-1].marker.color, "line_width": 1.5}
        hover = [f"{heading}<br>Paper: {printed}" for heading, printed in zip(about, rows["printed"], strict=True)]
        figure.add_scatter(
            name="Paper", mode="markers", marker=marker, hovertext=hover, hoverinfo="text", legendrank=2000, **position
        )


def _format(column: str) -> str | None:
    return "~%" if column in _SHARES else None


def _tick(column: str, value: Any) -> str:
    return f"{100 * value:g}%" if column in _SHARES and isinstance(value, float) else text_of(value)


def _range(values: pd.Series) -> tuple[float, float] | None:
    return SHARE_RANGE if values.dropna().between(0, 1).all() else None


def _over_time(figure: go.Figure) -> go.Figure:
    figure.update_xaxes(title_text="Period")
    figure.update_yaxes(title_text="Share of firms digital", range=SHARE_RANGE, tickformat="~%", hoverformat=".1%")
    return _legend(figure.update_layout(hovermode="x unified"))


def _legend(figure: go.Figure) -> go.Figure:
    """Each name stands once, and a name that stands alone needs no legend."""
    named = [trace for trace in figure.data if trace.name and trace.type != "heatmap"]
    names, seen = {trace.name for trace in named}, set()
    for trace in named:
        trace.update(legendgroup=trace.name, showlegend=len(names) > 1 and trace.name not in seen)
        seen.add(trace.name)
    return figure
