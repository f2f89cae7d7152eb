"""`python -m misfits.book.live.picture`: the README's picture of the front page's figure at its finish."""

from pathlib import Path

from ...output.files import atomic_write
from ...paper.parameters import Settings, book_folder
from ...paper.study import Study
from .chromium import chromium
from .embedding import as_html
from .in_prose import DECISIVE, pair


def take_picture(path: Path) -> None:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 860, "height": 700}, device_scale_factor=1.25)
        page.set_content(f"<!doctype html>{as_html(pair(Study(Settings()), **DECISIVE))}")
        page.add_style_tag(content="body .live { border-radius: 0 } .live-decision { display: none }")
        page.get_by_text("finishes ahead").wait_for(timeout=300_000)
        page.locator(".live-start").evaluate("button => button.remove()")
        image = page.locator(".live").screenshot(animations="disabled", type="jpeg", quality=80)
    with atomic_write(path) as file:
        file.write(image)


if __name__ == "__main__":
    take_picture(book_folder() / "docs" / "live.jpg")
