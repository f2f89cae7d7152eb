"""Kinds of table that mislead a reader. Each is tried in several forms, and the advice of each error is followed."""

import csv
import io
import json
import random
import re
from itertools import combinations, permutations
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from misfits import read_network
from misfits.reading.problems import LIMITS

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
FAULTS = Path(__file__).parent / "faults"
EXPECTED = {
    index.with_name(name): expected
    for index in sorted(FAULTS.parent.glob("*/expected.json"))
    for name, expected in json.loads(index.read_text(encoding="utf-8")).items()
}
RING = [("Ash", "Oak"), ("Oak", "Elm"), ("Elm", "Fir"), ("Fir", "Yew"), ("Yew", "Ash"), ("Ash", "Elm")]
SALES = [("Ash", "Box"), ("Ash", "Bay"), ("Oak", "Box"), ("Elm", "Fig"), ("Fir", "Fig"), ("Yew", "Gum")]
SEATS = [("Ann", "Ash"), ("Ann", "Oak"), ("Bo", "Oak"), ("Bo", "Elm"), ("Bo", "Fir"), ("Cy", "Yew"), ("Di", "Oak")]
INTERLOCKS = [("Ash", "Oak"), ("Oak", "Elm"), ("Oak", "Fir"), ("Elm", "Fir")]
PARTNERS = [["Ash", "Oak", "Elm"], ["Oak", "Elm", ""], ["Elm", "Fir", ""], ["Yew", "Fir", "Ash"]]


@pytest.fixture(params=["text", "xlsx"])
def read(request, tmp_path):
    """Save rows, or lines of cells between bars, and read them."""

    def read(rows, **options):
        rows = [line.split("|") for line in rows.split("\n")] if isinstance(rows, str) else rows
        path = tmp_path / "table"
        if request.param == "xlsx":
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append([int(cell) if re.fullmatch(r"[1-9]\d*|0", str(cell)) else cell for cell in row])
            book.save(path)
        else:
            csv.writer(text := io.StringIO(), delimiter=random.Random(request.node.name).choice(",;\t")).writerows(rows)
            path.write_bytes(text.getvalue().encode())
        return read_network(path, **options)

    return read


def holds(graph, ties, *lone):
    assert {frozenset(tie) for tie in graph.edges} == {frozenset(map(str, tie)) for tie in ties}
    assert set(graph) == {str(firm) for tie in ties for firm in tie} | set(lone)
    return graph.graph["report"]


def refusal(read, rows, message, **options):
    """The options that the error spells out in full."""
    with pytest.raises(ValueError, match=message) as error:
        read(rows, **options)
    return dict(re.findall(r"(\w+)='([^']*)'", str(error.value)))


def beside(titles, ties, *columns):
    return [titles.split("|"), *([*tie, *cells] for tie, *cells in zip(ties, *columns, strict=True))]


def shuffled(rows, seed):
    order = random.Random(seed).sample(range(len(rows[0])), len(rows[0]))
    return [[row[at] for at in order] for row in rows]


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.name)
def test_files_that_were_once_misread(path):
    expected = EXPECTED[path]
    nodes = path.with_name(expected["nodes"]) if "nodes" in expected else None
    try:
        graph = read_network(path, nodes, **expected.get("options", {}))
    except ValueError as error:
        assert re.search(expected.get("refusal", "^$"), str(error).removeprefix(str(path)))
    else:
        assert (len(graph), graph.number_of_edges()) == (expected.get("firms"), expected.get("ties"))
        assert list(graph) == expected.get("names", list(graph))
        assert re.search(expected.get("report", ""), graph.graph["report"])


