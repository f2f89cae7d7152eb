import pytest

from misfits.book.live.chromium import chromium as launched


@pytest.fixture(scope="session")
def chromium():
    with launched() as browser:
        yield browser


@pytest.fixture
def page(chromium):
    """A page that may load only local files. An outside request, a missing file or a console error fails the test."""
    faults = []
    with chromium.new_context() as context:
        context.set_default_timeout(120_000)  # A busy machine is no fault of the page.
        page = context.new_page()
        page.route(lambda url: not url.startswith(("file:", "data:", "blob:")), lambda route: route.abort())
        page.on("requestfailed", lambda request: faults.append(f"{request.url}: {request.failure}"))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        yield page
    # Leaving a page cancels what it was still loading.
    assert not [fault for fault in faults if not fault.endswith("ERR_ABORTED")]
