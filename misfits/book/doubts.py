"""The sentences of the whole book that did not hold in a build, which the verdicts page lists."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ..output.files import write_table
from ..paper.study import Study
from .display import PART

NOT_SO, NOT_CHECKED = "Not so here", "Not checked here"


def found_in(notebooks: Mapping[Path, Any]) -> pd.DataFrame:
    """A row for each warning: the `chapter` and its `title`, the `kind` of warning, and the `words` that it quotes."""
    rows = [
        (path.stem, notebook.cells[0].source.partition("\n")[0].lstrip("# "), about["kind"], about["words"])
        for path, notebook in notebooks.items()
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if (about := output.get("metadata", {}).get(PART, {})).get("part") == "doubt"
    ]
    return pd.DataFrame(rows, columns=["chapter", "title", "kind", "words"])


def save(doubts: pd.DataFrame, study: Study) -> None:
    write_table(_path(study), doubts)


def of_the_book(study: Study) -> pd.DataFrame | None:
    """What the latest whole build under this study's parameters found, or None if there has been none."""
    return pd.read_csv(_path(study), dtype=str, keep_default_na=False) if _path(study).exists() else None


def _path(study: Study) -> Path:
    return study.folder / study.settings.name / "not-so-here.csv"
