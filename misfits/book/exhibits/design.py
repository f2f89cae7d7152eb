"""The figures and tables of `design.ipynb`."""

import pandas as pd

from ...paper.experiments import REPLICATION

QUESTIONS = {
    "A": "[Which kind of imitation makes a cascade?](imitation.ipynb)",
    "B": "[What must the network be like?](reach.ipynb)",
    "C": "[Can a few misfits do what a uniform population cannot?](thresholds.ipynb)",
    "D": "[Where should the seeds be?](placement.ipynb)",
    "E": "[Whose position counts for more, the seeds' or the misfits'?](placement.ipynb)",
    "F": "[Which assumptions does the result lean on?](robustness.ipynb)",
    "G": "[Do cascades survive stricter rules?](stricter-rules.ipynb)",
    "H": "[Does the definition of a cascade matter?](definition.ipynb)",
    "I": "[Do digital entrants drive the result?](stricter-rules.ipynb)",
    "J": "[How wide is the region in which cascades happen?](scope.ipynb)",
    "K": "[What happens among more neighbours, from a single seed?](neighbourhoods.ipynb)",
    "L": "[And what happens among more neighbours, from many seeds?](neighbourhoods.ipynb)",
}


def table_1(mode: str) -> pd.DataFrame:
    """A row for each of the paper's letters, which may cover several of our experiments. H runs nothing new."""
    rows = []
    for letter, question in QUESTIONS.items():
        parts = [design for name, design in REPLICATION.items() if name.split("-")[0] == letter]
        runs = " or ".join(f"{runs:,}" for runs in sorted({design.runs(mode) for design in parts}))
        rows.append((letter, question, f"{sum(len(design.cells) for design in parts):,}" if parts else "", runs))
    return pd.DataFrame(rows, columns=["Letter", "Question", "Settings", "Runs of each"])
