"""The paper's tables that are more than a summary with its values alongside."""

import numpy as np
import pandas as pd

from ..drawing.style import text_of
from ..paper import analyses
from ..paper.experiments import REPLICATION
from ..paper.published import beside, published, selector
from ..results import Results
from .display import MISSING, plain, probability
from .summary_tables import crossed, only_printed, side_by_side

TERMS = {
    "intercept": "Intercept",
    "path_length": "Path length",
    "mean_degree": "Mean neighbours",
    "clustering": "Clustering",
    "degree_variance": "Variance in number of ties",
    "scale_free": "Scale-free",
    "small_world": "Small world",
}
E1_WORDS = {
    "Seed share": "Share of seeds",
    "Returns": "Growth",
    "truncated": "normal, with losses capped",
    "Schedule": "Firms decide",
    "synchronous": "all at once",
    "asynchronous": "one by one",
    "own": "the firm's own value",
    "mean": "the neighbours' mean",
    "median": "the neighbours' median",
    text_of("p75"): "the neighbours' upper quartile",
    "Abandonment": "Chance of turning back",
    "0.0": "0",
}
PLACES = {"degree": "Neighbours", "min_digital": "Exemplars needed", "seed_placement": "Seeds"}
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


def significant(value: float, digits: int = 3) -> str:
    """For numbers of any size: 1,230 and 0.00123, but 1.2 × 10⁻¹⁰."""
    if pd.isna(value):
        return MISSING
    if np.isinf(value):
        return "∞"
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{float(f'{value:.{digits}g}'):,g}".replace("-", "−")
    mantissa, power = f"{value:.1e}".split("e")
    raised = str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{raised}".replace("-", "−")


def as_printed(printed: str) -> str:
    return significant(float(printed)) if "e" in printed else printed.replace("-", "−")


def table_1(mode: str) -> pd.DataFrame:
    """A row for each of the paper's letters, which may cover several of our experiments. H runs nothing new."""
    rows = []
    for letter, question in QUESTIONS.items():
        parts = [design for name, design in REPLICATION.items() if name.split("-")[0] == letter]
        runs = " or ".join(f"{runs:,}" for runs in sorted({design.runs(mode) for design in parts}))
        rows.append((letter, question, f"{sum(len(design.cells) for design in parts):,}" if parts else "", runs))
    return pd.DataFrame(rows, columns=["Letter", "Question", "Settings", "Runs of each"])


@np.errstate(over="ignore")  # where nearly every run ends alike, an odds ratio has no bound
def table_c1(fit: pd.DataFrame) -> pd.DataFrame:
    theirs = {
        (row.measure, selector(row.cell)["term"]): row.printed
        for row in published().itertuples()
        if row.item == "Table C1"
    }
    rows = [
        (
            TERMS[term],
            significant(estimate),
            significant(error, 2),
            as_printed(theirs["coefficient", term]),
            "" if term == "intercept" else significant(np.exp(estimate), 2),
            as_printed(theirs.get(("odds_ratio", term), "")),
        )
        for term, estimate, error in fit.itertuples()
    ]
    return pd.DataFrame(rows, columns=["Term", "Estimate", "Standard error", "Paper", "Odds ratio", "Paper"])


def table_e1(f: Results) -> pd.DataFrame:
    """The premium is shown at the low standard deviation, as the paper does."""
    cells = f.summary
    shown = cells["scenario"][(cells["part"] != "Premium") | (cells["digital_sd"] == 0.25)]
    table = side_by_side(f.where(scenario=list(shown)), {"part": "Assumption", "label": "Value"})
    return table.replace({"Assumption": E1_WORDS, "Value": E1_WORDS})


def table_k1(ignition: Results) -> pd.DataFrame:
    """The paper's four cells, by its own choice of seed share and placement."""
    printed = only_printed(ignition, "t50_median")
    table = side_by_side(printed, PLACES | {"seed_share": "Share"}, ["cascade_prob", "t50_median"])
    return _at_least_one(table.assign(Share=printed.summary["seed_share"].map(_percent)))


def ignition_grid(ignition: Results) -> pd.DataFrame:
    rows = {"degree": "Neighbours", "min_digital": PLACES["min_digital"], "seed_share": "Share of seeds"}
    return _at_least_one(crossed(ignition, rows, "seed_placement").drop(columns="Paper", errors="ignore"))


def _at_least_one(table: pd.DataFrame) -> pd.DataFrame:
    """The plain rule sets no minimum, but no share above zero is met without an exemplar."""
    return table.replace({PLACES["min_digital"]: {"0": "1"}})


def minimum_seeds(ignition: Results) -> pd.DataFrame:
    cells = analyses.minimum_seeds(ignition)
    theirs = beside(cells.assign(experiment="L-ignition"), "minimum_seed")["paper"]
    table = pd.DataFrame(
        {
            **{title: cells[name].map(text_of) for name, title in PLACES.items()},
            "Least share": cells["seed_share"].map(_percent, na_action="ignore"),
            "Paper": theirs.map(_percent, na_action="ignore"),
            "Chance of a cascade": cells.apply(probability, axis=1),
        }
    )
    return _at_least_one(table)


def exemplars(seen: Results) -> pd.DataFrame:
    cells = analyses.exemplars(seen)
    columns = [cells["degree"].rename("Neighbours"), cells["adoptions"].rename("Adoptions")]
    for measure, title, form in (
        ("exemplars_median", "Median exemplars", "{:g}"),
        ("exposure_median", "Median exposure", "{:.2f}"),
    ):
        columns += [
            cells[measure].map(form.format, na_action="ignore").rename(title),
            beside(cells, measure)["printed"].rename("Paper"),
        ]
    return pd.concat([*columns, cells["single_exemplar"].rename("Share with just one")], axis=1)


def calibration_by_degree(grid: Results) -> pd.DataFrame:
    cells = analyses.calibrated(grid)
    return pd.DataFrame(
        {
            "Neighbours": cells["degree"],
            "Our threshold": cells["threshold_mean"],
            "Share of seeds": cells["seed_share"].map(_percent),
            "Chance of a cascade": cells.apply(probability, axis=1),
            "The authors' threshold": cells["authors_threshold"],
        }
    )


def definition_grid(grid: pd.DataFrame) -> pd.DataFrame:
    """One experiment of `analyses.reclassified`: a row a definition, a column a cell."""
    table = grid.assign(text=grid.apply(plain, axis=1)).pivot(
        index=list(analyses.DEFINITIONS), columns="label", values="text"
    )
    limits = {"cutoff": "Ends at or above", "window": "Periods for the climb", "slope": "Steepest rise at least"}
    return table.iloc[:, ::-1].rename(columns=text_of).reset_index().map(text_of).rename(columns=limits)


def _percent(share: float) -> str:
    return f"{100 * share:g}%"
