"""Every criterion is tried on invented results, to show that they decide the verdict, and on nulls, which must fail."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from misfits import Results, Scenario, simulate, simulate_many
from misfits.book import display, doubts
from misfits.book.exhibits import verdicts as page
from misfits.engine.simulation import row_of
from misfits.paper.claims import abstract
from misfits.paper.claims.criteria import CLAIM, FAILS, HOLDS, LIMITED
from misfits.paper.claims.mechanisms import needed_more, saw_several
from misfits.paper.claims.verdicts import CLAIMS, FORMER, trials, verdicts
from misfits.paper.experiments import EXPERIMENTS
from misfits.paper.moves import MOVES, REJUDGED, UNMOVED
from misfits.paper.parameters import Settings, book_folder
from misfits.paper.record import recorded
from misfits.paper.study import Study
from misfits.results.rows import scenario_table

RELEASED_IDS = """
    mechanism reach tipping-value no-single-statistic hubs-add-reach lower-tail placement few-misfits bounded-region
    many-exemplars strict-rule human-scale clustered-seeds ceiling preregistered equal-mass benchmarks entrants
    clustered-adoption sudden-takeoff capped-returns baseline-seed calibration equal-budgets steady-returns
    tipping-size misfits-can-harm rivals-not-numbers nulls-never mean-beats-mixture wilson-intervals
