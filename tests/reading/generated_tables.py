"""Tables whose right network is known. `python tests/reading/generated_tables.py 2000` prints how many come right."""

import csv
import io
import sys
import tempfile
import warnings
from collections import Counter
from itertools import combinations
from pathlib import Path
from random import Random
from typing import NamedTuple

import networkx as nx

import misfits

STEMS = ["Ash", "Oak", "Elm", "Fir", "Yew", "Box", "Bay", "Fig", "Gum", "Teak", "Pine", "Lime", "Palm", "Reed", "Sloe"]
IDS = [
    lambda at: STEMS[at % 15] + ["", "wood", "field"][at // 15],
    lambda at: f"{STEMS[at % 15]} {['Works', 'Steel, Inc.', '& Sons'][at // 15]}",
    lambda at: str(at + 1),
    lambda at: str(2001 + at),
    lambda at: str(100_003 + 7919 * at),
    lambda at: f"{110 + 10 * at:04}",
    lambda at: f"F{at:02}",
]
ENDS = """source/target From/To buyer/supplier firm1/firm2 Company_A/Company_B investor/company provider_id/served_id
    lender/borrower Auftraggeber/Auftragnehmer funder/grantee maker/stockist origine/cible / / /"""
FURTHER = {
    "year": lambda chance: chance.randint(2015, 2020),
    "signed": lambda chance: f"20{chance.randint(10, 20)}-0{chance.randint(1, 9)}-1{chance.randint(0, 9)}",
    "amount": lambda chance: chance.randint(1, 900),
    "Umsatz": lambda chance: chance.randint(1, 30),
    "stake": lambda chance: f"{chance.randint(1, 99)}%",
    "weight": lambda chance: round(chance.uniform(0.01, 5), 2),
    "currency": lambda chance: chance.choice(["EUR", "USD", "GBP", "-"]),
    "goods": lambda chance: chance.choice(["steel", "glass", "resin", "pulp"]),
    "carrier": lambda chance: chance.choice(["rail", "road", "sea", "unknown"]),
    "Source of data": lambda chance: chance.choice(["Annual survey", "Trade press"]),
    "exclusive": lambda chance: chance.choice(["yes", "no"]),
    "remark": lambda chance: chance.choice(["", "", "", "", "ask again", "1315"]),
    "ref": lambda chance: f"D-{chance.randint(1000, 9999)}",
}


class Case(NamedTuple):
    rows: list[list]
    network: nx.Graph
    options: dict


def network(chance):
    """Firms that all deal with each other, or two sides that only deal across."""
    firms = chance.randint(6, 40)
    ties = min(chance.randint(firms, 3 * firms), firms * (firms - 1) // 4)
    if chance.random() < 0.7:
        graph = nx.gnm_random_graph(firms, ties, chance)
    else:
        graph = nx.Graph((chance.randrange(firms // 2), chance.randrange(firms // 2, firms)) for _ in range(ties))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph, chance.choice(IDS)


def edge_list(chance):
    graph, name = network(chance)
    ties = [tie if chance.random() < 0.9 else tie[::-1] for tie in map(sorted, graph.edges)]
    ties = sorted(map(sorted, ties)) if nx.is_bipartite(graph) else chance.sample(ties, len(ties))
    titles = chance.choice(ENDS.split()).split("/")
    columns = [[title, *(name(tie[end]) for tie in ties)] for end, title in enumerate(titles)]
    for title in chance.sample(sorted(FURTHER), chance.choice([0, 1, 1, 2, 3, 5])):
        place = len(columns) if chance.random() < 0.7 else chance.randint(0, len(columns))
        columns.insert(place, [title, *(FURTHER[title](chance) for _ in ties)])
    if titles[0] and chance.random() < 0.15:
        lands = [chance.choice(["Germany", "France", "Peru", "Kenya"]) for _ in range(40)]
        columns += [[f"{title} seat", *(lands[tie[end]] for tie in ties)] for end, title in enumerate(titles)]
    if titles[0] not in ("", "From") and chance.random() < 0.15:
        starts = [chance.randint(1995, 2010) for _ in ties]
        columns += [["from", *starts], ["to", *(year + chance.randint(1, 9) for year in starts)]]
    if chance.random() < 0.15:
        columns.insert(0, [chance.choice(["", "id", "Nr"]), *range(1, len(ties) + 1)])
    rows = [list(row) for row in zip(*columns, strict=True)][not titles[0] :]
    return Case([["Our partners, 2024"], []] * (chance.random() < 0.1) + rows, nx.relabel_nodes(graph, name), {})


def matrix(chance):
    graph, name = network(chance)
    firms, (across, down) = sorted(graph), chance.choice([(1, 1), (1, 1), (1, 0), (0, 1), (0, 0)])
    top, nothing = chance.choice([1, 1, 9, 500]), chance.choice([0, 0, 0, "", "-", "NA"])
    diagonal, is_triangle = chance.choice([0, nothing, top]), chance.random() < 0.2

    def cell(one, other):
        is_tie = graph.has_edge(one, other) and not (is_triangle and one > other)
        return diagonal if one == other else chance.randint(1, top) if is_tie else nothing

    names = {firm: name(firm) if across or down else str(at) for at, firm in enumerate(firms, 1)}
    rows = [[names[one]] * down + [cell(one, other) for other in firms] for one in firms]
    header = [chance.choice(["", "firm"])] * down + list(names.values())
    return Case([header] * across + rows, nx.relabel_nodes(graph, names), {})


def lists(chance):
    graph, name = network(chance)
    partners = {name(one): [name(other) for other in graph[one] if other > one] for one in sorted(graph)}
    partners = {firm: others for firm, others in partners.items() if others}
    firm, partner = chance.choice([("firm", "partner"), ("company", "main investor"), ("Betrieb", "Abnehmer")])
    form, most = chance.choice(["; ", "|", ", ", "printed", "columns", "ragged"]), max(map(len, partners.values()))
    if form == "columns":
        rows = [[firm, *(f"{partner} {at + 1}" for at in range(most))]]
        rows += [[one, *others, *[""] * (most - len(others))] for one, others in partners.items()]
    elif form == "ragged":
        rows = [[one, *others] for one, others in partners.items()]
    else:
        join = str if form == "printed" else form.join
        rows = [[firm, partner + chance.choice(["s", ""])], *([one, join(others)] for one, others in partners.items())]
    return Case(rows, nx.relabel_nodes(graph, name), {})


def every_pair(chance):
    graph, name = network(chance)
    graph = graph.subgraph(list(nx.bfs_tree(graph, min(graph)))[:10])
    yes, no = chance.choice([(1, 0), (25, ""), ("yes", "no"), ("x", "")])
    rows = [["firm1", "firm2", chance.choice(["tie", "trade", "weight", "Handel"])]]
    rows += [[name(one), name(other), yes if other in graph[one] else no] for one, other in combinations(graph, 2)]
    if len(graph) > 4 and chance.random() < 0.3 and (untied := [row for row in rows if row[2] == no]):
        rows.remove(untied[0])
    return Case(rows, nx.relabel_nodes(graph, name), {})


def two_kinds(chance):
    name, shared = chance.choice(IDS), chance.choice(["director", "project_id", "good_id", "Aufsichtsrat"])
    seats = [(name(chance.randrange(15)), f"P{chance.randrange(12)}") for _ in range(30)]
    graph = nx.projected_graph(nx.Graph(seats), {firm for firm, _ in seats})
    further = chance.sample(sorted(FURTHER), chance.randint(0, 2))
    rows = [["company", shared, *further], *([*seat, *(FURTHER[each](chance) for each in further)] for seat in seats)]
    order = chance.sample(range(len(rows[0])), len(rows[0]))
    return Case([[row[at] for at in order] for row in rows], graph, {"project": "company"})


def outcome(seed, path):
    """The kind of table, and whether it came right, came wrong with a warning (told), was refused, or was misread."""
    chance = Random(seed)
    make = chance.choice([edge_list] * 6 + [matrix, matrix, lists, lists, every_pair, two_kinds])
    rows, graph, options = make(chance)
    csv.writer(text := io.StringIO(), delimiter=chance.choice(",,;\t")).writerows(rows)
    path.write_bytes(text.getvalue().encode())
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always", UserWarning)
        try:
            found = misfits.read_network(path, **options)
        except ValueError:
            return make.__name__, "refused"
    is_right = set(found) == set(graph) and nx.utils.edges_equal(found.edges, graph.edges)
    return make.__name__, "right" if is_right else "told" if said else "misread in silence"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(1_000_000, 1_000_000 + int(sys.argv[1]))
        counts = Counter(outcome(seed, Path(folder) / "table.csv")[1] for seed in seeds)
    print(", ".join(f"{name} {count / len(seeds):.1%}" for name, count in counts.most_common()))
