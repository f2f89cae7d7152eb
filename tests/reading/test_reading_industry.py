"""Directions, weights, sizes and thresholds, from every format that holds them and as people type them."""

import io

import networkx as nx
import openpyxl
import pytest

from misfits import Industry, Scenario, simulate

WEIGHTS = {("A", "B"): 1.5, ("B", "C"): 2.125, ("C", "A"): 1000.0}
SIZES, THRESHOLDS = {"A": 1.25, "B": 20.0, "C": 300.0}, {"A": 0.1, "B": 0.5, "C": 1.0}
FIRMS = "firm;revenue;caution\nA;1,25 €;10%\nB;20 €;0,5\nC;300,00 €;100 %\n"
TIES = "from,to,amount\nA,B,1\nB,C,2\nB,A,4\n"
SEATS = "director,company,revenue\nx,A,1\nx,B,2\ny,A,1\ny,B,2\ny,C,3\ny,C,3\n"
PARTS = {"directed": True, "weight": "weight", "size": "revenue", "threshold": "caution"}


@pytest.fixture
def read(tmp_path):
    def read(*contents, **options):
        paths = [tmp_path / name for name in ("ties", "firms")[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Industry.read(*paths, **options)

    return read


def supply(spelled=float):
    graph = nx.DiGraph()
    graph.add_nodes_from((one, {"revenue": spelled(SIZES[one]), "caution": spelled(THRESHOLDS[one])}) for one in SIZES)
    graph.add_weighted_edges_from((*tie, weight) for tie, weight in WEIGHTS.items())
    return graph


def written(write, graph):
    write(graph, file := io.BytesIO())
    return file.getvalue()


def weights(industry, name="weight"):
    return nx.get_edge_attributes(industry.graph, name)


def column(title, cells):
    return f"firm\t{title}\n" + "".join(f"{one}\t{cell}\n" for one, cell in zip("ABC", cells.split("|"), strict=True))


def workbook():
    book = openpyxl.Workbook()
    book.active.title, firms = "Edges", book.create_sheet("Nodes")
    for row in [["from", "to", "weight"], *([*tie, weight] for tie, weight in WEIGHTS.items())]:
        book.active.append(row)
    for row in [["firm", "revenue", "caution"], *([firm, SIZES[firm], THRESHOLDS[firm]] for firm in SIZES)]:
        firms.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


FORMATS = {
    "graphml": [written(nx.write_graphml, supply())],
    "gexf": [written(nx.write_gexf, supply())],
    "gml": [written(nx.write_gml, supply())],
    "pajek": [written(nx.write_pajek, supply(str))],
    "pajek vectors": [
        '*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Arcs\n1 2 1.5\n2 3 2.125\n3 1 1000\n'
        "*Vector revenue\n*Vertices 3\n1.250\n20\n300\n*Vector caution\n*Vertices 3\n0.1\n0.5\n1\n"
    ],
    "xlsx": [workbook()] * 2,
    "typed": ['to,from,weight\nB,A,$1.50\nC,B,$2.125\nA,C,"$1,000"\n', FIRMS],
    "networkx": [written(nx.write_edgelist, supply()), FIRMS],
    "no titles": [written(nx.write_weighted_edgelist, supply()), FIRMS],
    "matrix": [",A,B,C,revenue,caution\nA,0,1.5,0,1.25,10%\nB,0,0,2.125,20,50%\nC,1000,0,0,300,1\n"],
    "mtx": [
        "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1.500\n2 3 2.125\n3 1 1e3\n",
        "id,name,revenue,caution\n1,A,1.25,0.1\n2,B,20,0.5\n3,C,300,1\n",
    ],
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_industry(read, name):
    graph = (industry := read(*FORMATS[name], **PARTS)).graph
    assert weights(industry) == WEIGHTS
    assert (dict(graph.nodes(data="revenue")), dict(graph.nodes(data="caution"))) == (SIZES, THRESHOLDS)


@pytest.mark.filterwarnings("ignore:.*is a guess")
@pytest.mark.parametrize("name", FORMATS)
def test_a_size_that_was_not_named_is_mentioned_and_not_used(read, name):
    industry = read(*FORMATS[name])
    assert "'revenue' was not used" in industry.graph.graph["report"]
    assert repr(industry) == "Industry(3 firms, 3 ties)"


def test_a_file_runs_as_its_graph_does(read):
    industries = read(*FORMATS["typed"], **PARTS), Industry(supply(), **PARTS)
    one, other = (
        simulate(Scenario(seed_share=0.34, misfit_share=0.34), 4, graph=each, workers=1).runs for each in industries
    )
    assert one.equals(other)


@pytest.mark.filterwarnings("ignore:.*is a guess")
@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (TIES, {}, {"AB": 5, "BC": 2}),
        (TIES, {"directed": True}, {"AB": 1, "BA": 4, "BC": 2}),
        ("A,B,1,\nB,C,2,\n", {}, {"AB": 1, "BC": 2}),
        ("from,to,linked,amount\nA,B,yes,5\nB,C,no,3\n", {}, {"AB": 5}),
        (
            'graph [ edge [ source "A" target "B" ok 1 amount 5 ] edge [ source "B" target "C" ok 0 amount 3 ] ]',
            {"tie": "ok"},
            {"AB": 5},
        ),
        (TIES + "C,D,0\n", {}, {"AB": 5, "BC": 2}),
        (",A,B,C\nA,0,2,0\nB,2,0,3\nC,0,3,0\n", {}, {"AB": 2, "BC": 3}),
        (",A,B,C\nA,0,2,0\nB,1,0,3\nC,0,0,0\n", {}, {"AB": 3, "BC": 3}),
        (
            "Source,Target,Type,Amount\nA,B,Undirected,2\nB,C,Directed,3",
            {"directed": True},
            {"AB": 2, "BA": 2, "BC": 3},
        ),
        ("from,to,directed,amount\nA,B,false,2\nB,C,true,3", {"directed": True}, {"AB": 2, "BA": 2, "BC": 3}),
        (SEATS, {"project": "company", "size": "revenue"}, {"AB": 2, "AC": 1, "BC": 1}),
    ],
)
def test_how_weights_add_up(read, content, options, expected):
    name = "shared" if "project" in options else "amount"
    found = weights(read(content, weight=name, **options), name)
    assert {one + other: weight for (one, other), weight in found.items()} == expected


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ("1,5|2.500|3", {}, [1.5, 2500, 3]),
        ("1,200|3|4.5", {}, [1200, 3, 4.5]),
        ("1 200,5|1'300|1.000.000", {}, [1200.5, 1300, 1e6]),
        ("1,20,000|１２|1e3", {}, [120_000, 12, 1000]),
        ("$1,200|$2,500|$300", {}, [1200, 2500, 300]),
        ("EUR 5|1.000 EUR|2,50 EUR", {}, [5, 1000, 2.5]),
        ("0,125|1|2", {}, [0.125, 1, 2]),
        ("1,200|3|4", {"decimal": ","}, [1.2, 3, 4]),
        ("1,200|3|4", {"decimal": "."}, [1200, 3, 4]),
    ],
)
def test_numbers_as_people_type_them(read, cells, options, expected):
    graph = read(TIES, column("revenue", cells), size="revenue", **options).graph
    assert [size for _, size in graph.nodes(data="revenue")] == expected


