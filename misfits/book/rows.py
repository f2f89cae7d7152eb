"""Finding and naming the rows of a sweep that the reader may have edited.

A row is found by what is nearest and named by its own fields, so that a sentence about it stays true after an edit.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..drawing.style import text_of, title_of
from ..model.scenario import Scenario
from ..results import Results
from .wording import count, several, share_of

Row = Mapping[str, Any]
_RULE_FIELDS = ("rule", "denominator", "min_digital", "min_better")
_PLACES = {
    "random": "at random",
    "clustered": "side by side",
    "hub": "on hubs",
    "bridge": "on bridges",
    "hub_bridge": "on hubs and bridges",
}


def nearest(cells: pd.DataFrame, **wanted: Any) -> dict[str, Any] | None:
    """The row with the nearest numbers, taken in turn, and exactly these texts. None if no row has the texts."""
    for name, value in wanted.items():
        if isinstance(value, str):
            cells = cells[cells[name] == value]
        else:
            gaps = (cells[name] - value).abs()
            cells = cells[gaps == gaps.min()]
    return cells.iloc[0].to_dict() if len(cells) else None


def ends(cells: pd.DataFrame, name: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The rows with the lowest and the highest value in a column."""
    rows = cells.sort_values(name, kind="stable").to_dict("records")
    return rows[0], rows[-1]


def differing_in(cells: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows, if they differ in this field and in no other. Only then may a page put their gaps down to it."""
    varied = [field for field in Scenario.model_fields if cells[field].nunique(dropna=False) > 1]
    if varied != [name]:
        raise ValueError(
            f"It needs settings that differ in {name} alone. These differ in {', '.join(varied) or 'nothing'}."
        )
    return cells


def placed(row: Row, role: str = "seed") -> str:
    return _PLACES.get(row[f"{role}_placement"], "as named")


def rule_of(row: Row) -> str:
    """The rule as the subject of a sentence."""
    return f"the {row['rule']} rule" if row["rule"] in ("success", "frequency", "hazard", "count") else "your own rule"


def named(results: Results, across: Collection[str] = ()) -> Results:
    """Results with a `name` for each row: its label in words, or what sets it apart from the rest of its part.

    The fields in `across` are left out of the names, since the figure or table shows them in another way.
    """
    cells, names = results.scenarios, dict[Any, str]()
    for _, part in cells.groupby("part", dropna=False):
        varied = [name for name in Scenario.model_fields if name not in across and part[name].nunique() > 1]
        usual = {name: part[name].mode()[0] for name in varied}
        names |= {place: _name(row, usual) for place, row in part.iterrows()}
    return replace(results, scenarios=cells.assign(name=pd.Series(names)))


def _name(row: Row, usual: Row) -> str:
    # A changed rule stands where the success rule did, so the label of a rule cannot be trusted.
    if isinstance(row["label"], str) and not any(name in usual for name in _RULE_FIELDS):
        return text_of(row["label"])
    return apart(row, usual)


def apart(row: Row, usual: Row) -> str:
    """What sets a row apart, among the fields that `usual` holds."""
    words = [_variant(row)] if any(name in usual for name in _RULE_FIELDS) or not usual else []
    for name in (name for name in usual if name not in _RULE_FIELDS):
        if name in ("misfit_share", "seed_share"):
            words.append(f"{share_of(row[name])} {name.removesuffix('_share')}s")
        elif name == "network":
            words.append(f"{text_of(row[name])} network".replace("world network", "world"))
        elif name.endswith("_placement"):
            role = name.removesuffix("_placement")
            words.append(f"{role}s {placed(row, role)}")
        elif row[name] != usual[name]:
            words.append(f"{title_of(name)[0].lower()}{title_of(name)[1:]} {text_of(row[name])}")
    text = ", ".join(words) or "as usual"
    return text[0].upper() + text[1:]


def against(row: Row, other: Row) -> str:
    """What sets one row apart from another."""
    idle = () if row["network"] == "small_world" else ("rewiring",)
    return apart(row, {name: value for name, value in other.items() if row[name] != value and name not in idle})


def _variant(row: Row) -> str:
    exemplars = several(row["min_digital"], "exemplar")
    if row["rule"] == "count":
        return f"{exemplars}, no threshold"
    if row["rule"] != "success":  # the other rules ignore its options
        return rule_of(row).removeprefix("the ")
    demands = {
        "share of all" if row["min_digital"] else "share of all neighbours": row["denominator"] == "all",
        f"needs {exemplars}": row["min_digital"],
        f"needs {count(row['min_better'])} ahead": row["min_better"],
    }
    return ", ".join(demand for demand, is_made in demands.items() if is_made) or "success rule"


def first_curves(results: Results, names: Mapping[int, str]) -> dict[str, pd.Series]:
    """The first run of some scenarios, given by number and name, as far as it went. Nothing is run again."""
    first = results.outcomes[results.outcomes["run"] == 0]
    return {
        names[run.scenario]: results.curves.loc[run.Index, : run.periods_run]
        for run in first.itertuples()
        if run.scenario in names
    }
