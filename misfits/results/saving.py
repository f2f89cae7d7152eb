"""Results as a folder of CSV files and one JSON file."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from pyarrow import csv

from ..model.outcomes import CascadeDefinition
from ..model.scenario import Scenario
from ..output.files import atomic_write, from_text, write_rows

if TYPE_CHECKING:
    from . import Results

RESULTS_FORMAT = 1
DETAILS = ("exemplars", "firm_adoption")
FILES = ("metadata.json", *(f"{name}.csv" for name in ("summary", "runs", "curves", *DETAILS)))
VALUES_PER_WRITE = 500_000


def refuse_to_overwrite(folder: Path, names: tuple[str, ...] = FILES) -> None:
    if existing := [name for name in names if (folder / name).exists()]:
        raise FileExistsError(f"{folder} already holds results ({', '.join(existing)}). Choose another, or overwrite.")


def save(results: "Results", folder: str | os.PathLike[str], overwrite: bool) -> None:
    folder = Path(folder)
    if not overwrite:
        refuse_to_overwrite(folder)
    labels = [
        name
        for name in results.scenarios.select_dtypes(exclude=["number", "bool"])
        if name not in Scenario.model_fields
    ]
    tables: dict[str, tuple[Any, list[str]]] = {
        "summary": ([results.summary], labels),
        "runs": (_in_parts(results, results.run_rows, results.summary.shape[1]), labels),
    }
    if results.counts is not None:
        keys = results.outcomes[["scenario", "run"]]
        parts = _in_parts(results, lambda rows: keys.iloc[rows].join(results.curve_rows(rows)), results.counts.shape[1])
        tables["curves"] = (parts, [])
    if results.firm_adoption is not None:
        names = [] if pd.api.types.is_integer_dtype(results.firm_adoption["firm"]) else ["firm"]
        tables |= {"exemplars": ([results.exemplars], []), "firm_adoption": ([results.firm_adoption], names)}
    # Every file is complete before any takes its place, and the metadata goes in last.
    with ExitStack() as drafts:
        metadata = drafts.enter_context(atomic_write(folder / "metadata.json"))
        metadata.write(json.dumps(_metadata(results), indent=1, ensure_ascii=False, default=str).encode())
        metadata.flush()
        for name, (parts, names) in tables.items():
            file = drafts.enter_context(atomic_write(folder / f"{name}.csv"))
            write_rows(file, parts, names)
            file.flush()
    for name in {"curves", *DETAILS} - set(tables):
        (folder / f"{name}.csv").unlink(missing_ok=True)


def _in_parts(results: "Results", rows_of: Callable[[slice], pd.DataFrame], width: int) -> Iterator[pd.DataFrame]:
    size = max(1, VALUES_PER_WRITE // width)
    return (rows_of(slice(start, start + size)) for start in range(0, len(results.outcomes), size))


def _metadata(results: "Results") -> dict[str, Any]:
    tables = {name: table for name in ("outcomes", *DETAILS) if (table := getattr(results, name)) is not None}
    definition = {name: str(value) if np.isinf(value) else value for name, value in results.definition}
    return {
        "format_version": RESULTS_FORMAT,
        **results.metadata,
        "definition": definition,
        "has_curves": results.counts is not None,
        "tables": {
            name: {"rows": len(table), "columns": table.dtypes.astype(str).to_dict()} for name, table in tables.items()
        },
        "scenarios": results.scenarios.astype(object).where(results.scenarios.notna(), None).to_dict("records"),
    }


def scenario_table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """A field that no scenario sets is a column of missing numbers, as it is when read from CSV."""
    table = pd.DataFrame(rows)
    return table.astype(dict.fromkeys(table.columns[table.isna().all()], float))


def load(folder: str | os.PathLike[str]) -> dict[str, Any]:
    """The arguments of `Results`."""
    try:
        return _load(Path(folder))
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise ValueError(f"Cannot read results from {folder}: {error}") from error


def _load(folder: Path) -> dict[str, Any]:
    metadata = json.loads((folder / "metadata.json").read_text("utf-8-sig"))
    if (version := metadata.pop("format_version")) != RESULTS_FORMAT:
        raise ValueError(f"they have format {version}, and this misfits reads format {RESULTS_FORMAT}. Upgrade it.")
    parts = {name: _read(folder, name, **shape) for name, shape in metadata.pop("tables").items()}
    scenarios, outcomes = scenario_table(metadata.pop("scenarios")), parts["outcomes"]
    if metadata.pop("has_curves"):
        parts["counts"] = _read_counts(folder / "curves.csv", scenarios, outcomes)
    definition = CascadeDefinition(**metadata.pop("definition"))
    return {**parts, "scenarios": scenarios, "definition": definition, "metadata": metadata}


def _read_counts(path: Path, scenarios: pd.DataFrame, outcomes: pd.DataFrame) -> np.ndarray:
    """Read in parts, as shares take several times the room of counts."""
    keys = outcomes[["scenario", "run"]].to_numpy()
    firms = scenarios.set_index("scenario")["firms"].loc[outcomes["scenario"]].to_numpy()
    width, end = len(pd.read_csv(path, nrows=0).columns) - 2, 0
    counts = np.empty((len(keys), width), np.min_scalar_type(firms.max()))
    mismatch = ValueError("curves.csv and runs.csv do not hold the same runs in the same order.")
    with pd.read_csv(path, dtype=float, chunksize=max(1, VALUES_PER_WRITE // width)) as parts:
        for part in parts:
            rows, end = slice(end, end + len(part)), end + len(part)
            if not np.array_equal(part[["scenario", "run"]], keys[rows]):
                raise mismatch
            counts[rows] = (np.nan_to_num(part.iloc[:, 2:].to_numpy()) * firms[rows, None]).round()
    if end != len(keys):
        raise mismatch
    return counts


def _read(folder: Path, name: str, rows: int, columns: dict[str, str]) -> pd.DataFrame:
    path = folder / ("runs.csv" if name == "outcomes" else f"{name}.csv")
    types = {column: kind if kind.startswith(("int", "float")) else "string" for column, kind in columns.items()}
    # Unlike pandas' reader, this one gives back every float exactly, and does not take a firm called NA for a gap.
    table = csv.read_csv(
        path,
        parse_options=csv.ParseOptions(newlines_in_values=True),
        convert_options=csv.ConvertOptions(column_types=types, include_columns=list(columns)),
    ).to_pandas()
    if len(table) != rows:
        raise ValueError(f"{path.name} has {len(table):,} rows, and {rows:,} were written.")
    return table.assign(**{column: table[column].map(from_text) for column in types if types[column] == "string"})
