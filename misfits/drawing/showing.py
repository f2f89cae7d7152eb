"""A plot as HTML. plotly gives a notebook only a type that JupyterLab reads, which exports and sites leave out."""

import hashlib
import json
from typing import Any, ClassVar

import plotly.graph_objects as go
import plotly.io as pio
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from ..output.nbval_plugin import PLOTLY_MIME
from .style import CONFIG

# With require.js on the page, plotly.js would register there and not on the window.
_RUN = 'new Function("define", "require", source).call(window)'
_ON_ITS_OWN = """<script>
window.misfitsLibrary ??= () => window.misfitsPlotly ??= {source}.then(source => ({run}, window.Plotly));
</script>"""


def spec_of(figure: go.Figure) -> dict[str, Any]:
    return json.loads(figure.to_json()) | {"config": CONFIG}


def plot_html(spec: dict[str, Any]) -> str:
    """For a page that has `misfitsLibrary`, as the site and executed chapters do."""
    text, height = _in_script(spec), spec.get("layout", {}).get("height", 450)
    place = f"plot-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    # The same plot may stand twice on a page, so each script claims the first place that is left.
    return (
        f'<div data-awaits="{place}" class="plotly-graph-div" style="height:{height}px"></div>'
        f'<script>(place => {{ delete place.dataset.awaits; misfitsLibrary("Plotly").then(plotly => '
        f'plotly.newPlot(place, {text})); }})(document.querySelector("[data-awaits={place}]"))</script>'
    )


class Figure(go.Figure):
    """A plotly figure that is also seen in a notebook's HTML export."""

    has_library: ClassVar[bool] = False  # whether an output of this notebook already holds plotly.js

    def show(self, *arguments: Any, **options: Any) -> None:
        """As plotly's, with HTML added unless you have chosen a renderer."""
        if arguments or options or pio.renderers.default not in ("plotly_mimetype", "vscode"):
            return super().show(*arguments, **options)
        from IPython.display import display

        spec = spec_of(self)
        display({PLOTLY_MIME: spec, "text/html": _library() + plot_html(spec)}, raw=True)

    def _ipython_display_(self) -> None:
        if pio.renderers.render_on_display and pio.renderers.default:
            return self.show()
        super()._ipython_display_()


def _library() -> str:
    """The first plot carries plotly.js. If its output is later replaced, the others fetch it from plotly."""
    if Figure.has_library:
        source = f'fetch("https://cdn.plot.ly/plotly-{get_plotlyjs_version()}.min.js").then(reply => reply.text())'
    else:
        source, Figure.has_library = f"Promise.resolve({_in_script(get_plotlyjs())})", True
    return _ON_ITS_OWN.format(source=source, run=_RUN)


def _in_script(value: Any) -> str:
    return json.dumps(value, separators=(",", ":")).replace("<", r"\u003c")
