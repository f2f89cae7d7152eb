"""Edge lists and matrices, as people save them."""

import gzip
import io
import pickle
import unicodedata
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from misfits import read_network

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
TYPED = Path(__file__).parent / "networks"
FIRMS = ["Müller & Söhne", "Shop #1", "NA", "007", "7", "Acme, Inc."]
TIES = [(FIRMS[one], FIRMS[other]) for one, other in [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]]
CLEAN = (TYPED / "clean.csv").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "ties.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(path, **options)

    return read


def ties(graph):
    return " ".join(f"{one}-{other}" for one, other in graph.edges)


def assert_typed(graph):
    assert list(graph) == sorted(FIRMS)
    assert list(graph.edges) == sorted(tuple(sorted(tie)) for tie in TIES)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("name", sorted(path.name for path in TYPED.glob("[a-z]*")))
def test_one_network_saved_nine_ways(name):
    graph = read_network(TYPED / name)
    if name == "konect_style.tsv":
        assert ties(graph) == "1-2 2-3 2-6 3-4 4-5 5-6"
    else:
        assert_typed(graph)


def test_the_report_counts_and_the_graph_can_be_saved():
    graph = read_network(TYPED / "repeats_and_loops.csv")
    assert graph.graph["report"].startswith("Read 6 firms and 6 ties: 2 repeats merged, 1 self-tie dropped")
    assert (graph.graph["repeats_merged"], graph.graph["self_ties_dropped"]) == (2, 1)
    assert pickle.loads(pickle.dumps(graph)).graph == graph.graph
    for write in (nx.write_graphml, nx.write_gexf, nx.write_gml):
        write(graph, io.BytesIO())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(read, encoding, end):
    assert_typed(read(CLEAN.replace("\n", end).encode(encoding)))


