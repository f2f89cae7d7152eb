"""Formats made for networks, and the limits on size."""

import gzip
import io
import zipfile

import networkx as nx
import pytest
import scipy.io

from misfits import read_network
from misfits.reading.problems import LIMITS

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
TIES = [("Müller & Söhne", "Shop #1"), ("Shop #1", "NA"), ("007", "7"), ("7", "Acme, Inc.")]
MARKET = "%%MatrixMarket matrix coordinate real general\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "network"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(path, **options)

    return read


def written(write, graph):
    write(graph, file := io.BytesIO())
    return file.getvalue()


def graphml(body, keys=""):
    return f"<graphml>{keys}<graph>\n{body}</graph></graphml>"


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_what_networkx_writes(read, write):
    graph = nx.MultiDiGraph([*TIES, ("7", "007"), ("NA", "NA")])
    graph.add_node("Lone")
    found = read(gzip.compress(written(write, graph)))
    assert list(found) == sorted(graph)
    assert nx.utils.edges_equal(found.edges, TIES)
    assert "1 repeat merged, 1 self-tie dropped" in found.graph["report"]


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
def test_roles_and_every_cut(read, write):
    graph = nx.Graph([("A", "B")])
    graph.add_nodes_from([("A", {"Seed": True}), ("B", {"misfit": 1})])
    content = written(write, graph).rstrip()
    assert dict(read(content).nodes) == {"A": {"seed": True, "misfit": False}, "B": {"seed": False, "misfit": True}}
    for end in range(8, len(content), 3):
        with pytest.raises(ValueError, match="network"):
            read(content[:end])


@pytest.mark.parametrize("layout", [nx.to_numpy_array, nx.to_scipy_sparse_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_what_scipy_writes(read, layout, symmetry):
    graph = nx.path_graph(3)
    graph.add_node(3)
    scipy.io.mmwrite(file := io.BytesIO(), layout(graph), symmetry=symmetry)
    found = read(file.getvalue())
    assert (list(found), list(found.edges)) == (list("1234"), [("1", "2"), ("2", "3")])


@pytest.mark.parametrize(
    ("content", "firms", "ties"),
    [
        ('*Vertices 3\n1 "A"\n2 "A"\n*Arcs\n1 2\n', "3|A (1)|A (2)", 1),
        ("% note\n*Network x\n*Vertices 3\n*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", "1|2|3", 2),
        ("*vertices 2\n1 Big Oil 0.1 0.2 box\n2 B\n*matrix\n0 1\n1 0\n", "B|Big Oil", 1),
        ('graph [ node [ id 1 label "A" ] node [ id 2 label "A" ] edge [ source 1 target 2 ] ]', "A (1)|A (2)", 1),
        (
            'Creator "x"\ngraph\n[ # note\n node [ id 1 label "Print&copy &#252;" graphics [ id 9 ] ] ]',
            "Print&copy ü",
            0,
        ),
        (
            '<gexf><graph><nodes><node id="1" label="A"/><node id="2" label="A"/></nodes></graph></gexf>',
            "A (1)|A (2)",
            0,
        ),
        (graphml('<node id="n0"><data key="k">A</data></node>', '<key id="k" attr.name="name"/>'), "A", 0),
        (graphml('<node id="n0"><data key="k"><Shape><NodeLabel>A</NodeLabel></Shape></data></node>'), "A", 0),
        (graphml("".join(f'<node id="{n}"><data key="label">bank</data></node>' for n in "AB")), "A|B", 0),
        ('\n<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd">' + graphml('<node id="A"/>'), "A", 0),
        (('<?xml version="1.0" encoding="cp1251"?>' + graphml('<node id="Газ"/>')).encode("cp1251"), "Газ", 0),
        (MARKET + "3 3 2\n1 2 0\n2 3 1e+00", "1|2|3", 1),
        ("%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "1|2", 1),
    ],
    ids=lambda value: "",
)
def test_right_reading(read, content, firms, ties):
    graph = read(content)
    assert ("|".join(graph), graph.number_of_edges()) == (firms, ties)


def test_a_default_role_and_a_chosen_name(read):
    keys = '<key id="s" for="node" attr.name="seed"><default>true</default></key>'
    content = graphml('<node id="1"><data key="label">A</data><data key="city">Rome</data></node>', keys)
    assert dict(read(content).nodes) == {"A": {"seed": True}}
    assert [list(read(content, name_column=column)) for column in ("id", "City")] == [["1"], ["Rome"]]


@pytest.mark.parametrize("nodes", ["id,seed\n1,x\n", "firm,seed\nA,x\n"])
def test_a_node_list_goes_by_ids_or_labels(read, tmp_path, nodes):
    (path := tmp_path / "firms.csv").write_text(nodes)
    graph = read('*Vertices 2\n1 "A"\n2 "B"\n*Edges\n1 2\n', nodes=path)
    assert dict(graph.nodes(data="seed")) == {"A": True, "B": False}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('*Vertices 3\n1 "A"\n', "line 2: .*cut off"),
        ('*Vertices 3\n1 "A', "line 2: .*never closes"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3'"),
        ("*Vertices 2\n*Edges\n1 2\n2", "line 4: .*cut off"),
        ("*Vertices 2\n*Matrix\n0 1\n", "cut off"),
        ("*Vertices 2\n*Edges\n*Vertices 2\n", "line 3: .*several networks"),
        ("*Vertices 999999999999\n*Edges\n", "line 1: .*5,000,000 firms"),
        (MARKET + "3 3 2\n1 2 1\n", "line 3: .*cut off"),
        (MARKET + "3 4 1\n1 2 1\n", "line 2: .*3 by 4"),
        (MARKET + "3 3 1\n0 2 1\n", "line 3: "),
        (MARKET + "999999999 999999999 1\n", "5,000,000 firms"),
        (MARKET + "3 3 99999999999\n", "20,000,000 ties"),
        ("%%MatrixMarket matrix array real general\n99999 99999\n", "20,000,000 ties"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: two nodes"),
        ("graph [ " + "a [ " * 200, "nesting"),
        (graphml('<node id="A"><data key="seed">2</data></node>'), "line 2: seed must be"),
        (graphml('<edge source="A"/>'), "line 2: an edge lacks"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("</graph><graph>"), "several networks"),
        (graphml(""), "no firms"),
        ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + graphml('<node id="&b;"/>'), "unsafe"),
        ('<!DOCTYPE g [<!ATTLIST node id CDATA "a">]>' + graphml("<node/>"), "unsafe"),
        ("A,B\nB," + "C" * 1_000_001, "line 2: .*1,000,000 characters in a line"),
        ("A,B\nB," + "C" * 1_001, "line 2: .*1,000 characters in a name"),
    ],
    ids=lambda value: value[:20],
)
def test_refusal(read, content, message):
    with pytest.raises(ValueError, match=r"network[:,].*" + message):
        read(content)


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("limit", "pack"),
    [
        ("bytes", bytes),
        ("bytes", gzip.compress),
        ("bytes", zipped),
        ("lines", bytes),
        ("ties", bytes),
        ("firms", bytes),
    ],
)
def test_limits(read, monkeypatch, limit, pack):
    monkeypatch.setitem(LIMITS, limit, 500)
    ties = b"".join(b"%d,0\n" % firm for firm in range(501)) if limit == "firms" else b"1,2\n" * 501
    with pytest.raises(ValueError, match=f"limit of 500 {limit}"):
        read(pack(ties))