@pytest.mark.parametrize(
    ("name", "flag", "options", "ties"),
    [
        ("size_line_two_numbers.mtx", "--header", {"header": True}, "1-2 1-3 2-3 2-4 3-5 4-5"),
        ("size_line_two_numbers.mtx", "--no-header", {"header": False}, "1-2 1-3 2-3 2-4 3-5 4-5 5-6"),
        ("adjacency_list_ragged.txt", "--format adjlist", {"format": "adjlist"}, "1-2 1-3 1-4 2-3 3-5 4-5"),
        (
            "adjacency_list_even.csv",
            "adjlist",
            {"format": "adjlist"},
            "Ash-Elm Ash-Fir Ash-Oak Elm-Oak Fir-Oak Fir-Yew",
        ),
        ("two_mode_matrix.net", "--project 2", {"project": 2}, "Ash-Oak Elm-Oak"),
        ("two_mode_matrix.net", "--project 1", {"project": 1}, "P-Q"),
    ],
)
def test_their_advice_gives_the_network(name, flag, options, ties):
    with pytest.raises(ValueError, match=flag):
        read_network(FAULTS / name)
    assert " ".join(map("-".join, read_network(FAULTS / name, **options).edges)) == ties


NOT_FIRMS = {
    "years": ("2001 2001 2002 2004 1999 2002", "2004 2009 2004 2009 2001 2003"),
    "open years": ("2001 2001 2002 2004 1999 2002", "2004 present 2004 2009 2001 present"),
    "dates": ("2001-02-03 2004-05-06 " * 3, "2004-05-06 2009-01-01 2010-01-01 " * 2),
    "months": ("Jan-2001 Mar-2004 " * 3, "Mar-2004 May-2009 Dec-2010 " * 2),
    "countries": ("Germany France Germany Peru Italy Spain", "France Germany Italy Spain Peru Spain"),
    "country codes": ("DE FR DE SE IT ES", "FR DE IT ES SE ES"),
    "industry codes": ("4711 2511 4711 6201 2511 6201", "2511 4711 6201 2511 1071 4711"),
    "letter codes": ("C25 G47 C25 J62 G47 J62", "G47 C25 J62 G47 A01 C25"),
}


@pytest.mark.parametrize("kind", NOT_FIRMS)
@pytest.mark.parametrize(
    ("titles", "ties"),
    [
        ("firm1|firm2|from|to", RING),
        ("Company A|Company B|From|To", SALES),
        ("licensor|partner|origin|destination", RING),
    ],
)
def test_cells_outrank_titles(read, kind, titles, ties):
    report = holds(read(shuffled(beside(titles, ties, *map(str.split, NOT_FIRMS[kind])), kind)), ties)
    assert all(repr(name) in report for name in [*titles.split("|")[:2], *ties[0]])


@pytest.mark.parametrize("ties", [RING, SALES])
@pytest.mark.parametrize("titles", ["acquirer|target|source", "Bidder|Target|Source", "investor|target|source"])
def test_a_source_may_be_a_citation(read, titles, ties):
    for seed in range(3):
        holds(read(shuffled(beside(titles, ties, ["website", "press"] * 3), seed)), ties)


@pytest.mark.parametrize(
    ("rows", "ties"),
    [
        ("purchaser|target|source\nAx|Bo|http://a.b/1\nCe|Do|http://a.b/2", "Ax-Bo Ce-Do"),
        ("firm1|firm2|source|target\nAx|Bo|2001|2004\nBo|Ce|2001|2005\nCe|Ax|2002|2004", "Ax-Bo Ax-Ce Bo-Ce"),
        ("firm1|firm2|from|to\nAx|Bo|Kenya|Ghana\nBo|Ce|Chad|Kenya\nCe|Ax|Peru|Chad", "Ax-Bo Ax-Ce Bo-Ce"),
        ("company|partner|source|target\nAx|Bo|press|2030\nBo|Ce|web|2040\nCe|Ax|web|2040", "Ax-Bo Ax-Ce Bo-Ce"),
        (
            "Verlader|Kunde|origin|destination\nAx|Bo|Kenya|Ghana\nBo|Ce|Kenya|Chad\nCe|Ax|Peru|Ghana",
            "Ax-Bo Ax-Ce Bo-Ce",
        ),
        ("origin|dest|dep_lag|arr_lag\nAx|Bo|1|2\nAx|Ce|2|3\nAx|Bo|3|1\nDo|Ce|4|2", "Ax-Bo Ax-Ce Ce-Do"),
        ("firm|investors\nAx|Bo, Inc., Ce\nCe|Do, Bo, Inc.", "Ax-Bo,_Inc. Ax-Ce Ce-Do Ce-Bo,_Inc."),
        ("Geber|Nehmer" + "".join(f"\nF0|F{at}" for at in range(1, 13)), " ".join(f"F0-F{at}" for at in range(1, 13))),
        ("source|target|product\nAx|Bo|oil\nAx|Ce|gas", "Ax-Bo Ax-Ce"),
        ("firm|partners\n1|2 3\n2|4 5 1\n3|5", "1-2 1-3 2-4 2-5 3-5"),
        ("firm|partners\nAx|['Bo', 'Ce']\nBo|['Do', 'Ax']\nCe|['Do']", "Ax-Bo Ax-Ce Bo-Do Ce-Do"),
        ("|Ax|Bo|Ce|Total sales\nAx|0|5|0|5\nBo|2|0|1|3\nCe|0|1|0|1\nTotal purchases|2|6|1|9", "Ax-Bo Bo-Ce"),
    ],
)
def test_further_readings(read, rows, ties):
    holds(read(rows), [tie.replace("_", " ").split("-") for tie in ties.split()])


