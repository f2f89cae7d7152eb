"""The three choices behind every page of the book, and where its files are."""

import os
from pathlib import Path
from typing import Literal

from pydantic import Field

from ..engine.checks import MAX_SEED
from ..model.validation import Record
from ..output.files import path_of


class Settings(Record):
    mode: Literal["quick", "full"] = "quick"
    """How many runs a cell gets."""
    seed: int = Field(default=1, ge=0, le=MAX_SEED)
    """The seed of every experiment."""
    reading: Literal["published", "described"] = "published"
    """The model that gives the paper's numbers, or the one that its text describes."""

    @property
    def name(self) -> str:
        return f"{self.mode}-{self.reading}-seed{self.seed}"


def book_folder() -> Path:
    """The checkout that holds `data/` and `chapters/`: the one this package runs from, or else the one we are in."""
    candidates = [os.environ.get("MISFITS_BOOK"), Path(__file__).parents[2], Path.cwd(), *Path.cwd().parents]
    for folder in (path_of(candidate) for candidate in candidates if candidate):
        if (folder / "data" / "published.csv").is_file():
            return folder.resolve()
    raise FileNotFoundError("Cannot find the book's data folder. Set MISFITS_BOOK to a checkout of the project.")


def results_folder() -> Path:
    return path_of(os.environ.get("MISFITS_RESULTS") or book_folder() / "results").resolve()
