"""Invent boards.csv: who sits on the board of which of the made-up firms."""

import random
from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent
# Directors with several seats, by the trade of their first. One trade is close-knit, and so holds the hubs.
USUAL, CLOSE_KNIT, OUTSIDE_SEAT = 65, {"Moonbeam Bottlers": 130}, 0.08


def boards() -> pd.DataFrame:
    firms, draw = pd.read_csv(FOLDER / "firms.csv"), random.Random(1)
    everyone = list(firms["firm"])
    seats = [[firm] for firm in everyone]
    for trade, members in firms.groupby("community")["firm"]:
        for _ in range(CLOSE_KNIT.get(trade, USUAL)):
            held = draw.sample(list(members), draw.choice([2, 2, 2, 3]))
            if draw.random() < OUTSIDE_SEAT:
                held[-1] = draw.choice([firm for firm in everyone if firm not in set(members)])
            seats.append(held)
    draw.shuffle(seats)
    rows = [(f"Director {number:03}", firm) for number, held in enumerate(seats, 1) for firm in held]
    return pd.DataFrame(rows, columns=["director", "company"])


if __name__ == "__main__":
    boards().to_csv(FOLDER / "boards.csv", index=False, lineterminator="\n")
