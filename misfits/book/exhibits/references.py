"""The list of `references.ipynb`."""

from ..references import bibliography

__all__ = ["bibliography"]
