"""Executing chapters with papermill, and the form in which they are committed."""

import os
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import repeat
from pathlib import Path
from typing import Any

import nbformat
import papermill
import yaml
from jupyter_client import KernelManager
from nbformat import NotebookNode

from ...engine.dispatch import cores
from ...engine.progress import Progress
from ...output.files import atomic_write
from ...output.nbval_plugin import PLOT_MIMES
from ..display import PART

MOST_KERNELS = 8
# Freezing what is left after the first chapter spares every later search for garbage a walk through the libraries.
WIPE = "get_ipython().reset(new_session=True); import gc; gc.get_freeze_count() or gc.freeze(); del gc"
_SOLUTION = {"code_prompt_show": "Show the solution", "code_prompt_hide": "Hide the solution"}


class BuildError(Exception):
    """Something that the person building the book should be told in a sentence."""


class _Kernel(KernelManager):
    """Kernels that start together can pick the same TCP port; sockets in the file system cannot collide."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_name="python3", client_class="jupyter_client.AsyncKernelClient", **options)
        self._clients: list[Any] = []
        for folder in (tempfile.gettempdir(), "/tmp") if os.name == "posix" else ():
            # A socket's whole path may have about a hundred bytes.
            if len(os.fsencode(folder)) < 70 and os.access(folder, os.W_OK):
                self.transport, self.ip = "ipc", str(Path(folder) / f"misfits-{uuid.uuid4().hex[:12]}")
                return

    def client(self, **options: Any) -> Any:
        self._clients.append(super().client(**options))
        return self._clients[-1]

    def hang_up(self) -> None:
        """papermill leaves its connection open when the kernel is not its own."""
        while self._clients:
            self._clients.pop().stop_channels()

    def wipe(self) -> None:
        """Forget a chapter's names and history, but keep the libraries, which take most of a chapter's time to load."""
        self._clients.append(client := self.blocking_client())
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        client.execute(WIPE, silent=True, reply=True, timeout=600)
        self.hang_up()


class Kernels(ExitStack):
    """A few kernels, each of which executes one chapter after another with papermill.

    Only a `standalone` notebook carries its own copy of plotly and MathJax.
    """

    def __init__(self, standalone: bool = False) -> None:
        super().__init__()
        self._environment = os.environ | {"MISFITS_STANDALONE": str(int(standalone))}
        self._idle: list[_Kernel] = []

    def execute_all(self, paths: Sequence[Path], parameters: dict[str, Any] | None) -> dict[Path, NotebookNode]:
        """Execute chapters, several at once. The first that fails stops the rest from starting."""
        pool, executed = ThreadPoolExecutor(min(cores(), MOST_KERNELS)), {}
        try:
            with Progress(len(paths), "chapter", len(paths) > 1, "Chapters") as progress:
                for path, notebook in zip(paths, pool.map(self.execute, paths, repeat(parameters)), strict=True):
                    executed[path] = notebook
                    progress.update()
            return executed
        finally:
            pool.shutdown(cancel_futures=True)

    def execute(self, path: Path, parameters: dict[str, Any] | None) -> NotebookNode:
        try:
            kernel = self._idle.pop()
        except IndexError:
            kernel = _Kernel()
            self.callback(lambda: kernel.has_kernel and kernel.shutdown_kernel(now=True))
        try:
            if not kernel.has_kernel:
                kernel.start_kernel(env=self._environment)
            notebook = papermill.execute_notebook(path, None, parameters, km=kernel, progress_bar=False)
        except papermill.PapermillExecutionError as error:
            raise BuildError(
                f"Chapter {path.name} failed in cell {error.exec_count}: {error.ename}: {error.evalue}"
            ) from error
        except Exception as error:
            raise BuildError(f"Chapter {path.name} failed: {error}") from error
        finally:
            kernel.hang_up()
        kernel.wipe()
        self._idle.append(kernel)
        for cell in notebook.cells:
            if "injected-parameters" in cell.metadata.tags:
                cell.metadata.tags.append("remove-cell")
        return notebook


def execute(path: Path, parameters: dict[str, Any] | None) -> NotebookNode:
    """Execute one chapter in a kernel of its own."""
    with Kernels(standalone=True) as kernels:
        return kernels.execute(path, parameters)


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


def folded(notebook: NotebookNode) -> NotebookNode:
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


def stripped(notebook: NotebookNode) -> NotebookNode:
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


def write(notebook: NotebookNode, path: Path) -> None:
    with atomic_write(path) as file:
        file.write((nbformat.writes(notebook) + "\n").encode())
