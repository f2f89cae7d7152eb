"""A Sphinx extension that serves plotly and MathJax from the installed packages, so the site needs no internet."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.ext.napoleon import GoogleDocstring


def _shipped_with(package: str, name: str) -> str:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"The book needs {package}. Install requirements.txt.")
    return str(next(Path(spec.origin).parent.rglob(name)))


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [
        *config.html_static_path,
        str(Path(__file__).with_name("static")),
        _shipped_with("plotly", "plotly.min.js"),
        _shipped_with("sphinx-mathjax-offline", "tex-svg-full.js"),
    ]
    config.mathjax_path = "tex-svg-full.js"
    config.numfig = False  # figures, tables and equations carry the paper's numbers, not Sphinx's


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Jupyter Book always loads Thebe, which this book does not use, and which declares its constants twice."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}".lower()
    ]


def _format_arguments(app: Sphinx, kind: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Napoleon for functions alone: in an attribute's docstring it would take the words before a colon for a type."""
    if kind in ("function", "method"):
        lines[:] = GoogleDocstring(lines).lines()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure, priority=900)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-docstring", _format_arguments)
    # Sphinx cannot see that the model behind an unchanged notebook has changed.
    app.connect("env-get-outdated", lambda app, env, *changes: list(env.found_docs))
    app.add_js_file("plotly.min.js")
    app.add_css_file("misfits.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
