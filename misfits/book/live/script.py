"""Joining the JavaScript modules into one classic script, since a page opened from a file can load no module."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from .facts import facts

FOLDER = Path(__file__).resolve().parent
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)


def script(*entries: str) -> str:
    """An expression whose value holds all that these modules export."""
    told: dict[str, object] = {"facts": facts()}
    return _joined(entries, told | {"workerSource": _joined(["worker.js"], told)})


def as_script(value: object) -> str:
    """A value as JavaScript in which no text can end the script element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _joined(entries: Iterable[str], told: dict[str, object]) -> str:
    """Each module becomes a function that returns its exports, after those that it imports."""
    modules = {"facts.js": as_script(told)}

    def include(path: Path) -> str:
        name = path.resolve().relative_to(FOLDER).as_posix()
        if name not in modules:
            source = path.read_text("utf-8")
            body = _IMPORT.sub(lambda line: f"const {line[1]} = {include(path.parent / line[2])};", source)
            exports, body = ", ".join(name for _, name in _EXPORT.findall(body)), _EXPORT.sub(r"\1", body)
            modules[name] = f"(() => {{\n{body}return {{ {exports} }};\n}})()"
        return f'modules["{name}"]'

    exports = ", ".join(f"...{include(FOLDER / entry)}" for entry in entries)
    defined = "".join(f'modules["{name}"] = {module};\n' for name, module in modules.items())
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{defined}return {{ {exports} }};\n}})()'
