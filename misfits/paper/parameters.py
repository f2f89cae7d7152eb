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
    """The model that gives the paper's numbers, or its text's rules with the code's seeds."""

    @property
    def name(self) -> str:
        return f"{self.mode}-{self.reading}-seed{self.seed}"


def _checkout() -> Path | None:
    candidates = [os.environ.get("MISFITS_BOOK"), Path(__file__).parents[2], Path.cwd(), *Path.cwd().parents]
    folders = (path_of(candidate) for candidate in candidates if candidate)
    return next((folder.resolve() for folder in folders if (folder / "data" / "published.csv").is_file()), None)


def book_folder() -> Path:
    """The checkout that holds `data/` and `chapters/`: the one this package runs from, or else the one we are in."""
    if checkout := _checkout():
        return checkout
    raise FileNotFoundError("Cannot find the book's chapters. Set MISFITS_BOOK to a checkout of the project.")


def data_folder() -> Path:
    """The checkout's `data/`, or else the copy that is installed with the package."""
    return (_checkout() or Path(__file__).parents[1]) / "data"


def results_folder() -> Path:
    """`results/` in the checkout, or else `misfits-results/` in the folder that we are in."""
    checkout = _checkout()
    usual = checkout / "results" if checkout else "misfits-results"
    return path_of(os.environ.get("MISFITS_RESULTS") or usual).resolve()
