"""Node lists: firms with no tie, names, seeds and misfits."""

import pandas as pd
import pytest

from misfits import read_network
from misfits.output.files import write_table

pytestmark = pytest.mark.filterwarnings("ignore:.*is a guess")
BY_ID = "source,target\n1,2\n2,3\n"
BY_NAME = 'source,target\nBig Oil,"Acme, Inc."\n'
MATRIX = "0 1 0\n1 0 0\n0 0 0\n"


@pytest.fixture
def read(tmp_path):
    def read(ties, nodes, **options):
        (tmp_path / "ties.csv").write_text(ties, encoding="utf-8")
        (tmp_path / "firms.csv").write_text(nodes, encoding="utf-8")
        return read_network(tmp_path / "ties.csv", tmp_path / "firms.csv", **options)

    return read


def having(graph, role):
    return [firm for firm, value in graph.nodes(data=role) if value is True]


@pytest.mark.parametrize(
    "nodes",
    [
        "id,name\n1,A\n2,B\n3,C\n4,D\n",
        "4,D\n1,A\n2,B\n3,C\n",
        "Our firms\n\nLabel;Sector;Id\nD;x;4\nA;x;1\nB;y;2\nC;y;3\nTotal: 4\n",
        ",number,company\n0,1,A\n1,2,B\n2,3,C\n3,4,D\n",
        '"id" "name"\n"1" "4" "D"\n"2" "1" "A"\n"3" "2" "B"\n"4" "3" "C"\n',
        "# made by hand\n# id,name\n1.0,A\n2.0,B\n3.0,C\n4.0,D\n",
        "id name\n1 A\n2 B\n3 C\n4 D\n4 D\n",
        "```\nid,name\n１,A\n2,B\n3,C\n4,D\n```",
    ],
)
def test_ids_get_their_names(read, nodes):
    graph = read(BY_ID, nodes)
    assert (list(graph), list(graph.edges)) == (list("ABCD"), [("A", "B"), ("B", "C")])
    assert "adds 1 firm with no tie" in graph.graph["report"]


@pytest.mark.parametrize(
    "nodes",
    [
        "firm\nBig Oil\nAcme, Inc.\nLone Star\n",
        'Big Oil\n"Acme, Inc."\nLone Star',
        "Company name\nLone Star\nAcme, Inc.\nBig Oil\n",
        'id,name\n1,Lone Star\n2,Big Oil\n3,"Acme, Inc."\n',
        "firm\tlabel\nLone Star\tsmall\nBig Oil\tsmall\nAcme, Inc.\tsmall\n",
    ],
)
def test_names_with_spaces_and_commas(read, nodes):
    assert list(read(BY_NAME, nodes)) == ["Acme, Inc.", "Big Oil", "Lone Star"]


def test_names_that_look_like_something_else(read):
    assert {"Target", "#1 Shop", "Total"} < set(read(BY_NAME, "firm\nTarget\nBig Oil\n#1 Shop\nTotal\n"))


def test_a_last_row_that_may_be_a_total_is_a_guess(read):
    assert "'Total' was read as a name" in read("from,to\nA,B\n", "firm,size\nA,1\nB,2\nTotal,3\n").graph["guesses"]


def test_a_list_of_just_the_firms_with_no_tie(read):
    assert list(read(BY_ID, "id\n4\n")) == list("1234")


def test_firms_that_share_a_name_stay_apart(read):
    graph = read(BY_ID, "id,name\n1,Acme\n2,Acme\n3,Acme (1)\n4,\n")
    assert list(graph) == ["4", "Acme (1)", "Acme (1) (1)", "Acme (2)"]
    assert graph.degree["Acme (2)"] == 2


@pytest.mark.parametrize(
    ("yes", "no"),
    [("1", "0"), ("TRUE", "false"), ("Yes", "no"), ("x", ""), ("1.0", "0.0"), ("1E+00", "0E+00"), ("１", "０")],
)
def test_seeds_and_misfits(read, yes, no):
    graph = read(BY_ID, f"id,Seeds,is_misfit\n1,{yes},{no}\n2,{no},{yes}\n")
    assert (having(graph, "seed"), having(graph, "misfit")) == (["1"], ["2"])
    assert graph.nodes["3"] == {"seed": False, "misfit": False}
    assert "lacks 1 firm, such as '3'" in graph.graph["report"]


@pytest.mark.parametrize("nodes", ["name\nC\nA\nB\n", "id,name\n2,B\n0,C\n1,A\n", "id,name\n3,B\n1,C\n2,A\n"])
def test_a_node_list_names_a_bare_matrix(read, nodes):
    assert list(read(MATRIX, nodes).edges) == [("A", "C")]


@pytest.mark.parametrize(
    ("ties", "nodes", "message"),
    [
        (BY_ID, "id,seed\n1,1\n2,maybe\n", "line 3: seed must be.*'maybe'"),
        (BY_ID, "id,seed\n1,1\n2,2\n", "line 3: seed must be"),
        (BY_ID, "id,name\n1,A\n1,B\n", "line 3: .*listed earlier"),
        (BY_ID, "id,name\n1,A\n,B\n", "line 3: .*no firm"),
        (BY_ID, "id,name\n1,A\n2,Acme, Inc.\n", "line 3: .*quotes"),
        (BY_ID, "id,name,seed\n1,A,0\n2,Ac", "line 3: .*cut off"),
        (BY_ID, "name\nA\nB\n", "none of these firms.*--id-column"),
        (BY_ID, "id\n1\n2\n003\n", "leading zeros"),
        (BY_ID, "id,name\n", "no firms"),
        (BY_ID, BY_ID, "looks like an edge list"),
        (BY_NAME, "Lone Star\nBig Oil\n", "line 1: .*--id-column 1"),
    ],
)
def test_refusal(read, ties, nodes, message):
    with pytest.raises(ValueError, match=r"firms\.csv.*" + message):
        read(ties, nodes)


def test_options_settle_the_columns(read):
    assert "Lone Star" in read(BY_NAME, "Lone Star\nBig Oil\n", id_column=1)
    assert "Lone Star" not in read(BY_NAME, "Lone Star\nBig Oil\n", id_column="Lone Star")
    assert list(read(BY_ID, "id,name,short\n1,A,a\n2,B,b\n3,C,c\n", name_column="short")) == list("abc")
    assert list(read(BY_ID, "id,name\n1,A\n2,B\n3,C\n", name_column="id")) == list("123")


def test_our_own_tables_serve_as_node_lists(read, tmp_path):
    write_table(tmp_path / "out.csv", pd.DataFrame({"firm": ["007", "=A"], "seed": [True, False]}), names=["firm"])
    graph = read("from,to\n007,=A\n", (tmp_path / "out.csv").read_text(encoding="utf-8"))
    assert (list(graph), having(graph, "seed")) == (["007", "=A"], ["007"])


def test_one_workbook_holds_both(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "both.xlsx") as book:
        pd.DataFrame({"id": [1, 2, 3], "name": list("ABC"), "seed": [False, False, True]}).to_excel(
            book, sheet_name="P"
        )
        pd.DataFrame({"source": [1], "target": [2]}).to_excel(book, sheet_name="Q")
    graph = read_network(path, path)
    assert (list(graph.edges), having(graph, "seed")) == ([("A", "B")], ["C"])
