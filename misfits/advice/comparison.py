"""Where on one network should seeds and misfits go?"""

import os
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ..engine import checks
from ..engine.chunks import Chunk, stage
from ..engine.graphs import LabelledNetwork, from_networkx
from ..engine.simulation import simulate_many
from ..model import structure
from ..model.outcomes import CascadeDefinition
from ..model.scenario import ROLES, Role, Scenario
from ..output.files import atomic_write, write_rows
from ..output.terminal import aligned, paragraph
from ..results import Results, saving
from .ranking import MEASURES, listed, measured, rank

if TYPE_CHECKING:
    import networkx as nx

COMPARISON_FORMAT = 1
FILES = (*saving.FILES, "placements.csv", "picks.csv")
PLACEMENTS = ("random", "hub", "bridge", "hub_bridge", "clustered")
OWN = "own"
NAMES_SHOWN = 5


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Placements of seeds and of misfits on one network. Printing it gives the tables and the verdicts.

    In each table `role` is `seed` or `misfit`: the one that was moved, while the other stayed as in `scenario`.
    """

    scenario: Scenario
    """What every placement is a change to."""
    placements: pd.DataFrame
    """A row a role and placement: the `count` of firms placed; `cascade_prob`, `final_adoption` and `time_to_half`,
    each with a 95% interval (`_low`, `_high`); and whether it `leads`. The last two measures are medians over all runs.
    Final adoption counts up to `stop_at`, and a run that never reaches half takes an infinite time."""
    verdicts: dict[str, str]
    """By role: which placement helps most, or that the intervals cannot tell."""
    picks: pd.DataFrame
    """Each `firm` that a placement picks, with its `ties`. Random and clustered firms are drawn anew in each run."""
    firms: pd.DataFrame
    """A row a role, placement and firm: its `ties`, its chance of ever adopting (`adoption_prob`, `ci_low`, `ci_high`),
    and the median period in which it first did, over the runs in which it did (`period_median`)."""
    exact_betweenness: bool
    """Whether bridges were found from every shortest path, or from a sample."""
    notes: tuple[str, ...]
    """What a reader should know about how the comparison was made."""
    results: Results
    """The runs, labelled by `role` and `placement`."""

    def readable(self, role: str) -> pd.DataFrame:
        """One role's rows of `placements`, as text."""
        rows = self.placements[self.placements["role"] == role].to_dict("records")
        return pd.DataFrame(
            {"Placement": row["placement"]} | {measure.title: measure.with_interval(row) for measure in MEASURES}
            for row in rows
        )

    def heading(self, role: str) -> str:
        """What one role's table holds, in words."""
        [other] = (name for name in ROLES if name != role)
        cell = self.results.scenarios.set_index("role").loc[role].iloc[0]
        placement = cell[f"{other}_placement"].replace("named", OWN)
        return f"Placing {_counted(cell[f'{role}s'], role)}, with {_counted(cell[f'{other}s'], other)} ({placement})"

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write `placements.csv`, `picks.csv` and the files of `Results.save`, with `firms` as `firm_adoption.csv`."""
        if not overwrite:
            saving.refuse_to_overwrite(Path(folder), FILES)
        about = {name: getattr(self, name) for name in ("verdicts", "exact_betweenness", "notes")}
        metadata = self.results.metadata | {"comparison": {"format_version": COMPARISON_FORMAT, **about}}
        with ExitStack() as drafts:
            for name, text in (("placements", []), ("picks", ["firm"])):
                write_rows(
                    drafts.enter_context(atomic_write(Path(folder) / f"{name}.csv")), [getattr(self, name)], text
                )
            replace(self.results, firm_adoption=self.firms, metadata=metadata).save(folder, overwrite=True)

    def __repr__(self) -> str:
        parts = []
        for role, verdict in self.verdicts.items():
            picks = self.picks[self.picks["role"] == role].groupby("placement", sort=False)["firm"]
            names = [paragraph(f"{placement} picks {_some(firms)}", "  ") for placement, firms in picks]
            parts += [self.heading(role), aligned(self.readable(role)), paragraph(verdict), "\n".join(names)]
        return "\n\n".join([*parts, "\n".join(map(paragraph, self.notes))])


def compare_placements(
    scenario: Scenario | None = None,
    replications: int = 500,
    *,
    graph: "nx.Graph | LabelledNetwork | None" = None,
    seed: int = 1,
    workers: int | None = None,
    executor: Executor | None = None,
    store: str | os.PathLike[str] | None = None,
    definition: CascadeDefinition | None = None,
    progress: bool | None = None,
) -> Comparison:
    """Try the seeds, and then the misfits, in each placement: random, hub, bridge, hub_bridge, clustered and your own.

    One role moves at a time, and every placement gets the same number of firms. Your own is the scenario's `seed_firms`
    or `misfit_firms`, or else the firms that the graph's `seed` or `misfit` attribute marks. Below 84 firms, where the
    default share is no seed at all, one seed is used. Without `graph`, one network is drawn from the scenario.

    `replications` is the number of runs of each placement. The other options are those of `simulate_many`.
    """
    scenario, own = Scenario() if scenario is None else scenario, None if graph is None else from_networkx(graph)
    checks.require_scenario(scenario)
    [asked] = checks.with_marks([scenario], own)
    base = checks.with_a_seed(asked, own)
    size = checks.firms_in(base, own)
    arms = {(role, name): arm for role in ROLES for name, arm in _arms(base, role, size).items()}
    if not arms:
        raise ValueError("There are no seeds and no misfits to place. Give seed_count or misfit_count.")
    results = simulate_many(
        arms.values(),
        replications,
        seed=seed,
        networks=1,
        graph=own and own.unmarked(),
        workers=workers,
        executor=executor,
        store=store,
        definition=definition,
        labels=[{"role": role, "placement": name} for role, name in arms],
        details=True,
        progress=progress,
    )
    cells = results.scenarios[["scenario", "role", "placement"]]
    placements = cells.assign(count=[base.count(role, size) for role, _ in arms]).join(measured(results))
    verdicts = {}
    for role, rows in placements.groupby("role", sort=False):
        leaders, verdict = rank(rows)
        placements.loc[rows.index, "leads"] = rows["placement"].isin(leaders)
        verdicts[role] = f"For {role}s, {verdict}"

    picks, ties = _picks(arms, results.metadata["seed"], own)
    firms = cells.merge(results.firm_adoption)
    firms.insert(4, "ties", pd.concat([ties] * len(arms), ignore_index=True))
    is_exact = size <= structure.EXACT_BETWEENNESS_FIRMS
    notes = [checks.ONE_SEED] * (base is not asked) + checks.unheeded_marks(base, own)
    notes += [f"There are no {role}s to place." for role in ROLES if role not in verdicts]
    notes += ["All runs are on one network, drawn from the scenario. Its firms are numbered from 0."] * (own is None)
    notes += [*_same_picks(picks), _betweenness_note(is_exact)]
    return Comparison(base, placements.astype({"leads": bool}), verdicts, picks, firms, is_exact, tuple(notes), results)


def _arms(base: Scenario, role: Role, size: int) -> dict[str, Scenario]:
    """The scenario under each placement of one role."""
    if not (count := base.count(role, size)):
        return {}
    is_named = getattr(base, f"{role}_firms") is not None
    counted = {f"{role}_count": count} if is_named else {}
    arms = {name: base.replace(**{f"{role}_placement": name}, **counted) for name in PLACEMENTS}
    return arms | {OWN: base} if is_named else arms


def _picks(
    arms: dict[tuple[Role, str], Scenario], seed: int, own: LabelledNetwork | None
) -> tuple[pd.DataFrame, pd.Series]:
    """The firms that the runs were given, best first, and every firm's number of ties."""
    rows = []
    for (role, placement), arm in arms.items():
        chunk = Chunk(checks.fitted(arm, own), seed, range(1), 1, own.digest if own else None)
        network, *picks = stage(chunk, 0, own.network if own else None)
        labels, ties = own.labels if own else range(network.firms), network.degrees
        rows += [(role, placement, labels[firm], ties[firm]) for firm in picks[ROLES.index(role)].fixed.tolist()]
    return pd.DataFrame(rows, columns=["role", "placement", "firm", "ties"]), pd.Series(ties)


def _same_picks(picks: pd.DataFrame) -> list[str]:
    alike: dict[tuple[str, frozenset], list[str]] = {}
    for (role, placement), firms in picks.groupby(["role", "placement"], sort=False)["firm"]:
        alike.setdefault((role, frozenset(firms)), []).append(placement)
    return [f"For {role}s, {listed(names)} pick the same firms." for (role, _), names in alike.items() if names[1:]]


def _betweenness_note(is_exact: bool) -> str:
    limit = f"{structure.EXACT_BETWEENNESS_FIRMS:,} firms"
    if is_exact:
        return f"Betweenness, which picks the bridges, is exact, as it is up to {limit}."
    sources = f"{structure.BETWEENNESS_SOURCES:,} firms"
    return f"Betweenness, which picks the bridges, is sampled from the paths of {sources}, as it is above {limit}."


def _counted(count: int, role: str) -> str:
    return f"{count:,} {role}{'' if count == 1 else 's'}"


def _some(firms: pd.Series) -> str:
    more = [f"and {len(firms) - NAMES_SHOWN:,} more"] * (len(firms) > NAMES_SHOWN)
    return "; ".join([*map(str, firms.iloc[:NAMES_SHOWN]), *more])
