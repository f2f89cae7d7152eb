"""Do the files of a folder belong together? A spreadsheet may have rounded them, so numbers decide and not bytes."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

# A spreadsheet keeps about nine digits of a number.
TOLERANCE = 1e-7


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def totals(table: pd.DataFrame) -> dict[str, float]:
    """A weighted sum of each column of numbers. Rounding hardly moves it, and other numbers or another order do."""
    weights = np.arange(1, len(table) + 1) * (5**0.5 - 1) / 2 % 1
    columns = table.select_dtypes("number").items()
    return {
        name: float(weights @ np.nan_to_num(np.abs(column.to_numpy(float)) + 1, posinf=0)) for name, column in columns
    }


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
        return texts.tolist() == values.fillna("").tolist()
    numbers = pd.to_numeric(texts.str.replace(",", "."), errors="coerce")
    # A spreadsheet shows a long seed as 9.22337E+18.
    return np.allclose(numbers, values.to_numpy(float), 1e-5 if values.max() >= 1e11 else TOLERANCE, 1e-9, True)
