"""What people call the columns and sheets of a network."""

import re
import unicodedata
from collections import defaultdict
from functools import lru_cache


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# In order of trust: a table with source and target may also have the dates "from" and "to".
_PAIRS = """source/target src/dst src/dest src/tgt src/trg source/destination source/dest origin/destination
    origin/dest quelle/ziel source/cible origine/cible origine/destination origen/destino origem/destino
    buyer/supplier customer/supplier client/supplier buyer/seller
    customer/vendor buyer/vendor kunde/lieferant client/fournisseur cliente/proveedor cliente/fornitore lender/borrower
    creditor/debtor parent/subsidiary parent/child acquirer/target investor/investee owner/owned sender/receiver
    sender/recipient exporter/importer licensor/licensee payer/payee citing/cited ego/alter from/to von/nach van/naar
    head/tail bidder/target acquiror/target buyer/target investor/target shipper/consignee
    acquirer/acquired acquiring/acquired acquirer/acquiree parent/acquired"""
_ENDS = [pair.split("/") for pair in _PAIRS.split()]
_TWINS = [pair.split("/") for pair in _words("1/2 a/b i/j x/y u/v 0/1 one/two first/second left/right start/end")]
FIRM = _words("""firm company organisation organization org business enterprise node vertex actor entity member partner
    participant bank firma unternehmen knoten entreprise societe empresa azienda impresa bedrijf""")
NAME = _words("name label nom nombre nome naam firmenname bezeichnung")
ID = _words("id code key number no nr num identifier nummer ticker gvkey permno cik isin lei duns pic index idx")
WEIGHT = _words("weight value strength count amount share tie link gewicht anteil wert poids peso w freq frequency")
_EXTRA = _words("""type kind year date time timestamp timeset interval period note comment relation relationship
    interaction directed category country sector industry colour color size unnamed edge row status description volume
    jahr datum bemerkung city town region state address url website reference citation role position width revenue
    currency price unit percent stake stage round location month day remark""")
NOT_FIRMS = _words("""director person people officer executive manager inventor author employee project patent product
    event alliance consortium deal grant contract association committee""")
PARTY = FIRM | NOT_FIRMS | {word for pair in _ENDS for word in pair}
PARTY |= _words("""shareholder manufacturer distributor retailer producer provider contractor counterparty competitor
    neighbour neighbor user friend peer other connected linked column col var field spalte auditor
    purchaser acquired acquiring acquiree startup funder grantee holder sponsor reporter employer brand""")
# These head years, places and codes as often as firms.
VAGUE = _words("from to von nach van naar origin destination origen destino origem start end")
TIE = _words("tie tied link linked connected connection edge related exists")
PARTS = {"size": _words("size revenue turnover employee sales assets umsatz"), "threshold": _words("threshold")}
# Under these the title says who watches whom. Buyers may watch suppliers, or suppliers buyers.
_STARTS = _words("source src from von van origin origine origen origem quelle ego citing")
_ALL = PARTY | NAME | ID | WEIGHT | _EXTRA | {"seed", "misfit", "threshold"}
_FILLERS = {word for pair in _TWINS for word in pair} | _words("of the is has with")
_ROLE_HINTS = _words("is a firm flag dummy 1 0 y n x yes no true false")
TIE_SHEETS = _words("edge edgelist tie link connection relation relationship matrix adjacency kanten")
NODE_SHEETS = FIRM | {"nodelist", "firmen"}
_PLURALS = {"companies": "company", "vertices": "vertex", "entities": "entity", "subsidiaries": "subsidiary"}


@lru_cache(4096)
def words(title: str) -> tuple[str, ...]:
    """The lower-case, singular words of a title such as FromNodeId or firm_1."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", title[:80]) if not unicodedata.combining(c))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold()
    found = re.findall(r"[^\W\d_]+|\d+", re.sub("board.?member", "director", spaced))
    return tuple(part for word in found for part in _known_form(word))


def _known_form(word: str) -> list[str]:
    if word in _ALL:
        return [word]
    if word.removesuffix("s") in _ALL:
        return [word.removesuffix("s")]
    for ending in ("id", "name", "node"):
        if word.removesuffix(ending) in PARTY:
            return [word.removesuffix(ending), ending]
    return [_PLURALS.get(word, word)]


def is_title(text: str) -> bool:
    """Whether the text is made of words that head columns, and so is unlikely to name a firm."""
    found = words(text)
    return bool(_ALL.intersection(found)) and all(word in _ALL or word in _FILLERS for word in found)


def is_party(title: str) -> bool:
    """Whether the title names someone, as investor does, and investor_country does not."""
    found = set(words(title))
    return bool(found & PARTY - VAGUE - {"source"}) and found.isdisjoint(_EXTRA | WEIGHT - TIE)


def is_extra(title: str) -> bool:
    """Whether the column describes a tie or numbers it, and so holds no firms."""
    found = set(words(title))
    return not found or (not found & PARTY - {"source"} and bool(found & (_EXTRA | WEIGHT) or found <= ID))


def is_own_value(weight: str | int) -> bool:
    """Whether `weight` asks for what has no title: the values of a matrix, or the number of shared directors."""
    return not (WEIGHT | {"shared"}).isdisjoint(words(str(weight)))


def points(one: str, other: str) -> bool:
    """Whether the titles say that ties run from the first column to the second."""
    return named_ends([one, other])[:1] == [(0, 1)] and not _STARTS.isdisjoint(words(one))


@lru_cache(4096)
def role_of(title: str) -> str | None:
    found = [word for word in words(title) if word not in _ROLE_HINTS]
    return found[0] if found in (["seed"], ["misfit"]) else None


def named_ends(titles: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns that well-known words, such as source and target, mark as a tie's ends."""
    rests: dict[str, dict[frozenset[str], int]] = defaultdict(dict)
    for column, title in enumerate(titles[:200]):
        found = frozenset(words(title))
        for word in found:
            if found - {word} <= FIRM | NAME | ID:
                rests[word].setdefault(found - {word}, column)
    pairs = []
    for one, other in (pair for pair in _ENDS if pair[0] in rests and pair[1] in rests) if rests else ():
        # Ids tell firms apart better than names do.
        matching = [rest for rest in rests[one] if rest in rests[other]]
        for rest in sorted(matching, key=lambda rest: (bool(rest), not rest & ID))[:1]:
            pairs.append((rests[one][rest], rests[other][rest]))
    return [pair for pair in pairs if pair[0] != pair[1]]


def twin_ends(titles: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose titles differ only as firm1 and firm2 do, the likeliest first."""
    found = {words(title): column for column, title in enumerate(titles[:200]) if not is_extra(title)}
    twins: list[tuple[tuple[bool, bool], int, int]] = []
    for title, column in found.items():
        for place, word in enumerate(title):
            before, after = title[:place], title[place + 1 :]
            is_series = (*before, "3", *after) in found or (*before, "c", *after) in found
            for one, other in _TWINS:
                if word == one and (*before, other, *after) in found and not is_series:
                    rank = not (FIRM | NAME | ID).intersection(title), not ID.intersection(title)
                    twins.append((rank, column, found[(*before, other, *after)]))
    return [twin[1:] for twin in sorted(twins)]
