"""Fails if the book or its docs share eight words in a row with the paper: overlap.py PAPER [FILE...]"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

RUN = 8


def prose_of(path: Path) -> str:
    """A file's text, or a notebook's Markdown, typed and computed."""
    text = path.read_text("utf-8")
    if path.suffix != ".ipynb":
        return text
    cells = json.loads(text)["cells"]
    outputs = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    typed = [cell["source"] for cell in cells if cell["cell_type"] == "markdown"]
    return "\n\n".join("".join(lines) for lines in [*typed, *(data.get("text/markdown", "") for data in outputs)])


def runs_of(text: str) -> Iterator[tuple[str, ...]]:
    """Equations and the targets of links are no prose, and a run ends with its table cell."""
    for part in re.sub(r"\]\([^)]*\)|\$\$.*?\$\$|\$[^$]*\$", " ", text, flags=re.DOTALL).split("|"):
        words = re.findall(r"[^\W\d_]+", part.lower())
        yield from zip(*(words[start:] for start in range(RUN)), strict=False)


def main(paper: str, *names: str) -> int:
    heading, _, body = Path(paper).read_text("utf-8").partition("## Abstract")
    theirs = set(runs_of(body)) - set(runs_of(heading))
    ours = [*Path("chapters").glob("*.ipynb"), *Path().glob("*.md"), *Path("docs").glob("*.md")]
    shared = [
        f"{path}: {' '.join(run)}"
        for path in map(Path, names or sorted(map(str, ours)))
        if path.stem != "references"  # titles of other works
        for run in runs_of(prose_of(path))
        if run in theirs
    ]
    print("\n".join(shared) or f"No run of {RUN} words matches the paper.")
    return bool(shared)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
