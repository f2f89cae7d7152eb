"""Measures that look inside runs, firm by firm, to test why a result comes out as it does."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ...engine.tracing import Trace, replay
from ...model.rules import rules_of
from ...model.scenario import Scenario
from ...results import Results
from ...results.intervals import wilson
from ...results.rows import scenario_of
from ..estimates import Interval, mean
from ..experiments_on_claims import CRITICAL_THRESHOLD
from ..study import Study

MOST_REPLAYS = 100
Measure = Callable[[Trace], float]


def replays(cell: Results) -> int:
    """Following a run is slow, so only the first tenth are followed."""
    return min(len(cell.outcomes) // 10, MOST_REPLAYS)


def inside(cell: Results, *measures: Measure) -> list[Interval]:
    """The mean of each measure over a cell's first runs."""
    return _measured(cell.run_rows(slice(replays(cell))), measures)


def at_start(cell: Results, *measures: Measure, most: int = MOST_REPLAYS) -> list[Interval]:
    """Like `inside`, for measures of the starting state. The runs need not be played out, so more are looked at."""
    return _measured(cell.run_rows(slice(min(5 * replays(cell), most))).assign(periods=1), measures)


def _measured(rows: pd.DataFrame, measures: tuple[Measure, ...]) -> list[Interval]:
    runs = (replay(row) for _, row in rows.iterrows())
    values = np.array([[measure(run) for measure in measures] for run in runs])
    return [mean(column, rows["network_id"]) for column in values.T]


def _of_adoptions(cell: Results, chosen: pd.Series) -> Interval:
    """A share of all adoptions. Those of one run are alike, so the interval counts each run as a single case."""
    assert cell.exemplars is not None, "the experiment keeps details"
    adoptions, runs = cell.exemplars["adoptions"], len(cell.outcomes)
    share = adoptions[chosen].sum() / max(adoptions.sum(), 1)
    return Interval(share, *map(float, wilson(share * runs, runs)))


def saw_several(cell: Results) -> Interval:
    """The share of a cell's adopters that had two or more exemplars."""
    assert cell.exemplars is not None, "the experiment keeps details"
    return _of_adoptions(cell, cell.exemplars["better_digital"] >= 2)


def needed_more(cell: Results) -> Interval:
    """The share of a cell's adopters that would have waited had all their exemplars but one been absent.

    Misfits are taken to be as demanding as the rest, so the share can only be too high.
    """
    assert cell.exemplars is not None, "the experiment keeps details"
    scenario, seen = scenario_of(cell.scenarios.iloc[0]), cell.exemplars
    ahead = 1 + seen["better"] - seen["better_digital"]
    waits = pd.Series(scenario.min_digital >= 2, seen.index)
    if scenario.rule == "success":
        waits |= (ahead < scenario.min_better) | (1 / ahead < rules_of(scenario, scenario.firms).ordinary_threshold)
    return _of_adoptions(cell, waits & (seen["better_digital"] >= 2))


def _entries(run: Trace) -> np.ndarray:
    return run.age[1:] == 0


def digital_failures(run: Trace) -> float:
    """How many of every 1,000 digital firms fail in a period."""
    exposed = run.digital[:-1]
    return 1000 * (_entries(run) & exposed).sum() / exposed.sum() if exposed.any() else np.nan


def entrants(run: Trace) -> float:
    return float(_entries(run).sum())


def ruin_chance(scenario: Scenario) -> float:
    """The chance that an unbounded normal return wipes out a digital firm, whatever its size."""
    if not scenario.digital_sd:
        return float(scenario.digital_mean <= -1)
    return float(ndtr((-1 - scenario.digital_mean) / scenario.digital_sd))


def hazard_adoption(scenario: Scenario, failure: float) -> float:
    """Mean final adoption under the hazard rule, if digital firms fail at this rate and entrants are traditional."""
    kept = (1 - failure) * (1 - scenario.hazard_rate)
    level = scenario.hazard_rate / (1 - kept)
    return level + (scenario.seed_share - level) * kept**scenario.periods


def reinforced(run: Trace) -> float:
    """The share of adopters that saw two or more better digital neighbours."""
    return (run.adoptions["better_digital"] >= 2).mean()


def reinforced_early(run: Trace) -> float:
    """The same, up to the period in which a tenth of firms are digital."""
    reached = run.curve.index[run.curve >= 0.1]
    early = run.adoptions[run.adoptions["period"] <= reached[0]] if len(reached) else run.adoptions
    return (early["better_digital"] >= 2).mean()


def unanimous(run: Trace) -> float:
    """The share of adopters with no traditional neighbour ahead of them."""
    return (run.adoptions["better_digital"] == run.adoptions["better"]).mean()


def _tie_ends(run: Trace) -> tuple[np.ndarray, np.ndarray]:
    network = run.labelled.network
    return np.repeat(np.arange(network.firms), network.degrees), network.neighbours


def doubly_exposed(run: Trace) -> float:
    """How many traditional firms start with two or more seeds among their neighbours."""
    firm, neighbour = _tie_ends(run)
    seeds = run.digital[0]
    return float(((np.bincount(firm, seeds[neighbour], len(seeds)) >= 2) & ~seeds).sum())


def clustering_of_adoption(run: Trace) -> float:
    """The correlation between being digital at the two ends of a tie, which is 0 if adopters are scattered at random.

    It is taken when a quarter of firms are first digital, or at the end of a run that never gets there.
    """
    reached = np.flatnonzero(run.curve >= 0.25)
    digital = run.digital[reached[0] if len(reached) else -1]
    first, second = (digital[end] for end in _tie_ends(run))
    return float(np.corrcoef(first, second)[0, 1]) if 0 < first.mean() < 1 else np.nan


def adoption_clustering(study: Study) -> dict[str, Interval]:
    """`clustering_of_adoption` in the paper's cell for it, with scattered seeds, and where nobody imitates."""
    facts, cells = study.run("facts"), study.run("G").where(part="Transition")
    chosen = {
        "The paper's cell, with clustered seeds": facts.where(label="Clustered adoption"),
        "The same network, with random seeds and no misfits": facts.where(label="Slow adoption"),
        "Transition cell": cells.where(label="Success"),
        "Transition cell, hazard rule": cells.where(label="Hazard"),
    }
    return {name: inside(cell, clustering_of_adoption)[0] for name, cell in chosen.items()}


def low_mass(run: Trace) -> float:
    """The share of firms that start below the critical threshold."""
    return float((run.threshold[0] < CRITICAL_THRESHOLD).mean())


def distance_from(baseline: float) -> Measure:
    """How far the starting thresholds are from `baseline` on average: the L1 budget that was spent."""
    return lambda run: float(np.abs(run.threshold[0] - baseline).mean())


def exposures(most_neighbours: int, low: float, high: float) -> pd.Series:
    """The exposures from `low` to `high` that so many better neighbours can give, by name, such as 2/3."""
    pairs = [(digital, better) for better in range(1, most_neighbours + 1) for digital in range(better + 1)]
    shares = pd.Series({f"{digital}/{better}": digital / better for digital, better in pairs}).drop_duplicates()
    return shares[shares.between(low, high)].sort_values()
