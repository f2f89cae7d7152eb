"""An executed chapter as the site shows it, and the files that its page offers."""

import base64
import copy
import html
import re
from collections.abc import Iterator
from urllib.parse import quote

from nbformat import NotebookNode, writes
from nbformat.v4 import new_markdown_cell, new_output

from ...drawing.showing import plot_html
from ...output.nbval_plugin import PLOTLY_MIME
from ..display import DATA_ADDRESS, PART
from .downloads import HOW_TO_RUN, binder, repository
from .myst import upgraded
from .notebooks import folded, stripped

_DATA = re.compile(rf'download="[^"]*" href="{DATA_ADDRESS}([^"]*)"')


def page(executed: NotebookNode, name: str) -> tuple[NotebookNode, dict[str, bytes]]:
    """The notebook for MyST-NB to lay out, and the files that belong beside its page, by name."""
    files = {f"{name}.ipynb": writes(_for_download(executed)).encode()}
    notebook, cells = folded(copy.deepcopy(executed)), []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = upgraded(cell.source)
        elif cell.cell_type == "code":
            cell.outputs = [shown for output in cell.outputs for shown in _laid_out(output, name, files)]
        if _is_prose(cell):  # which may then have headings, and is spaced as other prose is
            cell = new_markdown_cell("\n\n".join(output.data["text/markdown"] for output in cell.outputs))
        cells.append(cell)
    notebook.cells = [*cells, new_markdown_cell(_ways_to_run(name))]
    notebook.metadata["mystnb"] = {**notebook.metadata.get("mystnb", {}), "execution_mode": "off"}
    notebook.metadata.pop("papermill", None)
    return notebook, files


def _ways_to_run(name: str) -> str:
    ways = f'<a download href="{quote(name)}.ipynb">Download this page as a notebook</a>, to run it or to change it.'
    if address := repository():
        online, source = html.escape(binder(address, f"chapters/{name}")), html.escape(address)
        ways += f' You can also <a href="{online}">run it on Binder</a>, or see <a href="{source}">the repository</a>.'
    return f'<p class="download-page">{ways}</p>'


def _is_prose(cell: NotebookNode) -> bool:
    is_plumbing = cell.cell_type == "code" and cell.metadata.get("tags") == ["remove-input"]
    return is_plumbing and all(list(output.get("data", {})) == ["text/markdown"] for output in cell.outputs)


def _laid_out(output: NotebookNode, page_name: str, files: dict[str, bytes]) -> Iterator[NotebookNode]:
    about, data = output.get("metadata", {}).get(PART, {}), output.get("data", {})
    match about.get("part"):
        case "equipment":
            pass
        case "anchor":
            yield _markdown(f'<figure id="{about["name"]}">')
        case "figure" if "text/html" in data:
            body, file = data["text/html"], f"{page_name}-{about['name']}.csv"
            if found := _DATA.search(body):
                files[file] = base64.b64decode(found[1])
                body = body.replace(found[0], f'download href="{quote(file)}"')
            yield new_output("display_data", {"text/html": body})
        case "caption":
            yield _markdown(f"<figcaption>\n\n{upgraded(data['text/markdown'])}\n\n</figcaption></figure>")
        case "docstring":
            body = data["text/markdown"].partition("\n")[2]
            yield _markdown(f"```{{py:{about['kind']}}} {about['call']}\n{body}\n```")
        case _ if PLOTLY_MIME in data:  # a plot that displayed itself
            yield new_output("display_data", {"text/html": plot_html(data[PLOTLY_MIME])})
        case _:
            if "text/markdown" in data:
                data["text/markdown"] = upgraded(data["text/markdown"])
            yield output


def _markdown(text: str) -> NotebookNode:
    return new_output("display_data", {"text/markdown": text})


def _for_download(executed: NotebookNode) -> NotebookNode:
    """The build's parameters go into the chapter's own cell, so that no second cell overrides what a reader types."""
    notebook = stripped(copy.deepcopy(executed))
    notebook.cells.insert(1, new_markdown_cell(HOW_TO_RUN, id="how-to-run"))
    tagged = {tag: cell for cell in notebook.cells for tag in cell.metadata.get("tags", [])}
    if {"parameters", "injected-parameters"} <= tagged.keys():
        own, injected = tagged["parameters"], tagged["injected-parameters"]
        notebook.cells.remove(injected)
        for name, value in re.findall(r"(?m)^(\w+) = (.*)", injected.source):
            if line := re.search(rf"(?m)^{name} = (.*?)(  #.*)?$", own.source):
                own.source = own.source[: line.start(1)] + value + own.source[line.end(1) :]
    return notebook
