"""Networks of two kinds, such as directors and companies: two firms are tied if they share a node of the other kind."""

from array import array

import numpy as np

from .draft import OTHER_KIND, Draft
from .options import give
from .problems import LIMITS, Problem, counted, shown

_GIVE_SIDE = f"give {give('project', 'rows')} or {give('project', 'columns')}, whichever holds the firms"
NOT_SQUARE = f"A network needs the same firms down and across. If these are two kinds of thing, {_GIVE_SIDE}."


def side_of(choice: str | int) -> int:
    """0 where the firms are a matrix's rows, or the first kind of node, and 1 where they are the second."""
    sides = {"rows": 0, "row": 0, "1": 0, "columns": 1, "column": 1, "2": 1}
    if str(choice).lower() not in sides:
        raise Problem(f"{choice!r} names neither side of this file: {_GIVE_SIDE}.")
    return sides[str(choice).lower()]


def number_kinds(draft: Draft, rows: int, columns: int, choice: str | int | None, size: int, line: int) -> list[int]:
    """Number the firms of a matrix without names, and then any other kind. Returns where rows and columns start."""
    firms, others = (columns, rows) if choice is not None and side_of(choice) else (rows, columns)
    draft.number_firms(firms + others * (choice is not None), size, line)
    if choice is None:
        return [0, 0]
    draft.numbers = {each if at < firms else f"{OTHER_KIND}{at - firms + 1}": at for each, at in draft.numbers.items()}
    return [firms, 0] if side_of(choice) else [0, firms]


def project(draft: Draft, is_firm: np.ndarray | None = None) -> None:
    """Keep the firms, and tie those that share another node. Unless told, the firms are those not of OTHER_KIND."""
    from scipy import sparse  # slow to import

    ids = list(draft.numbers)
    if is_firm is None:
        is_firm = np.array([not each.startswith(OTHER_KIND) for each in ids], bool)
    ends = np.asarray(draft.ends).reshape(-1, 2)
    ends = np.where(is_firm[ends[:, :1]], ends, ends[:, ::-1])
    firms, others = ends[is_firm[ends[:, 0]] & ~is_firm[ends[:, 1]]].T
    seats = sparse.csr_array((np.ones(len(firms), bool), (others, firms)), shape=(len(ids), len(ids)))
    sizes = np.diff(seats.indptr).astype(np.int64)
    if sizes.max(initial=0) < 2:
        raise Problem(f"no two firms share anything, so there is no tie. Check {give('project')}.")
    largest = int(sizes.argmax())
    name = shown(draft.labels.get(largest) or ids[largest].removeprefix(OTHER_KIND))
    most = f"{name}, is shared by {counted(int(sizes[largest]), 'firm')}"
    if (pairs := int((sizes * (sizes - 1) // 2).sum())) > LIMITS["ties"]:
        cause = f"the projection would make {pairs:,} ties, past the limit of {LIMITS['ties']:,} ties"
        raise Problem(f"{cause}. The commonest value, {most}: delete such rows, or check {give('project')}.")
    shared = np.column_stack(sparse.triu(seats.T @ seats, 1).nonzero())
    draft.ends = array("i", np.vstack([shared, ends[is_firm[ends].all(axis=1)]]).astype(np.intc).tobytes())
    draft.repeats, draft.weightless, draft.is_matrix = pairs - len(shared), [], False
    draft.keep(is_firm)
    draft.notes.append(
        f"Firms are tied if they share one of {counted(int((sizes > 0).sum()), 'value')}; the commonest, {most}."
    )
