"""What the reader has to say about a file. A guess is never silent, and every one is recorded here.

What the user states decides. Next come what the format declares, and usual titles. Anything else that changes the
network is a guess, and where nothing favours one reading the reader raises a `Problem` that names both.
"""

from dataclasses import dataclass, field

OPENING = "Part of the reading is a guess, so check its first ties:"


@dataclass
class Notes:
    facts: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)

    def say(self, fact: str) -> None:
        """Something for the report, which does not put the network in doubt."""
        self.facts.append(fact)

    def guess(self, reading: str, stated_by: str = "", rival: str = "") -> None:
        """How the file was read, the options that would state that, and a sentence on any rival reading."""
        confirmation = stated_by and f"To confirm that, give {stated_by}."
        self.guesses.append(" ".join(filter(None, [f"{reading}.", confirmation, rival])))


def parted(report: str) -> tuple[list[str], list[str]]:
    """A report's lines of guesses, and its other lines."""
    lines = report.splitlines()
    return (lines[:-1], lines[-1:]) if report.startswith(OPENING) else ([], lines)
