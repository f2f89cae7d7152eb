"""Where on one network should seeds and misfits go?"""

import hashlib
import os
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..engine import checks
from ..engine.graphs import LabelledNetwork, from_networkx
from ..engine.industry import Industry
from ..engine.progress import runs_shown
from ..engine.simulation import simulate_many
from ..engine.store import Store
from ..model import structure
from ..model.outcomes import CascadeDefinition
from ..model.scenario import ROLES, Scenario
from ..model.state import Network
from ..output.files import csv_bytes
from ..output.markup import for_notebook, table_of, tag
from ..output.terminal import aligned, paragraph
from ..own_rules.rule import mended
from ..own_rules.tables import with_rules_fixed
from ..results import Results, saving
from .answer import Answer, answer
from .candidates import Candidates
from .obstacles import obstacle
from .placements import arms_of, picks_of, table_of_picks
from .plan import Plan, improved, judged, paired
from .ranking import gained, measured, rank, readable
from .search import LEAST_RUNS_ASKED, Search, default_runs
from .trials import Trials, mean_adoption
from .wording import SEARCHED, counted, name_of, some, terms

if TYPE_CHECKING:
    import networkx as nx

COMPARISON_FORMAT = 3


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Placements of seeds and of misfits on one network. Printing it gives the plan, the tables and the verdicts.

    In each table `role` is `seed` or `misfit`: the one that was moved, while the other stayed as in `scenario`.
    """

    scenario: Scenario
    """What every placement is a change to."""
    placements: pd.DataFrame
    """A row a role and placement: the `count` of firms placed; `cascade_prob`, `final_adoption` and `time_to_half`,
    each with a 95% interval (`_low`, `_high`); and whether it `leads`. The last two measures are medians over all runs.
    Final adoption counts up to `stop_at`, and a run that never reaches half takes an infinite time.
    `mean_adoption` is the share of digital firms averaged over all periods and runs, also up to `stop_at`, and `gain`
    is its excess over the random placement's. Both have intervals too."""
    verdicts: dict[str, str]
    """By role: which placement helps most by the paper's measures, or that the intervals cannot tell."""
    picks: pd.DataFrame
    """Each `firm` that a placement picks, with its `ties` and, where an `Industry` has them, its `watchers` and
    `size`. Random and clustered firms are drawn anew in each run."""
    firms: pd.DataFrame
    """A row a role, placement and firm: its `ties`, its chance of ever adopting (`adoption_prob`, `ci_low`, `ci_high`),
    and the median period in which it first did, over the runs in which it did (`period_median`)."""
    exact_betweenness: bool
    """Whether bridges were found from every shortest path, or from a sample."""
    notes: tuple[str, ...]
    """What a reader should know about how the comparison was made."""
    results: Results
    """The runs, labelled by `role` and `placement`."""
    answers: dict[str, Answer] = field(default_factory=dict)
    """For each role on its own: which firms give the highest mean adoption, and what they are worth in random ones."""
    obstacles: tuple[str, ...] = ()
    """Why nothing cascaded, if nothing did in any placement of a role."""
    network: Network | None = None
    """The ties, between firms that are numbered in the order of `firms`."""
    plan: Plan | None = None
    """The `seeds` and `misfits` that do best together, with their `outcomes` on fresh runs. It prints as advice."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"answers": {}} | state)  # a pickle from the first release has none

    def readable(self, role: str) -> pd.DataFrame:
        """One role's rows of `placements`, as text."""
        return readable(self.placements[self.placements["role"] == role])

    def heading(self, role: str) -> str:
        """What one role's table holds, in words."""
        [other] = (name for name in ROLES if name != role)
        cell = self.results.scenarios.set_index("role").loc[role].iloc[0]
        placement = name_of(cell[f"{other}_placement"])
        return f"Placing {counted(cell[f'{role}s'], role)}, with {counted(cell[f'{other}s'], other)} ({placement})"

    @property
    def digest(self) -> str:
        """Names this comparison, so that a report can be told from another's."""
        tables = (self.results.scenarios, self.placements, self.picks)
        return hashlib.sha256("".join(table.to_csv() for table in tables).encode(errors="replace")).hexdigest()

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False, report: bytes | None = None) -> None:
        """Write `placements`, `picks` and the plan's tables beside the files of `Results.save`, which hold `firms`.

        `report` is a page to write with them, as `report.html`. The report of a comparison that they replace goes.
        """
        about = {
            name: getattr(self, name) for name in ("verdicts", "exact_betweenness", "notes", "obstacles", "digest")
        }
        about["answers"] = {role: found._asdict() for role, found in self.answers.items()}
        beside = {"placements.csv": csv_bytes(self.placements), "picks.csv": csv_bytes(self.picks, ["firm"])}
        if plan := self.plan:
            about["plan"] = plan.paragraphs
            beside |= {"plan_firms.csv": csv_bytes(plan.firms, ["firm"]), "plan_outcomes.csv": csv_bytes(plan.outcomes)}
        metadata = self.results.metadata | {"comparison": {"format_version": COMPARISON_FORMAT, **about}}
        beside |= {saving.REPORT: report} if report else {}
        results = replace(self.results, firm_adoption=self.firms, metadata=metadata)
        results.save(folder, overwrite=overwrite, beside=beside)

    def __repr__(self) -> str:
        return "\n\n".join(paragraph(part) if isinstance(part, str) else aligned(part) for part in self._parts())

    def _repr_html_(self) -> str:
        return for_notebook(*(tag("p", part) if isinstance(part, str) else table_of(part) for part in self._parts()))

    def _parts(self) -> Iterator[str | pd.DataFrame]:
        yield from self.plan.paragraphs if self.plan else ()
        yield from (*self.obstacles, *terms(set(self.placements["placement"])))
        for role, verdict in self.verdicts.items():
            yield from (f"{self.heading(role)}:", self.readable(role), verdict)
            picks = self.picks[self.picks["role"] == role].groupby("placement", sort=False)["firm"]
            yield " ".join(f"{name_of(name).capitalize()} picks {some(firms).rstrip('.')}." for name, firms in picks)
        yield " ".join(self.notes)


