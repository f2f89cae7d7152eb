"""What draws results and traces. They cannot import it from above, so the top of the package hands it down."""

from collections.abc import Callable
from typing import Any

DRAWERS: dict[str, Callable[..., Any]] = {}
