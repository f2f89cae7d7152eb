"""Putting a live figure on a page."""

import hashlib
from html import escape
from typing import Any

from ...paper.study import Study
from ..display import show_html
from .figure import Figure
from .in_prose import dial, misfits, pair, placement, rewiring, rule, run, spread, staircase
from .laboratory import laboratory
from .puzzles import puzzles
from .script import FOLDER, as_script, script
from .still import still

_STYLES = ("frame", "networks", "charts", "rule", "laboratory", "adapting")
FIGURES: dict[str, Any] = {
    figure.__name__: figure
    for figure in (pair, run, rule, dial, rewiring, misfits, spread, staircase, placement, laboratory, puzzles)
}


def show_live(book: Study, kind: str, caption: str = "", *, name: str | None = None, **options: Any) -> None:
    """Display a figure that runs the model in the reader's browser, under the chapter's seed, reading and changes.

    `kind` is one of `FIGURES`, and `options` are that figure's: mostly fields of the scenario, such as `firms=300`.
    """
    if kind not in FIGURES:
        raise ValueError(f"There is no live figure {kind!r}. There are {', '.join(FIGURES)}.")
    figure = FIGURES[kind](book, **options)
    also = {"text/plain": key_numbers(kind, figure)}
    show_html(as_html(figure), caption, name=name or f"live-{kind}", alt=figure.alt, also=also)


def key_numbers(kind: str, figure: Figure) -> str:
    """What nbval checks in the place of the script."""
    ends = (f"  {name}: {curve[-1]:.4g} at the end, sum {sum(curve):.7g}" for name, curve in figure.curves.items())
    return "\n".join([f"Live figure: {kind}", *ends, *filter(None, [figure.caveat])])


def as_html(figure: Figure) -> str:
    """The still, and the script that replaces it. It needs no other file, so it works in a notebook as on the site."""
    given = as_script(figure.given)
    place = f"live-{hashlib.sha256(given.encode()).hexdigest()[:12]}"
    caveat = f'<div class="live-problem">{escape(figure.caveat)}</div>' if figure.caveat else ""
    sheets = "".join((FOLDER / "styles" / f"{name}.css").read_text("utf-8") for name in _STYLES)
    html = (
        f'<style>{sheets}</style><div class="live {place}">{caveat}<div class="live-still">{still(figure)}</div></div>'
    )
    if figure.given is None:
        return html
    modules = script("page/mount.js", f"figures/{figure.module}.js")
    return f'{html}<script>(({{ mount, figure }}) => mount("{place}", figure, {given}))({modules});</script>'
