"""Names in a table that are not what they seem: no firm at all, a total, half a name, or one id in two spellings."""

import numpy as np

from .cells import MAYBE_NO_NAME, NO_NAME, TOTAL, Exact, exact, is_number, is_placeholder, whole_numbers
from .doubts import doubt_names, doubt_numbers
from .draft import OTHER_KIND, Draft
from .options import Options, give
from .problems import Problem, counted, listed, shown

_GIVE_NO_MISSING = give("missing", "")


def settle_names(draft: Draft, options: Options) -> None:
    words = {name: text for name in draft.numbers if not is_number(text := name.lstrip(OTHER_KIND))}
    opened = [name for name in draft.numbers if name[0] == "(" and ")" not in name]
    if opened and options.separator is None and any(name[-1] == ")" and "(" not in name for name in draft.numbers):
        cause = f"names such as {shown(opened[0])} seem to be cut in two at a space or a comma"
        raise Problem(f"{cause}. Put quotes round them, or save the file with another separator.")
    if options.missing is None:
        dropped = [name for name in words if _is_no_firm(name, words, draft)]
        dropped += [name for name in _margin(draft) if name not in dropped]
        unsettled = [name for name, text in words.items() if not (is_placeholder(text) or TOTAL.fullmatch(text))]
    else:
        dropped = [name for kind in ("", OTHER_KIND) if (name := f"{kind}{options.missing}") in draft.numbers]
        # With missing="" every name in a tie is a firm, but one beside a blank may still be a subtotal.
        tied = set(draft.ends) if options.missing == "" else set()
        unsettled = [name for name in words if draft.numbers[name] not in tied]
    doubt_names((name for name in unsettled if name not in dropped), draft)
    if dropped:
        _leave_out(dropped, draft, is_stated=options.missing is not None)
    # pandas and numpy write 7 as 7.0, often in one column and not the other.
    if not draft.is_matrix and (plain := whole_numbers([n for n in draft.numbers if n[0] != OTHER_KIND])):
        draft.rename([plain.get(name, name) for name in draft.numbers])
        draft.notes.say(f"Ids such as {shown(min(plain))} were read as whole numbers.")
    if not draft.is_matrix:
        doubt_numbers(draft)
    if options.project is None and draft.ties > 20 and not draft.is_matrix:
        left, right = (np.bincount(side, minlength=len(draft.numbers)) > 0 for side in draft.pairs.T)
        if (both := (left & right).sum()) <= max(1, min(left.sum(), right.sum()) // 50):
            found = f"{'Hardly any' if both else 'No'} name is in both columns, as with buyers and suppliers."
            draft.notes.say(f"{found} If they hold two kinds of thing, give {give('project')} the firms' column.")


def _margin(draft: Draft) -> list[str]:
    """A matrix's last firm, if its column adds up each row. A total may have any name, in any language."""
    last = len(draft.numbers) - 1
    if not draft.is_matrix or draft.options.project is not None or last < 3:
        return []
    numbers = {text: float(plain) if isinstance(plain := exact(text), Exact) else np.nan for text in set(draft.values)}
    (rows, columns), values = draft.pairs.T, np.array([numbers[text] for text in draft.values])
    stated, sums = (np.bincount(rows, values * part, last)[:last] for part in (columns == last, columns != last))
    return list(draft.numbers)[-1:] if np.allclose(stated, sums) and len(set(sums) - {0}) > 1 else []


def _leave_out(dropped: list[str], draft: Draft, is_stated: bool) -> None:
    texts = sorted({name.lstrip(OTHER_KIND) for name in dropped})
    cells = counted(sum(draft.ends.count(draft.numbers[name]) for name in dropped), "cell")
    reading = f"{listed(texts)} {'was' if len(texts) == 1 else 'were'} left out ({cells})"
    rival = f"If every name is a firm, give {_GIVE_NO_MISSING}."
    draft.rename([None if name in dropped else name for name in draft.numbers])
    if not draft.ties:
        raise Problem(f"{reading} as missing values, and no tie remains. {rival}")
    if is_stated:
        draft.notes.say(f"{reading}.")
    else:
        draft.notes.guess(reading, give("missing", texts[0]) * (len(texts) == 1), rival)


def _is_no_firm(name: str, words: dict[str, str], draft: Draft) -> bool:
    """A name that may be either stays a firm, as a guess."""
    text = words[name]
    is_lone_word = len(words) < min(3, len(draft.numbers) / 4)
    if len(text) > 19 or not (is_lone_word or is_placeholder(text) or TOTAL.fullmatch(text)):
        return False
    ends = draft.pairs
    is_it = ends == draft.numbers[name]
    # For each column that it stands in: its partners, and the firms that have another partner there.
    sides = [(set(ends[is_it[:, at], 1 - at]), set(ends[~is_it.any(axis=1), 1 - at])) for at in (0, 1)]
    sides = [side for side in sides if side[0]]
    is_none = bool(NO_NAME.fullmatch(text))
    if TOTAL.fullmatch(text) and sides and (draft.is_matrix or draft.decider or draft.options.weight):
        # A total is tied to each firm that has a tie, or else to nothing but another total.
        totals = {draft.numbers[word] for word in words if TOTAL.fullmatch(words[word])}
        is_none = all(own - totals in (others - totals, set()) for own, others in sides)
    elif MAYBE_NO_NAME.fullmatch(text):
        # Joining two tables leaves NA beside each firm that has no partner, and nowhere else.
        is_joined = not is_it[:, 0].any() and any(len(own) > 1 and rest and not own & rest for own, rest in sides)
        is_none = bool(is_lone_word or text != name or (is_joined and text in ("NA", "NaN", "None")))
    if is_lone_word:
        draft.notes.say(f"Ids are numbers but for {shown(text)}.")
    reading, rival = f"{shown(text)} was read as a firm", f"If it is none, give {give('missing', text)}."
    # What stands for no firm gathers partners, or keeps to one column.
    if not is_none and len(sides) == 2 and len(sides[0][0] | sides[1][0]) < 3 and text in ("NA", "Total"):
        draft.notes.say(f"{reading}. {rival}")
    elif not is_none:
        draft.notes.guess(reading, _GIVE_NO_MISSING, rival)
    return is_none
