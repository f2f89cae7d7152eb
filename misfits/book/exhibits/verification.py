"""The table of `verification.ipynb`."""

import pandas as pd

from ...paper.parameters import data_folder


def borrowed() -> pd.DataFrame:
    table = pd.read_csv(data_folder() / "borrowed.csv", dtype=str)[["setting", "package", "paper"]]
    return table.set_axis(["Setting", "From the package", "In the paper"], axis=1)
