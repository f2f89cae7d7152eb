"""A browser for the tests, the benchmark and the README's picture. Building the book needs none."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def chromium() -> Iterator[Any]:
    """The Chromium named by MISFITS_CHROMIUM, or else one on the PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    chosen = os.path.expanduser(os.environ.get("MISFITS_CHROMIUM", "chromium"))  # noqa: PTH111
    names = (chosen, "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
