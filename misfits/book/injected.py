"""How a notebook tells its reader of a wrong name or value."""

import ast
import difflib
import traceback
from collections.abc import Sequence
from types import TracebackType
from typing import Any

from IPython.core.getipython import get_ipython

_HEADING = "# Parameters\n"
_PAPERMILLS_OWN = ("PAPERMILL_INPUT_PATH", "PAPERMILL_OUTPUT_PATH")


def shorten_refusals() -> None:
    """The package refuses a value in a sentence, which a traceback would bury. Other errors keep theirs."""

    def show(shell: Any, kind: type[Exception], error: Exception, frames: TracebackType, **_: Any) -> None:
        *_callers, (frame, _line) = traceback.walk_tb(frames)
        is_ours = frame.f_globals.get("__name__", "").startswith("misfits.")
        shell.showtraceback((kind, error, frames), exception_only=is_ours and kind is ValueError)

    if shell := get_ipython():
        shell.set_custom_exc((ValueError,), show)


def check_parameters(cells: Sequence[str] | None = None) -> None:
    """Refuse a name in papermill's cell that no earlier cell sets. papermill itself would only warn, and go on.

    `cells` are by default those that this kernel has run.
    """
    if cells is None:
        shell = get_ipython()
        cells = shell.user_ns.get("In", []) if shell else []
    place = max((number for number, cell in enumerate(cells) if cell.startswith(_HEADING)), default=0)
    declared = list(dict.fromkeys(name for cell in cells[:place] for name in _assigned(cell)))
    for name in _assigned(cells[place]) if declared else ():
        if name not in (*declared, *_PAPERMILLS_OWN):
            hint = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(name, declared, n=1))
            raise ValueError(
                f"{name} is not a parameter of this chapter.{hint} The parameters are {', '.join(declared)}. "
                'A field of the model goes in changes, as in -p changes "digital_mean=0.6".'
            )


def _assigned(cell: str) -> list[str]:
    try:
        nodes = ast.walk(ast.parse(cell))
    except SyntaxError:
        return []
    return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
