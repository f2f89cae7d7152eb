"""Which format a file is in, judged by its content, and the reader for each."""

import re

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
from .table import Table, below_titles
from .text import decode, is_utf8_beyond_ascii
from .workbook import is_workbook, read_sheet

_SIGNS = {
    "graphml": r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|svg)[\s>])",
    "pajek": r"\*(vertices|network)(\s|$)",
    "gml": r'((creator|version|comment)\s+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\[',
    "JSON": r'\{\s*"|\[\s*[\[{"]|(\{\s*\}|\[\s*\])\s*$',
    "Graphviz DOT": r'(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{',
    "UCINET DL": r"dl[\s,]+(n|nr)\s*=",
    "a Git LFS pointer": r"version https://git-lfs",
}
_SUFFIXES = {".graphml": "graphml", ".gexf": "gexf", ".gml": "gml"}


def read_ties(data: bytes, name: str, options: Options, draft: Draft) -> str:
    """Read the network file into the draft, and return its format."""
    if is_workbook(data):
        return _read_table(read_sheet(data, options.sheet, draft.notes), options, draft)
    if options.sheet is not None:
        raise Problem(f"{give('sheet')} is for xlsx workbooks, and this is not one.")
    text = decode(data, options.encoding, draft.notes)
    found = options.format or _format_of(text, name)
    if found in (None, "edgelist", "matrix"):
        return _read_table(split_text(text, options.separator), options, draft)
    if found in ("graphml", "gexf"):
        read_markup(text, Records(draft, options))
    elif found == "gml":
        read_gml(text, Records(draft, options))
    elif found == "pajek":
        read_pajek(text, draft)
    elif found == "mtx":
        read_matrix_market(text, draft)
    else:
        raise Problem(f"the file looks like {found}, which is not read. Save the network as CSV or GraphML.")
    return found


def read_nodes(data: bytes, options: Options, draft: Draft) -> None:
    notes: list[str] = []
    if is_workbook(data):
        table = read_sheet(data, None, notes, of_nodes=True)
    else:
        # The two files may come from different programs, and UTF-8 is hardly ever valid by chance.
        text = decode(data, None if options.encoding and is_utf8_beyond_ascii(data) else options.encoding, notes)
        if _format_of(text, ""):
            raise Problem("a node list must be a table, in a text file or an xlsx workbook.")
        table = split_text(text, options.separator, known_firms(draft))
    draft.notes += [f"Node list: {note}" for note in notes]
    read_node_list(table, options, draft)


def _format_of(text: str, name: str) -> str | None:
    """None stands for a table. The name decides only for formats that no table is ever saved as."""
    opening = text[:100_000].lstrip()
    if re.match(r"%+ ?matrixmarket", opening, re.IGNORECASE):
        return "mtx"
    opening = "\n".join(line for line in opening.split("\n") if not line.lstrip().startswith(("%", "#"))).lstrip()
    for found, sign in _SIGNS.items():
        if re.match(sign, opening, re.IGNORECASE):
            return found
    return next(
        (found for suffix, found in _SUFFIXES.items() if name.lower().removesuffix(".gz").endswith(suffix)), None
    )


def _read_table(table: Table, options: Options, draft: Draft) -> str:
    rows = below_titles(table)
    if frame := find_matrix(rows, table, options):
        read_matrix(table, frame, draft)
        return "matrix"
    read_edge_list(table, rows, options, draft)
    return "edgelist"
