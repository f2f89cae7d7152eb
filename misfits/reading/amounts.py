"""Weights, sizes and thresholds, as people type them: 1.234,5 or $1,200 or 70%."""

import re
from collections.abc import Callable, Sequence
from math import inf, nan
from unicodedata import normalize

import numpy as np

from .cells import Exact
from .draft import Draft
from .options import give
from .problems import Problem, counted, listed, shown
from .titles import PARTS

_CURRENCY = r"[A-Z]{0,2}[$£¥\u20a0-\u20bf]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|kr\.?|zł|円|元"
_TYPED = re.compile(rf"\+?({_CURRENCY})? ?(-?[\d.,][\d.,' ]*?)([eE][-+]?\d{{1,3}})?(?:[.,]-)? ?({_CURRENCY}|%)?")
# By the decimal mark. India groups digits in twos, before the last three.
_DIGITS = {
    mark: re.compile(rf"-?(\d*|[1-9]\d{{0,2}}([{other}' ])(\d{{3}}\2|\d\d\2)*\d{{3}})([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_RANGES = {"weight": (0, inf, "of 0 or more"), "size": (1e-300, inf, "above 0")}
_RANGES["threshold"] = 0, 1, "from 0 to 1, or from 0% to 100%"


def tie_weights(draft: Draft, names: list[str]) -> np.ndarray | None:
    """The weight of each tie, if the user asked for weights. Ties of weight 0 leave the draft."""
    if draft.options.weight is None:
        return None
    ends = draft.pairs
    texts = [text if one != other else "0" for text, (one, other) in zip(draft.values, ends.tolist(), strict=True)]
    weights = _amounts("weight", texts, lambda at: " to ".join(shown(names[end]) for end in ends[at]), draft)
    stays = (weights > 0) | (ends[:, 0] == ends[:, 1])
    if not stays.all():
        draft.notes.say(f"A weight of 0 is no tie ({counted(int((~stays).sum()), 'row')}).")
    draft.keep_ties(stays)
    if draft.is_matrix and not draft.options.directed:
        cells = dict(zip(map(tuple, ends.tolist()), weights, strict=True))
        if all(cells.get(tie[::-1]) == weight for tie, weight in cells.items()):
            weights /= 2  # the two halves say the same, and must not add up
    return weights[stays]


def firm_amounts(draft: Draft, names: list[str]) -> dict[str, list[float]]:
    """The size and the threshold of each firm, under the titles that the user gave."""
    found = {}
    for part in (part for part in PARTS if getattr(draft.options, part) is not None):
        if not any(part in draft.options.parts_named(title) for title in draft.titles):
            known = f"They have {listed(list(draft.titles))}" if draft.titles else f"Give a node list, {give('nodes')}"
            raise Problem(
                f"the firms have no column or attribute for {give(part, getattr(draft.options, part))}. {known}."
            )
        texts = [draft.parts.get(part, {}).get(each, "") for each in draft.numbers]
        found[str(getattr(draft.options, part))] = _amounts(part, texts, lambda at: shown(names[at]), draft).tolist()
    return found


def _amounts(part: str, texts: Sequence[str], name_of: Callable[[int], str], draft: Draft) -> np.ndarray:
    (low, high, allowed), title = _RANGES[part], shown(str(getattr(draft.options, part)))
    typed = dict.fromkeys(text for text in texts if not isinstance(text, Exact))
    values = _typed_values(list(typed), high, draft, f"{part} {title}")
    amounts = np.array([float(text) if isinstance(text, Exact) else values[text] for text in texts], float)
    if len(wrong := np.flatnonzero(~(np.isfinite(amounts) & (low <= amounts) & (amounts <= high)))):
        first = "; ".join(f"{name_of(at)} has {shown(texts[at]) if texts[at] else 'none'}" for at in wrong[:3])
        cause = f"each {'tie' if part == 'weight' else 'firm'}'s {part} ({title}) must be a number {allowed}"
        raise Problem(
            f"{cause}, and for {len(wrong):,} of {len(texts):,} it is not: {first}{'; …' * (len(wrong) > 3)}."
        )
    return amounts


def _typed_values(texts: list[str], high: float, draft: Draft, what: str) -> dict[str, float]:
    """A column has one decimal mark and one unit, so its plain cells settle the others. No number gives NaN."""
    readings, units = {}, {}
    for text in texts:
        readings[text], unit = _readings(text)
        if any(readings[text].values()) and (unit or max(readings[text].values()) > 1):
            units[unit] = text
    if len(units.keys() - {""}) > 1 or ("%" in units and "" in units and high > 1):
        raise Problem(f"the values of {what} are in different units, as in {listed(list(units.values()))}.")
    if (decimal := draft.options.decimal) is None:
        fitting = {text: [mark for mark in found if found[mark] <= high] for text, found in readings.items()}
        proofs = {marks[0]: text for text, marks in fitting.items() if len(marks) == 1}
        if len(proofs) > 1:
            raise Problem(f"the values of {what} have two decimal marks, as in {listed(list(proofs.values()))}.")
        doubtful = [text for text in texts if len(fitting[text]) > 1 and len(set(readings[text].values())) > 1]
        decimal = _mark_of_money(doubtful, what, draft) if doubtful and not proofs else next(iter(proofs), ".")
    return {text: found.get(decimal, nan) for text, found in readings.items()}


def _mark_of_money(texts: list[str], what: str, draft: Draft) -> str:
    """1,200 and 1.200 can be read either way, but money seldom has three decimals."""
    (found, unit), marks = _readings(texts[0]), {"." if "," in text else "," for text in texts}
    if unit in ("", "%") or len(marks) > 1:
        cause = f"the {what} is ambiguous: {shown(texts[0])} may be {found['.']:g} or {found[',']:g}"
        raise Problem(f"{cause}. Give {give('decimal', '.')} for the first, or {give('decimal', ',')}.")
    if (mark := marks.pop()) != "." or unit not in ("$", "£"):
        draft.notes.guess(f"In the {what}, {shown(texts[0])} was read as {found[mark]:g}", give("decimal", mark))
    return mark


def _readings(text: str) -> tuple[dict[str, float], str]:
    """The text's value under each decimal mark that it allows, and its unit."""
    plain = normalize("NFKC", text[:60]).replace("’", "'").replace("−", "-").strip("=\"' ")
    # Normalising would turn 10³, or 5 with the mark of a footnote, into other numbers.
    is_raised = any(sign.isdigit() and not sign.isdecimal() for sign in text[:60])
    if len(text) > 60 or is_raised or not (typed := _TYPED.fullmatch(plain)) or not typed[2].strip("-.,' "):
        return {}, ""
    unit, values = typed[1] or typed[4] or "", {}
    exponent = int((typed[3] or "e0")[1:]) - 2 * (unit == "%")
    for mark in (mark for mark, digits in _DIGITS.items() if digits.fullmatch(typed[2])):
        values[mark] = float(re.sub(rf"[^-\d{mark}]", "", typed[2]).replace(",", ".") + f"e{exponent}")
    return values, unit
