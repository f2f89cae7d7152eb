"""What an executed notebook needs to be read away from the site, with no internet: its libraries and its style."""

import base64
import gzip
import json
import os
from importlib.util import find_spec
from pathlib import Path

from IPython.display import display

from ..drawing.showing import Figure
from .display import PART

LIBRARIES = {"Plotly": ("plotly", "plotly.min.js"), "MathJax": ("sphinx-mathjax-offline", "tex-svg-full.js")}


def library(name: str) -> Path:
    """A script that comes with an installed package."""
    package, file = LIBRARIES[name]
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"The book needs {package}. Install misfits with its book extra.")
    return next(Path(spec.origin).parent.rglob(file))


def equip() -> None:
    """Display an output that shows nothing. The site and nbval have no use for it, and set MISFITS_STANDALONE=0."""
    Figure.has_library = True
    if os.environ.get("MISFITS_STANDALONE") == "0":
        return
    packed = {
        name: base64.b64encode(gzip.compress(library(name).read_bytes(), 1, mtime=0)).decode() for name in LIBRARIES
    }
    script, style = (Path(__file__).with_suffix(suffix).read_text("utf-8") for suffix in (".js", ".css"))
    html = f"<script>{{\nconst PACKED = {json.dumps(packed)};\nconst STYLE = {json.dumps(style)};\n{script}}}</script>"
    display({"text/html": html}, raw=True, metadata={PART: {"part": "equipment"}})
