"""Warnings that point at the user's own line."""

import inspect
import warnings
from pathlib import Path


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in the package this is."""
    frame, level = inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).is_relative_to(Path(__file__).parents[1]):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
