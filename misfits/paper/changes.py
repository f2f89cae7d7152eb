"""A reader's own assumptions, which move the baseline of every experiment."""

import hashlib
import re
from collections.abc import Mapping
from typing import Any

from ..engine.typed_fields import settings_of
from ..model.scenario import Scenario
from ..own_rules.rule import Rule, name_of

_BEFORE_A_FIELD = re.compile(r"[\s,;]+(?=[A-Za-z_][\w-]*\s*=)")


def changed_fields(changes: Any) -> dict[str, Any]:
    """The checked fields of "digital_mean=0.6 digital_sd=0.4", or of a mapping such as {"digital_mean": 0.6}."""
    try:
        fields = _typed(changes)
        checked = Scenario(**fields)
    except ValueError as error:
        raise ValueError(f"changes: {error}") from None
    return {name: getattr(checked, name) for name in sorted(fields)}


def _typed(changes: Any) -> dict[str, Any]:
    if changes is None or isinstance(changes, str):
        pairs = [pair for pair in _BEFORE_A_FIELD.split((changes or "").strip(" \n,;")) if pair]
        fields = settings_of(pairs, "each change")
        if len(fields) < len(pairs):
            raise ValueError(f"a field is given twice in {changes!r}.")
        return fields
    if not isinstance(changes, Mapping):
        raise ValueError(f'give fields and values, as in "digital_mean=0.6 digital_sd=0.4"; got {changes!r}.')
    texts = [f"{name}={value}" for name, value in changes.items() if isinstance(value, str)]
    return {str(name): value for name, value in changes.items() if not isinstance(value, str)} | settings_of(
        texts, "each change"
    )


def wording(fields: Mapping[str, Any]) -> str:
    """The changes as they would be typed. A rule goes by its name."""

    def text(value: Any) -> str:
        if callable(value):
            return name_of(value)
        return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)

    return " ".join(f"{name}={text(value)}" for name, value in fields.items())


def folder_name(fields: Mapping[str, Any]) -> str:
    """Readable, safe on any file system, and different for different changes."""
    words = wording(fields)
    exact = words + "".join(Rule(value).digest for value in fields.values() if callable(value))
    return f"{re.sub(r'[^A-Za-z0-9_.]+', '-', words)[:60]}-{hashlib.sha256(exact.encode()).hexdigest()[:6]}"
