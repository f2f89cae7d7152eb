"""How formats start, those that are read and those that are only called by their names."""

import re

from .problems import Problem

_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an .xls or password-protected workbook",
    rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis": "an OpenDocument (.ods) file",
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"BZh\d1AY": "packed with bzip2",
    rb"\xfd7zXZ": "packed with xz",
    rb"\x28\xb5\x2f\xfd": "packed with Zstandard",
    rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]": "a 7z, RAR or tar archive",
    rb"\{\\rtf": "rich text",
    rb"PAR1\x15": "a Parquet table",
    rb"ARROW1\0|FEA1\0": "an Arrow or Feather table",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": "a Stata table",
    rb"\$FL[23]@": "an SPSS table",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS table",
    rb"RD[XA][23]\n|X\n\0\0\0": "R data",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"\x93NUMPY": "a NumPy array",
    rb"MATLAB \d\.\d MAT": "a MATLAB file",
    rb"\x89HDF": "an HDF5 file",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\xe2\x9b\xbe gt": "a graph-tool file",
}
_READ = {
    "mtx": r"%+ ?matrixmarket",
    "graphml": r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|svg|graph|gxl)[\s>])",
    "pajek": r"\*(vertices|network|partition|vector|permutation|cluster|description)(\s|$)",
    "gml": r'((creator|version|comment)\s+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\[',
}
_UNREAD = {
    "JSON": r'\{\s*"|\[\s*[\[{"]|(\{\s*\}|\[\s*\])\s*$',
    "Graphviz DOT": r'(/\*[^*]*\*/\s*|//.*\n\s*){0,9}(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{',
    "UCINET DL": r"dl([\s,]+(n|nr|nc|nm|format)\s*=|\s+n\s+\d+\s)",
    "NetDraw VNA": r"\*(node|tie) (data|properties)",
    "Network Workbench NWB": r"\*nodes\b",
    "GUESS GDF": r"(node|edge)def>",
    "Tulip TLP": r"\(tlp\s",
    "LEDA": r"leda\.graph",
    "DIMACS": r"(c( .*)?\n)*p (edge|sp|max|min|col) +\d+ +\d+",
    "graph6 or sparse6": r">>(di)?(graph|sparse)6<<",
    "RDF Turtle": r"@(prefix|base) ",
    "a Git LFS pointer": r"version https://git-lfs",
}
_SUFFIXES = {"graphml": "graphml", "gexf": "gexf", "gml": "gml", "adjlist": "adjlist"}
_UNREAD_SUFFIXES = {"lgl": "LGL", "g6": "graph6", "s6": "sparse6", "yaml": "YAML", "yml": "YAML", "tgf": "TGF"}


def unread(kind: str) -> Problem:
    return Problem(f"the file looks like {kind}, which is not read. Save the network as CSV, xlsx or GraphML.")


def refuse_binary(data: bytes) -> None:
    for sign, kind in _BINARY.items():
        if re.match(sign, data, re.DOTALL):
            raise unread(kind)


def format_of(text: str, name: str) -> str | None:
    """None stands for a table. The name decides only for formats that no table is ever saved as."""
    opening = text[:100_000].lstrip()
    plain = "\n".join(line for line in opening.split("\n") if not line.lstrip().startswith(("%", "#"))).lstrip()
    for found, sign in (_READ | _UNREAD).items():
        if re.match(sign, opening if found == "mtx" else plain, re.IGNORECASE):
            if found in _UNREAD:
                raise unread(found)
            return found
    suffix = name.lower().removesuffix(".gz").rpartition(".")[2]
    # LGL heads each firm's partners with "# firm", which would pass for a comment.
    if suffix in _UNREAD_SUFFIXES:
        raise unread(_UNREAD_SUFFIXES[suffix])
    return _SUFFIXES.get(suffix)
