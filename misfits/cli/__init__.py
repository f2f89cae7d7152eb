"""The `misfits` command. Nothing heavy is imported until the arguments are known to ask for work."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from .messages import explained, tell
from .options import Request, parse

__all__ = ["main"]

FAILED, MISUSED, INTERRUPTED = 1, 2, 130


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
            warnings.showwarning = lambda message, *_, **__: tell(*f"Warning: {message}".split("\n"))
            carry_out(request)
        sys.stdout.flush()
    except KeyboardInterrupt as interruption:
        tell(f"Interrupted. {interruption}".strip())
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        if os.environ.get("MISFITS_TRACEBACK") == "1":
            raise
        tell(f"Error: {explained(error)}")
        return MISUSED if hasattr(error, "format_message") else FAILED
    return 0
