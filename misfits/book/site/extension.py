"""A Sphinx extension that makes pages of the chapters, with scripts from installed packages and not the internet."""

import gc
import re
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from ...engine.dispatch import cores
from ...paper.parameters import book_folder
from ..standalone import LIBRARIES, library
from . import downloads, notebooks, pages

MOST_PROCESSES = 4
_ANCHOR = re.compile(r'<(?:a|figure) id="([\w-]+)"')


def _configure(app: Sphinx, config: Any) -> None:
    config.html_static_path = [
        *config.html_static_path,
        str(Path(__file__).with_name("static")),
        *(str(library(name)) for name in LIBRARIES),
    ]
    config.mathjax_path = library("MathJax").name
    config.mathjax_options = {"async": "async"}  # deferred, it would hold up the theme's menus
    config.html_copy_source = False  # an executed chapter is heavy; its page offers a light one
    config.numfig = False  # figures, tables and equations carry the paper's numbers, not Sphinx's
    if config.nb_execution_mode == "off":  # Jupyter Book has no option for this
        app.parallel = min(cores(), MOST_PROCESSES)
    # Jupyter Book brings these along. They keep nothing between the pages of a site, but do not say so.
    for name in {"sphinx_multitoc_numbering", "sphinx_jupyterbook_latex"} & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True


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
    if doctree is None or Path(app.env.doc2path(page)).suffix != ".ipynb":
        return
    links = [("notebook", "Download this page as a notebook", "fa-download", f"{Path(page).name}.ipynb")]
    if address := downloads.repository():
        links += [
            ("binder", "Run this page on Binder", "fa-rocket", downloads.binder(address, page)),
            ("repository", "The book's repository", "fa-code-branch", address),
        ]
    context["header_buttons"][:0] = [
        {"type": "link", "label": label, "tooltip": tooltip, "icon": f"fas {icon}", "url": url}
        for label, tooltip, icon, url in links
    ]


def _offer_downloads(app: Sphinx, error: Exception | None) -> None:
    """The wheel and the notebooks go beside the page that offers them."""
    if error is None and "chapters/start" in app.env.found_docs:
        folder = Path(app.outdir) / "chapters"
        downloads.write_downloads(book_folder(), sorted(folder.glob("*.ipynb")), folder)


def _drop_unused_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Jupyter Book always loads Thebe, and Sphinx loads MathJax if any page below this one has an equation."""
    has_equations = app.env.get_domain("math").data["has_equations"].get(page)
    unused = ["thebe"] if has_equations else ["thebe", "mathjax", app.config.mathjax_path]
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if not any(name in f"{script.filename} {script.attributes.get('body')}".lower() for name in unused)
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    gc.set_threshold(100_000)  # a build makes millions of objects and keeps them, so looking for garbage is wasted
    app.connect("config-inited", _configure, priority=900)
    app.connect("source-read", _read_chapter)
    app.connect("doctree-read", _note_anchors)
    app.connect("html-page-context", _offer_notebook, priority=900)
    app.connect("html-page-context", _drop_unused_scripts, priority=900)
    app.connect("build-finished", _offer_downloads)
    # Sphinx cannot see that the model behind an unchanged notebook has changed.
    app.connect("env-get-outdated", lambda app, env, *changes: list(env.found_docs))
    attributes: dict[str, Any] = {"data-plotly": library("Plotly").name}
    app.add_js_file("libraries.js", **attributes)
    app.add_css_file("misfits.css")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