@pytest.mark.parametrize(("name", "encoding"), [("Газпром", "cp1251"), ("Müller", "mac_roman"), ("Müller", "cp850")])
def test_other_code_pages_must_be_named(read, name, encoding):
    content = f"source,target\n{name},B\n".encode(encoding)
    with pytest.raises(ValueError, match=r"line 2.*--encoding"):
        read(content)
    assert name in read(content, encoding=encoding)


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CLEAN.encode()),
        unicodedata.normalize("NFD", CLEAN),
        CLEAN.replace("Shop #1,NA", "Shop\xa0#1\u200b ,\tNA"),
        CLEAN.replace("007,7", '="007",７'),
        f"```csv\n{CLEAN}```\n",
        f"Ties, 2024\nDraft\n\n{CLEAN}\nSource: a survey\n",
        f"# it's a 5\" disk\n{CLEAN}# the end",
        CLEAN + "\ufeff" + CLEAN,
        CLEAN.replace("target\n", "target\n-,-\n"),
        CLEAN.replace("\n", ",,\n"),
        "# " + CLEAN,
        "sep=|\n" + "".join(f"{one}|{other}\n" for one, other in TIES),
        "".join(f'"{one}" "{other}"\n' for one, other in TIES),
        "".join(f"{one:20}{other}\n" for one, other in TIES),
        "".join(f"{one} -> {other}\n" for one, other in TIES),
        '"V1" "V2"\n' + "".join(f'"{row}" "{one}" "{other}"\n' for row, (one, other) in enumerate(TIES, 1)),
        pd.DataFrame(TIES).to_csv(),
        pd.DataFrame(TIES).to_csv(index=False),
        pd.DataFrame(TIES).to_csv(header=False),
        pd.DataFrame(TIES, columns=["Kreditgeber", "Schuldner"]).assign(Betrag=2.5).to_csv(sep=";", decimal=","),
        pd.DataFrame(TIES, columns=["to", "from"]).assign(year=2020)[["year", "to", "from"]].to_csv(index=False),
        pd.DataFrame([("x", *tie) for tie in TIES], columns=["deal", "first_firm", "second_firm"]).to_csv(index=False),
        workbook(Sheet=[["Our ties"], [], [None, "From", "To"], *[[None, *tie] for tie in TIES]], Empty=[]),
        workbook(Nodes=[["id", "name"], [1, "A"]], Edges=TIES),
    ],
    ids=lambda content: "",
)
def test_other_ways_to_save_it(read, content):
    assert_typed(read(content))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        # A header, or the first tie?
        ("A,B", "A-B"),
        ("A,B\nC,D\n", "A-B C-D"),
        ("firm1,firm2\nfirm3,firm4\n", "firm1-firm2 firm3-firm4"),
        ("firm1,firm2\nAcme,Bolt\n", "Acme-Bolt"),
        ("u v\n1 2\n", "1-2"),
        ("0,1\n2,3\n", "0-1 2-3"),
        ("Target,Sears\nAcme,Sears\n", "Acme-Sears Sears-Target"),
        ("Ash,Elm,1\nOak,Yew,2\n", "Ash-Elm Oak-Yew"),
        ("A,B\nsource,target\nB,C\n", "A-B B-C"),
        # Which columns?
        ("source_name,source_id,target_name,target_id\nA,1,B,2\n", "1-2"),
        ("from,to,source,target\n2001,2004,A,B\n", "A-B"),
        ("# weight\tFromNodeId\tToNodeId\n5\t1\t2\n", "1-2"),
        ("#,Lender,Borrower\n1,A,B\n2,B,C\n", "A-B B-C"),
        ("A\tpp\tB\nB\tpp\tC\n", "A-B B-C"),
        ("1 2 1\n2 3 1\n3 4 1\n4 5 1\n", "1-2 2-3 3-4 4-5"),
        ("1,7,8\n2,8,9\n3,9,7\n4,7,6\n", "6-7 7-8 7-9 8-9"),
        ("1 2 5\n2 3 1\n3 1 2\n", "1-2 1-3 2-3"),
        ("1 2\t5\n2 3\t7\n", "1-2 2-3"),
        ("1 2 0,5\n2 3 1,5\n", "1-2 2-3"),
        ("A B {'weight': 1, 'kind': 'x y'}\nB C {}\n", "A-B B-C"),
        ("A B 0.5\nB C\nC D # new\n", "A-B B-C C-D"),
        ("A, Inc.;B, Ltd\nB, Ltd;C, Co\n", "A, Inc.-B, Ltd B, Ltd-C, Co"),
        ('from,to\n"The \\"Best\\"",B\n', 'B-The "Best"'),
        ('from,to,note\nA,B,"two\n# lines"\n', "A-B"),
        # A comment, or a firm?
        ("#1 Shop,B\nB,C\n", "#1 Shop-B B-C"),
        ("from,to\n% Cafe,B\nB,C\n", "% Cafe-B B-C"),
        ("#a,#b\n#b,#c\n", "#a-#b #b-#c"),
        ("from,to\nA,B\n#A,C\n# later, maybe\n", "A-B"),
        ("#made by,hand\nA,B\n", "A-B"),
        ("1 2\n#3 4\n", "1-2"),
        # Ids
        ("1,2.0\n2,3.0\n", "1-2 2-3"),
        ("1.000000000000000000e+00 1.200000000000000000e+01\n", "1-12"),
        ("from,to\n7,7.0\n7,A\n", "7-7.0 7-A"),
        ('from,to\n1,"1,000"\n', "1-1,000"),
        ("from,to\n1.1,1.10\n", "1.1-1.10"),
        # Matrices
        ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
        ("0 2.5 0\n2.5 0 3\n0 3 0\n", "1-2 2-3"),
        ("A,B,C\n0,1,0\n1,0,1\n0,1,0\n", "A-B B-C"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"),
        ("A,0,1,0\nB,1,0,1\nC,0,1,0\n", "A-B B-C"),
        (",A,B\nA,0,1\nB,1,0\n", "A-B"),
        ("Who buys\nfirm;A;B;C\nC;;x;\nA;;x;\nB;;;\n", "A-B B-C"),
        ("A B C\nA 0 1 0\nB 1 0 1\nC 0 1 0\n", "A-B B-C"),
        (",A,B,C\nA,0\nB,1,0\nC,0,1,0\n", "A-B B-C"),
        ('"","X007","A.B","C"\n"007",0,1,0\n"A B",1,0,1\n"C",0,1,0\n', "007-A B A B-C"),
        (",V1,V2,V3\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", "A-B B-C"),
        (",#1,B,C\n#1,0,1,0\nB,0,0,1\nC,0,0,0\n", "#1-B B-C"),
        (",0,1\n0,0,1\n1,0,2\n2,1,2\n", "0-1 0-2 1-2"),
        ("Ties, 2024\n\nLeft firm,Right firm\nAsh,Elm\n\nTotal,1\n", "Ash-Elm"),
        (",0,1,weight\n0,1,7,1\n1,3,6,1\n2,5,8,1\n", "1-7 3-6 5-8"),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    ],
)
def test_right_reading(read, content, expected):
    assert ties(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "only comments"),
        ("source,target\n", "line 1: .*no ties"),
        ("Ash,Elm\nOak,Yew\n", r"line 1: .*header=False \(--no-header\)"),
        ("from,to\nA,B\nC\nD,E\n", "line 3: a tie needs two firms"),
        ("from,to\nA,B\nC,", "line 3: a tie needs two firms"),
        ("from,to\nA,B\nC;D\n", "line 3: .*mix separators"),
        ("from,to,weight\nA,B,1\nB,Acm", "line 3: .*cut off"),
        ("from,to\nA,B\nA,Acme, Inc.\n", "line 3: .*3 cells"),
        ("A,B\nB,C\nA,Acme, Inc.\n", "line 3: .*3 cells"),
        ('from,to\nA,B\nB,"Acme, I', "line 3: .*never closes"),
        ('from,to\n"A,B\nB,C\n"D",E\n', "line 2: a quote"),
        ("A B\nB Acme Corp\nB C\n", "line 2: .*quotes"),
        ("Shop 1 Shop 2\nShop 2 Shop 3\n", "line 1: .*quotes"),
        ("Big Oil Acme\nBig Oil Bolt\n", "line 1: .*quotes"),
        ("1 2 3 4\n2 3\n3 4\n", "line 1: .*4 cells"),
        ("from,to\n#N/A,1\n1,2\n", "line 2: .*spreadsheet's error"),
        ("from,to\n1.23457E+11,5\n", "rounded"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "line 1: .*cut off"),
        ("% bip unweighted\n1 1\n1 2\n", "two kinds of node"),
        ("id,name\n1,Acme\n2,Bolt\n", "--nodes"),
        ("name,age,city\nAnn,31,Rome\nBo,45,Oslo\n", "--source"),
        ("target,weight,since\nA,1,2020-01-02\nB,2,2021-01-02\n", "--source"),
        ("source,target\n1,2,5\n2,3,1\n", "line 2: .*3 cells"),
        ("from,to\nA,B\n\nid,name\nA,Acme\n", "line 4: .*second table"),
        ("firm,sector\nAcme,Steel\nBolt,Steel\n", "--nodes"),
        ("Acme\nBolt\nCole\n", "two columns"),
        ("Dear reader, this is a letter.\nIt holds no network at all.\nYours\n", "line"),
        (",A,B,C\nA,0,1,0\nB,1,0,1\n", "line 3: .*2 rows and 3 columns"),
        (",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1", "line 4: .*2 values"),
        (",A,B,C\nA,0,1,0\nB,1,0,oops\nC,0,1,0\n", "line 3: .*'oops'"),
        (",A,B,A\nA,0,1,0\nB,1,0,1\nA,0,1,0\n", "two firms called 'A'"),
        ("firm,p1,p2,p3\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", "different things"),
        ("firm,p1,p2,p3\n11,0,5,0\n12,2,0,1\n13,0,3,0\n14,1,1,0\n", "same firms down and across"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 0\n", "3 rows and 4 columns"),
        ("0 1 2\n1 0 3\n2 4 0\n", "--format matrix"),
        ('{"nodes": [], "links": []}', "JSON"),
        ("<html><body>404</body></html>", "not GraphML"),
        (b"%PDF-1.4 x", "PDF"),
        (bytes(range(256)), "not text"),
        ("from,to\nMüller,B\nS".encode() + b"\xf6hne,B\n", "line 3: .*--encoding"),
        ("from,to\nMüller,Sö".encode()[:-1], "line 2: .*cut off"),
        (gzip.compress(CLEAN.encode())[:-9], "cut off"),
        (workbook(Sheet=TIES)[:-99], "cut off"),
        (workbook(Sheet=[]), "empty"),
        (workbook(Old=TIES, New=TIES), "'Old', 'New'.*--sheet"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_refusal(read, content, message):
    with pytest.raises(ValueError, match=r"ties\.csv.*" + message):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Ash,Elm\nOak,Yew\n", {"header": True}, "Oak-Yew"),
        ("Ash,Elm\nOak,Yew\n", {"header": False}, "Ash-Elm Oak-Yew"),
        ("from,to\nA,B\n", {"header": False}, "A-B from-to"),
        ("p,q,r\nA,B,C\n", {"source": "P", "target": "r"}, "A-C"),
        ("1,7,8\n2,8,9\n3,9,7\n4,7,6\n", {"source": "2", "target": 3}, "6-7 7-8 7-9 8-9"),
        ("A B red\nB C blue\n", {"source": 1, "target": 2}, "A-B B-C"),
        ("a,b,trade\nA,B,yes\nB,C,no\nC,D,2\n", {"tie": "trade"}, "A-B C-D"),
        ("director,company\n1,1\n1,2\n2,2\n2,3\n3,4\n", {"project": "company"}, "1-2 2-3"),
        ("A:B\n", {"separator": ":"}, "A-B"),
        ("0 1 2\n1 0 3\n2 4 0\n", {"format": "edgelist"}, "0-1 2-4"),
        ("0 1 2\n1 0 3\n2 4 0\n", {"format": "matrix"}, "1-2 1-3 2-3"),
        ("0 1\n1 0\n", {"format": "matrix"}, "1-2"),
        (workbook(Old=[["A", "B"]], New=[["A", "C"]]), {"sheet": "new"}, "A-C"),
    ],
    ids=lambda value: "",
)
def test_an_option_settles_it(read, content, options, expected):
    assert ties(read(content, **options)) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"format": "dot"},
        {"encoding": "zlib"},
        {"separator": ""},
        {"source": "source"},
        {"source": "buyer", "target": "target"},
        {"source": 1, "target": 1},
        {"sheet": 1},
        {"id_column": "id"},
    ],
)
def test_a_bad_option_is_named(read, options):
    with pytest.raises(ValueError, match="--" + next(iter(options)).replace("_", "-")):
        read(CLEAN, **options)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (CLEAN.encode("cp1252"), "Windows-1252; if 'Müller' is wrong"),
        ("from,to,weight\nA,B,0.0\nB,C,0.5\n", "weight of 0 still counts as a tie (1 row)"),
        ("from,to\nAcme,B\nACME,B\n", "'ACME' and 'Acme'"),
        ("from,to\n1,2\n3,4\n5,NaN\n", "but for 'NaN'"),
        ("from,to\nA,B\n#A,C\n", "Line 3, '#A', was read as a comment"),
        ("from,to\n" + "".join(f"firm{n},project{n % 3}\n" for n in range(30)), "No name is in both columns"),
    ],
)
def test_what_may_surprise_is_reported(read, content, said):
    assert said in read(content).graph["report"]


