"""Matching the firms of a node list to those of the network."""

from collections import Counter
from collections.abc import Container

from .cells import clean_name, whole_numbers
from .draft import Draft
from .options import give
from .problems import Problem, counted, shown
from .table import Row, all_numbers


def known_firms(draft: Draft) -> dict[str, int]:
    """What a node list may call the network's firms: their ids, or the labels that the network file gave them."""
    return {label: number for number, label in draft.labels.items()} | draft.numbers


def place_firms(rows: list[Row], column: int, draft: Draft) -> list[int]:
    """The number of each row's firm. Firms that the network lacks are added."""
    before = len(draft.numbers)
    ids = [clean_name(each, row.line) for each, row in zip(_ids(rows, column, draft.numbers), rows, strict=True)]
    if "" in ids:
        raise Problem(f"this row has no firm in column {column + 1}.", rows[ids.index("")].line)
    labelled = {label: number for number, label in draft.labels.items()}
    known = max(draft.numbers, labelled, key=lambda firms: sum(each in firms for each in ids))
    if draft.is_positional and known is draft.numbers:
        if set(ids) == {str(number) for number in range(before)}:
            draft.notes.append("The node list counts from 0 and the network from 1, so its 0 is the first firm.")
            return list(map(int, ids))
        if len(ids) == before and not draft.labels and not any(each in known for each in ids):
            draft.labels = dict(enumerate(ids))
            draft.notes.append("The node list names the matrix's rows in its own order.")
            return list(range(before))
    # A short list may hold just the firms with no tie. Otherwise the two files call their firms differently.
    is_supplement = len(ids) < max(before, 3) and all_numbers(ids) == all_numbers(known)
    if not is_supplement and before and not any(each in known for each in ids):
        raise Problem(
            f"none of these firms, such as {shown(ids[0])}, is in the network, whose firms are such as "
            f"{shown(min(draft.numbers))}. If another column holds those, give {give('id_column')}."
        )
    if known is labelled and len(labelled) < len(draft.labels):
        uses = Counter(draft.labels.values())
        for each, row in zip(ids, rows, strict=True):
            if uses[each] > 1:
                raise Problem(f"several firms of the network are called {shown(each)}. List them by id.", row.line)

    numbers = [
        known[each] if each in known else draft.firm(each, row.line) for each, row in zip(ids, rows, strict=True)
    ]
    listed_firms = set(numbers)
    if added := len(draft.numbers) - before:
        draft.notes.append(f"The node list adds {counted(added, 'firm')} with no tie.")
    if missing := [each for each, number in draft.numbers.items() if number not in listed_firms]:
        draft.notes.append(f"The node list lacks {counted(len(missing), 'firm')}, such as {shown(min(missing))}.")
        _check_lost_zeros(missing, list(draft.numbers)[before:])
    return numbers


def _check_lost_zeros(only_tied: list[str], only_listed: list[str]) -> None:
    stripped = {each.lstrip("0"): each for each in only_tied if each.isdigit()}
    for each in only_listed:
        if each.isdigit() and (twin := stripped.get(each.lstrip("0"))):
            raise Problem(
                f"the node list has {shown(each)} where the network has {shown(twin)}. One of the files seems to "
                "have lost its leading zeros: save its ids as text, or list both firms."
            )


def _ids(rows: list[Row], column: int, known: Container[str]) -> list[str]:
    """A column's cells, spelled as the network spells them."""
    ids = [row.cell(column) for row in rows]
    plain = whole_numbers(set(ids) - {""})
    return [each if each in known else _unguarded(plain.get(each, each)) for each in ids]


def _unguarded(text: str) -> str:
    """Our own CSV files lead with an apostrophe where a spreadsheet would change a name."""
    if not text.startswith("'"):
        return text
    from ..output.files import as_text, from_text  # loads pandas

    return from_text(text) if as_text(from_text(text)[:200]) == text else text
