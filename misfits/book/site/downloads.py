"""How a reader gets the code: the files that the site offers, and the repository that it was published from, if any."""

import os
import zipfile
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import quote

from ...version import __version__

WHEEL = f"misfits-{__version__}-py3-none-any.whl"
BUNDLE = "misfits-book.zip"
HOW_TO_RUN = (
    "*To run this notebook, take the wheel from the book's page [Run it yourself](start.ipynb), and "
    f'`pip install "./{WHEEL}[book]"`. The name `misfits` on PyPI belongs to an unrelated program.*'
)


def write_downloads(project: Path, notebooks: Iterable[Path], folder: Path) -> None:
    """Write the project's wheel, and an archive that holds it with the notebooks and a list of what to install."""
    from hatchling.builders.wheel import WheelBuilder

    [wheel] = map(Path, WheelBuilder(str(project)).build(directory=str(folder), versions=["standard"]))
    top = Path(BUNDLE).stem
    with zipfile.ZipFile(folder / BUNDLE, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(wheel, f"{top}/{wheel.name}", zipfile.ZIP_STORED)
        archive.writestr(f"{top}/requirements.txt", f"./{wheel.name}[book]\njupyterlab\n")
        for path in notebooks:
            archive.write(path, f"{top}/chapters/{path.name}")


def repository() -> str | None:
    """The address in MISFITS_REPOSITORY, or else that of the GitHub workflow in which the book is being built."""
    workflow = [os.environ.get(name, "") for name in ("GITHUB_SERVER_URL", "GITHUB_REPOSITORY")]
    address = os.environ.get("MISFITS_REPOSITORY") or ("/".join(workflow) if all(workflow) else None)
    if address and not address.startswith(("https://", "http://")):
        raise ValueError(f"MISFITS_REPOSITORY must be a web address that begins with https://; got {address!r}.")
    return address and address.rstrip("/").removesuffix(".git")


def binder(address: str, page: str) -> str:
    """Where Binder opens a page's notebook: in the workflow's commit, or else in the repository's latest."""
    commit = "HEAD" if os.environ.get("MISFITS_REPOSITORY") else os.environ.get("GITHUB_SHA", "HEAD")
    on_github = address.removeprefix("https://github.com/")
    source = f"git/{quote(address, safe='')}" if on_github == address else f"gh/{on_github}"
    return f"https://mybinder.org/v2/{source}/{commit}?urlpath={quote(f'lab/tree/{page}.ipynb')}"
