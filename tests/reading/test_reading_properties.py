"""Any network survives being saved, and any file gives a network or a ValueError."""

import csv
import io
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from misfits import read_network

seeded = settings(max_examples=100, derandomize=True, deadline=None, database=None)

AWKWARD = [
    "007",
    "7",
    "NA",
    "nan",
    "Shop #1",
    "Acme, Inc.",
    'The "Best"',
    "a;b",
    "Söhne",
    "横浜",
    "Target",
    "=1+1",
    "A|B",
]
names = st.sampled_from(AWKWARD) | st.text("abc ,;'&", max_size=5).map("Q{}z".format)
networks = st.lists(st.tuples(names, names), min_size=1, max_size=8).filter(lambda ties: len(set(ties[0])) == 2)
SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "networks").glob("[a-z]*"))] + [
    b",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n",
    b"0 1 0\n1 0 1\n0 1 0\n",
    b'id,name,seed\n7,"A",1\n007,B,0\n',
    b'*Vertices 2\n1 "A"\n2 B\n*Edges\n1 2 1\n*Matrix\n0 1\n1 0\n',
    b'graph [ node [ id 1 label "A" seed 1 ] edge [ source 1 target 2 ] ]',
    b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 1\n",
    b"%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    b"*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 3 1\n1 a [1-*]\n*Arcs\n1: 1 2\n*Edgeslist\n1 -3\n",
    b'<gexf><graph><attributes class="node"><attribute id="0" title="seed"/></attributes><nodes><node id="1" label="A">'
    b'<attvalues><attvalue for="0" value="1"/></attvalues></node></nodes><edges><edge source="1" target="2"/></edges>'
    b"</graph></gexf>",
    b'firm,partner1,partner2,from,to\nA,B,"C; D",2001,2004\nB,NA,,2002,2004\nTotal,C,A,,\n',
    b"3 3 2\n1 2 1\n2 3 0\n",
    b'<graphml><key id="k" attr.name="seed"><default>0</default></key><graph><node id="A"><data key="k">1</data>'
    b'</node><edge source="A" target="B"/></graph></graphml>',
]
OPTIONS = [{}, {}, {}, {"header": True}, {"header": False}, {"format": "matrix"}, {"source": 1, "target": 2}]
OPTIONS += [{"format": "adjlist"}, {"project": 2}, {"project": "rows"}, {"tie": 3}, {"missing": ""}]
PIECES = [*(bytes([byte]) for byte in b'\n\r\t ,;"#%*[]<>\\01x\x00\xff'), b"", "²".encode(), b"\xc2\xa0", b"1.0", b"-"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("reading") / "network"


def save(path, rows, separator, quoting=csv.QUOTE_MINIMAL, encoding="utf-8"):
    csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting).writerows(rows)
    path.write_bytes(text.getvalue().encode(encoding))


def assert_holds(graph, ties):
    """The adjacency's order is checked too, since it decides which random number a firm gets."""
    expected = nx.Graph(ties)
    assert [(firm, list(graph[firm])) for firm in graph] == [
        (firm, sorted(set(expected[firm]) - {firm})) for firm in sorted(expected)
    ]


@seeded
@given(
    networks,
    st.sampled_from(",;\t| "),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.permutations(range(4)),
)
def test_an_edge_list_with_a_header(path, ties, separator, quoting, encoding, order):
    rows = [("Id", "Source", "Target", "Weight"), *((number, *tie, 1.5) for number, tie in enumerate(ties))]
    save(path, [[row[column] for column in order] for row in rows], separator, quoting, encoding)
    graph = read_network(path)
    assert_holds(read_network(path, missing="") if "left out" in graph.graph["report"] else graph, ties)


@seeded
@given(networks, st.sampled_from(",;\t"))
def test_without_a_header_it_is_right_or_names_the_option(path, ties, separator):
    save(path, ties, separator, csv.QUOTE_ALL)
    try:
        graph = read_network(path)
    except ValueError as error:
        assert "--no-header" in str(error)
        graph = None
    if graph is None or "--no-header" in graph.graph["report"]:
        graph = read_network(path, header=False)
    assert_holds(graph, ties)


@seeded
@given(networks, st.sampled_from(",;\t"), st.randoms())
def test_a_matrix_with_rows_in_any_order(path, ties, separator, random):
    graph = nx.Graph(ties)
    rows = [[one, *(int(graph.has_edge(one, other)) for other in graph)] for one in graph]
    random.shuffle(rows)
    save(path, [["", *graph], *rows], separator)
    assert_holds(read_network(path), ties)


@seeded
@given(networks, st.sampled_from([nx.write_graphml, nx.write_gexf, nx.write_gml]))
def test_formats_made_for_networks(path, ties, write):
    write(nx.Graph(ties), path)
    assert_holds(read_network(path), ties)


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 5))):
        start = draw(st.integers(0, len(content)))
        lost = draw(st.sampled_from([0, 1, 3, 20, 999]))
        content = content[:start] + draw(st.sampled_from(PIECES)) + content[start + lost :]
    return content


@settings(seeded, max_examples=5 * seeded.max_examples)
@given(
    damaged() | st.lists(st.sampled_from(PIECES)).map(b"".join),
    st.sampled_from(OPTIONS),
)
def test_a_damaged_file_gives_a_network_or_a_named_error(path, content, options):
    path.write_bytes(content)
    for files, given_options in (([path], options), ([Path(__file__).parent / "networks/clean.csv", path], {})):
        try:
            graph = read_network(*files, **given_options)
        except ValueError as error:
            assert str(error).startswith(str(path))
        else:
            assert len(graph) and all(firm and firm == firm.strip() for firm in graph)
