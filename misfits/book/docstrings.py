"""The package's reference, from its docstrings: as Markdown for a notebook, and by autodoc in the site."""

import inspect
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pkgutil import resolve_name
from typing import Any

from IPython.display import display
from sphinx.pycode import ModuleAnalyzer

from .display import PART


def document(*names: str, members: Sequence[str] | None = None) -> None:
    """Display the entry of each `misfits.<name>`. A name may bring the signature to show, as `Scenario(**fields)` does.

    A class comes with these `members`, or with all that are public and documented.
    """
    for entry in names:
        name, bracket, rest = entry.partition("(")
        thing = resolve_name(f"misfits.{name}")
        parts = [f"**`misfits.{name}{bracket + rest or _signature(thing)}`**", _markdown(inspect.getdoc(thing))]
        directive = f".. autofunction:: misfits.{entry}"
        if inspect.isclass(thing):
            found = {key: text for key, text in _members(thing) if members is None or key in members}
            parts.append("\n".join(found.values()))
            directive = f".. autoclass:: misfits.{entry}" + f"\n   :members: {', '.join(found)}" * bool(found)
        about = {"part": "docstring", "autodoc": directive}
        display({"text/markdown": "\n\n".join(filter(None, parts))}, raw=True, metadata={PART: about})


def _members(owner: type) -> Iterator[tuple[str, str]]:
    attributes = ModuleAnalyzer.for_module(owner.__module__).find_attr_docs()
    found = {name: ("", " ".join(lines)) for (scope, name), lines in attributes.items() if scope == owner.__name__}
    for name, member in vars(owner).items():
        if isinstance(member, property | cached_property):
            found[name] = "", member.__doc__ or ""
        elif inspect.isfunction(member) or isinstance(member, classmethod | staticmethod):
            found[name] = _signature(getattr(owner, name)), getattr(owner, name).__doc__ or ""
    for name, (signature, text) in found.items():
        if text and not name.startswith(("_", "model_")):
            yield name, f"- `{name}{signature}`: {' '.join(text.split())}"


def _signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters if parameter.name != "self"]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(bare)))


def _markdown(docstring: str | None) -> str:
    """Arguments, which a docstring indents under a heading, become a list."""
    text = re.sub(r"(?m)^(Args|Returns|Raises):$", "", docstring or "")
    return re.sub(r"(?m)^    (\*{0,2}\w+(?:, \w+)*): ", r"- `\1`: ", text).replace("\n\n\n", "\n\n")