@mended
def compare_placements(
    scenario: Scenario | None = None,
    replications: int = 500,
    *,
    graph: "nx.Graph | LabelledNetwork | None" = None,
    search: bool = False,
    search_runs: int | None = None,
    seed: int = 1,
    workers: int | None = None,
    executor: Executor | None = None,
    store: str | os.PathLike[str] | None = None,
    definition: CascadeDefinition | None = None,
    progress: bool | None = None,
) -> Comparison:
    """Find which firms to make seeds and misfits: each role on its own, and then both together as one `plan`.

    The placements are random, hub, bridge, hub_bridge and clustered, `largest` if an `Industry` has sizes, and `own`.
    That is the scenario's `seed_firms` or `misfit_firms`, or else the firms that the graph's `seed` or `misfit`
    attribute marks. Each gets the same number of firms. Below 84 firms, where the default share is no seed at all, one
    seed is used. Without `graph`, one network is drawn from the scenario.

    `search` adds the placement `searched`: the firms with the highest mean adoption that a search finds. It makes at
    most `search_runs` runs for each role and for the plan, none of which is among those that judge it. The default
    falls with the size of the network, from 60,000 to 2,000.

    `replications` is the number of runs of each placement. The other options are those of `simulate_many`.
    """
    scenario, own = Scenario() if scenario is None else scenario, None if graph is None else from_networkx(graph)
    checks.require_scenario(scenario)
    [asked] = checks.with_marks([scenario], own)
    [asked] = with_rules_fixed([asked])
    base = checks.with_a_seed(asked, own)
    trials = Trials(checks.fitted(base, own), seed, own, workers, executor, None if store is None else Store(store))
    if not (arms := arms_of(base, "seed", trials) | arms_of(base, "misfit", trials)):
        raise ValueError("There are no seeds and no misfits to place. Give seed_count or misfit_count.")
    roles = [role for role in ROLES if (role, "random") in arms]
    _check_search(search, search_runs)
    replications = checks.check_size(len(arms) + search * len(roles), replications, base.periods, "Ask for fewer.")
    options: dict[str, Any] = {"seed": seed, "networks": 1, "graph": own and own.unmarked(), "workers": workers}
    options |= {"executor": executor, "store": store, "definition": definition, "progress": progress}
    trials.seed = simulate_many([base], 1, **options).metadata["seed"]  # and a bad option is refused before a search
    notes = [checks.ONE_SEED] * (base is not asked) + checks.unheeded_marks(base, own)
    notes += [f"There are no {role}s to place." for role in ROLES if role not in roles]
    if is_idle := base.rule in ("hazard", "count") and "misfit" in roles:
        notes += [f"The {base.rule} rule has no thresholds, so it makes no difference where the misfits are."]
    notes += ["All runs are on one network, drawn from the scenario. Its firms are numbered from 0."] * (own is None)

    picks = picks_of(arms, trials)
    if search:
        budget, candidates = int(search_runs or default_runs(trials)), Candidates(trials.places, trials.seed)
        notes += [f"Each search, for a role or for the plan, made up to {budget:,} runs. No figure here is from those."]
        for role in roles:
            with runs_shown(budget, progress, f"Searching for {role}s") as bar:
                rivals = [pick.firms for pick in picks if pick.role == role]
                found = Search(replace(trials, on_runs=bar.update), role, candidates).best(rivals, budget)
            arms[role, SEARCHED] = base.replace(**{f"{role}_firms": trials.labels(found)})
        arms = {key: arms[key] for role in roles for key in arms if key[0] == role}
        picks = picks_of(arms, trials)
    labels = [{"role": role, "placement": name} for role, name in arms]
    results = simulate_many(arms.values(), replications, labels=labels, details=True, **options)
    results.metadata.update(source_of(graph))
    tables = _tables(base.replace(rule=scenario.rule), results, table_of_picks(picks, trials), trials, notes)

    means = tables.placements.set_index(["role", "placement"])["mean_adoption"]
    contenders = [pick for pick in picks if pick.role == roles[0] or not is_idle]
    contenders.sort(key=lambda pick: -means[pick.role, pick.placement])
    chosen = paired(contenders, trials, replications)
    if search and len(chosen) > 1:
        with runs_shown(budget, progress, "Searching for a plan") as bar:
            chosen = improved(chosen, replace(trials, on_runs=bar.update), candidates, budget)
    return replace(tables, plan=judged(chosen, trials, replications, results.definition))


