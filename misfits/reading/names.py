"""Names in a table that are not what they seem: no firm at all, a total, or one id in two spellings."""

import re

import numpy as np

from .cells import TOTAL, is_number, whole_numbers
from .draft import OTHER_KIND, Draft
from .options import Options, give
from .problems import counted, shown

_NO_NAME = re.compile(r"(?i)<na>|n/a|n\.a\.|null|\\N|[-–—?.]+|\((blank|none|empty)\)")
# Each of these could be a firm too.
_MAYBE_NO_NAME = re.compile(r"(?i)na|nan|none|unknown|missing|vacant|not available|others?")


def settle_names(draft: Draft, options: Options) -> None:
    words = {name: text for name in draft.numbers if not is_number(text := name.lstrip(OTHER_KIND))}
    if options.missing is None:
        dropped = [name for name in words if _is_no_firm(name, words, draft)]
    else:
        dropped = [name for kind in ("", OTHER_KIND) if (name := f"{kind}{options.missing}") in draft.numbers]
    for name in dropped:
        text, cells = shown(name.lstrip(OTHER_KIND)), counted(draft.ends.count(draft.numbers[name]), "cell")
        draft.notes.append(f"{text} was left out ({cells}); if it is a name, give {give('missing', '')}.")
    if dropped:
        draft.keep(np.array([name not in dropped for name in draft.numbers]))
    # pandas and numpy write 7 as 7.0, often in one column and not the other.
    if not draft.is_matrix and (plain := whole_numbers([n for n in draft.numbers if n[0] != OTHER_KIND])):
        old, draft.numbers = draft.numbers, {}
        numbers = [draft.numbers.setdefault(plain.get(name, name), len(draft.numbers)) for name in old]
        draft.pairs = np.array(numbers)[draft.pairs]
        draft.notes.append(f"Ids such as {shown(min(plain))} were read as whole numbers.")
    if options.project is None and draft.ties > 20 and not draft.is_matrix:
        left, right = (np.bincount(side, minlength=len(draft.numbers)) > 0 for side in draft.pairs.T)
        if (both := (left & right).sum()) <= max(1, min(left.sum(), right.sum()) // 50):
            found = f"{'Hardly any' if both else 'No'} name is in both columns, as with buyers and suppliers."
            draft.notes.append(f"{found} If they hold two kinds of thing, give {give('project')} the firms' column.")


def _is_no_firm(name: str, words: dict[str, str], draft: Draft) -> bool:
    """A name that may be either stays a firm, and is reported."""
    text = words[name]
    is_lone_word = len(words) < min(3, len(draft.numbers) / 4)
    if len(text) > 19 or not (is_lone_word or any(each.fullmatch(text) for each in (_NO_NAME, _MAYBE_NO_NAME, TOTAL))):
        return False
    ends = draft.pairs
    is_it = ends == draft.numbers[name]
    # For each column that it stands in: its partners, and the firms that have another partner there.
    sides = [(set(ends[is_it[:, at], 1 - at]), set(ends[~is_it.any(axis=1), 1 - at])) for at in (0, 1)]
    sides = [side for side in sides if side[0]]
    is_none = bool(_NO_NAME.fullmatch(text))
    if TOTAL.fullmatch(text) and sides and (draft.is_matrix or draft.weight_name):
        # A total is tied to each firm that has a tie, or else to nothing but another total.
        totals = {draft.numbers[word] for word in words if TOTAL.fullmatch(words[word])}
        is_none = all(own - totals in (others - totals, set()) for own, others in sides)
    elif _MAYBE_NO_NAME.fullmatch(text):
        # Joining two tables leaves NA beside each firm that has no partner, and nowhere else.
        is_joined = not is_it[:, 0].any() and any(len(own) > 1 and rest and not own & rest for own, rest in sides)
        is_none = bool(is_lone_word or text != name or (is_joined and text in ("NA", "NaN", "None")))
    if is_lone_word:
        draft.notes.append(f"Ids are numbers but for {shown(text)}.")
    if not is_none:
        draft.notes.append(f"{shown(text)} was read as a firm; if it is none, give {give('missing', text)}.")
    return is_none
