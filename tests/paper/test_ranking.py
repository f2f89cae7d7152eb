"""What is measured of the ranking, in industries where the answer is known."""

import numpy as np
import pytest

import misfits
from misfits.paper.experiments_on_sizes import FROZEN, added_misfits
from misfits.paper.ranking import predicted, predicted_curve, steps, swaps
from misfits.theory import final_adoption


def test_only_luck_makes_traditional_firms_change_places():
    alone = misfits.Scenario(seed_count=0, entrant_digital_prob=0, periods=4, firms=4000)
    assert not swaps(misfits.trace(alone.replace(**FROZEN))).any()
    # A random walk from zero changes sign at its second step one time in four.
    assert swaps(misfits.trace(alone))[0] == pytest.approx(0.25, abs=0.02)


@pytest.mark.parametrize(("threshold", "goes_up"), [(0.7, False), (0.5, True)])
def test_an_ordinary_firm_passes_adoption_up_only_at_a_threshold_of_one_half(threshold, goes_up):
    # Digital firms get ahead at once, so none can adopt unseen by a neighbour.
    fields = {"digital_mean": 1000, "entrant_digital_prob": 0, "misfit_share": 0, "seed_share": 0.001, "periods": 3}
    run = misfits.trace(misfits.Scenario(**FROZEN | fields, threshold_mean=threshold, firms=20_000))
    taken = steps(run).query("alone")
    assert taken.query("kind == 'seed'")["up"].any()
    assert taken.groupby("kind")["up"].any()["ordinary"] == goes_up


def test_a_row_is_solved_at_its_ordinary_threshold_and_its_curve_finds_the_jump():
    [fields] = added_misfits(0.7, [0.1]).values()
    row = misfits.simulate(misfits.Scenario(**fields, degree=10, seed_share=0.01, periods=1), 1).scenarios.iloc[0]
    assert predicted(row) == final_adoption(10, 0.7, 0.1, 0.01)
    curve = predicted_curve(row, [0.1, 0])
    past = np.argmax(curve > 0.5)
    assert 0.048 < curve.index[past - 1] < 0.0501 < curve.index[past] < 0.052
