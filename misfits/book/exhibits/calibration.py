"""The figures and tables of `calibration.ipynb`."""

import pandas as pd
import plotly.graph_objects as go

from ...drawing.plot_kinds import lines
from ...paper.experiments_a_to_j import HOMOGENEOUS
from ...paper.other_networks import on_networks, with_shortcuts
from ...paper.published import beside, paper_value
from ...paper.study import Study
from ...results import Results
from ...results.rows import scenario_of
from ..rows import Row, nearest
from .shared import chances, in_percent

__all__ = ["chances", "in_percent"]

GUESS_RUNS = 400
PAPERS = [
    float(paper_value("Appendix B", f"Cascade probability: {population}, θ̄ = 0.70"))
    for population in ("homogeneous", "mixture, 5% misfits")
]


def search(results: Results) -> go.Figure:
    return lines(beside(results.summary), "threshold_mean", "label")


def a_step_below(study: Study, results: Results) -> tuple[Row, Row, Row]:
    """About 0.65: equal thresholds, misfits at the same mean, and misfits with all other firms left as they were."""
    equal = nearest(results.summary, label="Homogeneous", threshold_mean=0.65) or {}
    mixed = results.cell(label="Mixture, 5% misfits", threshold_mean=equal["threshold_mean"])
    fall = mixed["misfits"] / mixed["firms"] * (mixed["threshold_mean"] - mixed["misfit_threshold"])
    added = scenario_of(mixed).replace(threshold_mean=round(mixed["threshold_mean"] - fall, 9))
    return equal, mixed, study.simulate(added).cell()


def ingredients(study: Study) -> pd.DataFrame:
    """The share of runs that count in each population under our guess, and without each of its three parts."""
    columns = {}
    for (name, shape), theirs in zip({"Equal thresholds": HOMOGENEOUS, "5% misfits": {}}.items(), PAPERS, strict=True):
        small = study.scenario(shape, firms=500, degree=4, rewiring=0.2, seed_share=0.003, reading="published")
        guess, large = (
            on_networks(study, with_shortcuts, small.replace(firms=firms), GUESS_RUNS) for firms in (500, 1000)
        )
        columns[name] = {
            "The paper": theirs,
            "All three ingredients": _ends_high(guess),
            "But with ties moved, not added": _ends_high(study.simulate(small, GUESS_RUNS)),
            "But with the usual test for a cascade": guess.cell()["cascade_prob"],
            "But with a thousand firms": _ends_high(large),
        }
    return pd.DataFrame(columns).rename_axis("Setting")


def _ends_high(results: Results) -> float:
    return (results.outcomes["final_adoption"] >= 0.5).mean()
