"""The works in `data/references.bib`, by author and year."""

from collections import Counter
from functools import cache
from typing import Any

from pybtex.database import parse_file
from pybtex.richtext import Text

from ..paper.parameters import data_folder
from .wording import escaped

_VENUES = ("journal", "booktitle", "publisher", "howpublished", "note")


@cache
def works() -> dict[str, Any]:
    """The entries by key, in the order of the list. Those that would be cited alike get a letter after the year."""
    entries = parse_file(data_folder() / "references.bib").entries
    cited_as = {key: (_surnames(entry).lower(), entry.fields["year"]) for key, entry in entries.items()}
    alike, seen = Counter(cited_as.values()), Counter[tuple[str, str]]()
    for key, label in cited_as.items():
        if alike[label] > 1:
            entries[key].fields["year"] += chr(ord("a") + seen[label])
            seen[label] += 1
    return {key: entries[key] for key in sorted(cited_as, key=cited_as.__getitem__)}


def cite(*keys: str, in_sentence: bool = False) -> str:
    """Links to the list: (Watts, 2002), or in a sentence Watts (2002)."""
    if unknown := [key for key in keys if key not in works()]:
        raise ValueError(f"data/references.bib has no work called {unknown[0]}.")
    form = "[{} ({})](references.ipynb#{})" if in_sentence else "[{}, {}](references.ipynb#{})"
    links = "; ".join(form.format(_surnames(works()[key]), works()[key].fields["year"], key) for key in keys)
    return links if in_sentence else f"({links})"


@cache
def bibliography() -> str:
    """A paragraph for each work, with its key as an anchor."""
    return "\n\n".join(f'<a id="{key}"></a>{_entry(entry)}' for key, entry in works().items())


def _entry(entry: Any) -> str:
    field = {name: _text(value) for name, value in entry.fields.items()}
    venue = next((field[name] for name in _VENUES if name in field), "")
    is_part = "journal" in field or "booktitle" in field
    title = field["title"] + "." * (field["title"][-1] not in "?!")
    volume = field.get("volume", "") + (f"({field['number']})" if "number" in field else "")
    where = ", ".join(
        filter(None, [f"*{venue}*" if is_part else venue, volume, field.get("pages", "").replace("--", "–")])
    )
    parts = [
        f"{_listed([_name(person) for person in entry.persons['author']])} ({field['year']}).",
        f"*{title}*" if venue and not is_part else title,
        where and f"{where}.",
        f"[doi:{field['doi']}](https://doi.org/{entry.fields['doi']})" if "doi" in field else "",
    ]
    return " ".join(filter(None, parts))


def _surnames(entry: Any) -> str:
    names = [_surname(person) for person in entry.persons["author"]]
    return f"{names[0]} et al." if len(names) > 2 else _listed(names)


def _surname(person: Any) -> str:
    return _text(" ".join(person.prelast_names + person.last_names))


def _name(person: Any) -> str:
    given = map(_text, person.first_names + person.middle_names)
    initials = " ".join("-".join(f"{part[0]}." for part in name.split("-")) for name in given)
    return ", ".join(filter(None, [_surname(person), initials, *person.lineage_names]))


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _text(latex: str) -> str:
    is_plain = not {*"\\{"} & {*latex}  # most fields are, and decoding is slow
    return escaped(latex if is_plain else Text.from_latex(latex).render_as("text"))
