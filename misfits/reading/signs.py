"""How formats start, those that are read and those that are only called by their names."""

import re

from .problems import Problem

# A name, and then a pattern for the first bytes.
_BINARY = r"""an .xls or password-protected workbook: \xd0\xcf\x11\xe0; a PDF: %PDF-; rich text: \{\\rtf;
    an OpenDocument (.ods) file: PK.{28}mimetypeapplication/vnd\.oasis; an image: \x89PNG|\xff\xd8\xff|GIF8[79]a;
    bzip2: BZh\d1AY; xz: \xfd7zXZ; Zstandard: \x28\xb5\x2f\xfd; 7z: 7z\xbc\xaf; tar: .{257}ustar(\0|  \0);
    Parquet: PAR1\x15; Arrow or Feather: ARROW1\0|FEA1\0; a Stata table: <stata_dta>|[\x71-\x73][\x01\x02]\x01\0;
    an SPSS table: \$FL[23]@; a SAS table: \0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}; R data: RD[XA][23]\n|X\n\0\0\0;
    a Python pickle: \x80[\x02-\x05]; a NumPy array: \x93NUMPY; MATLAB: MATLAB \d\.\d MAT; HDF5: \x89HDF;
    SQLite: SQLite format 3\0; RAR: Rar!\x1a; graph-tool: \xe2\x9b\xbe gt"""
_READ = {
    "mtx": r"%+ ?matrixmarket",
    "graphml": r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|svg|graph|gxl)[\s>])",
    "pajek": r"\*(vertices|network|partition|vector|permutation|cluster|description)(\s|$)",
    "gml": r'((creator|version|comment)\s+("[^"]*"|[\d.]+)\s+){0,5}graph\s*\[',
}
_UNREAD = r"""JSON: \{\s*"|\[\s*[\[{"]|(\{\s*\}|\[\s*\])\s*$; UCINET DL: dl([\s,]+(n|nr|nc|nm|format)\s*=|\s+n\s+\d+\s);
    Graphviz DOT: (/\*[^*]*\*/\s*|//.*\n\s*){0,9}(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{; LEDA: leda\.graph;
    NetDraw VNA: \*(node|tie) (data|properties); Network Workbench NWB: \*nodes\b; GUESS GDF: (node|edge)def>;
    Tulip TLP: \(tlp\s; DIMACS: (c( .*)?\n)*p (edge|sp|max|min|col) +\d+ +\d+; graph6: >>(di)?(graph|sparse)6<<;
    an adjacency list with colons: (\d+:[ \d,]*\n){2}; RDF Turtle: @(prefix|base)\s;
    a Git LFS pointer: version https://git-lfs"""
_UNREAD_SUFFIXES = {"lgl": "LGL", "g6": "graph6", "s6": "sparse6", "yaml": "YAML", "yml": "YAML", "tgf": "TGF"}


def unread(kind: str) -> Problem:
    return Problem(f"the file looks like {kind}, which is not read. Save the network as CSV, xlsx or GraphML.")


def _refuse(signs: str, opening: str, flags: re.RegexFlag) -> None:
    for kind, sign in (each.strip().split(": ") for each in signs.split(";")):
        if re.match(sign, opening, flags):
            raise unread(kind)


def refuse_binary(data: bytes) -> None:
    _refuse(_BINARY, data[:300].decode("latin-1"), re.DOTALL)


def format_of(text: str, name: str) -> str | None:
    """None stands for a table. The name decides only for formats that no table is ever saved as."""
    opening = text[:100_000].lstrip()
    plain = "\n".join(line for line in opening.split("\n") if not line.lstrip().startswith(("%", "#"))).lstrip()
    for found, sign in _READ.items():
        if re.match(sign, opening if found == "mtx" else plain, re.IGNORECASE):
            return found
    _refuse(_UNREAD, plain, re.IGNORECASE)
    if (suffix := name.lower().removesuffix(".gz").rpartition(".")[2]) in _UNREAD_SUFFIXES:
        raise unread(_UNREAD_SUFFIXES[suffix])
    return suffix if suffix in ("graphml", "gexf", "gml", "adjlist") else None
