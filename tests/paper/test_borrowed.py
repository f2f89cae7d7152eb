"""The settings that the book says it took from the authors' package are those that it runs."""

import pandas as pd
import pytest

from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.parameters import book_folder
from misfits.paper.published import selector

BORROWED = pd.read_csv(book_folder() / "data" / "borrowed.csv").dropna(subset="experiment")


@pytest.mark.parametrize("row", list(BORROWED.itertuples()), ids=lambda row: row.cell)
def test_a_borrowed_setting_is_in_its_experiment(row):
    design = EXPERIMENTS[row.experiment]
    cells = zip(design.scenarios("published"), design.labels("published"), strict=True)
    assert any(selector(row.cell).items() <= (dict(scenario) | labels).items() for scenario, labels in cells)
