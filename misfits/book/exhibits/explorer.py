"""What `explorer.ipynb` needs to check that each of its prompts leads to what it promises."""

from collections.abc import Callable

from ...paper.cells import scenario_for
from ...paper.study import Study
from ..live.laboratory import NEAR_A_STEP


def chances(book: Study) -> Callable[..., float]:
    """The chance of a cascade after the reader has set some fields of the baseline."""
    return lambda **fields: book.simulate(book.scenario(fields)).cell()["cascade_prob"]


def dip_near_a_step(chance: Callable[..., float]) -> float:
    """How far the preset's sweep lies below both its ends at 3% misfits."""
    first, low, last = (chance(**NEAR_A_STEP | {"misfit_share": share}) for share in (0, 0.03, 0.1))
    return min(first, last) - low


def gain_as_described(book: Study) -> float:
    both = [scenario_for({}, reading, changes=book.changes) for reading in ("published", "described")]
    published, described = book.simulate(both).summary["cascade_prob"]
    return described - published
