"""Running scenarios: one, a grid, or any list."""

import itertools
import json
import os
import platform
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import numba
import numpy as np
import pandas as pd

from ..model import MODEL_VERSION
from ..model.compiled import SOURCE_DIGEST
from ..model.outcomes import CascadeDefinition
from ..model.scenario import NETWORK_FIELDS, ROLES, Scenario
from ..output.notices import check_flags
from ..own_rules.rule import as_rule, mended
from ..own_rules.tables import records_of, with_rules_fixed
from ..results import COLUMNS, Results
from ..results.rows import LATER_FIELDS, OWN_GRAPH, is_label, scenario_table
from ..version import __version__
from . import checks
from .chunks import Arrays, Chunk, split
from .collection import Collection
from .dispatch import dispatch
from .graphs import LabelledNetwork, from_networkx
from .grids import Grid, points_of
from .idle_fields import warn_of_idle
from .progress import runs_shown
from .store import Store

if TYPE_CHECKING:
    import networkx as nx

DEFAULT_NETWORKS = 20


def simulate(scenario: Scenario | None = None, replications: int = 100, **options: Any) -> Results:
    """Run one scenario, by default the paper's transition cell. The options are those of `simulate_many`."""
    return simulate_many([Scenario() if scenario is None else scenario], replications, **options)


def sweep(scenario: Scenario, grid: Grid | Sequence[Grid], replications: int = 100, **options: Any) -> Results:
    """Run every combination of the values in `grid`, such as `{"rewiring": [0.2, 0.4]}`, or of several grids in turn.

    A heading that is no field names variants, and becomes a column of the results:
    `{"firms are": {"alike": {"misfit_share": 0}, "mixed": {"misfit_share": 0.1, "misfit_placement": "hub"}}}`.
    Each row equals its scenario run alone. A warning says where a swept field can make no difference.
    The options are those of `simulate_many`.
    """
    checks.check_options(**options)
    points = points_of(scenario, grid, options.get("graph") is not None, replications, options.get("curves", True))
    swept = dict.fromkeys(name for point in points for name in point.fields)
    if options.get("graph") is not None:
        settled = checks.roles_set_by([*scenario.model_fields_set, *swept])
        options["graph"] = from_networkx(options["graph"]).unmarked(settled)
    if any(point.labels for point in points):
        if options.get("labels") is not None:
            raise ValueError("A grid with named variants labels its own rows, so labels must be left out.")
        options["labels"] = [point.labels for point in points]
    scenarios = checks.with_marks([scenario.replace(**point.fields) for point in points], options.get("graph"))
    warn_of_idle(scenarios, swept, options.get("graph"))
    return simulate_many(scenarios, replications, **options)


def simulate_many(
    scenarios: Iterable[Scenario],
    replications: int = 100,
    *,
    seed: int = 1,
    networks: int | None = None,
    graph: "nx.Graph | LabelledNetwork | None" = None,
    workers: int | None = None,
    executor: Executor | None = None,
    store: str | os.PathLike[str] | None = None,
    definition: CascadeDefinition | None = None,
    labels: Sequence[Mapping[str, Any]] | None = None,
    curves: bool = True,
    structure: bool = False,
    details: bool = False,
    progress: bool | None = None,
) -> Results:
    """Run each of several scenarios `replications` times.

    Args:
        scenarios: What to run.
        replications: Runs of each scenario.
        seed: With a run's number, it fixes the run's random numbers. Scenarios share them.
        networks: How many networks the runs are spread over: 20 by default, and at most one a run.
        graph: Any networkx graph or `Industry`, in place of the fields that describe a network. Its nodes' true or
            false `seed` and `misfit` attributes name the firms of each role that no scenario names, counts or places.
        workers: Threads to use, by default one a core. With `executor`, how many chunks it can work on at once.
        executor: Any `concurrent.futures.Executor`, to do the work in place of the threads.
        store: A folder that keeps finished work, and from which a later call resumes. Without it nothing is written.
        definition: What counts as a cascade; equation 8 by default.
        labels: Further columns for each scenario's rows.
        curves: Whether to keep adoption by period.
        structure: Whether to measure each network: degree, clustering, path length and giant component.
        details: Whether to keep `exemplars` and `firm_adoption`.
        progress: Whether long work shows progress on standard error: yes by default, unless MISFITS_PROGRESS is 0.
    """
    is_named = isinstance(scenarios, Mapping) and not all(isinstance(key, Scenario) for key in scenarios)
    is_unordered = isinstance(scenarios, set | frozenset) and len(scenarios) > 1
    if isinstance(scenarios, Scenario) or is_named or (is_unordered and labels is not None):
        raise ValueError(f"scenarios must be a list, with any names in labels; got a {type(scenarios).__name__}.")
    check_flags(curves=curves, structure=structure, details=details, progress=progress)
    scenarios, definition = (
        list(itertools.islice(scenarios, checks.MAX_SCENARIOS + 1)),
        definition or CascadeDefinition(),
    )
    periods = max((checks.require_scenario(scenario).periods for scenario in scenarios), default=0)
    replications = checks.check_size(len(scenarios), replications, periods if curves else 0)
    checks.check_options(seed, workers, networks)
    seed, workers = int(seed), None if workers is None else int(workers)
    networks = _networks(networks, replications, graph is not None)
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError("executor must be a concurrent.futures.Executor; from a Dask client, client.get_executor().")
    if not isinstance(definition, CascadeDefinition):
        raise ValueError(f"definition must be a misfits.CascadeDefinition; got {type(definition).__name__}.")
    own = None if graph is None else from_networkx(graph)
    scenarios = with_rules_fixed(checks.with_marks(scenarios, own))

    # A scenario that is listed twice is run once.
    places: dict[Scenario, list[int]] = {}
    for number, scenario in enumerate(scenarios):
        places.setdefault(checks.fitted(scenario, own), []).append(number)
        definition.check(scenario)
    described = _describe([row_of(scenario, own) | {"seed": seed} for scenario in scenarios], labels)

    @mended
    def collected() -> Collection:
        collection = Collection(described["firms"].tolist(), replications, periods if curves else None)
        chunks = (
            Chunk(scenario, seed, runs, min(networks, runs.stop), own.digest if own else None, structure, details)
            for scenario in places
            for runs in split(replications, checks.firms_in(scenario, own), scenario)
        )
        with runs_shown(len(places) * replications, progress) as bar:

            def deliver(chunk: Chunk, arrays: Arrays) -> None:
                for number in places[chunk.scenario]:
                    collection.add(number, chunk, arrays)
                bar.update(len(chunk.runs))

            kept = None if store is None else Store(store)
            dispatch(chunks, deliver, graph=own.places if own else None, workers=workers, executor=executor, store=kept)
        return collection

    collection = collected()
    settings = {"seed": seed, "replications": replications, "networks": networks, "graph": own.digest if own else None}
    return Results(
        described,
        pd.DataFrame(collection.columns, copy=False),
        collection.counts,
        collection.exemplars() if details else None,
        collection.firm_adoption(own.labels if own else None) if details else None,
        definition,
        settings | records_of(scenarios) | {"versions": versions()},
    )


