"""What the authors' replication package shows and their paper does not print. These results are theirs, not ours."""

from functools import cache

import pandas as pd

from ..parameters import data_folder


@cache
def package_facts() -> pd.DataFrame:
    """`data/package.csv`, by `id`."""
    return pd.read_csv(data_folder() / "package.csv", dtype=str, index_col="id")


def theirs(name: str) -> str:
    return package_facts()["value"][name]
