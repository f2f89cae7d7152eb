"""The chapters' plain Markdown as MyST, in which the site can box an exercise and give a table its caption."""

import re

from ..references import bibliography, cite

_BOXES = {"Exercise": "tip", "Note": "note", "Warning": "warning"}
_FENCED = re.compile(r"(?ms)(^```.*?^```$)")
_BOX = re.compile(rf"(?m)^> \*\*((?:{'|'.join(_BOXES)})[^*\n]*?)\.?\*\*(.*(?:\n>.*)*)")
_TABLE = re.compile(r'(?m)^<a(?: id="([\w-]+)")?></a>(.*(?:\n.+)*)\n\n(\|.*(?:\n\|.*)+)')
_LONE_ANCHOR = re.compile(r'(?m)^<a id="([\w-]+)"></a>$')
_CITATION = re.compile(r"\{cite:?(\w*)\}`([^`]+)`")


def upgraded(markdown: str) -> str:
    """MyST is left as it is, but for citations, which become links to the one list of references."""
    pieces = _FENCED.split(markdown.replace("```{bibliography}\n```", bibliography()))
    return "".join(piece if piece.startswith("```") else _prose(piece) for piece in pieces)


def _prose(text: str) -> str:
    text = _CITATION.sub(lambda role: cite(*re.split(r"\s*,\s*", role[2]), in_sentence=role[1].startswith("t")), text)
    return _TABLE.sub(_table, _LONE_ANCHOR.sub(r"(\1)=", _BOX.sub(_box, text)))


def _box(match: re.Match[str]) -> str:
    title, body = match[1], re.sub(r"(?m)^> ?", "", match[2]).strip()
    kind = next(kind for word, kind in _BOXES.items() if title.startswith(word))
    return f"::::{{admonition}} {title}\n:class: {kind}\n\n{body}\n::::"


def _table(match: re.Match[str]) -> str:
    name, caption, rows = match.groups()
    options = f":name: {name}\n" if name else ""
    return f":::{{table}} {' '.join(caption.splitlines())}\n{options}\n{rows}\n\n:::"
