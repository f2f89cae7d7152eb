"""What the authors' replication package shows and their paper does not print. These results are theirs, not ours."""

from functools import cache

import pandas as pd

from ..parameters import book_folder


@cache
def package_facts() -> pd.DataFrame:
    """`data/package.csv`, by `id`."""
    return pd.read_csv(book_folder() / "data" / "package.csv", dtype=str, index_col="id")


def theirs(name: str) -> str:
    return package_facts()["value"][name]
