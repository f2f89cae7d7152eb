"""Immutable records whose errors name the field and what it allows, and the slips that they catch."""

import difflib
import re
import warnings
from typing import Any, Literal, Self, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError, field_validator


class Record(BaseModel):
    """A checked, frozen, hashable set of named values."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)

    def __init__(self, **fields: Any) -> None:
        try:
            super().__init__(**fields)
        except ValidationError as error:
            problems = dict.fromkeys(self._explain(problem, fields) for problem in error.errors())
            raise ValueError(" ".join(problems)) from None

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return type(self)(**{name: getattr(self, name) for name in self.model_fields_set} | changes)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """A pickle from an earlier release lacks the fields that came later."""
        defaults = {name: field.default for name, field in type(self).model_fields.items()}
        super().__setstate__(state | {"__dict__": defaults | state["__dict__"]})

    def __repr_args__(self) -> list[tuple[str, Any]]:
        return [(name, value) for name, value in self if value != type(self).model_fields[name].default]

    @field_validator("*", mode="before")
    @classmethod
    def _plain(cls, value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, bool):
            raise ValueError("true and false are not numbers")
        return value

    @classmethod
    def allowed(cls, name: str) -> str:
        """What a field may hold, in words."""
        field = cls.model_fields[name]
        kinds = get_args(field.annotation) or (field.annotation,)
        if get_origin(field.annotation) is Literal:
            return "one of " + ", ".join(kinds)
        if get_origin(kinds[0]) is Literal:
            return f"one of {', '.join(get_args(kinds[0]))}, or a function"
        bounds = {key: getattr(rule, key) for rule in field.metadata for key in ("ge", "le") if hasattr(rule, key)}
        number = "a whole number" if int in kinds else "a number"
        text = f"{number} from {bounds['ge']:,} to {bounds['le']:,}" if bounds else "a list of different firms"
        return text + (", or None" if type(None) in kinds else "")

    @classmethod
    def _explain(cls, problem: Any, given: dict[str, Any]) -> str:
        if not problem["loc"]:
            return str(problem["ctx"]["error"])
        name = problem["loc"][0]
        if name in cls.model_fields:
            return f"{name} must be {cls.allowed(name)}; got {given[name]!r}."
        hint = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(name, cls.model_fields, n=1))
        return f"{name} is not a field of {cls.__name__}.{hint} The fields are {', '.join(cls.model_fields)}."


def check_names(field: str, names: Any) -> None:
    """A mask, or a table's column of numbers, may be about firms, which are then in its index."""
    kind = getattr(getattr(names, "dtype", None), "kind", "")
    is_title = re.compile(r"(?i)(\b|_)(firm|node|id|name)s?$").search
    if kind == "b" or (isinstance(names, list | tuple) and {bool, np.bool_} & set(map(type, names))):
        raise ValueError(f"{field} must be a list of firms, not a mask. From pandas, give mask.index[mask].")
    if kind in ("i", "u", "f") and hasattr(names, "iloc") and not is_title(str(names.name)):
        advice = "Give its .index if the firms are there, or its .tolist() if the numbers are their names."
        warnings.warn(f"{field} takes the numbers in this Series for firms' names. {advice}", stacklevel=5)
