"""What runs gave: tables, intervals and saving."""

from .results import COLUMNS, MEDIANS, Results

__all__ = ["COLUMNS", "MEDIANS", "Results"]
