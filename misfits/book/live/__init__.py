"""The model in the reader's browser. A chapter calls `show_live`; the scripts beside this file do the rest."""

from .embedding import show_live

__all__ = ["show_live"]
