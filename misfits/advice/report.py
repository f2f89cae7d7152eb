"""A comparison of placements as one HTML file that needs no other. It uses none of the book's toolchain."""

import html
import json
import os
import re
from collections.abc import Iterator
from importlib.resources import files
from string import Template
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ..drawing.style import CONFIG, text_of
from ..model.scenario import NETWORK_FIELDS, ROLES
from ..output.files import atomic_write, path_of
from ..output.markup import table_of, tag
from ..output.notices import check_flags
from ..reading.notes import parted
from ..results.saving import refuse_to_overwrite
from ..version import __version__
from .comparison import Comparison
from .comparison_plots import adoption_by_placement, as_given, firm_chances, measures_by_placement
from .ranking import MEAN_ADOPTION, MEASURES
from .wording import counted, name_of

REPORT_FORMAT = 2
# Past these sizes a page grows slow, and the CSV files hold every firm.
MOST_FIRMS, MOST_PICKS = 20_000, 1000
# The reader gives an option as Python and as a flag, like header=True (--header). The page keeps the flag.
_BOTH_SPELLINGS = re.compile(r"\b[a-z_]+=(?:'[^']*'|\w*) \((--[^)]*)\)")


def write_report(comparison: Comparison, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a comparison's answers, plots, picks and firms as one page, which opens with no connection."""
    path = path_of(path)
    check_flags(overwrite=overwrite)
    if not overwrite:
        refuse_to_overwrite(path.parent, (path.name,))
    with atomic_write(path) as file:
        file.write(report_page(comparison))


def report_page(comparison: Comparison) -> bytes:
    results = comparison.results
    cell, definition = results.scenarios.iloc[0], results.definition
    unnamed = "the network supplied" if results.metadata["graph"] else "a network drawn at random"
    facts = (
        f"This advice is for {results.metadata.get('network_file', unnamed)}: {counted(cell['firms'], 'firm')}, with "
        f"{cell['degree']:.3g} ties each on average. It rests on "
        f"{counted(results.metadata['replications'], 'simulated run')} of each placement."
    )
    cascade = (
        f"A run is a cascade if at least {definition.cutoff:.0%} of firms end digital, adoption takes at most "
        f"{definition.window:g} periods from 10% to 50%, and {definition.slope * 100:g}% of firms adopt in one period."
    )
    guesses, read = parted(_BOTH_SPELLINGS.sub(r"\1", results.metadata.get("network_report", "")))
    template = Template(files(__package__).joinpath("report.html").read_text("utf-8"))
    page = template.substitute(
        version=f"misfits {__version__}, report format {REPORT_FORMAT}",
        digest=comparison.digest,
        facts=html.escape(facts),
        seed=results.metadata["seed"],
        cascade=cascade,
        guesses="".join(tag("p", guess) for guess in guesses),
        answers="".join(tag("p", answer) for answer in comparison.answers.values()),
        obstacles="".join(tag("p", why) for why in comparison.obstacles),
        notes="".join(tag("li", note) for note in [*read, *comparison.notes]),
        roles="".join(_role_section(comparison, role) for role in comparison.verdicts),
        firm_plot=_plot(firm_chances(comparison), "firms"),
        firm_data=_script_json(_firm_data(comparison)),
        scenario=table_of(_assumptions(comparison)),
        config=_script_json(CONFIG),
        plotly=get_plotlyjs(),
    )
    return page.encode(errors="replace")


def _role_section(comparison: Comparison, role: str) -> str:
    parts = [
        tag("h2", comparison.heading(role)),
        table_of(comparison.readable(role).replace(", ", ",\N{NO-BREAK SPACE}", regex=True)),
        tag("p", f"The last three columns give a second opinion. {comparison.verdicts[role]}"),
        tag("h3", "The firms picked"),
        tag("p", "Random and clustered placements draw their firms anew in each run."),
        *_pick_lists(comparison, role),
        tag("h3", "The placements side by side"),
        _plot(measures_by_placement(comparison, role, (MEAN_ADOPTION, *MEASURES)), f"{role}-measures"),
        tag("h3", "Adoption over time"),
        tag("p", "The median run, in a band that holds the middle 90% of runs. Click a name to hide it."),
        _plot(adoption_by_placement(comparison, role), f"{role}-curves"),
    ]
    return "\n".join(parts)


def _pick_lists(comparison: Comparison, role: str) -> Iterator[str]:
    for placement, rows in comparison.picks[comparison.picks["role"] == role].groupby("placement", sort=False):
        table = table_of(rows[["firm", "ties"]].head(MOST_PICKS).rename(columns=str.capitalize))
        more = tag("p", f"The first {MOST_PICKS:,}; picks.csv lists all.") if len(rows) > MOST_PICKS else ""
        is_advised = role in comparison.answers and comparison.answers[role].placement == placement
        title = tag("summary", f"{name_of(placement)} ({counted(len(rows), 'firm')})")
        yield f"<details{' open' * is_advised}>{title}{table}{more}</details>"


def _firm_data(comparison: Comparison) -> dict[str, Any]:
    """Each placement lists the same firms in the same order, so their names are sent once."""
    arms = [rows.reset_index(drop=True) for _, rows in comparison.firms.groupby("scenario")]
    kept = arms[0].nlargest(MOST_FIRMS, "ties").index
    columns = ["adoption_prob", "ci_low", "ci_high", "period_median"]
    return {
        "given": _arm_name(*as_given(comparison)),
        "total": len(arms[0]),
        "names": [str(name) for name in arms[0].loc[kept, "firm"]],
        "ties": arms[0].loc[kept, "ties"].tolist(),
        "arms": {
            _arm_name(rows["role"][0], rows["placement"][0]): json.loads(
                rows.loc[kept, columns].to_json(orient="values", double_precision=3)
            )
            for rows in arms
        },
    }


def _arm_name(role: str, placement: str) -> str:
    return f"{role}s: {name_of(placement)}"


def _assumptions(comparison: Comparison) -> pd.DataFrame:
    """The scenario in words. The headings already say how many seeds and misfits there are, and where."""
    fields = type(comparison.scenario).model_fields
    hidden = [f"{role}_{how}" for role in ROLES for how in ("share", "count", "placement", "firms")]
    hidden += NETWORK_FIELDS if comparison.results.metadata["graph"] else ()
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
