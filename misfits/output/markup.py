"""HTML in which users' text stays text."""

import html
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


def tag(name: str, text: Any) -> str:
    return f"<{name}>{html.escape(str(text))}</{name}>"


def table_of(table: "pd.DataFrame") -> str:
    head = "".join(tag("th", name) for name in table)
    rows = "".join(f"<tr>{''.join(tag('td', cell) for cell in row)}</tr>" for row in table.itertuples(index=False))
    return f'<div class="table"><table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table></div>'


def for_notebook(*parts: str) -> str:
    """Jupyter would set whatever stands between two dollar signs as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
