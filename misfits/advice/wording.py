"""Placements, firms and numbers as a reader should see them."""

import re
from collections.abc import Collection, Hashable, Iterable

OWN, SEARCHED = "own", "searched"
NAMES_SHOWN = 5
REASONS = {
    "hub": "goes by who {hub}",
    "bridge": "goes by who lies on the most shortest paths between other firms",
    "hub_bridge": "goes half by who {hub}, and half by who lies on the most shortest paths",
    "largest": "goes by size",
    OWN: "is your own",
    SEARCHED: "comes from a search by trial and error",
}
_MEANINGS = {
    "hub": "Hubs are the firms that most others watch.",
    "bridge": "Bridges lie on the most shortest paths between other firms, and hub/bridge takes half of each.",
    "clustered": "Clustered takes a random firm and those nearest to it.",
    "largest": "Largest goes by size.",
    OWN: "Own is the firms that you named.",
    SEARCHED: "Searched is the best that a search by trial and error found.",
}
# The reader gives an option as Python and as a flag, like header=True (--header).
_BOTH_SPELLINGS = re.compile(r"\b[a-z_]+=(?:'[^']*'|\w*) \((--[^)]*)\)(?: to Industry\.read)?")


def terms(placements: Collection[str]) -> list[str]:
    """What to know before reading a table of these placements."""
    meanings = " ".join(meaning for name, meaning in _MEANINGS.items() if name in placements)
    return [
        f"A placement is a way to pick firms. {meanings}",
        "Mean adoption is the share of firms that are digital, averaged over all periods and runs, so it rewards "
        "adoption that comes early as well as adoption that goes far. A cascade is a run in which it goes far, fast "
        "and steeply. Final adoption and time to half are medians over all runs. Brackets hold 95% intervals.",
    ]


def with_flags(text: str) -> str:
    """For a reader who writes no Python."""
    return _BOTH_SPELLINGS.sub(r"\1", text)


def reason(placement: str, is_directed: bool) -> str:
    """Completes "The choice"."""
    return REASONS[placement].format(hub="is watched by the most firms" if is_directed else "has the most ties")


def name_of(placement: str) -> str:
    return {"hub_bridge": "hub/bridge", "named": OWN}.get(placement, placement)


def listed(items: Iterable[str], separator: str = ", ", word: str = "and") -> str:
    *others, last = items
    return f"{separator.join(others)} {word} {last}" if others else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(firms: Iterable[Hashable]) -> str:
    """The first few by name, parted by semicolons if a name has a comma."""
    names = list(map(str, firms))
    title = f"firm{'s' * (len(names) > 1)} " if all(map(str.isdecimal, names)) else ""
    if len(names) > NAMES_SHOWN + 1:
        names[NAMES_SHOWN:] = [f"{len(names) - NAMES_SHOWN:,} others"]
    return title + listed(names, "; " if any(", " in name for name in names) else ", ")


def percentages(*shares: float) -> list[str]:
    """In whole numbers, unless different shares would then look alike, or some would look like none."""
    for digits in range(3):
        if len({f"{share:.{digits}%}" for share in (0, *shares)}) == len({0, *shares}):
            break
    return [f"{share:.{digits}%}" for share in shares]
