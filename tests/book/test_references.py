"""The list of references holds what the chapters cite, and nothing else."""

import re

from misfits.book.references import works
from misfits.book.site.notebooks import chapters
from misfits.paper.parameters import book_folder


def test_every_reference_is_cited_and_every_citation_is_listed():
    pages = "".join(path.read_text("utf-8") for path in chapters(book_folder()))
    assert set(re.findall(r"references\.ipynb#(\w+)", pages)) == set(works())
