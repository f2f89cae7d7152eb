"""What `index.ipynb` shows and checks."""

from ...paper.record import findings, full_run, recorded
from ...paper.study import Study
from ...paper.summary import main_findings
from ..live.in_prose import DECISIVE, PAIR_RUNS, without_and_with

__all__ = ["DECISIVE", "conditions", "findings", "full_run", "misfits_decide"]


def conditions() -> dict[str, bool]:
    return {name: holds for finding in main_findings(recorded) for name, holds in finding.conditions.items()}


def misfits_decide(book: Study) -> bool:
    """Whether the median run of the live figure stalls without misfits, and converts most firms with them."""
    without, mixed = book.simulate(without_and_with(book, DECISIVE), PAIR_RUNS).summary["final_adoption_median"]
    return without < 0.25 and mixed > 0.6
