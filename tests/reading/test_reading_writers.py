"""What other programs write is read back, whatever the attributes are called. What is not read is named."""

import gzip
import io
import pickle
import random
import sqlite3
import zipfile

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

from misfits import read_network
from misfits.reading.draft import Draft
from misfits.reading.problems import LIMITS

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
NAMES = ["Müller & Söhne", "Shop #1", "NA", "007", "7", "Acme, Inc.", 'The "Best" Co', "会社", "a<b>", "Total", "[x]"]
ATTRIBUTES = ["ID", "Id", "Source", "Target", "Node", "Edge", "Graph", "graph", "node", "Weight", "seed", "key", "data"]
SEEDS = range(8)


def network(seed):
    chance = random.Random(seed)
    graph = nx.relabel_nodes(nx.gnm_random_graph(8, 10, seed), dict(enumerate(chance.sample(NAMES, 8))))
    for items in (graph.nodes.values(), graph.edges.values()):
        for name in chance.sample(ATTRIBUTES, 4):
            values = chance.choice([[2, 3, 101], ["Orbis", "a b"], [2.5, float("inf")]])
            for item in items:
                item[name] = chance.choice(values)
    return graph


def assert_same(found, graph):
    assert list(found) == sorted(graph)
    assert nx.utils.edges_equal(found.edges, graph.edges)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "network"


@pytest.mark.filterwarnings("ignore")  # about attributes that Pajek has no place for
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_networkx(path, write):
    for seed in SEEDS:
        graph = network(seed)
        if write is nx.write_pajek:  # it does not escape quotes
            graph = nx.relabel_nodes(graph, lambda name: name.replace('"', ""))
        write(graph, path)
        assert_same(read_network(path), graph)


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_networkx_adjacency_lists(tmp_path, separator):
    for seed in SEEDS:
        nx.write_adjlist(graph := network(seed), path := tmp_path / "network.adjlist", delimiter=separator)
        assert_same(read_network(path), graph)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("format", ["graphml", "graphmlz", "gml", "pajek"])
def test_igraph(path, format):
    for seed in SEEDS:
        other = igraph.Graph.from_networkx(graph := network(seed), vertex_attr_hashable="name")
        if format == "pajek":
            other.vs["id"] = other.vs["name"]
        other.write(str(path), format)
        assert_same(read_network(path), graph)


def test_a_two_mode_network_from_igraph(path):
    graph = igraph.Graph.Bipartite([0, 0, 1, 1, 1], [(0, 2), (0, 3), (1, 3), (1, 4)])
    graph.vs["id"] = graph.vs["name"] = ["Ann", "Bo", "Ash", "Oak", "Elm"]
    graph.write_pajek(str(path))
    assert "--project 2" in read_network(path).graph["report"]
    assert_same(read_network(path, project=2), nx.path_graph(["Ash", "Oak", "Elm"]))


