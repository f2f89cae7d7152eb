import os
import shutil

import pytest


@pytest.fixture(scope="session")
def chromium():
    """The Chromium named by MISFITS_CHROMIUM, or else one on the PATH, or else Playwright's own."""
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("MISFITS_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def page(chromium):
    """A page that may load only local files. An outside request, a missing file or a console error fails the test."""
    faults = []
    with chromium.new_context() as context:
        page = context.new_page()
        page.route(lambda url: not url.startswith(("file:", "data:", "blob:")), lambda route: route.abort())
        page.on("requestfailed", lambda request: faults.append(f"{request.url}: {request.failure}"))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        yield page
    # Leaving a page cancels what it was still loading.
    assert not [fault for fault in faults if not fault.endswith("ERR_ABORTED")]
