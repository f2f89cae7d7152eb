"""Executing chapters with papermill, and the form in which they are committed."""

import os
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import papermill
import yaml
from jupyter_client import AsyncKernelManager

from ...engine.dispatch import cores
from ...engine.progress import Progress
from ...output.files import atomic_write
from ...output.nbval_plugin import PLOT_MIMES
from ..display import PART

MOST_KERNELS = 8
_SOLUTION = {"code_prompt_show": "Show the solution", "code_prompt_hide": "Hide the solution"}


class BuildError(Exception):
    """Something that the person building the book should be told in a sentence."""


class _LocalKernelManager(AsyncKernelManager):
    """Kernels that start together can pick the same TCP port; sockets in the file system cannot collide."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for folder in (tempfile.gettempdir(), "/tmp") if os.name == "posix" else ():
            # A socket's whole path may have about a hundred bytes.
            if len(os.fsencode(folder)) < 70 and os.access(folder, os.W_OK):
                self.transport, self.ip = "ipc", str(Path(folder) / f"misfits-{uuid.uuid4().hex[:12]}")
                return


def chapters(book: Path, only: Iterable[str] = ()) -> list[Path]:
    """The notebooks of the table of contents, in its order: all, or those named."""
    listed = [book / f"{name}.ipynb" for name in _entries(yaml.safe_load((book / "_toc.yml").read_text("utf-8")))]
    wanted = {Path(name).stem for name in only}
    if unknown := wanted - {path.stem for path in listed}:
        raise BuildError(f"There is no chapter {min(unknown)}. There are {', '.join(path.stem for path in listed)}.")
    return [path for path in listed if not wanted or path.stem in wanted]


def _entries(node: Any) -> Iterator[str]:
    if isinstance(node, list):
        for item in node:
            yield from _entries(item)
    elif isinstance(node, dict):
        for key, value in node.items():
            yield from [value] if key in ("root", "file") else _entries(value)


def execute_all(paths: Sequence[Path], parameters: dict[str, Any] | None) -> list[nbformat.NotebookNode]:
    """Execute chapters, several at once. The first that fails stops the rest from starting."""
    pool = ThreadPoolExecutor(min(cores(), MOST_KERNELS))
    try:
        executed = []
        with Progress(len(paths), "chapter", True, "Chapters") as progress:
            for notebook in pool.map(lambda path: execute(path, parameters), paths):
                executed.append(notebook)
                progress.update()
        return executed
    finally:
        pool.shutdown(cancel_futures=True)


def execute(path: Path, parameters: dict[str, Any] | None) -> nbformat.NotebookNode:
    options = {"kernel_name": "python3", "kernel_manager_class": _LocalKernelManager, "progress_bar": False}
    # A kernel is interrupted as it is shut down, and would log that as an error.
    options["extra_arguments"] = ["--IPKernelApp.log_level=CRITICAL"]
    try:
        notebook = papermill.execute_notebook(path, None, parameters, **options)
    except papermill.PapermillExecutionError as error:
        raise BuildError(
            f"Chapter {path.name} failed in cell {error.exec_count}: {error.ename}: {error.evalue}"
        ) from error
    except Exception as error:
        raise BuildError(f"Chapter {path.name} failed: {error}") from error
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.tags:
            cell.metadata.tags.append("remove-cell")
    return notebook


def folded(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """Give each cell the metadata by which JupyterLab and the site do what its tags say."""
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        tags = cell.metadata.get("tags", [])
        cell.metadata.pop("jupyter", None)
        if "solution" in tags:
            cell.metadata.update(
                tags=list(dict.fromkeys([*tags, "hide-cell"])),
                mystnb=_SOLUTION,
                jupyter={"source_hidden": True, "outputs_hidden": True},
            )
        elif {"remove-input", "remove-cell", "hide-input"} & {*tags} and not any("parameters" in tag for tag in tags):
            cell.metadata["jupyter"] = {"source_hidden": True}
    return notebook


def stripped(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """Keep the text and tables that nbval checks; drop plots, libraries, and what differs between executions."""
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        for key in ("papermill", "execution", *(() if cell.metadata.get("tags") else ("tags",))):
            cell.metadata.pop(key, None)
        for output in cell.get("outputs", [])[:]:
            if PART in output.get("metadata", {}):
                output.data = {mime: data for mime, data in output.data.items() if mime not in PLOT_MIMES}
                if not output.data:
                    cell.outputs.remove(output)
    return folded(notebook)


def write(notebook: nbformat.NotebookNode, path: Path) -> None:
    with atomic_write(path) as file:
        file.write((nbformat.writes(notebook) + "\n").encode())