@pytest.mark.parametrize(
    "rows",
    [
        "firm1|firm2|firm3\nAx|Bo|Do\nBo|Ce|Ef\nCe|Ax|Go",
        "firm|link1|link2\nAx|Bo|Ce\nBo|Ce|Do\nCe|Ax|Go",
    ],
)
def test_further_doubts(read, rows):
    refusal(read, rows, "--source")
    holds(read(rows, source=1, target=2), nx.cycle_graph(["Ax", "Bo", "Ce"]).edges)


def test_what_describes_the_firms_does_not_replace_them(read):
    ids = {name: number for number, name in enumerate(nx.Graph(RING), 2001)}
    numbered = [(ids[one], ids[other]) for one, other in RING]
    holds(read(beside("source|target|firm1|firm2", numbered, *zip(*RING, strict=True))), numbered)
    holds(read(beside("from|to|type", numbered, ["loan", "sale"] * 3)), numbered)
    towns = [["Lund" if name < "G" else "Oslo" for name in side] for side in zip(*RING, strict=True)]
    holds(read(beside("firm1|firm2|from|to", RING, *towns)), RING)
    holds(read(beside("from|to|bank1|bank2", RING, *towns)), RING)
    holds(read(beside("buyer|supplier|from|to", SALES, *towns)), SALES)
    holds(read([[2001 + at, 2004, *tie] for at, tie in enumerate(RING)]), RING)


def test_two_plausible_readings_are_asked_about(read):
    rows = beside("lender|borrower|parent|subsidiary", RING, *zip(*SALES, strict=True))
    refusal(read, rows, "'lender' and 'borrower', or 'parent' and 'subsidiary'.*--source")
    holds(read(rows, source="parent", target="subsidiary"), SALES)


def test_buyers_and_suppliers_are_all_firms(read):
    sales = [(f"Shop {at}", f"Mill {at % 7}") for at in range(30)]
    assert "No name is in both columns" in holds(read([["buyer", "supplier"], *sales]), sales)
    holds(read([["company", "supplier"], *sales]), sales)


@pytest.mark.parametrize(
    "rows",
    [
        "company|sector|city\nAsh|food|Lund\nOak|food|Oslo\nElm|tools|Lund",
        "firm|headquarters\nAsh|Lund\nOak|Oslo\nElm|Lund",
        "name|founder|seat\nAsh|Ann|Lund\nOak|Bo|Oslo\nElm|Cy|Lund",
        "company|from|to\nAsh|2001|2004\nOak|2004|2009\nElm|2001|2009",
        "id|company|country\n1|Ash|DE\n2|Oak|FR\n3|Elm|DE",
    ],
)
def test_a_list_of_firms_is_no_network(read, rows):
    refusal(read, rows, "node list")


@pytest.mark.parametrize("rows", ["source|Ash|Oak|Elm\ntarget|Oak|Elm|Fir", "Ash|Oak|Elm|Fir|Yew\nOak|Elm|Fir|Yew|Ash"])
def test_ties_that_run_across(read, rows):
    refusal(read, rows, "across")


