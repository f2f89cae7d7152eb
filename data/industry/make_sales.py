"""Invent sales.csv and accounts.csv: who supplies whom among the made-up firms, and how large each is."""

import random
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent
CUSTOMERS, OUTSIDE_TRADE, SPREAD = 4, 0.1, 1.0


def sales_and_accounts() -> tuple[pd.DataFrame, pd.DataFrame]:
    trades, draw = pd.read_csv(FOLDER / "firms.csv", index_col="firm")["community"].to_dict(), random.Random(1)
    revenue = {firm: round(5000 * draw.lognormvariate(0, SPREAD)) for firm in trades}
    # Larger firms tend to have more suppliers, but some small ones buy from many.
    appeal = {firm: revenue[firm] ** 0.5 * draw.lognormvariate(0, 0.7) for firm in trades}
    rows = []
    for supplier, trade in trades.items():
        customers: set[str] = set()
        while len(customers) < CUSTOMERS:
            is_outside = draw.random() < OUTSIDE_TRADE
            firms = [firm for firm in trades if firm != supplier and (trades[firm] != trade) == is_outside]
            customers.update(draw.choices(firms, [appeal[firm] for firm in firms]))
        rows += [(supplier, customer) for customer in sorted(customers)]
    return pd.DataFrame(rows, columns=["supplier", "customer"]), pd.DataFrame(
        revenue.items(), columns=["firm", "revenue"]
    )


if __name__ == "__main__":
    for name, table in zip(("sales", "accounts"), sales_and_accounts(), strict=True):
        table.to_csv(FOLDER / f"{name}.csv", index=False, lineterminator="\n")
