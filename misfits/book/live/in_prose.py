"""The small figures that stand in the prose. Each takes the chapter and any fields of its scenario."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ...model.scenario import Scenario
from ...paper.cells import RUNS, Cell
from ...paper.experiments_a_to_j import ONE_PERCENT, REWIRINGS
from ...paper.study import Study
from .facts import label_of, words_for
from .figure import Figure, design, first_curve, live_or_still, obstacle, runnable

PAIR_FIRMS, PAIR_RUNS = 400, 100
# The front page's industry. Among such unequal firms misfits decide the outcome, and not only the pace.
DECISIVE: Cell = {"degree": 10, "initial_spread": 2.0}
_OUTCOMES = {"cascade_prob": "chance of a cascade", "final_adoption": "final adoption"}


def without_and_with(book: Study, fields: Cell) -> list[Scenario]:
    """Experiment C's mixture on a network small enough to see, after the same network without misfits."""
    sized = {"firms", "degree", "communities", "seed_firms", "misfit_firms", "seed_count", "misfit_count"}
    usual = ONE_PERCENT | ({} if sized & {*book.changes} else {"firms": PAIR_FIRMS})
    mixed = book.scenario({name: value for name, value in usual.items() if name not in book.changes} | fields)
    return [mixed.replace(misfit_count=0, misfit_firms=None), mixed]


def pair(book: Study, **fields: Any) -> Figure:
    """A race between one network without misfits and with them."""
    _, mixed = scenarios = without_and_with(book, fields)
    titles = ["No misfits", f"{100 * mixed.count('misfit', mixed.firms) / mixed.firms:.3g}% misfits"]
    runs = 1 if obstacle(mixed) else PAIR_RUNS
    curves = book.simulate(scenarios, runs).curves.to_numpy().reshape(2, runs, -1)
    first = middling_run(curves, mixed.stop_at or 1)
    given = {"designs": [design(book, each) for each in scenarios], "titles": titles, "runs": runs, "first": first}
    alt = "Two copies of one network, without misfits and with them."
    return live_or_still(
        Figure("pair", given, alt, dict(zip(titles, curves[:, first].tolist(), strict=True))), scenarios
    )


def middling_run(curves: np.ndarray, finish: float) -> int:
    """The run in which the second arm has its median lead when either reaches `finish`. Curves are by arm and run."""
    is_over = curves.max(axis=0) >= finish
    is_over[:, -1] = True
    leads = (curves[1] - curves[0])[np.arange(len(is_over)), is_over.argmax(axis=1)]
    return int(np.argsort(leads, kind="stable")[len(leads) // 2])


def run(book: Study, **fields: Any) -> Figure:
    """A typical run, to play and to point at."""
    scenario = book.scenario(fields)
    alt = "A network of firms, beside its adoption curve."
    figure = Figure("run", {"design": design(book, scenario)}, alt, {"One run": first_curve(book, scenario)})
    return live_or_still(figure, [scenario])


def rule(book: Study, **fields: Any) -> Figure:
    """One firm decides, among neighbours whose valuations and technologies the reader sets."""
    scenario, caveat = runnable(book, fields)
    if scenario.performance == "growth":
        scenario, caveat = scenario.replace(performance="value"), "In this figure firms compare size, and not growth."
    alt = "One firm and five neighbours. It goes digital if enough of those that are worth more are digital."
    return Figure("rule", {"scenario": dict(scenario)}, alt, caveat=caveat)


def dial(
    book: Study,
    *,
    field: str,
    values: Sequence[Any],
    start: Any = None,
    ring: bool = False,
    guides: Sequence[tuple[float, str]] = (),
    outcome: str = "cascade_prob",
    **fields: Any,
) -> Figure:
    """The reader moves `field` over `values`, from `start`, and sees one run and the `outcome` of many at each."""
    if outcome not in _OUTCOMES:
        raise ValueError(f"A dial's outcome is {' or '.join(_OUTCOMES)}; got {outcome!r}.")
    values = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not values or (start is not None and start not in values):
        raise ValueError(
            f"A dial needs one or more values, and its start must be among them; got {start!r} and {values}."
        )
    scenarios = [book.scenario(fields | {field: value}) for value in values]
    first = 0 if start is None else values.index(start)
    shown = range(len(values)) if len(values) <= 5 else sorted({0, first, len(values) // 2, len(values) - 1})
    curves = {f"{label_of(field)} {words_for(field, values[at])}": first_curve(book, scenarios[at]) for at in shown}
    given = {
        "designs": [design(book, scenario) for scenario in scenarios],
        "field": field,
        "values": values,
        "first": first,
        "runs": RUNS["quick"],
        "shape": "ring" if ring else "disc",
        "guides": guides,
        "outcome": outcome,
    }
    alt = f"A network, its adoption curve and its {_OUTCOMES[outcome]}, with one control: {label_of(field).lower()}."
    return live_or_still(Figure("dial", given, alt, curves), scenarios)


def rewiring(book: Study, **options: Any) -> Figure:
    usual: Cell = {"values": REWIRINGS, "start": 0.01, "ring": True, "network": "small_world"}
    return dial(book, field="rewiring", **usual | options)


def misfits(book: Study, **options: Any) -> Figure:
    usual: Cell = {**ONE_PERCENT, "values": (0.0, 0.01, 0.03, 0.05, 0.1)}
    return dial(book, field="misfit_share", **usual | options)


def spread(book: Study, **options: Any) -> Figure:
    usual: Cell = {**ONE_PERCENT, "values": (0.0, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0)}
    return dial(book, field="initial_spread", **usual | options)


def staircase(book: Study, **options: Any) -> Figure:
    """Without misfits all firms have one threshold, and it matters only where it passes a possible exposure."""
    values = options.setdefault("values", [percent / 100 for percent in range(60, 81)])
    degree = options.get("degree", book.scenario().degree)
    exposures = {Fraction(part, whole) for whole in range(1, min(degree, 6) + 1) for part in range(whole + 1)}
    guides = [(float(share), str(share)) for share in sorted(exposures) if min(values) < share < max(values)]
    usual: Cell = {**ONE_PERCENT, "misfit_share": 0.0, "guides": guides}
    return dial(book, field="threshold_mean", **usual | options)


def placement(book: Study, role: str = "seed", **options: Any) -> Figure:
    usual: Cell = {"values": ("clustered", "random", "bridge", "hub"), "start": "random"}
    return dial(book, field=f"{role}_placement", **usual | options)
