"""The model chapter's own lines, read from the notebook and held against the package."""

import nbformat
import pytest
from misfits.book.examples import first_telling_decision

import misfits
from misfits.book.borrowing import VARIANTS, borrow, without_variants
from misfits.paper.parameters import book_folder

CELLS = nbformat.read(book_folder() / "chapters/model.ipynb", 4).cells
SOURCE = "\n".join(cell.source for cell in CELLS if "short-model" in cell.metadata.get("tags", []))
# Firms fail often, and many entrants are digital or misfits, so that every line has work to do.
BUSY = misfits.Scenario(
    firms=90, periods=25, seed_share=0.05, misfit_share=0.15, threshold_sd=0.2, digital_sd=1.8, entrant_digital_prob=0.3
)


def differences(scenario, source=SOURCE, rule="success_rule"):
    page = {"s": without_variants(scenario)[0]}
    exec(source, page)
    runs = [borrow(page["s"], 3, run) for run in range(3)]
    return sum((page["play"](page[rule], run) != run.digital).sum() for run in runs)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"threshold_sd": 0, "threshold_mean": 0.99},
        {"network": "random", "degree": 2, "seed_placement": "hub"},
        {"misfit_count": 7, "exit_below": 9, "initial_value": 12},
        {"misfit_share": 1},
        {"rule": "hazard", "returns": "truncated", "schedule": "asynchronous"},
        {"firms": 20, "digital_mean": 1000, "periods": 120, "stop_at": None, "stall_periods": None},
    ],
    ids=str,
)
def test_the_chapters_lines_agree_with_the_package_firm_by_firm(changes):
    assert differences(BUSY.replace(**changes)) == 0


def test_the_wrong_rule_does_not_agree():
    assert differences(BUSY, rule="frequency_rule") > 0


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("s.digital_sd * luck.growth", "0"),
        ("        replace_failures(firms, luck)\n", ""),
        ("< s.entrant_digital_prob", "< 0"),
        ("luck.misfit < s.misfit_share", "False"),
        ("> firms.value[i]", "< firms.value[i]"),
        ("(s.threshold_mean - share * low) / (1 - share)", "s.threshold_mean"),
    ],
)
def test_a_slip_in_any_step_is_noticed(right, wrong):
    assert right in SOURCE
    assert differences(BUSY, SOURCE.replace(right, wrong)) > 0


def test_what_the_lines_do_not_cover_is_set_aside_and_named():
    setting, aside = without_variants(misfits.Scenario(digital_mean=0.6, returns="truncated", min_digital=2))
    assert setting == misfits.Scenario(digital_mean=0.6)
    assert aside == [VARIANTS["min_digital"], VARIANTS["returns"]]
    assert without_variants(misfits.Scenario()) == (misfits.Scenario(), [])


@pytest.mark.parametrize("changes", [{"seed_share": 0}, {"rule": "hazard"}, {"rule": "frequency"}], ids=str)
def test_a_run_may_hold_no_telling_decision(changes):
    assert first_telling_decision(misfits.trace(misfits.Scenario(firms=60, seed_share=0.2).replace(**changes))) is None


def test_a_telling_decision_passes_one_rule_and_fails_the_other():
    table, facts = first_telling_decision(misfits.trace())
    assert table["Digital?"][table["Ahead?"]].mean() == facts["exposure"] >= facts["threshold"]
    assert table["Digital?"].mean() == facts["frequency"] < facts["threshold"]
