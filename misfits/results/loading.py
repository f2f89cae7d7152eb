"""Reading a folder of results back, and refusing one whose files do not belong together."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyarrow import csv

from ..model.outcomes import CascadeDefinition
from ..model.scenario import Scenario
from ..output import folders
from ..output.files import from_text, path_of
from ..output.notices import warn
from . import belonging
from .rows import by_run, scenario_table, with_later_fields
from .saving import COMPARISON_FILES, FILES, REPORT, RESULTS_FORMAT, VALUES_PER_WRITE

METADATA = "metadata.json"
Where = Callable[[str], Path]


def load(folder: str | os.PathLike[str]) -> dict[str, Any]:
    """The arguments of `Results`."""
    folder = path_of(folder, "folder")
    try:
        with folders.locked(folder):
            parts, changed = _load(partial(folders.current, folder))
    except (OSError, ValueError) as error:
        raise ValueError(f"Cannot read results from {folder}: {error}") from error
    except (AttributeError, KeyError, TypeError) as error:  # the other files' layout is checked as they are read
        raise ValueError(f"Cannot read results from {folder}: {_misshapen(METADATA, error)}") from error
    if METADATA in changed:
        warn(
            f"Not as saved in {folder}: {', '.join(changed)}. The labels, the settings and the definition of a cascade "
            "come from that file, and may not be those of the runs."
        )
    elif changed:
        warn(
            f"Not as saved in {folder}: {', '.join(changed)}. A spreadsheet may have saved over it, or it was edited, "
            "or it comes from other results. Sums over the numbers that were loaded agree to within rounding."
        )
    return parts


def _load(where: Where) -> tuple[dict[str, Any], list[str]]:
    with _naming(METADATA):
        metadata = json.loads(where(METADATA).read_text("utf-8-sig"))
    if not (isinstance(metadata, dict) and "format_version" in metadata):
        raise ValueError(f"{METADATA} was not written by misfits.")
    seal = metadata.pop("seal", None)
    is_sealed = seal == belonging.seal(metadata)
    if (version := metadata.pop("format_version")) not in range(1, RESULTS_FORMAT + 1):
        raise ValueError(f"they have format {version!r}, and this misfits reads up to {RESULTS_FORMAT}. Upgrade it.")
    expected, checksums = metadata.pop("curve_checksum", None), metadata.pop("checksums", {})
    present = [name for name in (*FILES, *COMPARISON_FILES, REPORT) if name in checksums and where(name).is_file()]
    changed = [name for name in present if belonging.checksum(where(name)) != checksums[name]]
    intact = {*present} - {*changed}
    parts = {name: _read(where, name, intact, **shape) for name, shape in metadata.pop("tables").items()}
    scenarios = scenario_table(metadata.pop("scenarios"))
    parts["scenarios"] = scenarios = scenarios[_in_order(scenarios, where("runs.csv"))]
    parts["definition"] = CascadeDefinition(**metadata.pop("definition"))
    # Formats 1 and 2 have no seal, but the tables repeat most of what their metadata says.
    if not is_sealed and not _is_of(where("summary.csv" if "summary.csv" in intact else "runs.csv"), scenarios):
        raise _mixed(METADATA if "runs.csv" in intact else "runs.csv")
    if version == 1 and (parts["outcomes"].drop(columns="max_slope") < 0).any(axis=None):
        raise _mixed("runs.csv")
    if "runs.csv" not in intact and np.isinf(parts["outcomes"]).any(axis=None):  # which the totals take for a gap
        raise _mixed("runs.csv")
    if metadata.pop("has_curves"):
        with _naming("curves.csv"):
            parts["counts"] = _read_counts(where("curves.csv"), scenarios, parts["outcomes"], expected)
    if not is_sealed and (seal or version > 2 or (scenarios["seed"] != metadata.get("seed", scenarios["seed"])).any()):
        changed.append(METADATA)
    elif not is_sealed and "summary.csv" not in changed and not _summary_fits(where("summary.csv"), parts):
        changed.append(METADATA if "summary.csv" in intact else "summary.csv")
    return parts | {"scenarios": with_later_fields(scenarios), "metadata": metadata}, changed


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """The parsers do not say which file they stumbled over."""
    try:
        yield
    except (KeyError, ValueError) as error:
        if str(error).startswith(name):
            raise
        raise _misshapen(name, error) from error


def _misshapen(name: str, error: Exception) -> ValueError:
    return ValueError(f"{name} is not laid out as it was saved ({error}). Undo the edit, or save again.")


def _in_order(names: Iterable[str], path: Path) -> list[str]:
    """A tool that tidies JSON may have sorted its keys, and then the file's headings give their order."""
    if (names := list(names)) != sorted(names):
        return names
    headings = pd.read_csv(path, nrows=0, encoding_errors="replace", sep=_dialect(path)["sep"])
    places = {from_text(name): place for place, name in enumerate(headings)}
    return sorted(names, key=lambda name: places.get(name, len(places)))


def _mixed(name: str) -> ValueError:
    return ValueError(
        f"{name} does not belong with the other files. The folder mixes different results, or the file was edited. "
        "Save the results again."
    )


def _is_of(path: Path, scenarios: pd.DataFrame) -> bool:
    """Whether a file's rows have the fields of their scenarios."""
    names = [name for name in ("scenario", "seed", *Scenario.model_fields) if not name.endswith("_firms")]
    names = [name for name in names if name in scenarios]
    with pd.read_csv(path, usecols=lambda name: name in names, chunksize=50_000, **_as_text(path)) as parts:
        return all(belonging.describes(part.drop_duplicates(), scenarios) for part in parts)


