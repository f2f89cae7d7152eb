"""A guess raises one warning, which says how to settle it. A clean file raises none."""

import ast
import re
import warnings
from pathlib import Path

import pytest

from misfits import read_network
from misfits.cli import main

RING = "Ash,Oak\nOak,Elm\nElm,Fir\nFir,Ash\n"
CHAIN = "".join(f"F{at},F{at + 1}\n" for at in range(12))
UNTITLED = "Jahr,Geber,Nehmer,Ware\n" + "".join(f"2020,{tie},Holz\n" for tie in RING.split())
WORDS = "".join(f"{one * 3},{other * 3}\n" for one, other in zip("ABCDEFGHIJKL", "BCDEFGHIJKLA", strict=True))
PAIRS = "firm1,firm2,trade\nA,B,1\nA,C,0\nA,D,0\nB,C,1\nB,D,0\nC,D,1\n"


@pytest.fixture
def read(tmp_path):
    """The graph, and the warnings that came with it."""

    def read(content, **options):
        (path := tmp_path / "ties.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", UserWarning)
            return read_network(path, **options), said

    return read


@pytest.mark.parametrize(
    "content",
    [
        *(path.read_bytes() for path in sorted((Path(__file__).parent / "networks").glob("[a-z]*"))),
        RING,
        "1 2 5\n2 3 1\n3 1 2\n",
        "A B 1.5\nB C 2\n",
        "Our ties\n\nfrom,to\n" + RING,
        "from,to,goods\n2001,2002,steel\n2002,2003,glass\n2003,2001,resin\n",
        "source,target,year,note\nA,B,2001,\nB,C,2002,ask again\n",
        "investor,company,amount\nA,X,5\nB,X,7\nB,Y,1\n",
        ",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n",
        "*Vertices 2\n*Edges\n1 2\n",
        "x,y\n0,1\n1,2\n2,0\n",
        f"from,to\n{CHAIN}F20,F21\n",
        "from,to\nNo Frills,All Nippon Airways\nTotal Energies,No Frills\n",
    ],
    ids=lambda content: "",
)
def test_a_clean_file_raises_no_warning(read, content):
    graph, said = read(content)
    assert (said, graph.graph["guesses"], graph.graph["report"][:5]) == ([], "", "Read ")


@pytest.mark.parametrize(
    ("content", "given", "reading"),
    [
        (UNTITLED, {}, "taken from columns 'Geber' and 'Nehmer'"),
        ("firm1,firm2,from,to\nA,B,2001,2004\nB,C,2002,2005\n", {}, "may be in 'from' and 'to'"),
        ("x,y\n1.5,2.5\n2.5,3\n", {}, "taken from columns 'x' and 'y'"),
        ("club,player,other club\nA,Ann,B\nB,Bo,C\nC,Cy,A\n", {"header": True}, "'club' and 'other club'"),
        ("0 1 0\n1 0 1\n0 1 0\n", {}, "taken for a matrix"),
        (PAIRS, {}, "Every pair is listed"),
        ("from,to,weight\nA,B,0\nB,C,2\n", {}, "0 still counts"),
        ("firm,partners\nA,B; C\nB,C; D\n", {}, "split at ';'"),
        ("from,to\nA,B; C\nB,C\n", {}, "one name"),
        ("from,to\nA,B\nC,N/A\n", {}, "'N/A' was left out"),
        ("from,to\nA,unknown\nB,unknown\nA,B\n", {}, "'unknown' was read as a firm"),
        ("from,to\n11,12\n12,13\n14,-99\n", {}, "'-99' was read as a firm"),
        ("from,to\n" + RING + "Yew,0\n", {}, "'0' was read as a firm"),
        ("from,to\n20100101,20100102\n20100103,20100102\n", {}, "taken from columns"),
        ("x,y\n10,25\n31,47\n", {}, "taken from columns"),
        ("parent,child\n64.5,61.7\n70.5,66.2\n", {}, "taken from columns"),
        ("Company,Supplier tier\nAsh,top\nAsh,low\nOak,top\n", {"header": True}, "taken from columns"),
        ("1,Oak,Fir,press\n2,Oak,Box,survey\n3,Elm,Fir,survey\n", {}, "taken from columns 2 and 3"),
        ("11,12,13\n12,13,14\n13,14,15\n14,15,11\n15,11,12\n", {}, "taken from columns"),
        ("3 3 2\n1 2\n2 3\n", {}, "network's size"),
        ("company,good,since\nA,x,2001\nB,x,2002\nC,y,2002\n", {"project": "company"}, "column 'good'"),
    ],
)
def test_a_guess_warns_once_and_its_options_silence_it(read, content, given, reading):
    graph, (warning,) = read(content, **given)
    message = str(warning.message)
    assert (warning.category, warning.filename) == (UserWarning, __file__)
    assert reading in message and "first ties: '" in message
    assert graph.graph["report"].startswith(message.partition("ties.csv: ")[2])

    advice = " ".join(re.findall(r"To confirm that, give (.*?\))\.", message))
    options = {name: ast.literal_eval(value) for name, value in re.findall(r"(\w+)=('[^']*'|\w+)", advice)}
    stated, said = read(content, **given, **options)
    assert (said, list(stated), list(stated.edges)) == ([], list(graph), list(graph.edges))