@pytest.mark.parametrize("rows", ["from|to\nA|A\nB|B", "|A|B|C\nA|0|0|0\nB|0|1|0\nC|0|0|0", "a|b|linked\nA|B|1\nC|C|0"])
def test_no_tie_left_is_an_error(read, rows):
    refusal(read, rows.replace("A|B|1", "A|A|1"), "no ties")


@pytest.mark.parametrize(
    "titles", ["firm|partner1|partner2", "Company|Supplier 1|Supplier 2", "name|customer_1|customer_2"]
)
def test_numbered_partners(read, titles):
    rows = [titles.split("|"), *PARTNERS, ["Box", "", ""]]
    holds(read(rows), RING, "Box")
    holds(read([[at or "id", *row, 2020 if at else "year"] for at, row in enumerate(rows)]), RING, "Box")


@pytest.mark.parametrize("header", [[], [["firm", "customer", "supplier"]], [["company", "tied to", "and to"]]])
@pytest.mark.parametrize("is_ragged", [False, True])
def test_an_adjacency_list(read, header, is_ragged):
    rows = header + [list(filter(None, row)) if is_ragged else row for row in PARTNERS]
    holds(read(rows, format=refusal(read, rows, "adjacency list")["format"]), RING)


@pytest.mark.parametrize("mark", ["; ", ",", " | ", "\n", " / "])
@pytest.mark.parametrize("header", [[], [["firm", "partners"]], [["source", "target"]]])
def test_partners_in_one_cell(read, mark, header):
    rows = header + [[firm, mark.join(filter(None, partners))] for firm, *partners in PARTNERS]
    assert "split at" in holds(read([*rows, ["Fir", "Yew"]], header=bool(header)), RING)


def test_a_name_is_not_split_without_proof(read):
    ties = [*RING, ("Fir", "Ash, Inc."), ("Elm", "Oak, Inc."), ("Yew", "Ash; Oak")]
    assert "'Ash; Oak' was read as one name" in holds(read([["source", "target"], *ties]), ties)


def test_a_further_column_of_firms_is_reported(read):
    assert "'via' holds firms" in holds(read(beside("source|target|via", RING, ["Fir", "Yew"] * 3)), RING)


@pytest.mark.parametrize("pairs", [combinations, permutations])
@pytest.mark.parametrize(("yes", "no"), [(1, 0), (2.5, ""), ("yes", "no"), ("TRUE", "FALSE"), ("x", ""), (3, "NA")])
def test_every_pair_is_listed(read, pairs, yes, no):
    ring = nx.Graph(RING)
    rows = [[at, *pair, 2020, yes if ring.has_edge(*pair) else no] for at, pair in enumerate(pairs(ring, 2))]
    rows.insert(0, ["", "firm1", "firm2", "year", "trade"])
    assert "Every pair is listed" in holds(read(rows), RING)
    holds(read(rows[:-1] if rows[-1][-1] == no else [rows[0], *rows[2:], rows[1]], tie="trade"), RING)


def test_relations_that_disagree(read):
    ring = nx.Graph(RING)
    rows = [[*pair, int(ring.has_edge(*pair)), int("Ash" in pair)] for pair in combinations(ring, 2)]
    refusal(read, [["ego", "alter", "trade", "advice"], *rows], "'trade' and 'advice'.*--tie")
    holds(read([["ego", "alter", "trade", "advice"], *rows], tie="trade"), RING)
    holds(read(rows, tie=4), [("Ash", firm) for firm in ring if firm != "Ash"])


def test_every_buyer_against_every_supplier(read):
    buyers, suppliers = (sorted(set(side)) for side in zip(*SALES, strict=True))
    rows = [[one, other, 5 * ((one, other) in SALES)] for one in buyers for other in suppliers]
    holds(read([["buyer", "supplier", "amount"], *rows]), SALES)


