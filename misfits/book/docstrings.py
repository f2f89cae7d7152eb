"""The package's reference, from its docstrings: what each name is for, and its arguments, in brief."""

import inspect
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pkgutil import resolve_name
from typing import Any

from IPython.display import display
from sphinx.pycode import ModuleAnalyzer

from .display import PART

_ARGUMENT = re.compile(r"(?m)^    (\*{0,2}\w+(?:, \w+)*): (.*(?:\n {8}.*)*)")


def document(*names: str, members: Sequence[str] | None = None) -> None:
    """Display the entry of each `misfits.<name>`. A name may bring the signature to show, as `Scenario(**fields)` does.

    A class comes with these `members`, or with all that are public and documented.
    """
    for entry in names:
        name, bracket, rest = entry.partition("(")
        thing = resolve_name(f"misfits.{name}")
        text = inspect.getdoc(thing) or ""
        items = [f"- `{names}`: {_first_sentence(words)}" for names, words in _ARGUMENT.findall(_arguments(text))]
        if inspect.isclass(thing):
            items += [item for key, item in _members(thing) if members is None or key in members]
        call = f"misfits.{name}{bracket + rest or _signature(thing)}"
        body = "\n\n".join(filter(None, [text.partition("\n\n")[0], "\n".join(items)]))
        about = {"part": "docstring", "kind": "class" if inspect.isclass(thing) else "function", "call": call}
        display({"text/markdown": f"**`{call}`**\n\n{body}"}, raw=True, metadata={PART: about})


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
            yield name, f"- `{name}{signature}`: {_first_sentence(text)}"


def _signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters if parameter.name != "self"]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(bare)))


def _arguments(docstring: str) -> str:
    return docstring.partition("\nArgs:\n")[2].partition("\n\n")[0]


def _first_sentence(text: str) -> str:
    return re.split(r"(?<=\.) ", " ".join(text.split()))[0]
