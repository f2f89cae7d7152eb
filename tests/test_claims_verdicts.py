"""Every criterion is tried on invented results, to show that the results decide the verdict."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from misfits import Results
from misfits.book.claim_pages import cards, listed, tally
from misfits.paper.claims.criteria import FAILS, HOLDS, LIMITED
from misfits.paper.claims.verdicts import CLAIMS, verdicts
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.settings import Settings, book_folder
from misfits.rows import row_of
from misfits.saving import scenario_table


@cache
def rows_of(name):
    pairs = zip(EXPERIMENTS[name].labels("published"), EXPERIMENTS[name].scenarios("published"), strict=True)
    return [labels | row_of(scenario, None) | {"seed": 1} for labels, scenario in pairs]


class Invented:
    """A study in which `chance(cell)` of the runs cascade. Runs that are replayed are real, with `fields` changed."""

    settings = Settings()

    def __init__(self, chance, runs=20, steep=lambda cell: True, fields=lambda cell: {}):
        self.chance, self.runs, self.steep, self.fields, self.made = chance, runs, steep, fields, {}

    def run(self, name):
        if name not in self.made:
            self.made[name] = self._invent(rows_of(name))
        return self.made[name]

    def _invent(self, rows):
        cells = scenario_table([{"scenario": number} | row | self.fields(row) for number, row in enumerate(rows)])
        seen = cells[["scenario"]].assign(better=2, better_digital=2, adoptions=1)
        return Results(
            cells, pd.concat(map(self._runs, cells.itertuples()), ignore_index=True), None, seen, metadata={"seed": 1}
        )

    def _runs(self, cell):
        run = np.arange(self.runs)
        network, chances = run % 20, np.resize(self.chance(cell), 20)
        # One chance for all networks, or a list that they take in turn.
        transition = np.where(run < chances[network] * self.runs, 20, 60)
        times = {"t10": 5, "t50": 5 + transition, "t90": 90, "transition": transition, "periods_run": 100}
        reach = 2 if cell.network == "scale_free" else cell.rewiring
        return pd.DataFrame(
            {"scenario": cell.scenario, "run": run, "network_id": network, **times, "final_adoption": 0.9}
            | {
                "max_slope": 0.03 if self.steep(cell) else 0.01,
                "realised_threshold_mean": min(cell.threshold_mean, 0.9525),
            }
            | {"path_length": -reach, "clustering": -reach, "degree_variance": reach}
        )


def success(cell):
    return cell.rule == "success"


def small(cell):
    return cell.firms <= 1000


def tips(cell):
    return cell.rewiring >= 0.4


def receptive(cell):
    return cell.misfit_share > 0 or cell.threshold_sd > 0.1


def placed(cell):
    return cell.seed_placement.startswith("hub") or cell.misfit_placement.startswith("hub")


def near_the_paper(cell):
    return 0.5 if cell.rewiring == 0.4 else tips(cell)


def meets_l(cell):
    return success(cell) and cell.degree <= 50


def exact_budgets(row):
    """Table D1's arms as misfits at their budget, which is what an arm that meets it looks like from inside."""
    if row["experiment"] == "C-effort" and row["part"].startswith("Low mass"):
        return {"threshold_mean": 0.7, "threshold_sd": 0.0, "misfit_share": float(row["part"].split()[-1])}
    return {}


def always(cell):
    return 1


