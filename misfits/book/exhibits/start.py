"""What `start.ipynb` offers."""

from ..site.downloads import WHEEL

__all__ = ["WHEEL"]
