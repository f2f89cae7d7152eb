"""Results as a folder of CSV files and one JSON file."""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..model.scenario import Scenario
from ..output import folders
from ..output.files import path_of, write_rows
from ..output.notices import check_flags
from .belonging import checksum, curve_checksum, seal, totals
from .rows import by_run, is_label

RESULTS_FORMAT = 3
DETAILS = ("exemplars", "firm_adoption")
FILES = ("metadata.json", *(f"{name}.csv" for name in ("summary", "runs", "curves", *DETAILS)))
COMPARISON_FILES, REPORT = ("placements.csv", "picks.csv", "plan_firms.csv", "plan_outcomes.csv"), "report.html"
VALUES_PER_WRITE = 500_000
Rows = Callable[[slice], pd.DataFrame]
# The parts of each file's table, and its columns of users' text.
Sheets = dict[str, tuple[Iterable[pd.DataFrame], list[str]]]


def refuse_to_overwrite(folder: Path, names: Iterable[str] = FILES) -> None:
    if existing := folders.held(folder, names):
        raise FileExistsError(f"{folder} already holds results ({', '.join(existing)}). Choose another, or overwrite.")


def sheets_of(parts: Mapping[str, Any], summary: pd.DataFrame, run_rows: Rows, curve_rows: Rows) -> Sheets:
    """From the arguments of `Results`, and the tables that it makes of them."""
    texts = parts["scenarios"].select_dtypes(exclude=["number", "bool"])
    labels = [name for name in texts if name not in Scenario.model_fields or is_label(name, texts[name].iloc[0])]
    labels += ["rule"] * ("rule_id" in texts)  # users name their own rules
    keys = parts["outcomes"][["scenario", "run"]]

    def in_parts(rows_of: Rows, width: int) -> Iterator[pd.DataFrame]:
        size = max(1, VALUES_PER_WRITE // width)
        return (rows_of(slice(start, start + size)) for start in range(0, len(keys), size))

    sheets: Sheets = {"summary.csv": ([summary], labels), "runs.csv": (in_parts(run_rows, summary.shape[1]), labels)}
    if (counts := parts["counts"]) is not None:
        sheets["curves.csv"] = (in_parts(lambda rows: keys.iloc[rows].join(curve_rows(rows)), counts.shape[1]), [])
    if (firms := parts["firm_adoption"]) is not None:
        names = [] if pd.api.types.is_integer_dtype(firms["firm"]) else ["firm"]
        sheets |= {"exemplars.csv": ([parts["exemplars"]], []), "firm_adoption.csv": ([firms], names)}
    return sheets


def save(
    folder: str | os.PathLike[str],
    parts: Mapping[str, Any],
    sheets: Sheets,
    beside: Mapping[str, bytes],
    overwrite: bool,
) -> None:
    folder = path_of(folder, "folder")
    check_flags(overwrite=overwrite)
    if wrong := beside.keys() - {*COMPARISON_FILES, REPORT}:
        raise ValueError(f"beside takes a comparison's files, and {min(wrong)} is not one.")
    writers: dict[str, Any] = {
        name: partial(write_rows, parts=tables, names=names) for name, (tables, names) in sheets.items()
    }
    writers |= {name: lambda file, contents=contents: file.write(contents) for name, contents in sorted(beside.items())}
    with folders.replacing(folder) as new:
        if not overwrite:
            refuse_to_overwrite(folder, (*FILES, *beside))
        checksums = {name: checksum(new.write(name, writer)) for name, writer in writers.items()}
        metadata = json.loads(json.dumps(_metadata(parts) | {"checksums": checksums}, default=str))
        text = json.dumps(metadata | {"seal": seal(metadata)}, indent=1, ensure_ascii=False)
        new.write("metadata.json", lambda file: file.write(text.encode()))
        new.take_the_place_of([*FILES, *_of_another_comparison(folder, metadata.get("comparison", {}))])


def _of_another_comparison(folder: Path, comparison: dict[str, Any]) -> list[str]:
    """The files that would pass for the new results'. A user's own file of the same name is not among them."""
    try:
        if json.loads((folder / "metadata.json").read_text("utf-8-sig"))["comparison"] == comparison:
            return []
    except (FileNotFoundError, KeyError, TypeError, ValueError):
        return []
    head = b""
    if (folder / REPORT).is_file():
        with (folder / REPORT).open("rb") as file:
            head = file.read(1000)
    ours = re.search(
        rb'<meta name="generator" content="misfits .*\s+(?:<meta name="comparison" content="(\w+)">)?', head
    )
    is_outdated = ours is not None and (ours[1] or b"").decode() != comparison.get("digest")
    return [*COMPARISON_FILES, *[REPORT] * is_outdated]


def _metadata(parts: Mapping[str, Any]) -> dict[str, Any]:
    scenarios, counts = parts["scenarios"], parts["counts"]
    tables = {name: parts[name] for name in ("outcomes", *DETAILS) if parts[name] is not None}
    periods = by_run(scenarios, parts["outcomes"], "periods")
    return {
        "format_version": RESULTS_FORMAT,
        **parts["metadata"],
        "definition": {name: str(value) if np.isinf(value) else value for name, value in parts["definition"]},
        "has_curves": counts is not None,
        "curve_checksum": None if counts is None else curve_checksum(counts, periods),
        "tables": {
            name: {"rows": len(table), "columns": table.dtypes.astype(str).to_dict(), "totals": totals(table)}
            for name, table in tables.items()
        },
        "scenarios": scenarios.astype(object).where(scenarios.notna(), None).to_dict("records"),
    }
