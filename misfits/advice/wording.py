"""Placements, firms and numbers as a reader should see them."""

from collections.abc import Hashable, Iterable

OWN, SEARCHED = "own", "searched"
NAMES_SHOWN = 5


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
