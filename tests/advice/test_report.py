"""Firms' names stay text in the report, in the terminal and in CSV files, and the report needs no other file."""

import csv
import html
import re
from html.parser import HTMLParser

import networkx as nx
import pytest

import misfits
from misfits.advice import report
from misfits.advice.report import write_report

HOSTILE = [
    "<script>window.hacked=1</script>",
    "</script><img src=x onerror=window.hacked=1>",
    "<!--<script>",
    "<b>bold</b> &amp; $plotly",
    "=cmd|' /C calc'!A0",
    "\x1b[2Jwiped\nline",
]


@pytest.fixture(scope="module")
def comparison():
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(60, 2, seed=1), lambda n: HOSTILE[n] if n < 6 else f"firm {n}")
    return misfits.compare_placements(
        misfits.Scenario(seed_firms=HOSTILE[:3], misfit_firms=HOSTILE[3:]), 6, graph=graph
    )


@pytest.fixture(scope="module")
def path(comparison, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    write_report(comparison, path)
    return path


def test_the_page_holds_names_as_text_and_refers_to_no_file(path):
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, given: tags.append((tag, dict(given))), texts.append
    parser.feed(path.read_text("utf-8"))
    assert set(HOSTILE) <= set(texts)
    assert [tag for tag, given in tags if tag in ("b", "img") or "src" in given] == []
    assert [given["href"] for _, given in tags if "href" in given] == ["data:,"]
    assert sum(tag == "script" and not given for tag, given in tags) == 2


def test_the_page_opens_with_the_plan_names_its_file_and_holds_no_code(tmp_path):
    nx.write_edgelist(nx.barabasi_albert_graph(60, 2, seed=1), tmp_path / "R&D ties.txt", data=False)
    comparison = misfits.compare_placements(replications=10, graph=misfits.read_network(tmp_path / "R&D ties.txt"))
    page = report.report_page(comparison).decode()
    text = re.sub(r"(?s)<(script|style).*?</\1>|<.*?>", " ", page)
    assert page.split("<p>")[1].startswith("Help firm ") and 'id="plot-map"' in page
    for term in ("hub", "bridge", "clustered", "mean adoption", "cascade"):
        assert re.match(rf"{term}s? (is|are|lie|takes) ", text.lower()[text.lower().index(term, text.index("Help")) :])
    assert "R&amp;D ties.txt" in text and "fitted to no data" in text and "stops once 90% of firms" in text
    assert "hub_bridge" not in page
    assert re.findall(r"\w+_\w+|None|True|False|\bnan\b", text) == []


def test_a_report_is_not_overwritten(comparison, path):
    with pytest.raises(FileExistsError):
        write_report(comparison, path)


def test_a_large_network_s_page_holds_its_best_connected_firms(comparison, monkeypatch):
    monkeypatch.setattr(report, "MOST_FIRMS", 2)
    hubs = comparison.picks.query("role == 'seed' and placement == 'hub'")["firm"]
    assert report._firm_data(comparison)["names"] == list(hubs[:2])


def test_a_run_in_which_nothing_spreads_has_a_report():
    stuck = misfits.compare_placements(misfits.Scenario(seed_count=0), 1, graph=nx.empty_graph(30))
    assert b"cannot tell" in report.report_page(stuck)


def test_a_comparison_that_an_earlier_release_pickled_is_printed_and_saved(comparison, tmp_path):
    old = object.__new__(misfits.Comparison)
    old.__setstate__({name: value for name, value in vars(comparison).items() if name not in ("plan", "network")})
    old.save(tmp_path, report=report.report_page(old))
    assert "For seeds" in str(old) and not (tmp_path / "plan_firms.csv").exists()


def test_a_large_network_s_map_keeps_the_plan_s_firms(comparison, monkeypatch):
    monkeypatch.setattr("misfits.drawing.maps.MOST_DRAWN", 10)
    assert b"Only 10 of the 60 firms are drawn" in report.report_page(comparison)
    _, others, followers, seeds = report.plan_map(comparison).data
    assert (len(others.x), len(followers.x), len(seeds.x)) == (4, 3, 3)
    assert {html.unescape(name) for name in seeds.hovertext} == set(comparison.plan.seeds)


def test_the_terminal_is_sent_no_control_characters(comparison):
    assert "\x1b" not in str(comparison)
    assert r"\x1b[2Jwiped\nline" in str(comparison)


def test_no_cell_of_a_csv_file_is_a_formula(comparison, tmp_path):
    comparison.save(tmp_path)
    cells = set()
    for table in tmp_path.glob("*.csv"):
        with table.open(encoding="utf-8-sig", newline="") as file:
            cells |= {cell for row in csv.reader(file) for cell in row}
    assert f"'{HOSTILE[4]}" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


@pytest.mark.browser
def test_in_a_browser_plots_are_drawn_and_names_are_inert(path, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(path.as_uri())
    page.wait_for_selector("#plot-firms .point")
    assert page.locator(".plot:has(.scatterlayer .trace)").count() == 6
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert set(HOSTILE) <= set(page.locator("#firms .firm").all_text_contents())
    for number, name in enumerate(HOSTILE[:5]):
        page.evaluate("n => Plotly.Fx.hover('plot-firms', [{curveNumber: 1, pointNumber: n}])", number)
        page.wait_for_function("name => document.querySelector('.hovertext .line')?.textContent === name", arg=name)
    page.fill("#search", "<B>")
    assert page.locator("#firms .firm").all_text_contents() == [HOSTILE[3]]
    page.select_option("#arm", "seeds: own")
    page.fill("#search", "<!--")
    assert page.locator("#firms td").all_text_contents()[3] == "0"
    assert page.evaluate("window.hacked") is None
    assert requests == [path.as_uri()]
