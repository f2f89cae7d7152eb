"""Every page of the built site, in Chromium, with outside requests blocked. Needs `make book` first."""

import os
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest

import misfits
from misfits.book.site.notebooks import chapters
from misfits.paper.parameters import book_folder

pytestmark = pytest.mark.browser

SITE = Path(os.environ.get("MISFITS_SITE") or book_folder() / "_build" / "html")
FIGURES = [*map(str, range(1, 14)), "D1", "J1", "J2"]
TABLES = [*map(str, range(1, 9)), "A1", "C1", "D1", "E1", "F1", "K1", "K2"]
DRAWN = "[...document.querySelectorAll('.js-plotly-plot')].filter(plot => plot.querySelector('.trace, .hm image'))"


def visit(page, name):
    page.goto((SITE / "chapters" / f"{name}.html").as_uri())


def committed_figures(path):
    outputs = (output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", []))
    return sum(output.get("data", {}).get("text/plain", "").startswith("Figure") for output in outputs)


@pytest.mark.parametrize("path", chapters(book_folder()), ids=lambda path: path.stem)
def test_a_page_is_whole(page, path):
    assert (SITE / "chapters" / f"{path.stem}.html").stat().st_size < 3_000_000
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, path.stem)

    page.wait_for_function(f"{DRAWN}.length === {committed_figures(path)}")
    assert page.locator("figure:has(.js-plotly-plot):has(a.figure-data) figcaption").count() == committed_figures(path)
    page.wait_for_function("[...document.querySelectorAll('.math')].every(math => math.querySelector('svg'))")
    assert page.locator("[data-mjx-error], .problematic, .xref.myst, .output.stderr, .output.traceback").count() == 0
    assert page.locator(f"article a[download][href='{path.name}']").count() == 1
    loaded = " ".join(page.eval_on_selector_all("script[src]", "scripts => scripts.map(script => script.src)"))
    assert ("plotly" in loaded) == (page.locator(".js-plotly-plot").count() > 0)
    assert ("tex-svg" in loaded) == (page.locator(".math").count() > 0)
    assert page.eval_on_selector_all("script[src*=plotly], script[src*=tex-svg]", "all => all.every(it => it.async)")
    assert "Made in" in page.locator(".made-with").inner_text()
    prose = " ".join(page.locator("article.bd-article p").all_inner_texts())
    assert not [mark for mark in ("{glue", "{cite", "{ref}", ":::", "$$", " nan") if mark in prose]
    code = " ".join(page.locator("article.bd-article p code").all_inner_texts())
    assert prose.count("**") == code.count("**"), "only Python may show two stars"
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "wider than a phone"

    for link in set(page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)")):
        address = urlsplit(link)
        if address.scheme == "file":
            target = Path(url2pathname(address.path)).read_bytes()
            assert not address.fragment or f'id="{unquote(address.fragment)}"'.encode() in target, link


def test_each_of_the_papers_figures_and_tables_is_found_by_its_number(page):
    visit(page, "find")
    links = dict(page.eval_on_selector_all("article table a", "links => links.map(a => [a.innerText, a.href])"))
    links = {name: link for name, link in links.items() if name.startswith(("Figure ", "Table "))}
    assert list(links) == [f"Figure {number}" for number in FIGURES] + [f"Table {number}" for number in TABLES]
    for name, link in links.items():
        page.goto(link)
        assert page.locator(":target").locator("caption, figcaption").inner_text().startswith(f"{name}.")


def test_a_swipe_over_a_plot_scrolls_the_page(chromium):
    with chromium.new_context(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True) as phone:
        visit(page := phone.new_page(), "introduction")
        (plot := page.locator(".js-plotly-plot .nsewdrag").first).scroll_into_view_if_needed()
        box, before = plot.bounding_box(), page.evaluate("scrollY")
        touch = phone.new_cdp_session(page)
        for step, kind in enumerate(["touchStart", *["touchMove"] * 8, "touchEnd"]):
            finger = {"x": box["x"] + 100 + step, "y": box["y"] + box["height"] - 10 - 18 * step}
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger] * (kind != "touchEnd")})
        page.wait_for_function(f"scrollY > {before} + 80")
        assert page.locator(".modebar:visible").count() == 0


def test_a_laptop_shows_the_front_pages_networks_and_the_laboratorys_run_button(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    visit(page, "index")
    page.locator(".live-firm").first.wait_for()
    box = page.locator(".live-network").last.bounding_box()
    assert box["y"] + box["height"] < 800
    visit(page, "explorer")
    top, button = (page.locator(part).bounding_box() for part in (".live-presets", ".live-run >> nth=0"))
    assert button["y"] + button["height"] - top["y"] < 700


def test_the_live_figures_come_to_life_and_the_explorer_offers_the_model(page):
    for path in chapters(book_folder()):
        if figures := path.read_text("utf-8").count('"Live figure: '):
            visit(page, path.stem)
            drawn = ".live:has(.live-network .live-firm, .live-neighbour)"
            page.wait_for_function(f"document.querySelectorAll('{drawn}').length === {figures}")
    visit(page, "explorer")
    counts = page.evaluate("misfits.simulate({rewiring: 0.7}, {replications: 4, networks: 2, seed: 1})")
    assert counts == misfits.simulate(misfits.Scenario(rewiring=0.7), 4, networks=2).counts.tolist()


def test_the_front_door_and_the_phones_menu_open(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((SITE / "index.html").as_uri())
    page.wait_for_url("**/chapters/index.html")
    page.locator("button.primary-toggle:visible").first.click()
    page.locator(".bd-sidebar-primary").get_by_role("link", name="The laboratory").click()
    page.wait_for_url("**/explorer.html")
