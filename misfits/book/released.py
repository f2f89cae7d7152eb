"""What only the chapters of earlier releases use. Their imports lead here through `misfits.moved`."""

import html
from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..drawing.animation import CONTROL
from ..drawing.maps import ties_drawn
from ..drawing.plot_kinds import panels
from ..drawing.style import BLUE, COLOURS, GREY, blank, text_of, translucent
from ..paper import analyses
from ..paper.claims import mechanisms
from ..paper.claims.criteria import ERRATUM, FAILS, FINDING
from ..paper.claims.mechanisms import inside
from ..paper.claims.spread import by_network
from ..paper.claims.takeoff import acceleration
from ..paper.communities import bridge_lead
from ..paper.estimates import Interval, tipping
from ..paper.experiments_on_claims import ONE_AT_A_TIME, PAPER_REWIRINGS
from ..paper.study import Study
from ..results import Results
from . import display
from .exhibits import degree, sensitivity
from .exhibits.own_network import by_between_share
from .exhibits.shared import PLACES, at_least_one, chance, crossed, each_cell, setting_name
from .exhibits.uncertainty import on_each_network, spread_table
from .exhibits.verdicts import link, marked, with_full_run
from .rows import rule_of
from .wording import cell_text, count, number, percent, value_of, with_interval


def leaders(table: pd.DataFrame) -> str:
    """A Markdown list: which field leads each ranking of Sobol indices, or that the runs cannot say."""
    lines = []
    for (ranges, outcome), rows in sensitivity.in_words(table).groupby(["ranges", "outcome"], sort=False):
        ranked = rows.dropna(subset="total").sort_values("total", ascending=False, kind="stable")
        words = "This outcome varies too little to tell the assumptions' part from luck, so we give no ranking."
        if len(ranked):
            is_clear = (ranked["total_high"].iloc[1:] < ranked["total_low"].iloc[0]).all()
            ending = "and its interval is clear of all the others" if is_clear else "but its lead is in doubt"
            words = f"The {ranked['factor'].iloc[0].lower()} comes first, {ending}."
        lines.append(f"- **{ranges}, {str(outcome).lower()}.** {words}")
    return "\n".join(lines)


def compared(first: Any, second: Any, more: str, less: str, same: str, within: float = 0.0) -> str:
    """The words that are true of `first` against `second`. They are the `same` if within this gap, or missing."""
    gap = value_of(first) - value_of(second)
    return more if gap > within else less if gap < -within else same


def worded(**values: Any) -> dict[str, str]:
    """Several values at once, each as `cell_text` gives it."""
    return {name: cell_text(value) for name, value in values.items()}


def glue(**values: Any) -> None:
    """Give numbers to MyST's `glue:text` role, which only the site can read. Prefer `say`."""
    for name, text in worded(**values).items():
        # What myst_nb.glue displays, without the second that importing Sphinx would cost every chapter.
        prefix = "application/papermill.record/"
        display.display(
            {f"{prefix}text/plain": repr(text)}, raw=True, metadata={"scrapbook": {"name": name, "mime_prefix": prefix}}
        )


# Plotly's sliders cannot see each other, so each is given something of its own to move, and no script is needed.
# The cells lie side by side like tiles: one slider pans across, one pans up, and the third swaps the traces.
TILE_WIDTH, TILE_HEIGHT = 200, 3
START = {"rewiring": 0.4, "misfit_share": 0.05, "misfit_placement": "random"}


def if_flat(results: Results) -> str:
    """A sentence for an experiment in which no run cascades, or every run does. It is empty for any other."""
    cascades = results.definition.holds(results.outcomes)
    if cascades.any() and not cascades.all():
        return ""
    which = "every run in this experiment cascades" if cascades.all() else "no run in this experiment cascades"
    return f"Under these assumptions {which}, so the chance of a cascade cannot tell its settings apart."


def how_often(results: Results, **cell: object) -> str:
    return percent(results.cell(**cell))


def climb(cell: Results) -> str:
    periods = cell.cell()["transition_median"]
    return "is never finished" if pd.isna(periods) else f"typically takes {number(periods, 0)} periods"


def reinforced(cells: Results, shares: pd.DataFrame, early: bool = False) -> str:
    found = degree.by_degree(degree.under_success(shares, early=early))
    return f"Of {'the early' if early else 'all'} adoptions, those that are reinforced make up {found}."


def pace(cell: Results) -> str:
    ratio = acceleration(cell).value
    return f"moves {number(ratio, 1)} times as fast" if ratio > 0 else "has no climb to compare"


def reinforcement(cells: Results) -> pd.DataFrame:
    rows = [
        (row.degree, *map(str, inside(cell, mechanisms.reinforced, mechanisms.reinforced_early)))
        for row, cell in each_cell(cells)
    ]
    return pd.DataFrame(rows, columns=["Neighbours", "All adopters", "Adopters up to 10%"])


