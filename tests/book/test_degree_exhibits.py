"""The tables and figures on large neighbourhoods, on small runs whose answers are known."""

import pytest

from misfits import Scenario, simulate_many
from misfits.book import paper_figures as figures
from misfits.book import paper_tables
from misfits.book.exhibits import degree
from misfits.paper.ceiling import RUIN
from misfits.paper.experiments import EXPERIMENTS


def small(name, replications, **changes):
    design = EXPERIMENTS[name]
    scenarios = [scenario.replace(**changes) for scenario in design.scenarios("published")]
    return simulate_many(scenarios, replications, labels=design.labels("published"), details=design.details)


def test_the_plain_rule_is_listed_as_needing_one_exemplar():
    ignition = small("L-ignition", 1, periods=2, firms=600)
    for table in (paper_tables.table_k1, paper_tables.minimum_seeds, paper_tables.ignition_grid):
        assert set(table(ignition)["Exemplars needed"]) == {"1", "2", "3"}


@pytest.mark.parametrize("reading", ["published", "described"])
def test_each_control_of_the_ceiling_changes_one_thing(reading):
    on_the_map = EXPERIMENTS["degree"].scenarios(reading)
    for scenario in EXPERIMENTS["ceiling"].scenarios(reading):
        assert scenario.misfit_share == 0
        assert scenario.replace(misfit_share=Scenario().misfit_share) in on_the_map
    edge = EXPERIMENTS["ceiling-edge"].scenarios(reading)
    assert len({scenario.replace(returns="normal") for scenario in edge}) * len(RUIN) == len(set(edge))


def test_reinforcement_is_missing_and_not_zero_where_nobody_adopts():
    shares = degree.reinforcement_shares(small("reinforcement", 20, periods=2, seed_share=0).where(degree=4))
    assert shares.groupby("rule")["share"].count().to_dict() == {"Hazard": 8, "Simple contagion": 0, "Success": 0}
    assert len(degree.one_fewer(shares)) == 3
    assert len(degree.reinforcement_tests(shares).data) == 12


def test_exemplars_can_be_shown_where_nobody_adopts():
    seen = small("L-exemplars", 1, periods=2, seed_share=0)
    assert paper_tables.exemplars(seen)["Adoptions"].isna().all()
    assert [len(bars.x) for bars in figures.figure_11(seen).data] == [0, 0, 0]
