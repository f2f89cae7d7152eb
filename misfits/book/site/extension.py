"""A Sphinx extension that makes pages of the chapters, with scripts from installed packages and not the internet."""

import re
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.ext.napoleon import GoogleDocstring
from sphinx.util import logging

from ..standalone import LIBRARIES, library
from . import notebooks, pages

_ANCHOR = re.compile(r'<(?:a|figure) id="([\w-]+)"')


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [
        *config.html_static_path,
        str(Path(__file__).with_name("static")),
        *(str(library(name)) for name in LIBRARIES),
    ]
    config.mathjax_path = library("MathJax").name
    config.html_copy_source = False  # an executed chapter is heavy; its page offers a light one
    config.numfig = False  # figures, tables and equations carry the paper's numbers, not Sphinx's


def _read_chapter(app: Sphinx, page: str, source: list[str]) -> None:
    """Execute a chapter, unless the build has done so, and hand MyST-NB the page that is made of it."""
    path = Path(app.env.doc2path(page))
    if path.suffix != ".ipynb":
        return
    is_executed = app.config.nb_execution_mode == "off"
    executed = nbformat.reads(source[0], 4) if is_executed else notebooks.execute(path, None)
    notebook, files = pages.page(executed, path.stem)
    source[0] = nbformat.writes(notebook)
    folder = (Path(app.outdir) / page).parent
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def _note_anchors(app: Sphinx, doctree: nodes.document) -> None:
    """Tell Sphinx of every anchor, so that it resolves `page.ipynb#anchor`, and warns of a link to none."""
    page, labels = app.env.docname, app.env.get_domain("std").data
    anchors = app.env.metadata[page].setdefault("myst_slugs", {})
    anchors.update({name: (0, name, name) for name in doctree.ids if name not in anchors})
    for name in (name for raw in doctree.findall(nodes.raw) for name in _ANCHOR.findall(raw.astext())):
        if name in anchors:
            logging.getLogger(__name__).warning(f"The anchor {name} is used twice.", location=page)
        anchors[name] = (0, name, name)
        labels["labels"][name], labels["anonlabels"][name] = (page, name, name), (page, name)


def _offer_notebook(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if doctree is not None and Path(app.env.doc2path(page)).suffix == ".ipynb":
        button = {"type": "link", "url": f"{Path(page).name}.ipynb", "icon": "fas fa-download"}
        context["header_buttons"].insert(
            0, button | {"tooltip": "Download this page as a notebook", "label": "notebook"}
        )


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
    app.connect("source-read", _read_chapter)
    app.connect("doctree-read", _note_anchors)
    app.connect("html-page-context", _offer_notebook, priority=900)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-docstring", _format_arguments)
    # Sphinx cannot see that the model behind an unchanged notebook has changed.
    app.connect("env-get-outdated", lambda app, env, *changes: list(env.found_docs))
    app.add_js_file(library("Plotly").name)
    app.add_js_file(None, body="window.misfitsLibrary = async name => window[name];")
    app.add_css_file("misfits.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
