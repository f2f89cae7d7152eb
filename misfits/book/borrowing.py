"""What the model chapter's own few lines borrow from a run of the package: its network, its start and its luck."""

from typing import NamedTuple

import numpy as np

from ..engine.tracing import trace
from ..model.compiled import compiled
from ..model.draws import ENTRANT_DIGITAL, ENTRANT_MISFIT, RETURNS, RUNS, THRESHOLDS, normal, stream, uniform, word
from ..model.scenario import Scenario

# The variants that those lines leave out. They cover these fields at their defaults, and all others at any value.
VARIANTS = {
    "rule": "another rule",
    "denominator": "a share of all neighbours",
    "min_digital": "a least number of exemplars",
    "min_better": "a least number of neighbours ahead",
    "benchmark": "another benchmark",
    "performance": "firms that compare their growth",
    "initial_spread": "firms that differ in size",
    "warm_up": "firms that grow before the technology arrives",
    "returns": "returns that are capped or skewed",
    "schedule": "firms that decide one at a time",
    "abandon_prob": "firms that go back",
}
LARGEST_POWER = 300  # of ten, that a plain float can hold


class Luck(NamedTuple):
    """One period's random numbers, one of each for every firm."""

    growth: np.ndarray  # standard normal
    threshold: np.ndarray  # standard normal
    digital: np.ndarray  # uniform
    misfit: np.ndarray  # uniform


class Borrowed(NamedTuple):
    neighbours: list[np.ndarray]
    seeds: np.ndarray
    misfits: np.ndarray
    luck: list[Luck]  # for the start, and for each period
    digital: np.ndarray  # the package's answer, by period and firm


def without_variants(scenario: Scenario) -> tuple[Scenario, list[str]]:
    """The nearest scenario that the chapter's lines cover, and in words what had to be set aside."""
    usual = Scenario()
    aside = {name: getattr(usual, name) for name in VARIANTS if getattr(scenario, name) != getattr(usual, name)}
    words, misfits = [VARIANTS[name] for name in aside], scenario.count("misfit", scenario.firms)
    if misfits == scenario.firms:  # equation 6 then has nobody to offset them with
        words.append("a population of nothing but misfits")
        aside, misfits = aside | {"misfit_firms": None, "misfit_count": None}, 0
    # The offset and the entrants follow the share of misfits that there really is, after rounding.
    return scenario.replace(**aside, misfit_share=misfits / scenario.firms), words


def borrow(scenario: Scenario, seed: int, run: int) -> Borrowed:
    """Run the package, and hand over what it was dealt. The run is cut short if a valuation outgrows a float."""
    played, key = trace(scenario, seed=seed, run=run), stream(seed, RUNS, run)
    periods = int(np.cumprod(played.log10_value.max(axis=1) < LARGEST_POWER).sum())
    draws = np.empty((len(Luck._fields), periods * scenario.firms))
    _deal(key, draws)
    network = played.labelled.network
    return Borrowed(
        np.split(network.neighbours.astype(np.intp), network.starts[1:-1].astype(np.intp)),
        played.digital[0],
        played.misfit[0],
        [Luck(*period) for period in np.split(draws, periods, axis=1)],
        played.digital[:periods],
    )


@compiled
def _deal(key: int, draws: np.ndarray) -> None:
    for draw in range(draws.shape[1]):
        draws[0, draw] = normal(word(word(key, RETURNS), draw))
        draws[1, draw] = normal(word(word(key, THRESHOLDS), draw))
        draws[2, draw] = uniform(word(key, ENTRANT_DIGITAL), draw)
        draws[3, draw] = uniform(word(key, ENTRANT_MISFIT), draw)