"""


@cache
def rows_of(name):
    pairs = zip(EXPERIMENTS[name].labels("published"), EXPERIMENTS[name].scenarios("published"), strict=True)
    return [labels | row_of(scenario, None) | {"seed": 1} for labels, scenario in pairs]


class Invented:
    """A study in which `chance(cell)` of the runs cascade. Runs that are replayed are real, with `fields` changed."""

    changes = ""

    def __init__(self, chance, runs=20, steep=lambda cell: True, fields=lambda cell: {}, curve=(0, 1, 2), mode="quick"):
        self.chance, self.runs, self.steep, self.fields, self.curve = chance, runs, steep, fields, curve
        self.settings, self.run = Settings(mode=mode), cache(self._invent)

    def scenario(self):
        return Scenario()

    def _invent(self, name):
        cells = scenario_table([{"scenario": at} | row | self.fields(row) for at, row in enumerate(rows_of(name))])
        seen = cells[["scenario"]].assign(better=2, better_digital=2, adoptions=1)
        chances, steep = (np.repeat([*map(of, cells.itertuples())], self.runs) for of in (self.chance, self.steep))
        run = np.tile(np.arange(self.runs), len(cells))
        outcomes = pd.DataFrame(
            {"scenario": np.repeat(cells["scenario"].to_numpy(), self.runs), "run": run, "network_id": run % 20}
            | {"transition": np.where(run < chances * self.runs, 20, 60), "max_slope": np.where(steep, 0.03, 0.01)}
            | {
                "t10": 5,
                "t50": 50,
                "t90": 90,
                "periods_run": 100,
                "final_adoption": 0.9,
                "realised_threshold_mean": 0.7,
            }
        )
        counts = np.tile(np.interp(range(101), (0, 50, 100), self.curve), (len(outcomes), 1))
        return Results(cells, outcomes, counts, seen, metadata={"seed": 1})


def success(cell):
    return cell.rule == "success"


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


def own_setting(study, other=None):
    """For a claim of the abstract, whose moves are tried further down."""
    return {HOLDS: study} | ({FAILS: other} if other else {})


CASES = {
    "mechanism": own_setting(Invented(success), Invented(lambda c: c.rule != "frequency")),
    "reach": own_setting(Invented(tips)),
    "tipping-value": own_setting(Invented(near_the_paper), Invented(tips)),
    "no-single-statistic": own_setting(
        Invented(lambda c: {"random": 1, "small_world": 0.8, "scale_free": 0.6}[c.network]), Invented(tips)
    ),
    "lower-tail": own_setting(Invented(receptive), Invented(lambda c: c.misfit_share > 0)),
    "placement": own_setting(Invented(placed), Invented(lambda c: c.seed_placement != "random")),
    "few-misfits": own_setting(Invented(placed), Invented(lambda c: 0.3 * placed(c))),
    "bounded-region": own_setting(
        Invented(lambda c: tips(c) and c.digital_mean > 1 and receptive(c)),
        Invented(lambda c: tips(c) and receptive(c)),
    ),
    "many-exemplars": own_setting(Invented(always, fields=lambda row: {"min_digital": 2})),
    "strict-rule": own_setting(Invented(lambda c: c.seeds > 1), Invented(lambda c: c.seeds > 1 and c.degree == 50)),
    "human-scale": own_setting(Invented(lambda c: c.degree < 100)),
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
    "entrants": {HOLDS: Invented(lambda c: 0.5), FAILS: Invented(lambda c: 0.3 + 30 * c.entrant_digital_prob)},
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
}
# No assumption makes any difference, adoption rises in a straight line, and runs that are replayed adopt by chance.
NULLS = {chance: Invented(lambda cell, chance=chance: chance, fields=under_the_hazard) for chance in (0, 0.5, 1)}
# These two claim that something makes no difference, so for them only a model with nothing to disturb is a null.
INDIFFERENT = {"benchmarks": [0.5, 1], "entrants": [0.5]}


def ids(claim):
    return claim.id


def verdict_on(claim, study):
    judgement = claim.judge(study)
    return judgement.verdict if not claim.sentence else HOLDS if judgement.narrow.passed else FAILS


@pytest.mark.parametrize("claim", CLAIMS, ids=ids)
def test_the_results_decide_the_verdict(claim):
    assert [verdict_on(claim, study) for study in CASES[claim.id].values()] == list(CASES[claim.id])
    assert (LIMITED in CASES[claim.id]) == bool(claim.wide)
    assert (book_folder() / "chapters" / f"{claim.chapter}.ipynb").is_file()


@pytest.mark.parametrize("claim", [claim for claim in CLAIMS if claim.kind == CLAIM], ids=ids)
def test_a_null_fails_every_claim_of_the_paper(claim):
    passing = [chance for chance, null in NULLS.items() if claim.judge(null).narrow.passed]
    assert passing == INDIFFERENT.get(claim.id, [])


def test_real_firms_that_cascade_by_chance_fail_every_claim_of_the_abstract():
    class ByChance:
        settings, changes = Settings(), ""

        @staticmethod
        @cache
        def run(name):
            known = EXPERIMENTS[name]
            null = {"rule": "hazard", "hazard_rate": 0.05, "firms": 200, "min_digital": 0, "seed_share": 0.01}
            scenarios = [scenario.replace(**null) for scenario in known.scenarios("published")]
            return simulate_many(scenarios, 4, labels=known.labels("published"), details=True, workers=1)

    # With a small reward, ruin stops even these.
    assert ByChance.run("abstract").summary.query("digital_mean > 1")["cascade_prob"].min() == 1
    assert [claim.id for claim in abstract.CLAIMS if claim.judge(ByChance).narrow.passed] == []


@pytest.mark.parametrize(
    ("rule", "is_complex"),
    [
        ({"rule": "count", "min_digital": 1}, False),
        ({"threshold_mean": 0.01}, False),
        ({"threshold_mean": 1.0}, False),  # one exemplar and a veto
        ({"rule": "count", "min_digital": 2}, True),
        ({"threshold_mean": 1.0, "min_digital": 2}, True),
        ({"threshold_mean": 0.6}, True),  # it takes two exemplars to outweigh a traditional firm
    ],
)
def test_seeing_several_exemplars_is_not_needing_them(rule, is_complex):
    cell = simulate(Scenario(firms=300, degree=30, seed_share=0.1, misfit_share=0, **rule), 3, details=True, workers=1)
    assert saw_several(cell).value > 0.5
    assert needed_more(cell).value > 0.5 if is_complex else needed_more(cell).value == 0


def outcomes(claim, study):
    return {move: trial.outcome for move, trial in claim.judge(study).trials if trial.outcome != "passes"}


def test_a_limit_names_its_move():
    study = Invented(lambda cell: success(cell) and cell.part not in ("more firms", "unequal firms"), mode="full")
    [row] = verdicts(study, "imitation").itertuples()
    assert (row.verdict, row.fails_with, row.moves_from) == (LIMITED, "more firms; unequal firms", "this build")
    assert row.limits.startswith("With four times the firms, copying success cascades in 0% of runs")


def test_only_one_move_changes_the_measure():
    smooth = Invented(success, steep=lambda cell: False, mode="full")
    assert MOVES.keys() - outcomes(abstract.mechanism, smooth) == {REJUDGED}


def test_a_cascade_that_becomes_certain_is_no_failure_but_one_that_vanishes_or_is_harmed_is():
    def moved(**chances):
        return Invented(lambda cell: chances.get(str(cell.part).replace(" ", "_"), placed)(cell), mode="full")

    assert abstract.placement.judge(moved(more_seeds=always)).verdict == HOLDS
    study = moved(more_seeds=always, fewer_seeds=lambda cell: 0, more_firms=lambda cell: 1 - 0.1 * placed(cell))
    assert outcomes(abstract.placement, study) == {
        "more firms": "fails",
        "fewer seeds": "fails",
        "more seeds": "no room",
    }


def test_every_move_changes_what_it_names():
    cells = pd.DataFrame([*rows_of("abstract"), *rows_of("wide")]).query("label == 'scattered'")
    own, *moved = cells[["returns", "firms", "seeds", "threshold_mean", "degree", "initial_spread"]].to_dict("records")
    assert [dict(row.items() - own.items()) for row in moved] == [
        *({"returns": "truncated"}, {"firms": 4000, "seeds": 24}, {"seeds": 3}, {"seeds": 12}),
        *({"threshold_mean": 0.65}, {"threshold_mean": 0.75}, {"degree": 6}, {"initial_spread": 0.5}),
    ]


def test_a_quick_build_of_the_usual_model_quotes_the_moves_and_says_so():
    study = Invented(always)
    ours, full = (table[table["move"] != UNMOVED] for table in (trials(study), recorded("moves")))
    pd.testing.assert_frame_equal(ours, full)
    assert verdicts(study, "imitation")["moves_from"].item() == "the full run"
    study.changes = {"digital_sd": 0.5}
    assert verdicts(study, "imitation")["moves_from"].item() == "this build"


def test_few_runs_make_a_close_call():
    few, many = (verdicts(Invented(success, runs, mode="full"), "imitation") for runs in (20, 200))
    assert "holds (a close call)" in page.cards(few)
    assert "close call" not in page.cards(many)


def test_every_released_id_has_a_row_and_an_anchor_and_the_book_gives_itself_no_verdict():
    claims = recorded("claims").fillna("")
    assert list(claims["id"]) == [*map(ids, CLAIMS), *FORMER]
    assert set(claims["id"]) >= set(RELEASED_IDS.split())
    assert set(claims["verdict"][claims["kind"] == "finding"]) == {"no verdict"}
    assert list(claims["in_abstract"]) == list(claims["sentence"] != "")
    text = (book_folder() / "chapters" / "verdicts.ipynb").read_text("utf-8")
    assert [id for id in claims["id"] if text.count(f'id=\\"claim-{id}\\"') != 1] == []


def test_a_changed_build_says_which_conclusions_survive():
    full = recorded("claims").fillna("")
    held = full[(full["kind"] == CLAIM) & (full["verdict"] != FAILS)]
    assert "no longer hold" not in page.survivors(full)
    changed = full.assign(verdict=full["verdict"].mask(full["id"] == held["id"].iloc[0], FAILS))
    lost = next(line for line in page.survivors(changed).splitlines() if "no longer hold" in line)
    assert lost.count("#claim-") == 1 and f"#claim-{held['id'].iloc[0]})" in lost


def test_a_changed_build_lists_the_books_sentences_that_are_not_so(tmp_path, monkeypatch):
    shown, full = [], recorded("claims").fillna("")
    monkeypatch.setattr(display, "display", lambda bundle, **_: shown.append(bundle["text/markdown"]))
    study, found = Study(Settings(), tmp_path, changes="firms=500"), page.Verdicts("", full, recorded("moves"), full)
    page.show_what_changed(Study(Settings(), tmp_path), found)
    assert shown == []
    page.show_what_changed(study, found)
    assert shown[-1].startswith("Build the whole book")
    rows = [
        ("size", "How big?", doubts.NOT_SO, "all *but* vanish"),
        ("reach", "How far?", doubts.NOT_CHECKED, "KeyError"),
    ]
    doubts.save(pd.DataFrame(rows, columns=["chapter", "title", "kind", "words"]), study)
    page.show_what_changed(study, found)
    assert r"| [How big?](size.ipynb) | “all \*but\* vanish” |" in shown[-1]
    assert "| [How far?](reach.ipynb) | A part could not be checked. |" in shown[-1]


def test_an_unknown_chapter_is_refused():
    with pytest.raises(ValueError, match="chapter called 'sizes'"):
        verdicts(Invented(always), "sizes")