def _summary_fits(path: Path, parts: dict[str, Any]) -> bool:
    """Nothing is loaded from it, so one that is missing or unreadable is no fault."""
    outcomes, scenarios = parts["outcomes"], parts["scenarios"]
    texts = [name for name in scenarios if pd.api.types.infer_dtype(scenarios[name]) == "string"]
    labels = [*scenarios.select_dtypes("number"), *texts]
    found = outcomes.groupby("scenario").median().add_suffix("_median")
    found["cascades"] = parts["definition"].holds(outcomes).groupby(outcomes["scenario"]).sum()
    with suppress(OSError, KeyError, ValueError):
        stated = pd.read_csv(path, **_as_text(path))
        return len(stated) == len(found) and belonging.describes(stated, scenarios[labels].join(found, on="scenario"))
    return True


def _as_text(path: Path) -> dict[str, Any]:
    return {"sep": _dialect(path)["sep"], "encoding": _encoding(path), "dtype": str, "na_filter": False}


def _read_counts(path: Path, scenarios: pd.DataFrame, outcomes: pd.DataFrame, expected: str | None) -> np.ndarray:
    """Read in parts, as shares take several times the room of counts."""
    keys = outcomes[["scenario", "run"]].to_numpy()
    firms, periods = by_run(scenarios, outcomes, "firms"), by_run(scenarios, outcomes, "periods")
    options = {**_dialect(path), "usecols": lambda name: not name.startswith("Unnamed")}  # after a last separator
    width, end = len(pd.read_csv(path, nrows=0, **options).columns) - 2, 0
    if width <= periods.max():
        raise _mixed(path.name)
    counts = np.empty((len(keys), width), np.min_scalar_type(firms.max()))
    mismatch = ValueError("curves.csv and runs.csv do not hold the same runs in the same order.")
    with pd.read_csv(path, dtype=float, chunksize=max(1, VALUES_PER_WRITE // width), **options) as parts:
        for part in (part.dropna(how="all") for part in parts):
            rows, end = slice(end, end + len(part)), end + len(part)
            if not np.array_equal(part[["scenario", "run"]], keys[rows]):
                raise mismatch
            counts[rows] = (np.nan_to_num(part.iloc[:, 2:].to_numpy()) * firms[rows, None]).round()
    if end != len(keys):
        raise mismatch
    if expected is None:
        fits = np.array_equal(counts[np.arange(end), periods], (outcomes["final_adoption"] * firms).round())
    else:
        fits = belonging.curve_checksum(counts, periods) == expected
    if not fits:
        raise _mixed(path.name)
    return counts


def _read(
    where: Where,
    name: str,
    intact: set[str],
    rows: int,
    columns: dict[str, str],
    totals: dict[str, float] | None = None,
) -> pd.DataFrame:
    path = where("runs.csv" if name == "outcomes" else f"{name}.csv")
    types = {column: kind if kind.startswith(("int", "float")) else "string" for column, kind in columns.items()}
    if not columns.get("firm", "int").startswith("int"):
        types["firm"] = "string"  # all other names were written as text
    dialect = _dialect(path)
    # Unlike pandas' reader, this one gives back every float exactly, and does not take a firm called NA for a gap.
    with _naming(path.name):
        read = csv.read_csv(
            path,
            csv.ReadOptions(encoding=_encoding(path) if "string" in types.values() else "utf8"),
            csv.ParseOptions(delimiter=dialect["sep"], newlines_in_values=True, invalid_row_handler=_skip_if_blank),
            csv.ConvertOptions(
                column_types=types, include_columns=_in_order(columns, path), decimal_point=dialect["decimal"]
            ),
        )
    table = read.filter(read["scenario"].is_valid()).to_pandas()  # a spreadsheet keeps rows that were cleared
    if len(table) != rows:
        raise ValueError(f"{path.name} has {len(table):,} rows, and {rows:,} were written.")
    with _naming(path.name):
        table = table.assign(**{at: _restored(table[at], columns[at]) for at in types if types[at] == "string"})
    if path.name not in intact and not belonging.has_totals(table, totals or {}):
        raise _mixed(path.name)
    return table


def _restored(texts: pd.Series, kind: str) -> pd.Series:
    """Names of one plain type get it back. Tuples, mixed names and other objects stay text."""
    texts = texts.map(from_text)
    if kind == "bool":
        return texts.str.casefold() == "true"
    # A time zone's name may mean nothing on another machine.
    is_plain = re.fullmatch(r"(float|uint)\d+|(datetime|timedelta)64\[\w+\]", kind)
    return texts.astype(object).astype(np.dtype(kind)) if is_plain else texts


def _skip_if_blank(row: Any) -> str:
    return "error" if row.text.strip() else "skip"


def _dialect(path: Path) -> dict[str, str]:
    """A spreadsheet may save with semicolons or tabs, and then with either decimal mark."""
    with path.open("rb") as file:
        head = file.read(VALUES_PER_WRITE).decode("latin-1")
    separator = found[1] if (found := re.search(r'scenario"?([;\t])', head[:20])) else ","
    has_points = separator == "," or re.search(rf"{separator}-?\d+\.\d+[{separator}\r\n]", head)
    return {"sep": separator, "decimal": "." if has_points else ","}


def _encoding(path: Path) -> str:
    """Excel's plain CSV is in the Windows code page."""
    try:
        with path.open(encoding="utf-8") as file:
            while file.read(VALUES_PER_WRITE):
                pass
    except UnicodeDecodeError:
        return "cp1252"
    return "utf8"