@pytest.mark.parametrize(
    ("content", "reading"),
    [
        (f"from,to\n{CHAIN}\nPrepared by Ann Lee,March 2020\n", "'March 2020', which no other row names"),
        (f"buyer,supplier\n{CHAIN}Kunde,Lieferant\n{RING}", "'Lieferant', which no other row names"),
        ("from,to\nA,B\nditto,C\n", "name above"),
        (f"from,to\nYear,2019\n{WORDS}Year,2020\n{RING}", "'Year', which stands only beside numbers"),
        (f"from,to\n{WORDS}check these with Bob,not sure about 2019\n{RING}", "'check these with Bob'"),
        ("'Ash', 'Oak'\n'Oak', 'Elm'\n'Elm', 'Ash'\n", "Single quotes"),
        ("from,to,label,split\n" + CHAIN.replace("\n", ",1,train\n") + "F0,F5,0,test\n", "column 'label'"),
        (
            "Region,Buyers,Sellers\n" + "".join(f"{one}shire,{at}1,{at}7\n" for at, one in enumerate("ABCDEFGHIJK", 1)),
            "taken from columns 'Buyers'",
        ),
        ("from,to\nA,Confidential\nB,Confidential\nA,B\n", "'Confidential' was read as a firm"),
        ("from,to\n" + CHAIN.replace(",F", ",f"), r"'F1' and 'f1' .*11 pairs"),
        ("from,to\n" + CHAIN.replace(",F", ",00").replace("F", ""), "'001' and '1'"),
        ("".join(f"F{at},{('Oslo', 'Rome')[at % 2]},{at}00\n" for at in range(12)), "from columns 1 and 2"),
        (f"from,to\nName of firm,Main rival\n{WORDS}", "'Main rival', which no other row names"),
        (f"from,to\nstring,string\n{WORDS}", "'string', which no other row names"),
        (f"from,to\n{WORDS}Last updated,3 March\n", "'3 March', which no other row names"),
        (f"from,to\n{RING}Yew,no partner\n", "'no partner' was read as a name"),
        (f"from,to\n{RING}Yew,k.A.\n", "'k.A.' was read as a name"),
        (f"from,to\n{RING}Yew,OAK\n", "'OAK' and 'Oak'"),
        (f"from,to\n{RING}Yew,Oak[2]\n", r"'Oak' and 'Oak\[2\]'"),
        ("from,to\n11,Ash\n12,Oak\n13,Elm\n", "3 numbers and 3 names"),
        ("from,to,knows\n" + "".join(f"F{a},F{b},{1 + a % 2}\n" for a in range(6) for b in range(a)), "every other"),
        (",A,B,C\nA,0,1,99\nB,1,0,1\nC,0,1,0\n", "'99' were read as ties"),
        (",A,B,C\nA,0,1,-99\nB,1,0,1\nC,0,1,0\n", "'-99' were read as ties"),
        (",A,B,C\nA,0,1,Inf\nB,1,0,1\nC,Inf,1,0\n", "'Inf' were read as ties"),
    ],
    ids=lambda content: "",
)
def test_what_may_be_no_firm_or_no_tie_is_a_guess(read, content, reading):
    _, (warning,) = read(content)
    assert re.search(reading, str(warning.message))


@pytest.mark.parametrize(
    "content",
    [
        "from,to,linked\n" + CHAIN.replace("\n", ",\n").replace(",\n", ",x\n", 1),
        f"source,target\n{CHAIN}Source,Target\n{CHAIN}",
        "from|to\n:---|:---\n" + CHAIN.replace(",", "|"),
        "seller,agent,buyer\n" + CHAIN.replace(",", ",F3,"),
        "\n".join(
            ["," + ",".join(f"F{at}" for at in range(13))]
            + [f"F{one}," + ",".join("NY"[abs(one - other) == 1] for other in range(13)) for one in range(13)]
        ),
    ],
    ids=["a stray mark", "a second header", "Markdown", "a firm between the ends", "Y and N"],
)
def test_the_ties_survive(read, content):
    assert set(read(content)[0].edges) == set(read(CHAIN)[0].edges)


