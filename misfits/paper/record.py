"""The committed full run in `data/full/`, from which the front page and the README quote."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..engine.simulation import versions
from ..output.files import atomic_write, write_table
from ..results import COLUMNS
from .claims.spread import by_network
from .claims.takeoff import tipping_by_size
from .claims.verdicts import trials, verdicts
from .experiments import EXPERIMENTS
from .misfit_gain import misfit_gain
from .parameters import book_folder, data_folder
from .scorecard import scorecard
from .seed_worth import seed_worth
from .sensitivity import sensitivity
from .study import Study
from .summary import summary

RECORD_FORMAT = 1
_README_PART = re.compile(r"(<!-- findings -->\n).*?(\n<!-- /findings -->)", re.DOTALL)


class FullRun(NamedTuple):
    scorecard: pd.DataFrame
    claims: pd.DataFrame
    metadata: dict[str, Any]


def record_folder() -> Path:
    return data_folder() / "full"


def recorded(name: str) -> pd.DataFrame:
    """A table of the full run, such as "claims" or "cells/size"."""
    return pd.read_csv(record_folder() / f"{name}.csv")


def full_run() -> FullRun:
    folder = record_folder()
    return FullRun(
        pd.read_csv(folder / "scorecard.csv", dtype={"printed": str}),
        pd.read_csv(folder / "claims.csv"),
        json.loads((folder / "metadata.json").read_text("utf-8")),
    )


def record(study: Study) -> None:
    """Write a study's scorecard, verdicts and cell summaries to `data/full/`, and its findings into the README."""
    if study.changes:
        raise ValueError("A run under changed assumptions cannot be recorded: data/full is the paper's model.")
    readme = book_folder() / "README.md"  # first, so that an installed copy of the data is never written to
    tables = {"scorecard": scorecard(study), "claims": verdicts(study), "misfit_gain": misfit_gain(study)}
    tables["sensitivity"] = sensitivity(study)
    tables["seed_worth"] = seed_worth(study.run("seed-worth"))
    tables |= {"moves": trials(study), "by_network": by_network(study.run("networks"))}
    tables["tipping_by_size"] = tipping_by_size(study.run("size-reach"))
    record_cells(study, EXPERIMENTS)
    for name, table in tables.items():
        write_table(record_folder() / f"{name}.csv", table)
    for path in (record_folder() / "cells").glob("*.csv"):
        if path.stem not in EXPERIMENTS:
            path.unlink()
    runs = sum(len(study.run(name).outcomes) for name in EXPERIMENTS)
    metadata = {"format_version": RECORD_FORMAT, **dict(study.settings), "runs": runs, "versions": versions()}
    with atomic_write(record_folder() / "metadata.json") as file:
        file.write(json.dumps(metadata, indent=1).encode() + b"\n")
    text = with_findings(readme.read_text("utf-8"))
    with atomic_write(readme) as file:
        file.write(text.encode())


def record_cells(study: Study, names: Iterable[str]) -> None:
    book_folder()  # an installed copy of the data is never written to
    for name in names:
        # Outcomes are rounded. Fields are not, so that a row still gives its scenario.
        cells = study.run(name).summary.round(dict.fromkeys(COLUMNS, 6))
        write_table(record_folder() / "cells" / f"{name}.csv", cells)


def with_findings(readme: str) -> str:
    return _README_PART.sub(lambda found: f"{found[1]}{findings(full_run())}{found[2]}", readme)


def findings(run: FullRun, linked: bool = False) -> str:
    """The main findings as a Markdown list, with or without links to their chapters."""
    tables = {"scorecard": run.scorecard, "claims": run.claims}
    return summary(lambda name: tables[name] if name in tables else recorded(name), linked)
