"""The figures and tables of `api.ipynb`."""

from collections.abc import Sequence

import pandas as pd

from ...drawing.style import text_of
from ...model.scenario import Scenario
from ..docstrings import document

__all__ = ["document"]


def fields(scenario: Scenario, names: Sequence[str] = ()) -> pd.DataFrame:
    """Fields with their values and meanings: all, or those named."""
    values = {name: getattr(scenario, name) for name in names or Scenario.model_fields}
    rows = [  # a choice such as small_world stays as the reader must type it
        (f"`{name}`", value if isinstance(value, str) else text_of(value), Scenario.model_fields[name].description)
        for name, value in values.items()
    ]
    return pd.DataFrame(rows, columns=["Field", "Value", "Meaning"])


def field_reference() -> pd.DataFrame:
    table = fields(Scenario()).rename(columns={"Value": "Default"})
    allowed = [f" {Scenario.allowed(name).capitalize().replace('none', 'None')}." for name in Scenario.model_fields]
    return table.assign(Meaning=table["Meaning"] + allowed)
