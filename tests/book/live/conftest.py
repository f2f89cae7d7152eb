import pytest

from misfits.book.live.embedding import FIGURES, as_html
from misfits.paper.parameters import Settings
from misfits.paper.study import Study


@pytest.fixture
def book():
    """A chapter of few firms, for speed."""
    return Study(Settings(), changes={"firms": 120, "seed_share": 0.01})


@pytest.fixture
def opened(page, book, tmp_path):
    """Open a figure from a file, as a reader does, and wait for its network."""

    def open_figure(kind, query="", **options):
        path = tmp_path / f"{kind}.html"
        if not path.exists():
            html = as_html(FIGURES[kind](book, **options))
            path.write_text(f'<!doctype html><meta charset="utf-8">{html}', "utf-8")
        page.goto(path.as_uri() + query)
        page.locator(".live-network .live-firm, .live-neighbour").first.wait_for()
        return page

    return open_figure