def source_of(graph: "nx.Graph | LabelledNetwork | None") -> dict[str, str]:
    """The file that a network was read from, and the reader's report, for the metadata of its results."""
    about = getattr(graph.graph if isinstance(graph, Industry) else graph, "graph", {})
    return {f"network_{name}": about[name] for name in ("file", "report") if isinstance(about.get(name), str)}


def _check_search(search: bool, search_runs: int | None) -> None:
    if not isinstance(search, bool | np.bool_):
        raise ValueError(f"search must be True or False; got {search!r}. Its number of runs is search_runs.")
    if search_runs is not None:
        if not search:
            raise ValueError("search_runs needs search=True.")
        checks.whole_number("search_runs", search_runs, LEAST_RUNS_ASKED, checks.MAX_RUNS)


def _tables(base: Scenario, results: Results, picks: pd.DataFrame, trials: Trials, notes: list[str]) -> Comparison:
    """Each role judged on its own."""
    cells, rows = results.scenarios[["scenario", "role", "placement"]], []
    verdicts, answers, obstacles = {}, {}, []
    for role in dict.fromkeys(cells["role"]):
        part = results.where(role=role)
        assert part.counts is not None
        names, runs = list(part.scenarios["placement"]), part.outcomes.groupby("scenario")
        means = mean_adoption(part.counts, trials.firms, base.stop_at).reshape(len(names), -1)
        scores, count = dict(zip(names, means, strict=True)), base.count(role, trials.firms)
        table = [measured(each, results.definition, base.stop_at) for _, each in runs]
        firms = {name: list(it) for name, it in picks[picks["role"] == role].groupby("placement", sort=False).firm}
        leaders, verdict = rank(pd.DataFrame(table).assign(placement=names), _alike(firms))
        for name, row in zip(names, table, strict=True):
            rows.append({"count": count, **row, "leads": name in leaders} | gained(scores[name], scores["random"]))
        verdicts[role], answers[role] = f"For {role}s, {verdict}", answer(role, scores, firms, trials)
        if why := obstacle(part, base, trials.places):
            obstacles.append(f"No run was a cascade, wherever the {role}s went. {why}")
    if why := obstacle(results, base, trials.places):
        obstacles = [f"No run was a cascade, under any placement. {why}"]
    chances = cells.merge(results.firm_adoption)
    for at, (name, values) in enumerate(trials.facts.items(), 4):
        chances.insert(at, name, np.tile(values, len(cells)))
    is_exact = trials.firms <= structure.EXACT_BETWEENNESS_FIRMS
    remarks, table = (*notes, _betweenness_note(is_exact)), cells.join(pd.DataFrame(rows))
    later = (answers, tuple(obstacles), trials.places.network)
    return Comparison(base, table, verdicts, picks, chances, is_exact, remarks, results, *later)


def _alike(picks: dict[str, list]) -> list[list[str]]:
    """The groups of placements that pick the same firms."""
    groups: dict[frozenset, list[str]] = {}
    for placement, firms in picks.items():
        groups.setdefault(frozenset(firms), []).append(placement)
    return [group for group in groups.values() if len(group) > 1]


def _betweenness_note(is_exact: bool) -> str:
    limit = f"{structure.EXACT_BETWEENNESS_FIRMS:,} firms"
    if is_exact:
        return f"Betweenness, which picks the bridges, is exact, as it is up to {limit}."
    sources = f"{structure.BETWEENNESS_SOURCES:,} firms"
    return f"Betweenness, which picks the bridges, is sampled from the paths of {sources}, as it is above {limit}."