def explorer(results: Results) -> go.Figure:
    """Adoption over time and the cascade probability, by rewiring, misfit share and the misfits' placement."""
    cells = results.summary
    rewirings, shares, placements = (list(cells[name].unique()) for name in START)
    figure = blank(680)
    for placement in placements:
        for trace in _tiles(results.where(misfit_placement=placement), rewirings, shares):
            figure.add_trace(trace.update(visible=placement == START["misfit_placement"], showlegend=False))
    each = len(figure.data) // len(placements)

    across = [[TILE_WIDTH * tile, TILE_WIDTH * tile + 100] for tile in range(len(rewirings))]
    up = [[TILE_HEIGHT * tile - 0.02, TILE_HEIGHT * tile + 1.22] for tile in range(len(shares))]
    shown = [[other == placement for other in placements for _ in range(each)] for placement in placements]
    controls: list[tuple[str, list[Any], str, list[Any]]] = [
        ("Rewiring β", rewirings, "relayout", [{"xaxis.range": span} for span in across]),
        ("Misfit share π", shares, "relayout", [{"yaxis.range": span} for span in up]),
        ("Misfits placed", placements, "restyle", [{"visible": visible} for visible in shown]),
    ]
    sliders = [
        _slider(row, *control, start) for row, (control, start) in enumerate(zip(controls, START.values(), strict=True))
    ]
    figure.update_xaxes(
        _ticks(range(0, 101, 20), TILE_WIDTH, len(across)), title_text="Period", range=across[sliders[0]["active"]]
    )
    figure.update_yaxes(
        _ticks((0, 0.25, 0.5, 0.75, 1), TILE_HEIGHT, len(up)),
        title_text="Share of firms digital",
        range=up[sliders[1]["active"]],
    )
    return figure.update_layout(
        sliders=sliders,
        margin={"t": 10, "b": 320},
        modebar_remove=["select", "lasso"],
        meta=f"cascades by cell: {' '.join(map(str, cells['cascades']))}",
    )


def _tiles(results: Results, rewirings: list[float], shares: list[float]) -> list[go.Scatter]:
    """Three traces that hold every tile: the bands, the medians and the headings. None lifts the pen."""
    band: dict[str, list[Any]] = {"x": [], "y": []}
    line: dict[str, list[Any]] = {"x": [], "y": [], "hovertext": []}
    heading: dict[str, list[Any]] = {"x": [], "y": [], "text": []}
    quantiles = results.curves.iloc[:, ::2].groupby(results.outcomes["scenario"]).quantile([0.05, 0.5, 0.95]).round(3)
    periods = quantiles.columns.to_numpy()
    for _, cell in results.summary.iterrows():
        left, bottom = TILE_WIDTH * rewirings.index(cell["rewiring"]), TILE_HEIGHT * shares.index(cell["misfit_share"])
        shares_digital = quantiles.loc[cell["scenario"]].to_numpy()
        x, (low, median, high) = (left + periods).tolist(), np.round(bottom + shares_digital, 3).tolist()
        band["x"] += [*x, *x[::-1], None]
        band["y"] += [*high, *low[::-1], None]
        line["x"] += [*x, None]
        line["y"] += [*median, None]
        line["hovertext"] += [
            *(f"Period {t}: {share:.2f}" for t, share in zip(periods, shares_digital[1], strict=True)),
            "",
        ]
        heading["x"].append(left + 50)
        heading["y"].append(bottom + 1.11)
        heading["text"].append(f"Cascade probability<br><b>{with_interval(cell)}</b>")
    return [
        go.Scatter(**band, mode="lines", fill="toself", fillcolor=translucent(BLUE), line_width=0, hoverinfo="skip"),
        go.Scatter(**line, mode="lines", line={"color": BLUE, "width": 2.5}, hoverinfo="text"),
        go.Scatter(**heading, mode="text", textfont_size=15, hoverinfo="skip"),
    ]


def _slider(row: int, title: str, values: list[Any], method: str, changes: list[Any], start: Any) -> dict[str, Any]:
    steps = [
        {"label": text_of(value), "method": method, "args": [change]}
        for value, change in zip(values, changes, strict=True)
    ]
    look = {"y": 0, "pad": {"t": 50 + 88 * row}, "currentvalue": {"prefix": f"{title}: "}, "tickcolor": GREY}
    return {"steps": steps, "active": values.index(start), **look, **CONTROL}


def _ticks(marks: Any, step: int, tiles: int) -> dict[str, Any]:
    places = [tile * step + mark for tile in range(tiles) for mark in marks]
    return {"tickvals": places, "ticktext": [f"{mark:g}" for mark in marks] * tiles, "fixedrange": True}


def weak_agreements(card: pd.DataFrame) -> int:
    """Regression rows that agree, but where no effect at all would have agreed too."""
    rows = card[card["measure"].isin(["coefficient", "odds_ratio"]) & (card["verdict"] == "agrees")]
    no_effect = np.where(rows["measure"] == "odds_ratio", 1, 0)
    return int(((rows["agrees_from"] <= no_effect) & (no_effect <= rows["agrees_to"])).sum())


