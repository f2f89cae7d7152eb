"""Building the site: experiments, then chapters, then pages. The last good site stays until the new one is whole."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock
from nbformat import NotebookNode

from ...engine.progress import Progress
from ...paper import record as recording
from ...paper.changes import changed_fields
from ...paper.experiments import EXPERIMENTS, RETIRED
from ...paper.moves import WIDE, are_quoted
from ...paper.parameters import Settings, book_folder
from ...paper.published import published
from ...paper.scorecard import described_cells
from ...paper.study import Study
from .. import doubts
from . import notebooks
from .notebooks import BuildError

# A fresh install has no bytecode. Another core can make it for these while the model is compiled.
LATER_LIBRARIES = (
    "ipykernel.kernelapp, statsmodels.api, plotly.graph_objects, plotly.subplots, scipy.integrate, pybtex.database, "
    "jupyter_book.cli.main, myst_nb.sphinx_ext, sphinx.builders.html, sphinx_book_theme"
)


def compute(settings: Settings, executor: Executor | None = None, changes: str = "") -> None:
    """Put every experiment, and the scorecard's second reading, in the store, where the chapters find them."""
    study = Study(settings, executor=executor, changes=changes)
    quoted = [moved.name for moved in WIDE.values() if are_quoted(settings, study.changes)]
    names = [name for name in EXPERIMENTS if name not in (*RETIRED, *quoted)]
    for name in names:  # changes that do not fit the last experiment should not cost the time of the others
        study.scenarios_of(name)
    with _stage("Experiments"), Progress(len(names), "experiment", True, "Experiments") as progress:
        for name in names:
            study.run(name)
            if name in set(published()["experiment"]):
                described_cells(study, name)
            study.forget()
            progress.update()


def build(
    settings: Settings, out: Path, only: Iterable[str] = (), executor: Executor | None = None, changes: str = ""
) -> Path:
    """Build the site in `out`/html. With `only`, the other chapters keep their committed outputs and have no plots."""
    out = out.expanduser()
    book, draft = book_folder(), out / "draft"
    paths = notebooks.chapters(book, only)
    parameters = dict(settings) | ({"changes": changes} if changed_fields(changes) else {})
    out.mkdir(parents=True, exist_ok=True)
    with FileLock(out / ".lock"):  # a second build waits its turn, and then finds the work in the store
        if not only:
            with subprocess.Popen([sys.executable, "-c", f"import {LATER_LIBRARIES}"], stderr=subprocess.DEVNULL):
                compute(settings, executor, changes)
        shutil.rmtree(draft, ignore_errors=True)
        shutil.copytree(book / "chapters", draft / "chapters")
        shutil.copytree(book / "data", draft / "data")
        shutil.copy(book / "_toc.yml", draft)
        with _stage("Chapters"):
            for path, notebook in _execute(paths, parameters, Study(settings, changes=changes), not only).items():
                notebooks.write(notebook, draft / path.relative_to(book))
        with _stage("Pages"):
            # Under changes a page may have no figure to show, and a link to it is then no reason to fail.
            _compile(book, draft, strict=not only and "changes" not in parameters)
        _publish(draft, out)
    return out / "html" / "index.html"


def refresh(only: Iterable[str] = ()) -> None:
    """Execute chapters with their own parameters, and write the outputs that nbval checks back into them."""
    paths = notebooks.chapters(book_folder(), only)
    if not only:
        compute(Settings())
    for path, notebook in _execute(paths, None, Study(Settings()), not only).items():
        notebooks.write(notebooks.stripped(notebook), path)


def record(executor: Executor | None = None, only: Sequence[str] = ()) -> None:
    """Refresh the committed full run, and the outputs of the chapters, many of which quote it."""
    study = Study(Settings(mode="full"), executor=executor)
    if only:
        return recording.record_cells(study, only)
    compute(study.settings, executor)
    recording.record(study)
    refresh()


def _execute(
    paths: Sequence[Path], parameters: dict[str, Any] | None, study: Study, is_whole: bool
) -> dict[Path, NotebookNode]:
    """Under changes the verdicts come last, since they then list the other chapters' sentences that did not hold."""
    last = [path for path in paths if is_whole and study.changes and path.stem == "verdicts"]
    first = [path for path in paths if path not in last]
    with notebooks.Kernels() as kernels:
        executed = kernels.execute_all(first, parameters)
        if is_whole:
            doubts.save(doubts.found_in(executed), study)
        executed |= kernels.execute_all(last, parameters)
    for doubt in doubts.found_in(executed).itertuples() if not study.changes else ():
        if doubt.kind == doubts.NOT_CHECKED and study.settings.reading == "published":
            raise BuildError(f"Chapter {doubt.chapter}.ipynb failed: {doubt.words}")
        print(f"{doubt.chapter}.ipynb: {doubt.kind}: {doubt.words}", file=sys.stderr)
    return executed


def _compile(book: Path, draft: Path, strict: bool) -> None:
    config = yaml.safe_load((book / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    (draft / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", str(draft)]
    options = ["--quiet", *(["--warningiserror", "--keep-going"] if strict else [])]
    finished = subprocess.run([*command, *options], capture_output=True, text=True)
    if finished.returncode:
        complaints = finished.stderr.partition("Traceback")[0] or finished.stderr
        raise BuildError(f"The pages could not be built:\n{complaints}")
    print(finished.stderr, end="", file=sys.stderr)


def _publish(draft: Path, out: Path) -> None:
    if (out / "html").exists():
        (out / "html").rename(draft / "previous")
    (draft / "_build" / "html").rename(out / "html")
    shutil.rmtree(draft)


@contextmanager
def _stage(name: str) -> Iterator[None]:
    start = time.perf_counter()
    yield
    print(f"{name}: {time.perf_counter() - start:.0f} s", file=sys.stderr)
