"""Any network survives being saved, any file gives a network or a ValueError, and no table is misread in silence.

The cases come from `Random(seed)`. Hypothesis mixes in constants from whatever modules are loaded, so even
derandomised it tries other cases when other tests have run first.
"""

import csv
import io
from collections import Counter
from pathlib import Path
from random import Random

import networkx as nx
import pytest
from generated_tables import outcome

from misfits import read_network
from misfits.reading import read_graph
from misfits.reading.notes import Notes

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
CASES = 100
AWKWARD = ["007", "7", "NA", "nan", "Shop #1", "Acme, Inc.", 'The "Best"', "a;b", "Söhne", "横浜", "Target", "=1+1"]
AWKWARD += ["A|B"]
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
OPTIONS += [{"weight": "weight"}, {"weight": 3, "directed": True}, {"size": "seed"}, {"weight": "shared", "project": 1}]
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


def networks():
    for chance in map(Random, range(CASES)):
        names = chance.sample(AWKWARD, 5) + ["Q" + "".join(chance.choices("abc ,;'&", k=k)) + "z" for k in range(5)]
        yield chance, [chance.sample(names, 2), *(chance.choices(names, k=2) for _ in range(chance.randrange(8)))]


def test_an_edge_list_with_a_header(path):
    for chance, ties in networks():
        rows = [("Id", "Source", "Target", "Weight"), *((number, *tie, 1.5) for number, tie in enumerate(ties))]
        order, quoting = chance.sample(range(4), 4), chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        rows = [[row[column] for column in order] for row in rows]
        save(path, rows, chance.choice(",;\t| "), quoting, chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
        graph = read_network(path)
        assert_holds(read_network(path, missing="") if "left out" in graph.graph["guesses"] else graph, ties)


def test_without_a_header_it_is_right_or_names_the_option(path):
    stating = {"--no-header": {"header": False}, "--missing ''": {"missing": ""}}
    stating["--format edgelist"] = {"format": "edgelist"}
    for chance, ties in networks():
        save(path, ties, chance.choice(",;\t"), csv.QUOTE_ALL)
        options = {}
        for _ in stating:
            try:
                said = read_network(path, **options).graph["guesses"]
            except ValueError as error:
                said = str(error)
            options |= next((option for flag, option in stating.items() if flag in said), {})
        assert_holds(read_network(path, **options), ties)


def test_a_matrix_with_rows_in_any_order(path):
    for chance, ties in networks():
        graph = nx.Graph(ties)
        rows = [[one, *(int(graph.has_edge(one, other)) for other in graph)] for one in graph]
        save(path, [["", *graph], *chance.sample(rows, len(rows))], chance.choice(",;\t"))
        assert_holds(read_network(path), ties)


def test_formats_made_for_networks(path):
    for chance, ties in networks():
        chance.choice([nx.write_graphml, nx.write_gexf, nx.write_gml])(nx.Graph(ties), path)
        assert_holds(read_network(path), ties)


def damaged(chance):
    content = chance.choice(SAMPLES) if chance.random() < 0.8 else b"".join(chance.choices(PIECES, k=9))
    for _ in range(chance.randrange(5)):
        start, lost = chance.randint(0, len(content)), chance.choice([0, 0, 1, 3, 20, 999])
        content = content[:start] + chance.choice(PIECES) + content[start + lost :]
    return content


def test_a_damaged_file_gives_a_network_or_a_named_error(path):
    for chance in map(Random, range(5 * CASES)):
        path.write_bytes(damaged(chance))
        as_nodes = [Path(__file__).parent / "networks/clean.csv", path]
        for files, options in (([path], chance.choice(OPTIONS)), (as_nodes, {})):
            try:
                graph = read_graph(*files, **options)
            except ValueError as error:
                assert str(error).startswith(str(path))
            else:
                assert len(graph) and all(firm and firm == firm.strip() for firm in graph)


def test_a_generated_table_is_read_rightly_or_its_user_is_told(path):
    outcomes = {seed: outcome(seed, path) for seed in range(3 * CASES)}
    assert [seed for seed, (_, found) in outcomes.items() if found == "misread in silence"] == []
    # Refusing everything would pass that.
    right = Counter(kind for kind, found in outcomes.values() if found == "right")
    assert all(2 * right[kind] > count for kind, count in Counter(kind for kind, _ in outcomes.values()).items())


def test_a_reader_that_kept_its_guesses_to_itself_would_fail(path, monkeypatch):
    monkeypatch.setattr(Notes, "guess", lambda *_, **__: None)
    assert any(outcome(seed, path)[1] == "misread in silence" for seed in range(3 * CASES))
