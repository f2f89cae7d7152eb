"""One run, firm by firm."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..model.draws import RUNS, stream
from ..model.outcomes import CascadeDefinition, measure
from ..model.placement import Pick
from ..model.rules import Rules
from ..model.run import advance, settled, stops
from ..model.scenario import Scenario
from ..model.state import allocate_firms
from ..model.valuations import STEP
from ..output.drawers import DRAWERS
from ..own_rules.rule import mended
from ..own_rules.tables import check_same, with_rules_fixed
from ..results.rows import scenario_of
from . import checks
from .chunks import Chunk, stage
from .graphs import LabelledNetwork, from_networkx
from .progress import runs_shown
from .replaying import as_named_in, is_the_graph, warn_if_it_ends_otherwise, whole_row
from .simulation import DEFAULT_NETWORKS

if TYPE_CHECKING:
    import networkx as nx
    import plotly.graph_objects as go

MAX_TRACED = 200_000_000
_RECORDED = ("digital", "misfit", "threshold", "value", "scale", "entered")


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """One run. Most arrays have a row for the start and for the end of each period run, and a column a firm."""

    scenario: Scenario
    """What was run."""
    labelled: LabelledNetwork
    """The network as arrays, and the firms' names in the order of the columns."""
    digital: np.ndarray
    """Who is digital. The first row marks the seeds."""
    misfit: np.ndarray
    """Who is a misfit."""
    threshold: np.ndarray
    """Each firm's θ."""
    log10_value: np.ndarray
    """Each firm's valuation, as a logarithm because it can outgrow a float."""
    age: np.ndarray
    """Periods since the firm entered."""
    adoptions: pd.DataFrame
    """A row for each decision to adopt: `period`, `firm`, and its `better` and `better_digital` neighbours."""
    size: np.ndarray | float = 1.0
    """The size of each firm's place. It lasts for the whole run, so this has no rows."""

    @cached_property
    def graph(self) -> "nx.Graph":
        """The ties, as a networkx graph without direction or weights."""
        return self.labelled.to_networkx()

    @property
    def curve(self) -> pd.Series:
        """Adoption by period, up to the one in which the run stopped."""
        return pd.Series(self.digital.mean(axis=1), name="adoption").rename_axis("period")

    @property
    def outcomes(self) -> dict[str, Any]:
        """The run's outcomes, as in `Results.runs`, with `cascade` judged by equation 8."""
        CascadeDefinition().check(self.scenario)
        return {"cascade": CascadeDefinition().holds(self._measures), **self._measures}

    @cached_property
    def _measures(self) -> dict[str, Any]:
        counts, periods_run = self.digital.sum(axis=1), len(self.digital) - 1
        padded = np.pad(counts, (0, self.scenario.periods - periods_run), mode="edge")
        outcomes = {name: values.item() for name, values in measure(padded[None], self.digital.shape[1]).items()}
        return outcomes | {"periods_run": periods_run}

    def animate(self, period: int = 0) -> "go.Figure":
        """A plotly figure that plays the run on its network. Until it is played, it shows `period`."""
        return DRAWERS["trace"](self, checks.whole_number("period", period, 0, len(self.digital) - 1))

    def firms(self, period: int = 0) -> pd.DataFrame:
        """A row a firm, at the end of a period."""
        period = checks.whole_number("period", period, 0, len(self.digital) - 1)
        columns = {
            name: getattr(self, name)[period] for name in ("digital", "misfit", "threshold", "log10_value", "age")
        }
        index = pd.Index(self.labelled.labels, name="firm", tupleize_cols=False)
        columns = {"degree": self.labelled.network.degrees, "seed": self.digital[0], **columns, "size": self.size}
        return pd.DataFrame(columns, index)