def test_some_pairs_are_marked_as_untied(read):
    flags = [1, 1, 1, 0, 0, 1]
    holds(read(beside("from|to|linked", RING, flags)), RING[:3] + RING[5:], "Yew")
    assert "--tie" in holds(read(beside("from|to|trade", RING, flags)), RING)
    refusal(read, beside("from|to|trade", RING, [1, 0, "maybe"] * 2), "line 4: .*'maybe'", tie="trade")
    refusal(read, beside("from|to|trade", RING, flags), "--tie", tie="to")
    holds(
        read(beside("from|to|kind", RING, ["loan", "sale", "loan", "none", "", "loan"]), tie=3),
        RING[:3] + RING[5:],
        "Yew",
    )


@pytest.mark.parametrize("word", ["NA", "N/A", "NULL", "-", "<NA>", "None"])
def test_a_missing_partner(read, word):
    rows = [["from", "to"], *RING, ("Box", word), ("Bay", word)]
    assert "left out (2 cells)" in holds(read(rows), RING, "Box", "Bay")
    holds(read(rows, missing=""), rows[1:])


@pytest.mark.parametrize("word", ["unknown", "Total", ""])
def test_a_name_that_may_be_no_firm(read, word):
    rows = [["from", "to"], ("Box", word), *RING]
    advice = holds(read(rows), rows[1:]) if word else f"missing={refusal(read, rows, 'two firms')['missing']!r}"
    assert f"missing={word!r}" in advice
    holds(read(rows, missing=word), RING, "Box")


@pytest.mark.parametrize("name", ["Total", "All", "Sum", "Grand Total"])
def test_totals(read, name):
    long = pd.DataFrame(RING, columns=["from", "to"]).assign(amount=range(2, 8))
    square = nx.to_pandas_adjacency(nx.from_pandas_edgelist(long, "from", "to", "amount"), weight="amount", dtype=int)
    across = square.assign(**{name: square.sum(axis=1)})
    both = pd.concat([across, across.sum().to_frame(name).T])
    for table in (across, both, both.drop(columns=name), both.iloc[::-1, ::-1]):
        holds(read([["", *table.columns], *table.reset_index().to_numpy().tolist()]), RING)
    subtotals = [[firm, name, amount] for firm, amount in long.groupby("from")["amount"].sum().items()]
    for more in (subtotals, [[name, name, 27]], [[name, "", 27]]):
        holds(read([list(long), *long.to_numpy().tolist(), *more]), RING)


def test_total_may_be_a_firm(read):
    ties = [*RING, ("Total", "Ash"), ("Oak", "Total")]
    holds(read(beside("from|to|amount", ties, range(1, 9))), ties)
    square = nx.to_pandas_adjacency(nx.Graph(ties), dtype=int)
    holds(read([["", *square.columns], *square.reset_index().to_numpy().tolist()]), ties)


@pytest.mark.parametrize("place", [0, 5])
@pytest.mark.parametrize(("title", "cells"), [("Branche", list("abaab")), ("staff", [12, 340, 7, 55, 9])])
def test_a_matrix_with_a_column_that_describes_its_firms(read, place, title, cells):
    square = nx.to_pandas_adjacency(nx.Graph(RING), dtype=int)
    square.insert(place, title, cells)
    assert title in holds(read([["firm", *square.columns], *square.reset_index().to_numpy().tolist()]), RING)


@pytest.mark.parametrize("start", [0, 1])
def test_a_size_line(read, start):
    ties = [(one + start, other + start) for one, other in nx.wheel_graph(6).edges]
    holds(read([[7, 7, 10], *ties]), ties, str(6 + start))
    holds(read([[6, 6, 10], *([*tie, 1.5] for tie in ties)]), ties)
    refusal(read, [[6, 10], *ties], "size.*--header")
    holds(read([[6, 10], *ties], header=True), ties)


def test_two_rows_of_titles(read):
    holds(read([["Firms", "", "Deal"], *beside("Company 1|Company 2|Amount", RING, range(6))]), RING)


@pytest.mark.parametrize("titles", ["director|company", "Person|Firm", "project_id|participant", "Patent|Owner"])
def test_two_kinds(read, titles):
    rows = [titles.split("|"), *SEATS]
    for table in (rows, [row[::-1] for row in rows], beside(f"{titles}|from|to", SEATS, [2001] * 7, range(2004, 2011))):
        holds(read(table, project=refusal(read, table, "two kinds")["project"]), INTERLOCKS, "Yew")


