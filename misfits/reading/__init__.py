"""Reading a network from a file, as people save it."""

from dataclasses import replace
from os import PathLike

import networkx as nx

from ..output.files import path_of
from .draft import Draft
from .formats import read_nodes, read_ties
from .options import Options, give
from .problems import Problem, blaming
from .text import read_bytes

__all__ = ["read_network"]


def read_network(
    path: str | PathLike[str],
    nodes: str | PathLike[str] | None = None,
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
    tie: str | int | None = None,
    project: str | int | None = None,
) -> nx.Graph:
    """Read a file of firms and ties as a simple undirected graph.

    Options are needed only where a file is ambiguous, and the error then names the one to give. Columns and sheets
    go by their titles, or by their numbers from 1.

    Args:
        path: An edge list or adjacency matrix (text or xlsx), or a GraphML, GEXF, GML, Pajek or Matrix Market file.
            It may be gzipped.
        nodes: A table with a row for each firm. It adds firms with no tie and gives ids their names. Its columns
            `seed` and `misfit` become boolean attributes of every firm.
        format: One of edgelist, matrix, graphml, gexf, gml, pajek and mtx.
        encoding: The text's encoding, such as "cp1251". A byte-order mark outranks it.
        separator: What stands between cells, such as ";", "tab" or "space".
        header: Whether the network's table starts with a row of titles.
        source: The edge list's column for one end of a tie.
        target: Its column for the other end.
        sheet: The workbook's sheet that holds the ties.
        id_column: The node list's column that holds firms as the network calls them.
        name_column: The node list's column of names. Without a node list, the attribute that names the nodes of a
            GraphML, GEXF or GML file, or "id" to keep their ids.
        tie: The column that says whether a row's pair is tied. Zero, no or a blank says that it is not.
        project: In a table of two kinds, such as directors and companies, the column that holds the firms. Two firms
            are tied if they share a value of the other.

    Returns:
        A graph whose nodes are strings, in sorted order. `graph.graph["report"]` says in words what was read and
        what was assumed. Beside it are the counts `repeats_merged`, `self_ties_dropped` and `rows_skipped`.

    Raises:
        FileNotFoundError: A file does not exist.
        ValueError: A file is empty, cut off, ambiguous, too large or no network. The message names it, and the line.
    """
    path, draft = path_of(path), Draft()
    with blaming(path):
        options = Options(
            format, encoding, separator, header, source, target, sheet, id_column, name_column, tie, project
        )
        own_options = options if nodes is None else replace(options, name_column=None)
        found = read_ties(read_bytes(path), path.name, own_options, draft)
        _refuse_idle_options(options, found, has_node_list=nodes is not None)
    if nodes is not None:
        with blaming(path_of(nodes, "nodes")):
            read_nodes(read_bytes(path_of(nodes, "nodes")), options, draft)
    with blaming(path):
        graph = draft.to_graph()
    graph.graph["file"] = path.name
    return graph


def _refuse_idle_options(options: Options, found: str, has_node_list: bool) -> None:
    """An option that changes nothing would leave its user believing that it did."""
    applies = {
        "source": found == "edgelist",
        "tie": found in ("edgelist", "graphml", "gexf", "gml"),
        "header": found in ("edgelist", "matrix"),
        "id_column": has_node_list,
        "name_column": has_node_list or found in ("graphml", "gexf", "gml"),
    }
    for option, is_used in applies.items():
        if getattr(options, option) is not None and not is_used:
            need = f"needs a node list, {give('nodes')}" if option.endswith("column") else f"does not apply to {found}"
            raise Problem(f"{give(option)} {need}.")
