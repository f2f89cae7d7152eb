"""Networks of two kinds, such as directors and companies: two firms are tied if they share a node of the other kind."""

import numpy as np
from scipy import sparse

from .draft import OTHER_KIND, Draft
from .graph import note_lookalikes, settle_zeros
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


def project(draft: Draft, is_firm: np.ndarray | None = None) -> None:
    """Keep the firms, and tie those that share another node. Unless told, the firms are those not of OTHER_KIND."""
    settle_zeros(draft)
    ids, ends = list(draft.numbers), draft.pairs
    is_firm = np.array([each[0] != OTHER_KIND for each in ids], bool) if is_firm is None else is_firm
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
    shared = sparse.triu(seats.T.astype(np.int32) @ seats, 1)
    counts = np.array([str(count) for count in range(shared.data.max() + 1)], object)
    draft.pairs, draft.values = np.column_stack([shared.row, shared.col]), counts[shared.data].tolist()
    draft.repeats, draft.is_matrix = pairs - draft.ties, False
    note_lookalikes(draft, [each for each in ids if each[0] == OTHER_KIND])
    draft.rename([each if stays else None for each, stays in zip(ids, is_firm, strict=True)])
    draft.notes.say(f"Firms are tied if they share one of {(sizes > 0).sum():,} values; the commonest, {most}.")
