"""Reading a network from a file, as people save it."""

from dataclasses import replace
from os import PathLike
from typing import Any

import networkx as nx

from ..output.files import path_of
from ..output.notices import warn
from .delimited import split_text, with_networkx_weight
from .draft import Draft
from .edge_list import read_edge_list
from .graph import graph_of
from .markup import read_markup
from .matrix import read_matrix, read_matrix_market
from .matrix_frame import find_matrix, without_attributes
from .names import settle_names
from .node_list import known_firms, read_node_list
from .notes import Notes
from .options import Options, give
from .pajek import read_pajek
from .problems import Problem, blaming
from .projection import project
from .records import Records, read_gml
from .signs import format_of, refuse_binary
from .table import Table, below_titles
from .text import decode, is_utf8_beyond_ascii, read_bytes
from .workbook import ZIP, read_sheet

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
    missing: str | None = None,
) -> nx.Graph:
    """Read a file of firms and ties as a simple undirected graph.

    What you state decides, and then what the format declares and usual titles. Anything else that changes the network
    is a guess: one `UserWarning` lists the guesses, with the options that would state each. Where nothing favours one
    reading, the error names both. Columns and sheets go by their titles, or by their numbers from 1.

    Args:
        path: An edge list or adjacency matrix (text or xlsx), or a GraphML, GEXF, GML, Pajek or Matrix Market file.
            It may be gzipped.
        nodes: A table with a row for each firm. It adds firms with no tie and gives ids their names. Its columns
            `seed` and `misfit` become boolean attributes of every firm.
        format: One of edgelist, adjlist (a firm and then its partners),
            matrix, graphml, gexf, gml, pajek and mtx.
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
            With "", every row is a tie.
        project: In a table of two kinds, such as directors and companies, the column that holds the firms. Two firms
            are tied if they share a value of the other. For a matrix, "rows" or "columns".
        missing: What a table holds in place of a firm, such as "NA". With "", blanks do, and every name is a firm.

    Returns:
        A graph whose nodes are strings, in sorted order. `graph.graph["report"]` says in words what was guessed and
        what was read. Beside it are `guesses` and the counts `repeats_merged`, `self_ties_dropped` and `rows_skipped`.

    Raises:
        FileNotFoundError: A file does not exist.
        ValueError: A file is empty, cut off, ambiguous, too large or no network. The message names it, and the line.
    """
    return read_graph(**locals())


def read_graph(path: str | PathLike[str], nodes: str | PathLike[str] | None = None, **given: Any) -> nx.Graph:
    """`read_network`, with `Industry.read`'s options too. What they name becomes an attribute."""
    with blaming(path := path_of(path)):
        draft = Draft(options := Options(**given))
        own_options = options if nodes is None else replace(options, name_column=None)
        found = _read_ties(read_bytes(path), path.name, own_options, draft)
        _refuse_idle_options(options, found, has_node_list=nodes is not None)
    if nodes is not None:
        with blaming(nodes := path_of(nodes, "nodes")):
            _read_nodes(read_bytes(nodes), options, draft)
    with blaming(path):
        graph = graph_of(draft, nodes)
    graph.graph["file"] = path.name
    if graph.graph["guesses"]:
        warn(f"{path}: {graph.graph['guesses']}")
    return graph


def _refuse_idle_options(options: Options, found: str, has_node_list: bool) -> None:
    """An option that changes nothing would leave its user believing that it did."""
    applies = {"source": found == "edgelist", "tie": found not in ("matrix", "mtx"), "id_column": has_node_list}
    applies |= dict.fromkeys(("header", "missing"), found in ("edgelist", "matrix"))
    applies["project"] = found in ("edgelist", "matrix", "pajek")
    applies["name_column"] = has_node_list or found in ("graphml", "gexf", "gml")
    for option, is_used in applies.items():
        if getattr(options, option) is not None and not is_used:
            need = f"needs a node list, {give('nodes')}" if option.endswith("column") else f"does not apply to {found}"
            raise Problem(f"{give(option)} {need}.")


def _read_ties(data: bytes, name: str, options: Options, draft: Draft) -> str:
    """Read the network file into the draft, and return its format."""
    refuse_binary(data)
    if data.startswith(ZIP):
        return _read_table(read_sheet(data, options.sheet, draft.notes), options, draft)
    if options.sheet is not None:
        raise Problem(f"{give('sheet')} is for xlsx workbooks, and this is not one.")
    text = decode(data, options.encoding, draft.notes)
    found = options.format or format_of(text, name)
    if found in (None, "edgelist", "adjlist", "matrix"):
        table = split_text(with_networkx_weight(text, options.weight), options.separator)
        return _read_table(table, replace(options, format=found), draft)
    if found in ("graphml", "gexf"):
        read_markup(text, Records(draft, options))
    elif found == "gml":
        read_gml(text, Records(draft, options))
    elif found == "pajek":
        read_pajek(text, options, draft)
    else:
        read_matrix_market(text, draft)
    return found


def _read_nodes(data: bytes, options: Options, draft: Draft) -> None:
    notes = Notes()
    refuse_binary(data)
    if data.startswith(ZIP):
        table = read_sheet(data, None, notes, of_nodes=True)
    else:
        # The two files may come from different programs, and UTF-8 is hardly ever valid by chance.
        text = decode(data, None if options.encoding and is_utf8_beyond_ascii(data) else options.encoding, notes)
        if format_of(text, ""):
            raise Problem("a node list must be a table, in a text file or an xlsx workbook.")
        table = split_text(text, options.separator, known_firms(draft))
    draft.notes.facts += [f"Node list: {note}" for note in notes.facts]
    read_node_list(table, options, draft)


def _read_table(table: Table, options: Options, draft: Draft) -> str:
    table = without_attributes(table, options, draft)
    rows = below_titles(table)
    if frame := find_matrix(rows, table, options, draft):
        read_matrix(table, frame, draft)
    else:
        read_edge_list(table, rows, options, draft)
    settle_names(draft, options)
    if options.project is not None:
        project(draft)
    return "matrix" if frame else "edgelist"