@pytest.mark.parametrize("kind", [np.uint32, np.int8, np.uint64, np.float32, complex, "inf", "pattern"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_scipy(path, kind, symmetry):
    for seed in range(3):
        graph = nx.gnm_random_graph(7, 9, seed)
        values = nx.to_numpy_array(graph)
        values = np.where(values, np.inf, 0) if kind == "inf" else values if kind == "pattern" else values.astype(kind)
        for matrix in [scipy.sparse.coo_array(values)] + [values] * (kind != "pattern"):
            with path.open("wb") as file:
                scipy.io.mmwrite(file, matrix, "a\ncomment", "pattern" if kind == "pattern" else None, None, symmetry)
            assert_same(read_network(path), nx.relabel_nodes(graph, lambda firm: str(firm + 1)))


def test_openpyxl(path):
    for seed in SEEDS:
        graph, book = network(seed), openpyxl.Workbook(write_only=seed % 2)
        graph.remove_nodes_from(list(nx.isolates(graph)))
        table = nx.to_pandas_edgelist(graph, "Company 1", "Company 2").sample(frac=1, axis=1, random_state=seed)
        sheet = book.create_sheet()
        for row in [table.columns, *table.astype(str).to_numpy()]:
            sheet.append([*row, "=1+1"])
        book.save(path)
        assert_same(read_network(path), graph)


def workbook(rows, *merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


def repacked(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


def test_merged_cells(path):
    rows = [["Our suppliers"], ["buyer", "supplier"], ["A", "C"], ["B"], [None, "D"], ["E", "A"]]
    path.write_bytes(workbook(rows, "A1:B1", "B3:B4", "A4:A5"))
    assert_same(read_network(path), nx.path_graph("EACBD"))


@pytest.mark.parametrize("stored", [b"<v></v>", b"", b"<v>0</v>", b"<v>7</v>"])
def test_a_formula_needs_its_value(path, stored):
    """XlsxWriter stores 0 for every formula."""
    content = workbook([["from", "to"], [1, 2], [2, "=3+4"]])
    path.write_bytes(repacked(content, lambda xml: xml.replace(b"<v />", b"<v></v>").replace(b"<v></v>", stored)))
    if b"7" in stored:
        assert_same(read_network(path), nx.path_graph("127"))
    else:
        with pytest.raises(ValueError, match="line 3: a formula has no stored value"):
            read_network(path)


def test_a_damaged_sheet_gives_a_network_or_an_error(path):
    content, chance = workbook([["from", "to"], [1, 2], [None, "=3+4"], ["A", 2.5]], "A2:A3"), random.Random(1)

    def damage(xml):
        start = chance.randrange(xml.index(b"<sheetData"), len(xml))
        return xml[:start] + chance.choice([b"", b"0", b"9999999", b"XFD", b"-", b'"']) + xml[start + 1 :]

    for _ in range(40):
        path.write_bytes(repacked(content, damage))
        try:
            assert read_network(path).number_of_edges()
        except ValueError as error:
            assert str(error).startswith(str(path))


def zipped(name, text=""):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, text)
    return file.getvalue()


TABLE = pd.DataFrame({"source": ["A"], "target": ["B"]})
RING = igraph.Graph.Ring(4)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("Parquet", TABLE.to_parquet),
        ("Feather", TABLE.to_feather),
        ("Stata", TABLE.to_stata),
        ("JSON", TABLE.to_json),
        ("SQLite", lambda path: TABLE.to_sql("ties", sqlite3.connect(path))),
        ("MATLAB", lambda path: scipy.io.savemat(path, {"ties": np.eye(2)}, appendmat=False)),
        ("DOT", RING.write_dot),
        ("LEDA", lambda path: RING.write_leda(path, None, None)),
        ("graph6", lambda path: nx.write_graph6(nx.path_graph(3), path)),
        ("pickle", pickle.dumps(TABLE)),
        ("R data", gzip.compress(b"X\n\0\0\0\3\0\4")),
        ("OpenDocument", zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet")),
        ("xlsb", zipped("xl/workbook.bin")),
        ("npz", zipped("data.npy")),
        ("GDF", b"nodedef>name VARCHAR\nA\nB\nedgedef>node1,node2\nA,B\n"),
        ("UCINET", b"DL n = 3\nformat = edgelist1\ndata:\n1 2\n"),
        ("VNA", b"*tie data\nfrom to\n1 2\n"),
        ("DIMACS", b"c a path\np edge 3 2\ne 1 2\ne 2 3\n"),
        ("Tulip", b'(tlp "2.3"\n(nodes 0 1)\n(edge 0 0 1))'),
        ("XGMML", b'<?xml version="1.0"?><graph label="x"><node id="1"/></graph>'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named(path, name, write):
    write(str(path)) if callable(write) else path.write_bytes(write)
    with pytest.raises(ValueError, match=f"network: the file looks like .*{name}.*not read"):
        read_network(path)


@pytest.mark.parametrize(
    ("content", "firms"),
    [
        ('*Vertices 2\n0 "A"\n1 "B"\n*Edges\n0 1\n', "A B"),
        ('*Vector size\n*Vertices 2\n1.5\n2\n*Network\n*Vertices 2\n*Arcslist :1 "x"\n1 -2\n', "1 2"),
        ('GRAPH [ NODE [ ID 1 LABEL "A" ] NODE [ ID 2 LABEL "B" ] EDGE [ SOURCE 1 TARGET 2 ] ]', "A B"),
        (
            'graph [ node [ id +1 label "A" Label "x" ] node [ Label "y" id 2 label "B" ] edge [source 1 target 02] ]',
            "A B",
        ),
        (
            '<graphml><graph><node id="A"><data key="k"><Label><Label.Text>C</Label.Text></Label></data></node>'
            '<edge source="A" target="B"><data key="e"><graph><edge source="A" target="D"/></graph></data></edge>'
            '<node id="B" label="B"/></graph></graphml>',
            "B C",
        ),
    ],
    ids=lambda value: "",
)
def test_other_writers(path, content, firms):
    path.write_text(content)
    assert_same(read_network(path), nx.path_graph(firms.split()))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("source,target\n" + "1,2\n" * 101, {}),
        ("1 2 3 4\n" * 40, {"format": "adjlist"}),
        (("1," * 10 + "1\n") * 11, {}),
        ("*Vertices 2\n*Edges\n" + "1 2\n" * 51 + "*Arcs\n" + "1 2\n" * 50, {}),
        ("*Vertices 2\n*Edgeslist\n1" + " 2" * 101, {}),
        ("*Vertices 11\n*Matrix\n" + "1 " * 121, {}),
        ("graph [" + " edge [ source 1 target 2 ]" * 101 + " ]", {}),
    ],
    ids=lambda value: "",
)
def test_too_many_ties_are_refused_before_any_is_read(path, monkeypatch, content, options):
    monkeypatch.setitem(LIMITS, "ties", 100)
    monkeypatch.delattr(Draft, "tie")
    path.write_text(content)
    with pytest.raises(ValueError, match="limit of 100 ties"):
        read_network(path, **options)


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 5000000\n*Edges\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n5000000 5000000 1\n1 2\n",
        "5000000 5000000 2\n1 2\n2 3\n",
    ],
)
def test_a_few_bytes_cannot_declare_millions_of_firms(path, content):
    path.write_text(content)
    with pytest.raises(ValueError, match="declares 5,000,000 firms"):
        read_network(path)
