"""Comparing two sets of results exactly."""

import pandas as pd


def assert_same(first, second):
    for name in ("runs", "curves", "summary", "exemplars", "firm_adoption"):
        tables = getattr(first, name), getattr(second, name)
        if any(table is not None for table in tables):
            pd.testing.assert_frame_equal(*tables, check_exact=True, obj=name)
