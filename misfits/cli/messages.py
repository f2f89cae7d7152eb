"""What the command says on standard error."""

import sys

from ..output.terminal import printable

# The library's advice names Python's arguments, and here they are flags.
_FLAGS = {"Pass curves=False": "Pass --no-curves", "search_runs": "--search-runs", "search=True": "--search"}


def tell(*sentences: str) -> None:
    """One line for each, whatever names it quotes."""
    print(*map(printable, sentences), sep="\n  ", file=sys.stderr, flush=True)


def explained(error: Exception) -> str:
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
