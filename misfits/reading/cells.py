"""What the text of one cell means: a name, a number, or yes or no."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from decimal import Decimal
from functools import lru_cache

from .problems import Problem, check_limit, shown

_NUMBER = re.compile(r"[-+−(]?[$€£]? ?(?:\d[\d.,'’ \xa0\u202f]*|[.,]\d+)(?:[eE][-+]?\d+)?\)?(?:\s?[%$€£])?")
# 1,000 is left alone: its zeros may be thousands. The long exponent is numpy.savetxt's, and 1e+05 is R's.
_WHOLE = re.compile(r"-?\d{1,19}([.,](?!000$)0{1,18})?|\d(\.\d{18}|\.\d{1,3})?e\+[01]\d|\d(\.\d{1,5})?E\+0[0-4]")
_ROUNDED = re.compile(r"\d(?:[.,]\d{1,5})?E\+(?:0[5-9]|[1-9]\d)|\d\.\d{4,5}e\+(?:0[6-9]|[1-9]\d)")
_MEASURE = re.compile(r"\d*[.,]\d*[1-9]|.*[%$€£].*|-(?!1$|99+$).*")  # -1 and -99 may stand for a missing id
_LEGAL_FORM = r"(?:inc|ltd|llc|llp|l\.?p|plc|corp|co|gmbh|ag|s\.?a|spa|bv|nv|ab|oy)\.?"
_CODE = re.compile(r"[A-Z]{2,5}|[A-Za-z]{0,4}[-_]?\d[\w.-]*")
SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#NV", "#BEZUG!", "#WERT!"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\xad"))
_INVISIBLE |= dict.fromkeys(map(ord, "\xa0\u202f\u2007\t\r\n"), ord(" "))
_YES = {"true", "t", "yes", "y", "x", "✓", "✔", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sì", "verdadero", "vero"}
_NO = {"", "false", "f", "no", "n", "nein", "falsch", "non", "faux", "falso", "na", "n/a", "nan", "null"}
_NO |= {"none", "<na>", "."}
_COUNTRIES = """AT AUT Austria AU AUS Australia BE BEL Belgium BR BRA Brazil CA CAN Canada CH CHE Switzerland CN CHN
    China DE DEU Germany DK DNK Denmark ES ESP Spain FI FIN Finland FR FRA France GB GBR UK United.Kingdom IN IND India
    IT ITA Italy JP JPN Japan NL NLD Netherlands NO NOR Norway SE SWE Sweden US USA United.States"""
_DATES = r"""(19|20)\d\d([-/.]\d\d?[-/.]\d\d?|[-/][01]\d|\W?Q[1-4]|[01]\d[0-3]\d) (\d\d?[-./]){2}\d{2,4} \d\d?(:\d\d)+
    (Q[1-4]|\d\d?)\W(19|20)\d\d (\d\d?\W)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W(\d\d?,\s)?\d\d+"""
_KINDS = {"years": r"(18|19|20)\d\d|9999", "dates": rf"(?i)({'|'.join(_DATES.split())})([ T]\d.*)?"}
_KINDS["countries"] = "|".join(_COUNTRIES.split())
_SUM = "((grand|row|col|column|sub).?)?(total[es]?|sums?)(.(sales|purchases|inputs?|outputs?))?"
TOTAL = re.compile(f"(?i)({_SUM}|all|summe|gesamt)")
UNCALCULATED = "=formula with no stored value"
NO_NAME = re.compile(r"(?i)<na>|n/a|n\.a\.|null|\\N|[-–—?.]+|\((blank|none|empty)\)")
# Each of these could be a firm too.
MAYBE_NO_NAME = re.compile(
    r"(?i)na|nan|none|unknown|missing|vacant|not (available|disclosed)|undisclosed|confidential|anonymous|withheld"
    r"|various|tb[ad]|others?"
)
DITTO = re.compile(r"""(?i)ditto|idem|ibid\.?|dito|(same )?as above|same|["”〃]|''|同上""")
NEVER_FIRMS = ("dates", "fractions")


class Exact(str):
    """A number that its file stores as one, so that its point is a decimal point."""


def exact(text: str) -> str:
    return Exact(text) if re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", text[:400]) else text


def is_placeholder(text: str) -> bool:
    return bool(NO_NAME.fullmatch(text) or MAYBE_NO_NAME.fullmatch(text))


