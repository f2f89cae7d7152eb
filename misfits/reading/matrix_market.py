"""Matrix Market. scipy reads the entries, once the sizes that it would allocate for have been checked."""

import io
import re

import numpy as np

from .cells import natural
from .draft import Draft
from .problems import Problem, check_limit, counted, shown
from .text import numbered_lines

_BANNER = re.compile(
    r"%+ ?matrixmarket matrix (coordinate|array) (pattern|real|double|integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_VALUES = {"pattern": 0, "complex": 2}
_NUMBER = r"[-+]?(?:\d{1,400}(?:\.\d{0,400})?|\.\d{1,400})(?:[eE][-+]?\d{1,3})?"


def read_matrix_market(text: str, draft: Draft) -> None:
    from scipy.io import mmread  # slow to import

    lines = ((number, " ".join(line.split())) for number, line in numbered_lines(text) if line.strip())
    number, line = next(lines)
    banner = _BANNER.fullmatch(line.lower())
    if not banner or banner.groups()[:2] == ("array", "pattern"):
        raise Problem(f"{shown(line)} is not the first line of a Matrix Market matrix.", number)
    layout, kind, symmetry = banner.groups()
    lines = (numbered for numbered in lines if not numbered[1].startswith("%"))
    number, sizes = next(lines, (number, ""))
    firms, promised = _sizes(sizes, layout, symmetry, number)

    # scipy passes over whatever follows a number, so each line is checked first. Whole numbers are read as real.
    positions = [r"(\d{1,9})"] * 2 if layout == "coordinate" else []
    entry = re.compile(" ".join(positions + [_NUMBER] * _VALUES.get(kind, 1)) + f"(?: {_NUMBER})*", re.ASCII)
    clean = io.BytesIO()
    field = kind if kind in _VALUES else "real"
    clean.write(f"%%MatrixMarket matrix {layout} {field} {'general' if positions else symmetry}\n{sizes}\n".encode())
    found = 0
    for number, line in lines:
        match = entry.fullmatch(line)
        if (
            not match
            or not all(1 <= int(end) <= firms for end in match.groups())
            or (not positions and _is_wide(line, kind))
        ):
            raise Problem(f"{shown(line)} is not an entry of this {firms:,} by {firms:,} matrix.", number)
        clean.write(line.replace("+", "").encode() + b"\n")
        found += 1
    if found != promised:
        cause = f"the file promises {counted(promised, 'value')} and has {found:,}"
        raise Problem(cause + (": it looks cut off." if found < promised else "."), number)
    clean.seek(0)
    try:
        rows, columns = mmread(clean).nonzero() if found else ([], [])
    except (ValueError, OverflowError) as error:
        raise Problem(f"the matrix is malformed: {error}") from None
    draft.number_firms(firms)
    draft.ends.frombytes(np.column_stack([rows, columns]).astype(np.intc).tobytes())
    draft.is_matrix = True
    if positions and len(rows) < found:
        draft.notes.append(f"A value of 0 is no tie ({counted(found - len(rows), 'row')}).")


def _is_wide(line: str, kind: str) -> bool:
    return line.count(" ") >= _VALUES.get(kind, 1)


def _sizes(line: str, layout: str, symmetry: str, number: int) -> tuple[int, int]:
    """How many firms and entries the line declares."""
    sizes = [size for field in line.split() if (size := natural(field)) is not None]
    if not len(line.split()) == len(sizes) == (3 if layout == "coordinate" else 2):
        raise Problem(f"the matrix's size belongs here, not {shown(line)}. The file may be cut off.", number)
    firms = sizes[0]
    if firms != sizes[1]:
        raise Problem(f"a matrix needs the same firms down and across, and this is {firms:,} by {sizes[1]:,}.", number)
    check_limit(firms, "firms", number)
    dense = {"general": firms**2, "skew-symmetric": firms * (firms - 1) // 2}.get(symmetry, firms * (firms + 1) // 2)
    entries = sizes[2] if layout == "coordinate" else dense
    check_limit(entries, "ties", number)
    return firms, entries
