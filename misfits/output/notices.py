"""Telling users of their slips."""

import inspect
import warnings
from pathlib import Path


def check_flags(**flags: object) -> None:
    """Python takes any text for true, "False" and "no" among them."""
    for name, value in flags.items():
        if isinstance(value, str) and value.lower() not in ("", "true", "yes", "1"):
            raise ValueError(f"{name} must be True or False; got the text {value!r}.")


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in the package this is."""
    frame, level = inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).is_relative_to(Path(__file__).parents[1]):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