@pytest.mark.parametrize(
    ("part", "cells", "message"),
    [
        ("size", "1,200|3|4", r"'1,200' may be 1200 or 1\.2.*--decimal"),
        ("size", "1,5|2.5|3", "two decimal marks"),
        ("size", "€5|$5|€3", "different units"),
        ("size", "|-3|big", "3 of 3 .*'A' has none; 'B' has '-3'; 'C' has 'big'"),
        ("size", "10³|1|2", "'A' has '10³'"),
        ("size", "0|1|inf", "above 0.*2 of 3"),
        ("threshold", "70|0.5|1", "0% to 100%.*'A' has '70'"),
    ],
)
def test_a_bad_value_names_its_firm(read, part, cells, message):
    with pytest.raises(ValueError, match="firms: .*" + message):
        read(TIES, column("x", cells), **{part: "x"})


@pytest.mark.parametrize(
    ("contents", "options", "message"),
    [
        (["from,to,w\nA,B,\nB,C,-2\nC,D,x\nD,E,?\nE,F,1\n"], {"weight": "w"}, "4 of 5 .*'A' to 'B' has none.*…"),
        ([TIES, "firm,revenue\nA,1\nB,2\n"], {"size": "revenue"}, "1 of 3 .*'C' has none"),
        ([TIES], {"size": "amount"}, "--nodes"),
        ([TIES], {"weight": "sales"}, "--weight.*'amount'"),
        ([SEATS], {"project": "company", "weight": "revenue"}, "--weight shared"),
        ([SEATS], {"project": "company", "directed": True}, "no direction"),
        ([SEATS + "z,A,9\n"], {"project": "company", "size": "revenue"}, "line 8: 'A' is listed earlier"),
        (FORMATS["gml"], {"weight": "sales"}, "no edge has.*'weight'"),
    ],
)
def test_refusal(read, contents, options, message):
    with pytest.raises(ValueError, match=message):
        read(*contents, **options)


@pytest.mark.parametrize(
    ("contents", "options", "reading"),
    [
        (["supplier,buyer\nA,B\n"], {"directed": True}, "under 'supplier' was taken to watch"),
        (["firm2,firm1\nA,B\n"], {"directed": True}, "under 'firm2' was taken to watch"),
        ([written(nx.write_gml, supply().to_undirected())], {"directed": True}, "both ways"),
        (["% sym unweighted\n1 2\n2 3\n"], {"directed": True}, "both ways"),
        (["# Undirected graph: ties.txt\n1\t2\n2\t3\n"], {"directed": True}, "both ways"),
        (["source,target,directed\nA,B,false\nB,C,false\n"], {"directed": True}, "both ways"),
        ([",A,B,C\nA,0\nB,1,0\nC,1,1,0\n"], {"directed": True}, "one triangle"),
        ([TIES, column("x", "1.200 €|3 €|4 €")], {"size": "x"}, "read as 1200.*--decimal ,"),
        (["from,to,w,note\nA,B,1,200,\nB,C,3,\n"], {"weight": "w"}, "'1,200' was read as two cells"),
        ([TIES, "firm,x,note\nA,1,200\nB,3\nC,4\n"], {"size": "x"}, "'1,200' was read as two cells"),
        (["firm,x,partner1,partner2\nA,5,B,C\nB,6,C,\nC,7,,\n"], {"size": "x"}, "partners of 'firm'"),
    ],
)
def test_a_guess_is_not_silent(read, contents, options, reading):
    with pytest.warns(UserWarning, match=reading):
        read(*contents, **options)