def test_other_tables_of_two_kinds(read):
    def projects(rows, *lone, **options):
        return holds(read(rows, **options), INTERLOCKS, "Yew", *lone)

    assert "'Bo', is shared by 3 firms" in projects(SEATS + SEATS, project=2)
    projects([["director", "company"], *SEATS, ["", "Box"], ["vacant", "Ash"], ["vacant", "Yew"]], "Box", project=2)
    projects([["Who", "", "When"], *beside("director|company|since", SEATS, [2001] * 7)], project="company")
    assert "'Cy' and 'CY.'" in projects([["director", "company"], *SEATS, ("CY.", "Ash")], project="company")
    described = [[len(person), person, firm, firm[0] * 4, "chair"] for person, firm in SEATS]
    projects([["age", "director", "company", "company_town", "role"], *described], project="company")
    twins = [[ord(person[0]), "Smith", firm] for person, firm in SEATS]
    projects([["director_id", "director_name", "company"], *twins], project="company")
    projects([["a", "b", "c"], *twins], project="c", source="a", target="c")
    projects(beside("director|company|sits", [*SEATS, ("Cy", "Ash")], [1] * 7 + [0]), project="company", tie="sits")
    boards = pd.DataFrame(SEATS).groupby(1)[0].agg(list)
    projects([["company", "directors"], *([firm, "; ".join(board)] for firm, board in boards.items())], project=1)
    wide = [[firm, *board, "", ""][:4] for firm, board in boards.items()]
    projects([["company", "director1", "director2", "director3"], *wide], project="company")
    projects("alliance|firm1|firm2|firm3\nA|Ash|Oak|\nB|Oak|Elm|Fir\nC|Yew||", project="firm1")
    refusal(read, [["director", "company"], *SEATS[3:4], *SEATS[5:]], "no tie", project="company")
    refusal(read, [["director", "company"], *SEATS], "--project.*'director', 'company'", project="firm")


def test_a_matrix_of_two_kinds(read):
    table = pd.crosstab(*map(list, zip(*SEATS, strict=True)))
    for side, matrix in (("columns", table), ("rows", table.T)):
        rows = [["", *matrix.columns], *matrix.reset_index().to_numpy().tolist()]
        refusal(read, rows, f"--project {side}")
        holds(read(rows, project=side), INTERLOCKS, "Yew")
    holds(read([["company", *rows[0][1:]], *rows[1:]], project="company"), INTERLOCKS, "Yew")
    holds(read(table.to_numpy().tolist(), project="columns"), [(1, 4), (2, 3), (2, 4), (3, 4)], "5")


def test_a_projection_past_the_limit_is_not_made(read, monkeypatch):
    monkeypatch.setitem(LIMITS, "ties", 100)
    monkeypatch.setattr("scipy.sparse.triu", None)
    rows = [["project", "firm"], *(["Big", f"F{at}"] for at in range(20))]
    refusal(read, rows, "190 ties, past the limit of 100 ties.*'Big'", project="firm")


@pytest.mark.parametrize(
    ("content", "ties", "lone"),
    [
        ('"","from","to"\n"1","NA","Oak"\n"2","Oak",NA\n"3",NA,"Elm"\n', [("NA", "Oak")], ["Elm"]),
        ('from,to\n"Ash","Oak"\n"Big Elm",NA\n', [("Ash", "Oak")], ["Big Elm"]),
        ('"from" "to"\n"1" "Ash" "Oak"\n"2" "Elm" NA\n', [("Ash", "Oak")], ["Elm"]),
        ("from,to\n1,2\n2,3e+05\n300000,1.5e+07\n4,NA\n", [(1, 2), (2, 300000), (300000, 15000000)], ["4"]),
    ],
)
def test_what_r_writes(tmp_path, content, ties, lone):
    (path := tmp_path / "ties.csv").write_text(content)
    holds(read_network(path), ties, *lone)
