"""Summaries as tables to read, with the paper's values beside ours."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ..drawing.style import text_of, title_of
from ..model.scenario import Scenario
from ..paper.published import beside
from ..results import Results
from .display import MISSING, percent, probability

DIGITS = {
    "final_adoption_median": 3,
    "max_slope_median": 3,
    "path_length": 1,
    "degree_variance": 1,
    "clustering": 3,
    "realised_threshold_mean": 3,
}


def side_by_side(
    results: Results, rows: Mapping[str, str], measures: Sequence[str] = ("cascade_prob",)
) -> pd.DataFrame:
    """A row a cell, named by the columns in `rows`. The paper's value follows each measure that it prints."""
    summary = results.summary
    columns = [summary[name].map(text_of, na_action="ignore").rename(heading) for name, heading in rows.items()]
    for measure in measures:
        columns.append(ours(summary, measure).rename(title_of(measure)))
        if (theirs := _theirs(summary, measure)).any():
            columns.append(theirs.rename("Paper"))
    return pd.concat(columns, axis=1)


def crossed(results: Results, rows: Mapping[str, str], across: str, heading: str = "{}") -> pd.DataFrame:
    """The chance of a cascade with one field across the page, each column followed by the paper's if it has any."""
    summary = results.summary.assign(ours=ours(results.summary), theirs=_theirs(results.summary))
    index = summary[list(rows)].drop_duplicates().reset_index(drop=True)
    columns = [index[name].map(text_of, na_action="ignore").rename(title) for name, title in rows.items()]
    for value, part in summary.groupby(across, sort=False):
        cells = index.merge(part.drop_duplicates([*rows, "ours"]), how="left", validate="one_to_one")
        columns.append(cells["ours"].rename(heading.format(text_of(value))))
        if part["theirs"].any():
            columns.append(cells["theirs"].rename("Paper"))
    return pd.concat(columns, axis=1)


def only_printed(results: Results, measure: str = "cascade_prob") -> Results:
    """The cells for which the paper prints a measure."""
    cells = beside(results.summary, measure)
    return results.where(scenario=list(cells["scenario"][cells["paper"].notna()]))


def quoted(sweeps: Sequence[Results], rows: Mapping[str, str]) -> pd.DataFrame:
    """One table of the cells, from several sweeps, for which the paper prints the chance of a cascade."""
    printed = [only_printed(results) for results in sweeps if _theirs(results.summary).any()]
    return pd.concat([side_by_side(results, rows) for results in printed] or [pd.DataFrame()], ignore_index=True)


def ours(summary: pd.DataFrame, measure: str = "cascade_prob") -> pd.Series:
    if measure == "cascade_prob":
        return summary.apply(probability, axis=1)
    text = f"{{:.{DIGITS[measure]}f}}" if measure in DIGITS else "{:.4g}"
    return summary[measure].map(lambda value: MISSING if pd.isna(value) else text.format(value))


def _theirs(summary: pd.DataFrame, measure: str = "cascade_prob") -> pd.Series:
    rows = beside(summary, measure)
    intervals = [
        "" if pd.isna(low) else f" [{low:.2f},\N{NO-BREAK SPACE}{high:.2f}]"
        for low, high in zip(rows["paper_low"], rows["paper_high"], strict=True)
    ]
    return rows["printed"] + intervals


def fields(scenario: Scenario, names: Sequence[str] = ()) -> pd.DataFrame:
    """Fields with their values and meanings: all, or those named."""
    values = {name: getattr(scenario, name) for name in names or Scenario.model_fields}
    rows = [  # a choice such as small_world stays as the reader must type it
        (f"`{name}`", value if isinstance(value, str) else text_of(value), Scenario.model_fields[name].description)
        for name, value in values.items()
    ]
    return pd.DataFrame(rows, columns=["Field", "Value", "Meaning"])


def field_reference() -> pd.DataFrame:
    table = fields(Scenario()).rename(columns={"Value": "Default"})
    allowed = [f" {Scenario.allowed(name).capitalize().replace('none', 'None')}." for name in Scenario.model_fields]
    return table.assign(Meaning=table["Meaning"] + allowed)


def definitions(*judged: Results) -> pd.DataFrame:
    """One scenario under several definitions of a cascade."""
    rows = [
        {
            "Ends at or above": percent(results.definition.cutoff),
            "Climbs within": f"{results.definition.window:g} periods",
            "Steepest rise at least": percent(results.definition.slope),
            title_of("cascade_prob"): percent(results.cell()),
        }
        for results in judged
    ]
    return pd.DataFrame(rows)
