"""What stands in a live figure's place where scripts do not run."""

import base64
from html import escape

from ...drawing.style import COLOURS, GREY
from .figure import Figure

_DASHES = ("none", "8 4", "2 4", "10 4 2 4", "1 7")
_LEFT, _TOP, _WIDTH, _HEIGHT = 46, 10, 420, 190


def still(figure: Figure) -> str:
    """An image, since a notebook that is not trusted drops inline SVG along with the script."""
    note = "" if figure.given is None else f"<p>{escape(figure.alt)} It comes to life where scripts may run.</p>"
    if not figure.curves:
        return note
    ends = "; ".join(f"{name}: {curve[-1]:.0%}" for name, curve in figure.curves.items())
    alt = escape(f"The share of firms that are digital, by period. At the end, {ends}.")
    image = base64.b64encode(_chart(figure.curves).encode()).decode()
    return f'<img class="dark-light" alt="{alt}" src="data:image/svg+xml;base64,{image}">{note}'


def _chart(curves: dict[str, list[float]]) -> str:
    periods, bottom = max(map(len, curves.values())) - 1, _TOP + _HEIGHT
    parts = [_text(_LEFT + _WIDTH / 2, bottom + 20, "Share of firms digital, by period", "middle")]
    parts += [_text(_LEFT, bottom + 20, "0", "middle"), _text(_LEFT + _WIDTH, bottom + 20, str(periods), "middle")]
    for share in (0, 0.5, 1):
        y = bottom - share * _HEIGHT
        parts += [
            f'<path d="M{_LEFT} {y}h{_WIDTH}" stroke="{GREY}" opacity=".3"/>',
            _text(40, y + 4, f"{share:.0%}", "end"),
        ]
    for row, ((name, curve), colour, dash) in enumerate(zip(curves.items(), COLOURS, _DASHES, strict=False)):
        points = (f"{_LEFT + _WIDTH * t / periods:.1f} {bottom - _HEIGHT * share:.1f}" for t, share in enumerate(curve))
        y, pen = bottom + 42 + 20 * row, f'fill="none" stroke="{colour}" stroke-width="2.5" stroke-dasharray="{dash}"'
        parts += [f'<path d="M{"L".join(points)}M{_LEFT} {y}h36" {pen}/>', _text(_LEFT + 44, y + 4, name, "start")]
    size = f'width="{_LEFT + _WIDTH + 20}" height="{bottom + 36 + 20 * len(curves)}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{GREY}">{escape(words)}</text>'
