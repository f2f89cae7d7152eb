"""A pytest plugin, by which plain `pytest --nbval` checks a chapter wherever it is kept."""

from typing import Any

PLOTLY_MIME = "application/vnd.plotly.v1+json"
# Too heavy for git. nbval skips them and checks the text that goes with them.
PLOT_MIMES = (PLOTLY_MIME, "text/html")


def pytest_collectstart(collector: Any) -> None:
    """Other notebooks are left alone."""
    if hasattr(collector, "skip_compare") and b"misfits.book" in collector.path.read_bytes():
        collector.skip_compare += PLOT_MIMES