def clean_name(text: str, line: int | None = None) -> str:
    """A name without the differences that nobody can see."""
    check_limit(len(text), "characters in a name", line)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
        # The controls from 0x80 are left alone: they are the remains of text that was decoded wrongly.
        if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", text.strip()):
            raise Problem(f"the name {shown(text)} holds a character that is not text.", line)
        if text.strip().isdecimal():
            text = unicodedata.normalize("NFKC", text)  # full-width digits
    name = text.strip()
    if name == UNCALCULATED:
        raise Problem("a formula has no stored value. Open the workbook in a spreadsheet, and save it again.", line)
    if name in SPREADSHEET_ERRORS:
        raise Problem(f"{shown(name)} is a spreadsheet's error, not a firm.", line)
    # Exports write ="007" to stop a spreadsheet from dropping the zeros.
    return name[2:-1] if len(name) > 3 and name.startswith('="') and name.endswith('"') else name


def unescaped(text: str) -> str:
    # html.unescape alone would also turn the &copy of "Print&copy" into a sign.
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def parts_of(cell: str, mark: str) -> list[str]:
    """The names in a cell, which may hold a list as Python prints it."""
    if mark == "," and cell[:1] == "[" and (quoted := re.findall(r"""'([^']*)'|"([^"]*)\"""", cell)):
        return [single or double for single, double in quoted]
    parts = re.split(rf"(?i),(?! ?{_LEGAL_FORM}(?:,|$))", cell) if mark == "," else cell.split(mark) if mark else [cell]
    return [part.strip(" []'\"") if mark and cell[:1] == "[" else part.strip() for part in parts]


def is_number(text: str) -> bool:
    return len(text) < 50 and (text.isdecimal() or _NUMBER.fullmatch(text) is not None)


@lru_cache(4096)
def is_zero(text: str) -> bool:
    return is_number(text) and not re.search(r"[^\D0０]", text.lower().partition("e")[0])


def natural(text: str) -> int | None:
    """The value of a count or a position, written in plain digits."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 30 else None


def truth(text: str) -> bool | None:
    """Yes or no, or None where the text is neither."""
    word = unicodedata.normalize("NFKC", text.strip()).casefold()
    if word in _YES or re.fullmatch(r"1([.,]0+)?(e\+0+)?", word):
        return True
    return False if word.strip("-–—") in _NO or is_zero(word) else None


@lru_cache(4096)
def marks_tie(cell: str) -> bool | None:
    """Whether a value marks a tie, or None if it is no value."""
    if is_number(cell) or cell.lstrip("+-").casefold() in ("inf", "infinity"):
        return not is_zero(cell)
    return None if len(cell) == 1 and cell.isalpha() and cell not in "xX" else truth(cell)


def role_value(role: str, text: str, line: int | None) -> bool:
    value = True if text.strip().casefold() == role else truth(text)
    if value is None:
        raise Problem(f"{role} must be 1 or 0, true or false, yes or no, or x or blank; got {shown(text)}.", line)
    return value


def whole_numbers(ids: Collection[str]) -> dict[str, str]:
    """Ids such as 7.0 with their plain spelling, provided that every id is a whole number."""
    odd = []
    for text in ids:
        if not text.isdigit():
            if not (_WHOLE.fullmatch(text) or _ROUNDED.fullmatch(text)):
                return {}
            odd.append(text)
    if rounded := min(filter(_ROUNDED.fullmatch, odd), default=None):
        raise Problem(f"a spreadsheet has rounded long ids, such as {shown(rounded)}. Save that column as text.")
    values = {text: Decimal(text.replace(",", ".")) for text in odd if not text[1:].isdigit()}
    return {text: str(int(value)) for text, value in values.items()} if all(v % 1 == 0 for v in values.values()) else {}


def kind_of(values: Collection[str]) -> str:
    """What a column's values are if they seem not to be firms. A few may be words such as "present"."""
    if values and all(truth(value) is not None and (len(value) > 1 or value in "01xYN") for value in values):
        return "yes or no"
    if all(map(is_number, values)) and any(map(_MEASURE.fullmatch, values)):
        return "fractions"
    some = [value[:99] for value in sorted(values)[:: len(values) // 50 + 1]]
    counts = {kind: sum(bool(re.fullmatch(pattern, value)) for value in some) for kind, pattern in _KINDS.items()}
    return next((kind for kind, count in counts.items() if 2 * count > len(some)), "")


def style_of(values: Collection[str]) -> str:
    """How most values are written. The two ends of ties are written alike."""
    some = sorted(values)[:: len(values) // 50 + 1]
    styles = Counter("numbers" if is_number(each) else "codes" if _CODE.fullmatch(each) else "names" for each in some)
    return max(styles, key=styles.__getitem__, default="")


def shape(name: str) -> str:
    """What ids of one series have in common: F1 and F22 share a shape, as do A and B."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return "0" if is_number(name) else re.sub(r"(?<=[ _])[A-Z]$", "A", re.sub(r"\d+", "0", name))


def looks_like_a_firm(name: str) -> bool:
    return bool(re.search(rf"(?i)\w.*[ ,]{_LEGAL_FORM}$| & ", name[:99]))