def listed(claims: pd.DataFrame) -> str:
    kinds = {ERRATUM: " (the paper's text)", FINDING: " (our finding)"}
    return "\n".join(f"- {link(row)}{kinds.get(row.kind, '')}: **{row.verdict}**." for row in claims.itertuples())


def overview(claims: pd.DataFrame, changed: bool = False) -> pd.DataFrame:
    rows = with_full_run(claims).itertuples()
    return pd.DataFrame(
        [(link(row), marked(row.verdict_full), marked(row.verdict, row.decided)) for row in rows],
        columns=["Claim", *(("Without your changes", "With them") if changed else ("Full run", "This build"))],
    )


def tally(claims: pd.DataFrame) -> str:
    held = with_full_run(claims[claims["in_abstract"]])["verdict_full"] != FAILS
    return f"In our full run, {count(held.sum())} of the abstract's {count(len(held))} claims hold in its own setting."


def tipping_under(study: Study, label: str) -> Interval:
    """β* under a reading, or halfway between the two, on the paper's values of β."""
    return tipping(study.run("readings-reach").where(label=label, rewiring=list(PAPER_REWIRINGS)))


def one_at_a_time(study: Study) -> pd.DataFrame:
    rows = [
        (setting_name(name), chance(sweep, rewiring=0.4), tipping_under(study, name), tipping(sweep))
        for name in ONE_AT_A_TIME
        for sweep in [study.run("readings-reach").where(label=name)]
    ]
    columns = ["Model", "Chance in the baseline", "Tipping point, paper's steps", "Tipping point, finer steps"]
    return pd.DataFrame(rows, columns=columns).map(str)


def each_network(cell: Results) -> go.Figure:
    return on_each_network(by_network(cell))


def spreads(networks: Results) -> pd.DataFrame:
    return spread_table(by_network(networks))


def definition_grid(grid: pd.DataFrame) -> pd.DataFrame:
    """One experiment of `analyses.reclassified`: a row a definition, a column a cell."""
    table = grid.assign(text=grid.apply(cell_text, axis=1)).pivot(
        index=list(analyses.DEFINITIONS), columns="label", values="text"
    )
    limits = {"cutoff": "Ends at or above", "window": "Periods for the climb", "slope": "Steepest rise at least"}
    return table.iloc[:, ::-1].rename(columns=text_of).reset_index().map(text_of).rename(columns=limits)


def ignition_grid(ignition: Results) -> pd.DataFrame:
    rows = {"degree": "Neighbours", "min_digital": PLACES["min_digital"], "seed_share": "Share of seeds"}
    return at_least_one(crossed(ignition, rows, "seed_placement").drop(columns="Paper", errors="ignore"))


def unheeded(cells: pd.DataFrame) -> str:
    """A sentence for a sweep that asks for exemplars of a rule that does not count them, or else nothing."""
    rows = cells[(cells["min_digital"] > 1) & ~cells["rule"].isin(["success", "count"])]
    if rows.empty:
        return ""
    return f"Here {rule_of(rows.iloc[0])} takes no notice of a demand for more exemplars, so it is never strict."


def community_map(
    graph: nx.Graph, communities: pd.Series, ringed: Iterable[Any], boxed: Iterable[Any] = ()
) -> go.Figure:
    """The largest connected part of a network, coloured by community, with a ring or a square around some firms."""
    part = graph.subgraph(max(nx.connected_components(graph), key=len))
    layout = nx.spring_layout(part, iterations=80, seed=1)
    figure, places = ties_drawn(part, layout), pd.DataFrame(layout, ["x", "y"]).T
    for name, firms in places.groupby(communities):
        names = [html.escape(str(firm), quote=False) for firm in firms.index]
        colour = COLOURS[(len(figure.data) - 1) % len(COLOURS)]
        figure.add_scatter(name=name, mode="markers", marker_color=colour, hovertext=names, hoverinfo="text", **firms)
    for symbol, size, chosen in (("circle-open", 24, ringed), ("square-open", 13, boxed)):
        marker = {"symbol": symbol, "size": size, "color": GREY, "line_width": 2.5}
        marked = places[places.index.isin(list(chosen))]
        figure.add_scatter(mode="markers", marker=marker, hoverinfo="skip", showlegend=False, **marked)
    return figure.update_layout(margin_t=70, meta=f"{len(places)} firms; ringed: {', '.join(map(str, ringed))}")


def bridges_against_others(results: Results) -> go.Figure:
    """Cascade probability under each placement of misfits, and the bridges' lead, as communities dissolve."""
    summary = results.summary.assign(ci_low=lambda t: t["network_ci_low"], ci_high=lambda t: t["network_ci_high"])
    chances, leads = (
        by_between_share(summary, "misfit_placement"),
        by_between_share(bridge_lead(results), "over", "lead"),
    )
    for trace in leads.data:
        [twin] = chances.select_traces({"name": trace.name})
        trace.update(marker=twin.marker, line=twin.line)
    leads.add_hline(0, line={"color": GREY, "width": 1}).update_yaxes(title_text="Difference in chance", range=None)
    return panels({"(a) Where the misfits are": chances, "(b) Bridges' lead over each": leads})
