"""The figures and tables of `design.ipynb`."""

import pandas as pd

from ...drawing.style import text_of
from ...model.scenario import Scenario
from ...paper.experiments import REPLICATION
from ...paper.experiments_a_to_j import FOCAL
from ...paper.study import Study
from ..wording import number, percent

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
    """A row for each of the paper's letters, which may cover several of our experiments."""
    rows = []
    for letter, question in QUESTIONS.items():
        parts = [design for name, design in REPLICATION.items() if name.split("-")[0] == letter]
        runs = " or ".join(f"{runs:,}" for runs in sorted({design.runs(mode) for design in parts}))
        rows.append((letter, question, f"{sum(len(design.cells) for design in parts):,}", runs))
    return pd.DataFrame(rows, columns=["Letter", "Question", "Settings", "Runs of each"])


def table_2(study: Study) -> pd.DataFrame:
    settings = {"Baseline": _in_words(study.scenario()), "Favourable setting": _in_words(study.scenario(FOCAL))}
    return pd.DataFrame(settings).reset_index(names="Assumption")


def both(study: Study) -> pd.Series:
    """The chance of a cascade in the baseline and in the favourable setting."""
    return study.simulate([study.scenario(), study.scenario(FOCAL)]).summary["cascade_prob"]


def _in_words(setting: Scenario) -> dict[str, str]:
    return {
        "Firms": number(setting.firms, 0),
        "Periods, at most": number(setting.periods, 0),
        "Traditional growth in a period": f"{percent(setting.traditional_mean)} ± {percent(setting.traditional_sd)}",
        "Digital growth in a period": f"{percent(setting.digital_mean)} ± {percent(setting.digital_sd)}",
        "Sizes at the start": "unequal" if setting.initial_spread or setting.warm_up else "equal",
        "Network": text_of(setting.network),
        "Neighbours, on average": number(setting.degree, 0),
        "Ties rewired": percent(setting.rewiring),
        "Mean threshold": percent(setting.threshold_mean),
        "Seeds": number(setting.count("seed", setting.firms), 0),
        "Misfits": number(setting.count("misfit", setting.firms), 0),
    }
