"""What a simulation gave, by run and by scenario."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..model.outcomes import CascadeDefinition
from ..model.scenario import Scenario
from ..model.structure import STRUCTURE
from ..output.drawers import DRAWERS
from ..output.markup import for_notebook, table_of, tag
from . import loading, saving
from .intervals import interval_text, network_interval, wilson
from .matching import matching
from .rows import scenario_of

if TYPE_CHECKING:
    import plotly.graph_objects as go

ROWS_SHOWN = 40
MEDIANS = ("final_adoption", "t10", "t50", "t90", "transition", "max_slope")
# The columns that `runs` and `summary` add to a scenario's own.
COLUMNS = (
    *("scenario", "run", "network_id", "cascade", "periods_run", "realised_threshold_mean", *MEDIANS, *STRUCTURE),
    *("runs", "networks", "cascades", "cascade_prob", "ci_low", "ci_high", "network_ci_low", "network_ci_high"),
    *(f"{name}_median" for name in MEDIANS),
)


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """Finished runs of one or more scenarios. The tables are joined by their `scenario` column."""

    scenarios: pd.DataFrame
    """A row a scenario: its labels, its fields and the seed."""
    outcomes: pd.DataFrame
    """A row a run, without the scenario's fields or the verdict: the compact form of `runs`."""
    counts: np.ndarray | None = None
    """Digital firms by run and period: the compact form of `curves`."""
    exemplars: pd.DataFrame | None = None
    """With `details=True`: how many `adoptions` were made with so many `better` and `better_digital` neighbours.
    The hazard and frequency rules do not look at who is better, and count 0."""
    firm_adoption: pd.DataFrame | None = None
    """With `details=True`: each firm's chance of ever being digital, and the median period in which it first was.
    An entrant counts as the firm whose place it took."""
    definition: CascadeDefinition = field(default_factory=CascadeDefinition)
    """What counts as a cascade."""
    metadata: dict[str, Any] = field(default_factory=dict)
    """The seed, the settings and the versions that made these results."""

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row a run: its outcomes, and all that `replay` needs. A level never reached has a missing time."""
        return self.run_rows(slice(None))

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Adoption: a row for each row of `runs`, a column a period from 0. A stopped run keeps its last value."""
        return self.curve_rows(slice(None))

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row a scenario: its fields, the cascade probability (equation 9) with its intervals, and medians.

        `ci_low` and `ci_high` are Wilson's; `network_ci_low` and `network_ci_high` come from `network_interval`.
        The median of a time is over the runs that reached the level.
        """
        judged = self.outcomes.assign(cascade=self.definition.holds(self.outcomes))
        by_scenario = judged.groupby("scenario")
        table = by_scenario.agg(runs=("run", "size"), networks=("network_id", "nunique"), cascades=("cascade", "sum"))
        table["cascade_prob"] = table["cascades"] / table["runs"]
        table["ci_low"], table["ci_high"] = wilson(table["cascades"], table["runs"])
        by_network = judged.groupby(["scenario", "network_id"])["cascade"].agg(["sum", "size"]).to_numpy()
        parts = np.split(by_network, table["networks"].cumsum().to_numpy()[:-1])
        table[["network_ci_low", "network_ci_high"]] = [network_interval(*part.T) for part in parts]
        means = ["realised_threshold_mean", *(name for name in STRUCTURE if name in judged)]
        table = table.join([by_scenario[list(MEDIANS)].median().add_suffix("_median"), by_scenario[means].mean()])
        return self.scenarios.join(table, on="scenario")

    def reclassify(
        self, *, cutoff: float | None = None, window: float | None = None, slope: float | None = None
    ) -> "Results":
        """The same runs under another definition of a cascade. Nothing is run again."""
        changes = {"cutoff": cutoff, "window": window, "slope": slope}
        definition = self.definition.replace(**{name: value for name, value in changes.items() if value is not None})
        for scenario in self._one_for_each_stop:
            definition.check(scenario)
        return replace(self, definition=definition)

    @cached_property
    def _one_for_each_stop(self) -> list[Scenario]:
        return [scenario_of(row) for row in self.scenarios.drop_duplicates("stop_at").to_dict("records")]

    def where(self, **values: Any) -> "Results":
        """The scenarios whose fields or labels have these values. A list, tuple or array allows any of its items.

        A number that is not there matches one that differs from it only by rounding.
        """
        numbers = self.scenarios["scenario"][matching(self.scenarios, values)]
        tables = {
            name: table[table["scenario"].isin(numbers)].reset_index(drop=True)
            for name in ("scenarios", "outcomes", "exemplars", "firm_adoption")
            if (table := getattr(self, name)) is not None
        }
        counts = None if self.counts is None else self.counts[self.outcomes["scenario"].isin(numbers)]
        return replace(self, counts=counts, **tables)

    def cell(self, **values: Any) -> pd.Series:
        """The summary's row for the one scenario with these values."""
        summary = self.summary[matching(self.scenarios, values)].reset_index(drop=True)
        if len(summary) > 1:
            raise ValueError(f"{len(summary)} scenarios have {values}; name enough to leave one.")
        return summary.iloc[0]

    @property
    def varied(self) -> list[str]:
        """The labels and fields that tell the scenarios apart, without those that follow from the others."""
        table = self.scenarios.iloc[:, 1:]
        table = table.astype({name: str for name in table if table[name].dtype == object})  # a label may be a list
        names = [name for name in table if table[name].nunique(dropna=False) > 1]
        for name in reversed(names.copy()):
            others = [other for other in names if other != name]
            if others and table.duplicated(others).sum() == table.duplicated(names).sum():
                names = others
        return names

    def plot(self, value: str | None = None, *, by: str | Sequence[str] | None = None) -> "go.Figure":
        """A plotly figure: one scenario's runs over time, or the cascade probability against whatever varies.

        `value` is another measure in `summary`, such as `t50_median`. `by` orders the fields or labels: the first goes
        along the axis, the second gets a colour each, and the rest get a panel each.
        """
        return DRAWERS["results"](self, value, by)

    def save(
        self, folder: str | os.PathLike[str], *, overwrite: bool = False, beside: Mapping[str, bytes] | None = None
    ) -> None:
        """Write `summary.csv`, `runs.csv`, `curves.csv`, any details and `metadata.json` into a folder.

        Whatever goes wrong, the folder loads as wholly the old results or wholly these. A comparison gives its own
        files as `beside`, so that the same holds for them.
        """
        parts = {part.name: getattr(self, part.name) for part in fields(self)}
        sheets = saving.sheets_of(parts, self.summary, self.run_rows, self.curve_rows)
        saving.save(folder, parts, sheets, beside or {}, overwrite)

    @classmethod
    def load(cls, folder: str | os.PathLike[str]) -> "Results":
        """Read what `save` wrote, with no simulation."""
        return cls(**loading.load(folder))

    def run_rows(self, rows: slice) -> pd.DataFrame:
        """A slice of `runs`, made without the rest."""
        outcomes = self.outcomes.iloc[rows]
        described = self._by_number.loc[outcomes["scenario"].unique()]
        text = described.select_dtypes(exclude=["number", "bool"])
        described = described.astype(dict.fromkeys(text, "category"))
        cascade = self.definition.holds(outcomes).rename("cascade")
        repeated = _repeated(described, outcomes["scenario"])
        return pd.concat([outcomes.iloc[:, :3], cascade, outcomes.iloc[:, 3:], *repeated], axis=1)

    def curve_rows(self, rows: slice) -> pd.DataFrame:
        """A slice of `curves`, made without the rest."""
        if self.counts is None:
            raise ValueError("These results have no curves: they were made with curves=False.")
        numbers = self.outcomes["scenario"].iloc[rows]
        sizes = self._by_number.loc[numbers, ["firms", "periods"]].to_numpy()
        shares = self.counts[rows] / sizes[:, :1]
        shares[np.arange(shares.shape[1]) > sizes[:, 1:]] = np.nan
        return pd.DataFrame(shares, numbers.index, pd.RangeIndex(shares.shape[1], name="period"), copy=False)

    @cached_property
    def _by_number(self) -> pd.DataFrame:
        return self.scenarios.set_index("scenario")

    def __repr__(self) -> str:
        varied = [name for name in self.scenarios.columns[1:] if self.scenarios[name].nunique(dropna=False) > 1]
        varied = [name for name in varied if name != "rule_id"]
        shown = self.summary[[*varied, "runs", "cascade_prob", "ci_low", "ci_high", "final_adoption_median"]]
        return shown.round(3).to_string(index=False, max_rows=ROWS_SHOWN)

    def _repr_html_(self) -> str:
        cells = self.summary.head(ROWS_SHOWN)
        table = pd.DataFrame({name: cells[name].map(_text) for name in [*self.varied, "runs"]})
        intervals = cells[["cascade_prob", "ci_low", "ci_high"]].to_numpy()
        table["cascade probability [95% interval]"] = [interval_text(*row) for row in intervals]
        table["median final adoption"] = cells["final_adoption_median"].map("{:.3f}".format)
        more = len(self.summary) - len(cells)
        return for_notebook(table_of(table), tag("p", f"{more:,} more are in summary.") if more else "")


def _text(value: Any) -> str:
    return "none" if pd.isna(value) is True else f"{value:.10g}" if isinstance(value, float) else str(value)


def _repeated(described: pd.DataFrame, numbers: pd.Series) -> Iterator[pd.Series]:
    """Each column, with a row for each of `numbers`. Equal columns share memory until one is written to."""
    places = described.index.get_indexer(numbers)
    made: dict[Any, pd.Series] = {}
    for name, column in described.items():
        key = (name,) if column.dtype == "category" else (str(column.dtype), column.to_numpy().tobytes())
        if key not in made:
            made[key] = pd.Series(column.array.take(places), numbers.index, copy=False)
        yield made[key].rename(name)
