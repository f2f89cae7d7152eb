"""Every criterion is tried on invented results, to show that the results decide the verdict."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from misfits.book.verdict_pages import cards, listed, overview, survivors, with_full_run

from misfits import Results
from misfits.engine.describing import row_of
from misfits.paper.claims.criteria import FAILS, HOLDS, KINDS, LIMITED
from misfits.paper.claims.verdicts import CLAIMS, verdicts
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.moves import MOVES, UNMOVED
from misfits.paper.parameters import Settings, book_folder
from misfits.paper.record import full_run
from misfits.results.rows import scenario_table


@cache
def rows_of(name):
    pairs = zip(EXPERIMENTS[name].labels("published"), EXPERIMENTS[name].scenarios("published"), strict=True)
    return [labels | row_of(scenario, None) | {"seed": 1} for labels, scenario in pairs]


class Invented:
    """A study in which `chance(cell)` of the runs cascade. Runs that are replayed are real, with `fields` changed."""

    settings, changes = Settings(), ""

    def __init__(self, chance, runs=20, steep=lambda cell: True, fields=lambda cell: {}, curve=(0, 1, 2)):
        self.chance, self.runs, self.steep, self.fields, self.curve = chance, runs, steep, fields, curve
        self.made = {}

    def run(self, name):
        if name not in self.made:
            self.made[name] = self._invent(rows_of(name))
        return self.made[name]

    def _invent(self, rows):
        cells = scenario_table([{"scenario": number} | row | self.fields(row) for number, row in enumerate(rows)])
        seen = cells[["scenario"]].assign(better=2, better_digital=2, adoptions=1)
        outcomes = pd.concat(map(self._runs, cells.itertuples()), ignore_index=True)
        counts = np.tile(np.interp(range(101), (0, 50, 100), self.curve), (len(outcomes), 1))
        return Results(cells, outcomes, counts, seen, metadata={"seed": 1})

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


def under_the_hazard(row):
    return {"rule": "hazard"}


def but_for_one_move(chance):
    """Results that bear a claim out, except that with more seeds everything cascades."""
    return Invented(lambda cell: 1 if cell.part == "more seeds" else chance(cell))


def of_the_abstract(chance):
    # A rule that cascades wherever it is tried, as a high hazard does, must not pass.
    return {HOLDS: Invented(chance), LIMITED: but_for_one_move(chance), FAILS: Invented(always)}


CASES = {
    "mechanism": of_the_abstract(success),
    "reach": of_the_abstract(tips),
    "tipping-value": of_the_abstract(near_the_paper),
    "no-single-statistic": of_the_abstract(tips),
    "hubs-add-reach": of_the_abstract(lambda c: c.network == "scale_free"),
    "lower-tail": of_the_abstract(receptive),
    "placement": of_the_abstract(placed),
    "few-misfits": of_the_abstract(placed),
    "bounded-region": of_the_abstract(lambda c: tips(c) and c.digital_mean > 1 and receptive(c)),
    "many-exemplars": {
        HOLDS: Invented(always),
        LIMITED: Invented(always, fields=lambda row: under_the_hazard(row) if row["part"] == "more seeds" else {}),
        FAILS: Invented(always, fields=lambda row: {"rule": "count", "min_digital": 1}),
    },
    "strict-rule": {
        HOLDS: Invented(always),
        LIMITED: Invented(lambda c: c.seed_share >= 0.05),
        FAILS: Invented(lambda c: c.degree == 50),
    },
    "human-scale": of_the_abstract(lambda c: c.degree < 100),
    "ceiling": {
        HOLDS: Invented(lambda c: c.degree <= 50),
        LIMITED: Invented(lambda c: c.degree <= 50 or not c.misfit_share),
        FAILS: Invented(always),
    },
    "clustered-seeds": {
        HOLDS: Invented(lambda c: c.seeds > 1 and c.seed_placement == "clustered"),
        LIMITED: Invented(lambda c: c.seeds > 1 and (1 if placed(c) else 0.6)),
        FAILS: Invented(lambda c: c.seed_placement == "clustered"),
    },
    "preregistered": {HOLDS: Invented(lambda c: meets_l(c) and c.seeds > 1), FAILS: Invented(success)},
    "equal-mass": {HOLDS: Invented(lambda c: c.label != "Mixture"), FAILS: Invented(lambda c: c.label != "Lower mean")},
    "benchmarks": {HOLDS: Invented(always), FAILS: Invented(lambda c: c.benchmark != "p75")},
    "entrants": {HOLDS: Invented(success), FAILS: Invented(lambda c: c.entrant_digital_prob > 0)},
    "clustered-adoption": {
        HOLDS: Invented(always),
        LIMITED: Invented(
            always, fields=lambda row: {} if row["seed_placement"] == "clustered" else {"rule": "hazard"}
        ),
        FAILS: Invented(always, fields=under_the_hazard),
    },
    "sudden-takeoff": {
        HOLDS: Invented(always, curve=(3, 50, 500)),
        LIMITED: Invented(always, steep=lambda c: False, curve=(3, 50, 500)),
        FAILS: Invented(always, curve=(3, 300, 500)),
    },
    "capped-returns": {
        HOLDS: Invented(lambda c: 0.5),
        FAILS: Invented(lambda c: 0.5 if c.returns == "normal" else 0.8),
    },
    "baseline-seed": {HOLDS: Invented(lambda c: 0.5 * (c.reading == "described")), FAILS: Invented(lambda c: 0.1)},
    "calibration": {HOLDS: Invented(lambda c: 0.8 if c.misfit_share else 0.3), FAILS: Invented(lambda c: 0.3)},
    "equal-budgets": {HOLDS: Invented(always, fields=exact_budgets), FAILS: Invented(always)},
    "steady-returns": {HOLDS: Invented(lambda c: 0.5), FAILS: Invented(lambda c: 0.5 if c.digital_sd == 1 else 0.9)},
    "tipping-size": {HOLDS: Invented(tips, steep=small), FAILS: Invented(tips)},
    "misfits-can-harm": {HOLDS: Invented(lambda c: c.label != "offset"), FAILS: Invented(lambda c: c.label == "none")},
    "rivals-not-numbers": {
        HOLDS: Invented(always),
        FAILS: Invented(always, fields=lambda row: {"rule": "count", "min_digital": 2, "seed_share": 0.02}),
    },
    "nulls-never": {
        HOLDS: Invented(lambda c: c.hazard_rate > 0.01 or c.threshold_mean < 0.3),
        FAILS: Invented(success),
    },
    "mean-beats-mixture": {
        HOLDS: Invented(lambda c: 1 if c.threshold_mean < 2 / 3 else 0.5 * (c.label == "Mixture")),
        FAILS: Invented(lambda c: c.label == "Lower mean"),
    },
    "wilson-intervals": {HOLDS: Invented(lambda c: [0.2, 0.8], 400), FAILS: Invented(lambda c: 0.5, 400)},
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_the_results_decide_the_verdict(claim):
    assert {verdict: claim.judge(study).verdict for verdict, study in CASES[claim.id].items()} == {
        verdict: verdict for verdict in CASES[claim.id]
    }
    assert set(CASES[claim.id]) == ({HOLDS, LIMITED, FAILS} if claim.wide else {HOLDS, FAILS})
    assert claim.kind in KINDS
    assert (book_folder() / "chapters" / f"{claim.chapter}.ipynb").is_file()


@pytest.mark.parametrize("move", sorted(MOVES.keys() - {UNMOVED}))
def test_a_limit_names_its_move(move):
    [row] = verdicts(Invented(lambda cell: success(cell) and cell.part != move), "imitation").itertuples()
    assert (row.verdict, row.fails_with) == (LIMITED, move)
    assert row.limits.startswith(f"{MOVES[move].phrase.capitalize()}, copying success cascades in 0% of runs")


def test_every_move_changes_what_it_names():
    cells = pd.DataFrame(rows_of("wide")).query("label == 'scattered'").set_index("part")
    fields = ["returns", "firms", "seeds", "threshold_mean", "degree"]
    changed = {move: dict(row[row != cells.loc[UNMOVED, fields]]) for move, row in cells[fields].iterrows()}
    assert list(changed.values()) == [
        *({}, {"returns": "truncated"}, {"firms": 4000, "seeds": 24}, {"seeds": 3}, {"seeds": 12}),
        *({"threshold_mean": 0.65}, {"threshold_mean": 0.75}, {"degree": 6}),
    ]


def test_a_close_call_stands_beside_the_full_runs_verdict():
    few, many = (verdicts(Invented(success, runs), "imitation") for runs in (20, 200))
    assert (few["decided"].item(), many["decided"].item()) == (False, True)
    recorded = full_run().claims.set_index("id")["verdict"]["mechanism"]
    assert with_full_run(few)["verdict_full"].item() == recorded
    assert overview(few)["Full run"].item().endswith(recorded)
    for page in (listed, cards):
        assert f"**{recorded}** in the full run; here, holds (a close call)" in page(few)
        assert "close call" not in page(many)


def test_a_changed_build_says_which_conclusions_survive():
    recorded = full_run().claims.fillna("")
    held = recorded[(recorded["kind"] == "claim") & (recorded["verdict"] != FAILS)]
    assert "no longer hold" not in survivors(recorded)
    changed = recorded.assign(verdict=recorded["verdict"].mask(recorded["id"] == held["id"].iloc[0], FAILS))
    lost = next(line for line in survivors(changed).splitlines() if "no longer hold" in line)
    assert lost.count("#claim-") == 1 and f"#claim-{held['id'].iloc[0]})" in lost
    assert f"With your changes, {len(held) - 1} of those still hold" in survivors(changed)


def test_the_table_leads_with_the_abstract_and_tells_the_kinds_apart():
    table = verdicts(Invented(near_the_paper), "readings")
    assert list(table)[:4] == ["claim", "section", "evidence", "verdict"]
    assert list(table["in_abstract"]) == [True, False, False, False, False]
    assert list(table["kind"]) == ["claim", "claim", "erratum", "erratum", "erratum"]
    assert "With three seeds we get 50%" in table.set_index("id")["evidence"]["baseline-seed"]


def test_an_unknown_chapter_is_refused():
    with pytest.raises(ValueError, match="chapter called 'sizes'"):
        verdicts(Invented(always), "sizes")
