"""A scenario file: fields in TOML, with how to run them and a grid to sweep."""

import codecs
import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..engine.typed_fields import known, value_of

SCENARIO_FORMAT = 1
MAX_BYTES = 20_000_000
OPTIONS = ("replications", "seed", "networks")
# UTF-32 comes first, because one of its marks begins with one of UTF-16's.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


@dataclass(frozen=True)
class ScenarioFile:
    fields: dict[str, Any] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    grid: dict[str, list[Any]] = field(default_factory=dict)


def read_scenario(path: Path) -> ScenarioFile:
    with path.open("rb") as file:
        contents = file.read(MAX_BYTES + 1)
    try:
        if len(contents) > MAX_BYTES:
            raise ValueError(f"it is larger than {MAX_BYTES // 10**6} MB.")
        return _understood(_parsed(_decoded(contents)))
    except ValueError as error:
        raise ValueError(f"Cannot read the scenario in {path}: {error}") from None


def _decoded(contents: bytes) -> str:
    encoding = next((name for name, marks in _MARKS.items() if contents.startswith(marks)), "utf-8-sig")
    try:
        text = contents.decode(encoding)
    except UnicodeDecodeError as error:
        line = contents.count(b"\n", 0, error.start) + 1
        raise ValueError(f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise ValueError("it is not UTF-8 text. Save the file as UTF-8.")
    return re.sub(r"\r+\n?", "\n", text)


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f'{error}. In TOML a line reads threshold_mean = 0.9 or seed_placement = "hub".') from None
    except RecursionError:
        raise ValueError("its lists are nested too deeply.") from None


def _understood(table: dict[str, Any]) -> ScenarioFile:
    if not table:
        raise ValueError("it sets nothing.")
    version, grid, fields = (
        table.pop("format_version", SCENARIO_FORMAT),
        table.pop("sweep", {}),
        table.pop("scenario", {}),
    )
    if str(version) != str(SCENARIO_FORMAT):
        raise ValueError(f"its format_version is {version!r}, and this misfits reads {SCENARIO_FORMAT}.")
    if not (isinstance(grid, dict) and isinstance(fields, dict)):
        raise ValueError("scenario and sweep must be tables, headed [scenario] and [sweep].")
    if twice := table.keys() & fields.keys():
        raise ValueError(f"{min(twice)} is given both in [scenario] and above it.")
    given = {known(name, (*OPTIONS, "sweep", "scenario")): value for name, value in (table | fields).items()}
    for name, values in grid.items():
        if not (isinstance(values, list) and values):
            raise ValueError(f"under [sweep], {name} must be a list of values. A single value goes above [sweep].")
    return ScenarioFile(
        {name: value_of(name, value) for name, value in given.items() if name not in OPTIONS},
        {name: value for name, value in given.items() if name in OPTIONS},
        {known(name): [value_of(name, value) for value in values] for name, values in grid.items()},
    )
