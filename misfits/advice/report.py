"""A comparison of placements as one HTML file that needs no other. It uses none of the book's toolchain."""

import html
import json
import os
from collections.abc import Iterable
from importlib.resources import files
from string import Template
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ..drawing.style import CONFIG, text_of
from ..model.scenario import NETWORK_FIELDS, ROLES, Scenario
from ..output.files import atomic_write, path_of
from ..output.markup import table_of, tag
from ..output.notices import check_flags
from ..reading.notes import parted
from ..results.saving import refuse_to_overwrite
from ..version import __version__
from .comparison import Comparison
from .comparison_plots import adoption_by_placement, as_given, firm_chances, measures_by_placement, plan_map
from .plan import Plan, size_ratio
from .ranking import MEAN_ADOPTION, MEASURES, readable
from .wording import counted, name_of, terms, with_flags

REPORT_FORMAT = 3
# Past these sizes a page grows slow, and the CSV files hold every firm.
MOST_FIRMS, MOST_PICKS = 20_000, 1000


def write_report(comparison: Comparison, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a comparison's plan, plots, picks and firms as one page, which opens with no connection."""
    path = path_of(path)
    check_flags(overwrite=overwrite)
    if not overwrite:
        refuse_to_overwrite(path.parent, (path.name,))
    with atomic_write(path) as file:
        file.write(report_page(comparison))


def report_page(comparison: Comparison) -> bytes:
    results, plan = comparison.results, comparison.plan  # an earlier release's pickle has no plan
    cell, definition = results.scenarios.iloc[0], results.definition
    unnamed = "the network supplied" if results.metadata["graph"] else "a network drawn at random"
    facts = (
        f"This advice is for {results.metadata.get('network_file', unnamed)}: {counted(cell['firms'], 'firm')}, with "
        f"{cell['degree']:.3g} ties each on average. It rests on "
        f"{counted(results.metadata['replications'], 'simulated run')} of each choice of firms."
    )
    cascade = (
        f"A run is a cascade if at least {definition.cutoff:.0%} of firms end digital, adoption takes at most "
        f"{definition.window:g} periods from 10% to 50%, and {definition.slope * 100:g}% of firms adopt in one period."
    )
    guesses, read = parted(with_flags(results.metadata.get("network_report", "")))
    template = Template(files(__package__).joinpath("report.html").read_text("utf-8"))
    page = template.substitute(
        version=f"misfits {__version__}, report format {REPORT_FORMAT}",
        digest=comparison.digest,
        facts=html.escape(facts),
        workings=html.escape(_workings(comparison.scenario, cell["rule"], "watchers" in comparison.firms)),
        seed=results.metadata["seed"],
        cascade=cascade,
        guesses=_paragraphs(guesses),
        known=html.escape(f" and what you added ({cell['industry']})") if "industry" in cell else "",
        advice=_paragraphs(plan.paragraphs if plan else comparison.answers.values()),
        obstacles=_paragraphs(comparison.obstacles),
        plan=_plan_firms(comparison, plan) if plan else "",
        terms=_paragraphs(terms(set(comparison.placements["placement"]))),
        notes="".join(tag("li", note) for note in [*read, *comparison.notes]),
        gains=_plan_outcomes(plan) if plan else "",
        roles="".join(_role_section(comparison, role) for role in comparison.verdicts),
        firm_plot=_plot(firm_chances(comparison), "firms"),
        firm_data=_script_json(_firm_data(comparison)),
        scenario=table_of(_assumptions(comparison)),
        config=_script_json(CONFIG),
        plotly=get_plotlyjs(),
    )
    return page.encode(errors="replace")


def _workings(scenario: Scenario, rule: str, is_directed: bool) -> str:
    watched = "those that its ties point to" if is_directed else "those that it is tied to"
    how = f"Whether it goes digital is decided by the rule “{rule}”, in place of the usual one."
    if rule == "success":
        how = (
            "It goes digital when enough of the neighbours that outperform it are digital. The share that is enough is "
            f"its threshold, which is {scenario.misfit_threshold * 100:g}% for a misfit."
        )
    stop = (
        f" A run stops once {(scenario.stop_at or 0) * 100:g}% of firms are digital, and no table counts beyond that."
    )
    return f"In the simulation a firm watches its neighbours, which are {watched}. {how}{stop * bool(scenario.stop_at)}"


def _paragraphs(texts: Iterable[object]) -> str:
    return "".join(tag("p", text) for text in texts)


def _plan_firms(comparison: Comparison, plan: Plan) -> str:
    figure, firms = plan_map(comparison), comparison.results.scenarios["firms"].iloc[0]
    caption = "Each dot is a firm and each line a tie. Point at a firm for its name."
    caption += " Larger firms are drawn larger." * ("size" in comparison.firms)
    if (drawn := sum(len(dots.x) for dots in figure.data[1:])) < firms:
        caption += (
            f" Only {drawn:,} of the {firms:,} firms are drawn: first those in the plan, then the best connected."
        )
    parts = [tag("h2", "The firms in the plan"), _plot(figure, "map"), tag("p", caption)]
    for role, rows in plan.firms.groupby("role", sort=False):
        parts.append(_folded(f"The {role}s", rows, "plan_firms.csv", is_open=len(rows) <= 10))
    return "\n".join(parts)


def _plan_outcomes(plan: Plan) -> str:
    table, spreads = readable(plan.outcomes), plan.outcomes["initial_spread"]
    if spreads.nunique() > 1:
        table.insert(0, "Sizes", [f"{size_ratio(spread)} to 1" if spread else "equal" for spread in spreads])
    about = "These runs had no part in choosing the plan, so it gets no credit for luck."
    return tag("h2", "What the plan gains") + tag("p", about) + _measures(table)


def _role_section(comparison: Comparison, role: str) -> str:
    picks = comparison.picks[comparison.picks["role"] == role].groupby("placement", sort=False)
    answer = comparison.answers.get(role)
    parts = [
        tag("h2", comparison.heading(role)),
        tag("p", f"Suppose that you can choose only the {role}s. {answer}") if answer else "",
        _measures(comparison.readable(role)),
        tag("p", f"The last three columns give a second opinion. {comparison.verdicts[role]}"),
        *(_folded(f"Picked by {name_of(placement)}", rows, "picks.csv") for placement, rows in picks),
        tag("h3", "The placements side by side"),
        _plot(measures_by_placement(comparison, role, (MEAN_ADOPTION, *MEASURES)), f"{role}-measures"),
        tag("h3", "Adoption over time"),
        tag("p", "The median over the runs, in a band that holds the middle 90% of runs. Click a name to hide it."),
        _plot(adoption_by_placement(comparison, role), f"{role}-curves"),
    ]
    return "\n".join(parts)


def _measures(table: pd.DataFrame) -> str:
    return table_of(table.replace(", ", ",\N{NO-BREAK SPACE}", regex=True))


def _folded(title: str, picks: pd.DataFrame, file: str, is_open: bool = False) -> str:
    rows = picks.iloc[:MOST_PICKS, 2:].rename(columns=str.capitalize)
    table = table_of(rows.assign(**{name: rows[name].map("{:,.12g}".format) for name in rows.columns[1:]}))
    more = tag("p", f"The first {MOST_PICKS:,}; {file} lists all.") if len(picks) > MOST_PICKS else ""
    summary = tag("summary", f"{title} ({counted(len(picks), 'firm')})")
    return f"<details{' open' * is_open}>{summary}{table}{more}</details>"


def _firm_data(comparison: Comparison) -> dict[str, Any]:
    """Each placement lists the same firms in the same order, so their names are sent once."""
    groups = comparison.firms.groupby(["role", "placement"], sort=False)
    arms = {_arm_name(*key): rows.reset_index(drop=True) for key, rows in groups}
    given = _arm_name(*as_given(comparison))
    kept = arms[given].nlargest(MOST_FIRMS, "ties")
    columns = ["adoption_prob", "ci_low", "ci_high", "period_median"]
    shown = {name: rows.loc[kept.index, columns].round(3).to_json(orient="values") for name, rows in arms.items()}
    about = {"given": given, "total": len(arms[given]), "arms": {name: json.loads(it) for name, it in shown.items()}}
    return about | {"names": [str(name) for name in kept["firm"]], "ties": kept["ties"].tolist()}


def _arm_name(role: str, placement: str) -> str:
    return f"{role}s: {name_of(placement)}"


def _assumptions(comparison: Comparison) -> pd.DataFrame:
    """The scenario in words. The headings already say how many seeds and misfits there are, and where."""
    fields = type(comparison.scenario).model_fields
    hidden = [f"{role}_{how}" for role in ROLES for how in ("share", "count", "placement", "firms")]
    hidden += NETWORK_FIELDS if comparison.results.metadata["graph"] else ()
    hidden += ["threshold_mean"] * ("threshold=" in comparison.results.scenarios.iloc[0].get("industry", ""))
    rows = [
        (str(fields[name].description).replace("θ_low, the", "The"), "none" if pd.isna(value) else text_of(value))
        for name, value in comparison.results.scenarios.iloc[0][list(fields)].drop(hidden).items()
    ]
    return pd.DataFrame(rows, columns=["Assumption", "Value"])


def _plot(figure: go.Figure, name: str) -> str:
    data = _script_json(json.loads(figure.to_json()))
    return f'<div class="plot" id="plot-{name}"></div><script type="application/json">{data}</script>'


def _script_json(data: Any) -> str:
    """With no < in it, nothing can end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
