"""`python -m misfits.book`: what the Makefile's targets call."""

import gc
import os
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from ..engine.cluster import connect
from ..paper.parameters import Settings, book_folder
from .site import build as building
from .site.notebooks import BuildError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True)
Only = Annotated[list[str] | None, typer.Argument(help="Execute only these chapters.", show_default=False)]
Scheduler = Annotated[str | None, typer.Option(help="The address of a Dask scheduler for the experiments.")]


@app.command()
def build(
    only: Only = None,
    mode: Annotated[Literal["quick", "full"], typer.Option(help="How many runs a cell gets.")] = "quick",
    seed: Annotated[int, typer.Option(help="The seed of every experiment.")] = 1,
    reading: Annotated[Literal["published", "described"], typer.Option(help="Which model.")] = "published",
    changes: Annotated[str, typer.Option(help='Other assumptions, such as "digital_mean=0.6 digital_sd=0.4".')] = "",
    out: Annotated[
        Path | None, typer.Option(help="The folder that gets html/.", show_default="_build, or _build/changed")
    ] = None,
    scheduler: Scheduler = None,
) -> None:
    """Run the experiments and the chapters, and build the site."""
    settings = Settings(mode=mode, seed=seed, reading=reading)
    out = out or book_folder() / ("_build/changed" if changes.strip() else "_build")
    with connect(scheduler) as executor:
        site = building.build(settings, out, only or (), executor, changes)
    print(f"Open {site}")


@app.command()
def refresh(only: Only = None) -> None:
    """Refresh the chapters' committed outputs, which nbval checks."""
    building.refresh(only or ())


@app.command()
def record(
    only: Annotated[list[str] | None, typer.Argument(help="Record only these experiments' cells.")] = None,
    scheduler: Scheduler = None,
) -> None:
    """Run the full mode, and refresh data/full/, the README's findings and the chapters that quote them."""
    with connect(scheduler) as executor:
        building.record(executor, only or ())


if __name__ == "__main__":
    gc.set_threshold(50_000)  # numba makes millions of objects that last, so looking for garbage is mostly wasted
    if not sys.stderr.isatty():
        os.environ.setdefault("MISFITS_PROGRESS", "0")
    try:
        app()
    except (BuildError, ValueError, OSError) as error:
        sys.exit(f"Error: {error}")