def test_zero_is_no_tie_where_every_pair_is_listed(read):
    matrix = nx.to_pandas_adjacency(nx.Graph(TIES))
    assert_typed(read(matrix.stack().rename_axis(["from", "to"]).rename("value").to_csv()))


@pytest.mark.parametrize("firms", [5, 460])
def test_matrices_from_pandas_and_numpy(read, firms):
    graph = nx.cycle_graph(range(1, firms + 1))
    matrix = nx.to_pandas_adjacency(graph, dtype=int)
    np.savetxt(bare := io.StringIO(), matrix, fmt="%d")
    for content in (matrix.to_csv(), bare.getvalue(), matrix.rename(columns="F{}".format).to_csv(index=False)):
        found = nx.relabel_nodes(read(content), lambda name: int(name.lstrip("F")))
        assert nx.utils.edges_equal(found.edges, graph.edges)
        assert found.graph["repeats_merged"] == 0


def test_a_workbook_gives_numbers_as_they_show(read):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet=[["from", "to"], [7, 7.0]])))
    book.active["A2"].number_format = "000"
    book.save(file := io.BytesIO())
    assert ties(read(file.getvalue())) == "007-7"


def test_a_path_that_is_no_file(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"lost\.csv: there is no such file"):
        read_network(tmp_path / "lost.csv")
    with pytest.raises(ValueError, match="cannot be opened"):
        read_network(tmp_path)