def test_two_tables_side_by_side_do_not_pass_for_an_adjacency_list(read):
    _, (warning,) = read("buyer,supplier,,buyer,supplier\nA,B,,B,C\nC,D,,D,A\n", format="adjlist")
    assert "'buyer' is unlike the others" in str(warning.message)


@pytest.mark.parametrize(
    ("content", "options", "name"),
    [
        (f"from,to\n{RING}Ash Total,\n", {"missing": ""}, "'Ash Total'"),
        (f"from,to\n{RING}Yew,unknown\nBox,N/A\n", {"missing": "unknown"}, "'N/A'"),
        (RING.replace(",", " => "), {"format": "adjlist"}, "'=>'"),
    ],
)
def test_following_advice_does_not_end_in_silence(read, content, options, name):
    _, (warning,) = read(content, **options)
    assert f"{name} was read as a name" in str(warning.message)


@pytest.mark.parametrize(
    ("content", "options", "warnings"),
    [
        ("Ash,owns,Oak\nAsh,supplies,Elm\nFir,owns,Elm\n", {"format": "adjlist"}, 1),
        ("".join(f"160000{at},{at},{at + 1}\n" for at in range(5)), {"format": "adjlist"}, 1),
        ("".join(f"{at},{at + 1},{at + 2}\n" for at in range(5)), {"format": "adjlist"}, 0),
        (",As,Oa,El,Fi\nAsh,0,1,0,0\nOak,0,0,1,0\nElm,0,0,0,1\nFir,0,1,0,0\n", {"project": "rows"}, 1),
        (",P,Q,R,S\nAsh,0,1,0,0\nOak,1,0,1,0\nElm,0,1,0,1\nFir,0,0,1,0\n", {"project": "columns"}, 1),
        (",P,Q,R,S\nAsh,1,1,0,0\nOak,0,1,1,0\nElm,0,0,1,1\nFir,0,0,0,1\n", {"project": "rows"}, 0),
    ],
)
def test_an_option_is_doubted_where_the_table_does_not_fit_it(read, content, options, warnings):
    assert len(read(content, **options)[1]) == warnings


def test_a_margin_is_known_by_its_sums(read):
    graph, (warning,) = read(",A,B,C,Итого\nA,0,2,0,2\nB,2,0,3,5\nC,0,3,0,3\nИтого,2,5,3,10\n")
    assert list(graph.edges) == [("A", "B"), ("B", "C")] and "'Итого' was left out" in str(warning.message)


def test_the_towns_of_firms_yield_to_them(read):
    towns = {"Ash": "Lund", "Oak": "Lund", "Elm": "Oslo", "Box": "Oslo", "Bay": "Oslo", "Fig": "Lund"}
    ties = {(one, other) for one in list(towns)[:3] for other in list(towns)[3:]} - {("Ash", "Box")}
    rows = "".join(f"{one},{towns[one]},{other},{towns[other]}\n" for one, other in sorted(ties))
    assert set(read("Shipper,Origin,Receiver,Destination\n" + rows)[0]) == set(towns)


def test_a_stated_header_does_not_make_people_firms(read):
    with pytest.raises(ValueError, match="two kinds"):
        read("Company,Board member\nAsh,Ann Lee\nOak,Ann Lee\nOak,Bo Roy\n", header=True)


def test_what_is_stated_is_never_overruled(read):
    assert read(PAIRS, tie="")[0].number_of_edges() == 6
    assert list(read(UNTITLED, source="Jahr", target="Ware")[0].edges) == [("2020", "Holz")]


def test_names_that_were_all_taken_for_missing_are_the_cause(read):
    with pytest.raises(ValueError, match=r"'NULL' was left out.*no tie remains.*--missing ''"):
        read("from,to\nA,NULL\nB,NULL\n")


def test_the_command_prints_the_guesses_and_the_report_opens_with_them(tmp_path, capsys):
    (path := tmp_path / "ties.csv").write_text(UNTITLED.replace("Ash", "<b>Ash"))
    assert main(["compare", "--graph", str(path), "--replications", "4", "--workers", "1", "--out", str(tmp_path)]) == 0
    out, err = capsys.readouterr()
    assert "\n  The firms were taken from columns 'Geber' and 'Nehmer'" in err and "were taken from" not in out
    page = (tmp_path / "report.html").read_text("utf-8")
    opening = re.search(r"</h1>\s*<div[^>]*>(.*?)</div>", page)[1]
    assert "is a guess" in opening and "--source Geber" in opening and "<b>" not in opening