def _networks(networks: int | None, replications: int, has_graph: bool) -> int:
    if has_graph and networks not in (None, 1):
        raise ValueError(f"networks must be 1 or left out when graph is given; got {networks!r}.")
    if networks is None:
        networks = 1 if has_graph else DEFAULT_NETWORKS
    return min(int(networks), replications)


def row_of(scenario: Scenario, graph: LabelledNetwork | None) -> dict[str, Any]:
    """The fields, with names as a JSON list, and the numbers of seeds and misfits that they come to."""
    row, firms = dict(scenario), checks.firms_in(scenario, graph)
    if callable(scenario.rule):
        rule = as_rule(scenario.rule)
        row |= {"rule": rule.name, "rule_id": rule.id}
    if graph:
        row |= dict.fromkeys(NETWORK_FIELDS)
        row |= {"firms": firms, "network": OWN_GRAPH, "degree": len(graph.network.neighbours) / firms}
    for role in ROLES:
        if (names := row[f"{role}_firms"]) is not None:
            row[f"{role}_firms"] = json.dumps(names, ensure_ascii=False, default=str)
        row[f"{role}s"] = scenario.count(role, firms)
    if graph and graph.parts:
        row["industry"] = graph.parts
    return row | {"graph_id": graph.id} if graph else row


def _describe(rows: list[dict[str, Any]], labels: Sequence[Mapping[str, Any]] | None) -> pd.DataFrame:
    labels = [{}] * len(rows) if labels is None else labels
    if not isinstance(labels, Sequence) or not all(isinstance(label, Mapping) for label in labels):
        raise ValueError('labels must be a list of dictionaries, one a scenario, such as [{"arm": "control"}].')
    if len(labels) != len(rows):
        raise ValueError(f"labels must have one entry for each of the {len(rows)} scenarios; got {len(labels)}.")
    names = dict.fromkeys(name for label in labels for name in label)
    for name in names:
        is_ours = name in COLUMNS or any(name in row for row in rows)
        # Columns that came after the first release give way to a label where a replay can do without them.
        is_spare = name == "graph_id" or all(
            is_label(name, label.get(name)) and row[name] == LATER_FIELDS[name]
            for label, row in zip(labels, rows, strict=True)
        )
        if is_ours and not is_spare:
            raise ValueError(f"A label cannot be called {name}, which is a column of the results.")
    rows = [{name: value for name, value in row.items() if name not in names} for row in rows] if names else rows
    return scenario_table([{"scenario": number, **names, **labels[number], **row} for number, row in enumerate(rows)])


def versions() -> dict[str, Any]:
    libraries = {library.__name__: library.__version__ for library in (np, numba, pd)}
    model = {"model": MODEL_VERSION, "model_source": SOURCE_DIGEST}
    return {"misfits": __version__, **model, "python": platform.python_version(), **libraries}
