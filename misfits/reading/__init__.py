"""Reading a network from a file."""

import csv
from pathlib import Path

import networkx as nx


def read_network(
    path: str | Path,
    nodes: str | Path | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    sheet: str | int | None = None,
    id_column: str | int | None = None,
    name_column: str | int | None = None,
) -> nx.Graph:
    """Read a CSV edge list with a header, and a node list, as a simple undirected graph."""

    def rows(file: str | Path) -> list[list[str]]:
        with Path(file).open(encoding=encoding or "utf-8-sig", newline="") as text:
            return [[cell.strip() for cell in row] for row in csv.reader(text, delimiter=separator or ",") if row]

    ties = [sorted(row[:2]) for row in rows(path)[header is not False :]]
    firms: dict[str, dict[str, bool]] = {firm: {} for tie in ties for firm in tie}
    if nodes is not None:
        titles, *listed = rows(nodes)
        roles = {title.lower().removesuffix("s"): column for column, title in enumerate(titles)}
        for row in listed:
            firms[row[0]] = {
                role: row[roles[role]].lower() in ("1", "true", "yes", "x")
                for role in ("seed", "misfit")
                if role in roles
            }
    graph = nx.Graph()
    graph.add_nodes_from(sorted(firms.items()))
    graph.add_edges_from(sorted((one, other) for one, other in ties if one != other))
    graph.graph["report"] = f"Read {len(graph):,} firms and {graph.number_of_edges():,} ties from {Path(path).name}."
    return graph
