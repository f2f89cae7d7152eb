"""Which format a file is in, judged by its content, and the reader for each."""

from .delimited import split_text
from .draft import Draft
from .edge_list import read_edge_list
from .gml import read_gml
from .markup import read_markup
from .matching import known_firms
from .matrix import read_matrix
from .matrix_frame import find_matrix
from .matrix_market import read_matrix_market
from .node_list import read_node_list
from .options import Options, give
from .pajek import read_pajek
from .problems import Problem
from .records import Records
from .signs import format_of, refuse_binary
from .table import Table, below_titles
from .text import decode, is_utf8_beyond_ascii
from .workbook import is_workbook, read_sheet


def read_ties(data: bytes, name: str, options: Options, draft: Draft) -> str:
    """Read the network file into the draft, and return its format."""
    refuse_binary(data)
    if is_workbook(data):
        return _read_table(read_sheet(data, options.sheet, draft.notes), options, draft)
    if options.sheet is not None:
        raise Problem(f"{give('sheet')} is for xlsx workbooks, and this is not one.")
    text = decode(data, options.encoding, draft.notes)
    found = options.format or format_of(text, name)
    if found in (None, "edgelist", "matrix"):
        return _read_table(split_text(text, options.separator), options, draft)
    if found in ("graphml", "gexf"):
        read_markup(text, Records(draft, options))
    elif found == "gml":
        read_gml(text, Records(draft, options))
    elif found == "pajek":
        read_pajek(text, options, draft)
    else:
        read_matrix_market(text, options, draft)
    return found


def read_nodes(data: bytes, options: Options, draft: Draft) -> None:
    notes: list[str] = []
    refuse_binary(data)
    if is_workbook(data):
        table = read_sheet(data, None, notes, of_nodes=True)
    else:
        # The two files may come from different programs, and UTF-8 is hardly ever valid by chance.
        text = decode(data, None if options.encoding and is_utf8_beyond_ascii(data) else options.encoding, notes)
        if format_of(text, ""):
            raise Problem("a node list must be a table, in a text file or an xlsx workbook.")
        table = split_text(text, options.separator, known_firms(draft))
    draft.notes += [f"Node list: {note}" for note in notes]
    read_node_list(table, options, draft)


def _read_table(table: Table, options: Options, draft: Draft) -> str:
    rows = below_titles(table)
    if frame := find_matrix(rows, table, options):
        read_matrix(table, frame, draft)
        return "matrix"
    read_edge_list(table, rows, options, draft)
    return "edgelist"