CASES = {
    "mechanism": {
        HOLDS: Invented(success),
        LIMITED: Invented(lambda c: success(c) and small(c)),
        FAILS: Invented(always),
    },
    "reach": {HOLDS: Invented(tips), LIMITED: Invented(lambda c: tips(c) and small(c)), FAILS: Invented(always)},
    "tipping-value": {
        HOLDS: Invented(near_the_paper),
        LIMITED: Invented(lambda c: near_the_paper(c) if c.returns == "normal" else tips(c)),
        FAILS: Invented(tips),
    },
    "no-single-statistic": {
        HOLDS: Invented(tips),
        FAILS: Invented(lambda c: tips(c) or c.network == "scale_free"),
    },
    "lower-tail": {
        HOLDS: Invented(receptive),
        LIMITED: Invented(lambda c: receptive(c) and c.reading == "published"),
        FAILS: Invented(lambda c: c.misfit_share > 0),
    },
    "placement": {
        HOLDS: Invented(placed),
        LIMITED: Invented(lambda c: placed(c) and small(c)),
        FAILS: Invented(lambda c: c.seed_placement != "random"),
    },
    "few-misfits": {
        HOLDS: Invented(lambda c: c.misfit_placement != "random"),
        LIMITED: Invented(lambda c: placed(c) and small(c)),
        FAILS: Invented(lambda c: c.seed_placement != "random"),
    },
    "bounded-region": {HOLDS: Invented(lambda c: c.scenario % 2), FAILS: Invented(always)},
    "many-exemplars": {
        HOLDS: Invented(always, fields=lambda row: {"min_digital": 2, "seed_share": 0.05}),
        LIMITED: Invented(always),
        FAILS: Invented(always, fields=lambda row: {"rule": "hazard"}),
    },
    "strict-rule": {HOLDS: Invented(lambda c: c.seed_share > 0.02), FAILS: Invented(lambda c: c.degree == 50)},
    "human-scale": {
        HOLDS: Invented(lambda c: c.degree <= 50),
        LIMITED: Invented(lambda c: c.degree <= 50 or c.threshold_mean <= 0.9),
        FAILS: Invented(always),
    },
    "ceiling": {
        HOLDS: Invented(lambda c: c.degree <= 50),
        LIMITED: Invented(lambda c: c.degree <= 50 or c.threshold_mean <= 0.9),
        FAILS: Invented(lambda c: c.degree <= 50 or c.threshold_mean <= 0.95),
    },
    "clustered-seeds": {HOLDS: Invented(lambda c: c.seed_placement == "clustered"), FAILS: Invented(placed)},
    "preregistered": {
        HOLDS: Invented(meets_l),
        LIMITED: Invented(lambda c: meets_l(c) and c.seeds > 1),
        FAILS: Invented(success),
    },
    "tipping-size": {
        HOLDS: Invented(tips),
        LIMITED: Invented(tips, steep=small),
        FAILS: Invented(lambda c: tips(c) if small(c) else c.rewiring == 1),
    },
    "nulls-never": {
        HOLDS: Invented(success),
        LIMITED: Invented(lambda c: c.hazard_rate > 0.01),
        FAILS: Invented(lambda c: c.rule == "frequency"),
    },
    "mean-beats-mixture": {
        HOLDS: Invented(lambda c: c.label == "Lower mean"),
        LIMITED: Invented(lambda c: c.threshold_mean < 2 / 3),
        FAILS: Invented(lambda c: c.label == "Mixture"),
    },
    "equal-mass": {
        HOLDS: Invented(lambda c: c.label != "Mixture", fields=exact_budgets),
        LIMITED: Invented(lambda c: c.label != "Mixture"),
        FAILS: Invented(lambda c: c.label != "Lower mean"),
    },
    "benchmarks": {HOLDS: Invented(always), FAILS: Invented(lambda c: c.benchmark != "p75")},
    "entrants": {HOLDS: Invented(success), FAILS: Invented(lambda c: c.entrant_digital_prob > 0)},
    "clustered-adoption": {
        HOLDS: Invented(always),
        LIMITED: Invented(
            always, fields=lambda row: {} if row["seed_placement"] == "clustered" else {"rule": "hazard"}
        ),
        FAILS: Invented(always, fields=lambda row: {"rule": "hazard"}),
    },
    "wilson-intervals": {HOLDS: Invented(lambda c: 0.5, 400), LIMITED: Invented(lambda c: [0.2, 0.8], 400)},
    "baseline-seed": {HOLDS: Invented(lambda c: 0.5 * (c.reading == "described")), FAILS: Invented(lambda c: 0.1)},
    "calibration": {HOLDS: Invented(lambda c: 0.8 if c.misfit_share else 0.3), FAILS: Invented(lambda c: 0.3)},
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_the_results_decide_the_verdict(claim):
    assert {verdict: claim.judge(study).verdict for verdict, study in CASES[claim.id].items()} == {
        verdict: verdict for verdict in CASES[claim.id]
    }
    assert (LIMITED in CASES[claim.id]) == bool(claim.wide)
    assert (book_folder() / "chapters" / f"{claim.chapter}.ipynb").is_file()


def test_few_runs_leave_a_verdict_open_and_the_page_says_so():
    few, many = (verdicts(Invented(lambda cell: cell.scenario % 2, runs), "scope") for runs in (20, 200))
    assert list(few["verdict"]) == list(many["verdict"]) == [HOLDS]
    assert (few["decided"].item(), many["decided"].item()) == (False, True)
    for page in (tally, listed, lambda claims: cards(claims, HOLDS)):
        assert "provisional" in page(few)
        assert "provisional" not in page(many)


def test_the_table_leads_with_the_abstract():
    table = verdicts(Invented(near_the_paper), "readings")
    assert list(table)[:4] == ["claim", "section", "evidence", "verdict"]
    assert list(table["in_abstract"]) == [True, False, False, False]
    assert "0.50 [" in table.set_index("id")["evidence"]["baseline-seed"]


def test_an_unknown_chapter_is_refused():
    with pytest.raises(ValueError, match="chapter called 'sizes'"):
        verdicts(Invented(always), "sizes")
