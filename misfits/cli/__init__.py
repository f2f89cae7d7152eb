"""The `misfits` command. Nothing heavy is imported until the arguments are known to ask for work."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from ..advice.wording import with_flags
from ..output.terminal import printable
from .options import Request, parse

__all__ = ["main"]

FAILED, MISUSED, INTERRUPTED = 1, 2, 130
# The library's advice names Python's arguments, and here they are flags.
_FLAGS = {"Pass curves=False": "Pass --no-curves", "search_runs": "--search-runs", "search=True": "--search"}
_FLAGS["an Industry with sizes"] = "--size"


def main(arguments: Sequence[str] | None = None) -> int:
    """Carry out a command line, by default this process's, and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot spell is no error
    try:
        request = parse(sys.argv[1:] if arguments is None else arguments)
        if not isinstance(request, Request):
            return request or 0
        from .commands import carry_out

        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _tell(*f"Warning: {message}".split("\n"))
            carry_out(request)
        sys.stdout.flush()
    except KeyboardInterrupt as interruption:
        _tell(f"Interrupted. {interruption}".strip())
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        if os.environ.get("MISFITS_TRACEBACK") == "1":
            raise
        _tell(f"Error: {_explained(error)}")
        return MISUSED if hasattr(error, "format_message") else FAILED
    return 0


def _tell(*sentences: str) -> None:
    """One line for each on standard error, whatever names it quotes."""
    print(*map(printable, map(with_flags, sentences)), sep="\n  ", file=sys.stderr, flush=True)


def _explained(error: Exception) -> str:
    if hasattr(error, "format_message"):  # a mistake in the arguments
        command = getattr(getattr(error, "ctx", None), "command_path", "misfits")
        text = error.format_message()
        return f"{text}{'' if text.endswith(('.', '?', ')')) else '.'} See `{command} --help`."
    if isinstance(error, OSError) and error.strerror:
        return f"Cannot use {error.filename}: {error.strerror.lower()}." if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "There is not enough memory. Try fewer replications or workers, or --no-curves."
    if not isinstance(error, ValueError | OSError):
        return f"Unexpected {type(error).__name__}: {error}. Set MISFITS_TRACEBACK=1 to see where it arose."
    text = str(error)
    for argument, flag in _FLAGS.items():
        text = text.replace(argument, flag)
    return text
