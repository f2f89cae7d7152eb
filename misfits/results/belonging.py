"""Do the files of a folder belong together? A spreadsheet may have rounded them, so numbers decide and not bytes."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..output.files import from_text

# A spreadsheet keeps about nine digits of a number.
TOLERANCE = 1e-7


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def seal(metadata: Mapping[str, Any]) -> str:
    """Of what the JSON says, however it is laid out."""
    return hashlib.sha256(json.dumps(metadata, sort_keys=True).encode()).hexdigest()


def totals(table: pd.DataFrame) -> dict[str, float]:
    """A weighted sum of each column of numbers. Rounding hardly moves it, and other numbers or another order do.

    Format 2 ignored signs. Its totals still hold, because a sign adds to them only below 0, and not for a firm's name.
    """
    weights, found = np.arange(1, len(table) + 1) * (5**0.5 - 1) / 2 % 1, {}
    for name, column in table.select_dtypes("number").items():
        numbers = column.to_numpy(float)
        terms = np.abs(numbers) + 1 + (numbers < 0) * (name != "firm")
        found[name] = float(weights @ np.nan_to_num(terms, posinf=0))
    return found


def has_totals(table: pd.DataFrame, expected: Mapping[str, float]) -> bool:
    found = totals(table)
    return all(np.isclose(found.get(name, np.nan), total, TOLERANCE, 0) for name, total in expected.items())


def curve_checksum(counts: np.ndarray, periods: np.ndarray) -> str:
    """Counts are whole numbers, which rounded shares still give exactly. Periods past a run's horizon are left out."""
    digest = hashlib.sha256()
    for start in range(0, len(counts), 10_000):
        rows = slice(start, start + 10_000)
        digest.update(counts[rows][np.arange(counts.shape[1]) <= periods[rows, None]].astype("<u4").tobytes())
    return digest.hexdigest()


def describes(rows: pd.DataFrame, scenarios: pd.DataFrame) -> bool:
    """Whether rows of a file, as text, have the values that `scenarios` gives their numbers."""
    expected = scenarios.set_index("scenario").reindex(pd.to_numeric(rows["scenario"]))
    return all(_is_alike(rows[name], expected[name]) for name in expected if name in rows)


def _is_alike(texts: pd.Series, values: Any) -> bool:
    if not pd.api.types.is_numeric_dtype(values):
        return texts.map(from_text).tolist() == values.fillna("").tolist() or texts.tolist() == values.tolist()
    numbers = pd.to_numeric(texts.str.replace(",", "."), errors="coerce")
    # A spreadsheet shows a long seed as 9.22337E+18.
    return np.allclose(numbers, values.to_numpy(float), 1e-5 if values.max() >= 1e11 else TOLERANCE, 1e-9, True)