def trace(
    scenario: Scenario | None = None,
    *,
    seed: int = 1,
    run: int = 0,
    network_id: int | None = None,
    graph: "nx.Graph | LabelledNetwork | None" = None,
) -> Trace:
    """Follow one run firm by firm: the same run as number `run` of `simulate` with this seed.

    `network_id` says which of the generated networks it is played on; by default, the one that `simulate` gives it.
    """
    scenario = Scenario() if scenario is None else scenario
    seed, run = (
        checks.whole_number("seed", seed, 0, checks.MAX_SEED),
        checks.whole_number("run", run, 0, checks.MAX_RUNS),
    )
    number = checks.whole_number(
        "network_id", run % DEFAULT_NETWORKS if network_id is None else network_id, 0, checks.MAX_RUNS
    )
    own = None if graph is None else from_networkx(graph)
    [scenario] = checks.with_marks([scenario], own)
    [fitted] = with_rules_fixed([checks.fitted(scenario, own)])
    chunk = Chunk(fitted, seed, range(run, run + 1), 1, own.digest if own else None)
    size = checks.firms_in(scenario, own)
    checks.whole_number("For a trace, firms × periods", size * scenario.periods, 1, MAX_TRACED)
    with runs_shown(1):  # which says so if the model must first be compiled
        places, seeds, misfits = stage(chunk, number, own.places if own else None)
        labelled = own or LabelledNetwork(places.network, range(size))
        key = stream(seed, RUNS, run)
        history, adoptions = _played(chunk, size, lambda rules: _follow(labelled, rules, seeds, misfits, key))
    return Trace(
        scenario,
        labelled,
        history["digital"],
        history["misfit"],
        history["threshold"],
        np.log10(history["value"]) + history["scale"] * np.log10(STEP),
        np.arange(len(history["entered"]), dtype=np.int32)[:, None] - history["entered"],
        pd.DataFrame(adoptions, columns=["period", "firm", "better", "better_digital"]),
        history["size"],
    )


@mended
def _played(chunk: Chunk, firms: int, follow: Callable[[Rules], Any]) -> Any:
    if chunk.rule:
        chunk.rule.prepare()
    return chunk.play(firms, follow)


def _follow(
    labelled: LabelledNetwork, rules: Rules, seeds: Pick, misfits: Pick, key: int
) -> tuple[dict[str, np.ndarray], list[tuple[Any, ...]]]:
    """The firms at the end of each period, and the adoptions."""
    places, size = labelled.places, labelled.network.firms
    seeds, misfits = settled(places, rules, seeds, misfits, key)
    firms, adoptions, record, record_period = allocate_firms(size, rules.by_growth), [], -1, 0
    history = {name: np.empty((rules.periods + 1, size), getattr(firms, name).dtype) for name in _RECORDED}
    for period in range(rules.periods + 1):
        switched = np.sort(firms.queue[: advance(firms, places, rules, seeds, misfits, key, period)])
        for name in _RECORDED:
            history[name][period] = getattr(firms, name)
        adoptions += [
            (period, labelled.labels[firm], int(firms.better[firm]), int(firms.better_digital[firm]))
            for firm in switched[firms.digital[switched]].tolist()
        ]
        if (digital := int(firms.digital.sum())) > record:
            record, record_period = digital, period
        if stops(rules, digital, period, record_period):
            break
    return {name: rows[: period + 1] for name, rows in history.items()} | {"size": firms.size}, adoptions


def replay(
    row: "Mapping[str, Any] | pd.Series | pd.DataFrame",
    *,
    graph: "nx.Graph | LabelledNetwork | None" = None,
    rule: Callable[..., Any] | None = None,
) -> Trace:
    """Play again the run behind a row of `results.runs` or of `runs.csv`. A run on your own graph needs that graph.

    A run under a rule of your own needs its function as `rule`, unless it was made by this process.
    """
    row = whole_row(row, graph is not None)
    scenario = scenario_of(row)
    if callable(scenario.rule):
        scenario = scenario if rule is None else scenario.replace(rule=rule)
        check_same(scenario.rule, row["rule"], row["rule_id"])
    elif rule is not None:
        raise ValueError(f"replay takes rule= only for a run under a rule of your own, and this used {scenario.rule}.")
    own = None if graph is None else from_networkx(graph).unmarked()  # the row says who the seeds and misfits were
    is_sure = own is None or is_the_graph(row, own)
    scenario = as_named_in(own, scenario) if own else scenario
    replayed = trace(scenario, seed=row["seed"], run=row["run"], network_id=row["network_id"], graph=own)
    if not is_sure:
        warn_if_it_ends_otherwise(row, replayed._measures)
    return replayed
