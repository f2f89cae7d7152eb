"""Where on one network should seeds and misfits go?"""

import hashlib
import os
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..engine import checks
from ..engine.graphs import LabelledNetwork, from_networkx
from ..engine.industry import Industry
from ..engine.simulation import simulate_many
from ..engine.store import Store
from ..model import structure
from ..model.outcomes import CascadeDefinition
from ..model.scenario import ROLES, Scenario
from ..output.files import csv_bytes
from ..output.markup import for_notebook, table_of, tag
from ..output.terminal import aligned, paragraph
from ..own_rules.tables import with_rules_fixed
from ..results import Results, saving
from ..results.intervals import mean_interval
from .answer import Answer, answer
from .obstacles import obstacle
from .placements import arms_of, picks_of, with_searched
from .ranking import MEAN_ADOPTION, MEASURES, measured, rank
from .search import LEAST_RUNS_ASKED, default_runs
from .trials import Trials, mean_adoption
from .wording import counted, name_of, some

if TYPE_CHECKING:
    import networkx as nx

COMPARISON_FORMAT = 2
FILES = (*saving.FILES, *saving.COMPARISON_FILES)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Placements of seeds and of misfits on one network. Printing it gives the answers, tables and verdicts.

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
    answers: dict[str, Answer] = field(default_factory=dict)
    """By role: which firms give the highest mean adoption, and what they are worth in random ones."""
    obstacles: tuple[str, ...] = ()
    """Why nothing cascaded, if nothing did in any placement of a role."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"answers": {}} | state)  # a pickle from the first release has none

    def readable(self, role: str) -> pd.DataFrame:
        """One role's rows of `placements`, as text."""
        rows = self.placements[self.placements["role"] == role].to_dict("records")
        return pd.DataFrame(
            {"Placement": name_of(row["placement"])}
            | {
                measure.title: measure.with_interval(row)
                for measure in (MEAN_ADOPTION, *MEASURES)
                if measure.column in row
            }
            for row in rows
        )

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
        """Write `placements.csv`, `picks.csv` and the files of `Results.save`, with `firms` as `firm_adoption.csv`.

        `report` is a page to write with them, as `report.html`. The report of a comparison that they replace goes.
        """
        about = {
            name: getattr(self, name) for name in ("verdicts", "exact_betweenness", "notes", "obstacles", "digest")
        }
        about["answers"] = {role: found._asdict() for role, found in self.answers.items()}
        metadata = self.results.metadata | {"comparison": {"format_version": COMPARISON_FORMAT, **about}}
        beside = {"placements.csv": csv_bytes(self.placements), "picks.csv": csv_bytes(self.picks, ["firm"])}
        beside |= {saving.REPORT: report} if report else {}
        results = replace(self.results, firm_adoption=self.firms, metadata=metadata)
        results.save(folder, overwrite=overwrite, beside=beside)

    def __repr__(self) -> str:
        parts = [paragraph(str(text)) for text in (*self.answers.values(), *self.obstacles)]
        for role, verdict in self.verdicts.items():
            names = [paragraph(line, "  ") for line in self._picked(role)]
            parts += [self.heading(role), aligned(self.readable(role)), paragraph(verdict), "\n".join(names)]
        return "\n\n".join([*parts, "\n".join(map(paragraph, self.notes))])

    def _repr_html_(self) -> str:
        parts = [tag("p", text) for text in (*self.answers.values(), *self.obstacles)]
        for role, verdict in self.verdicts.items():
            parts += [tag("h4", self.heading(role)), table_of(self.readable(role)), tag("p", verdict)]
            parts += ["<ul>", *(tag("li", line) for line in self._picked(role)), "</ul>"]
        return for_notebook(*parts, tag("p", " ".join(["Brackets hold 95% intervals.", *self.notes])))

    def _picked(self, role: str) -> list[str]:
        picks = self.picks[self.picks["role"] == role].groupby("placement", sort=False)["firm"]
        return [f"{name_of(placement)} picks {some(firms)}" for placement, firms in picks]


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
    """Try the seeds, and then the misfits, in each placement: random, hub, bridge, hub_bridge, clustered and your own.

    One role moves at a time, and every placement gets the same number of firms. Your own is the scenario's `seed_firms`
    or `misfit_firms`, or else the firms that the graph's `seed` or `misfit` attribute marks. Below 84 firms, where the
    default share is no seed at all, one seed is used. Without `graph`, one network is drawn from the scenario.

    `search` adds the placement `searched`: the firms with the highest mean adoption that a search finds. It makes at
    most `search_runs` runs for each role, none of which is among those that judge it. The default falls with the size
    of the network, from 60,000 to 2,000.

    `replications` is the number of runs of each placement. The other options are those of `simulate_many`.
    """
    scenario, own = Scenario() if scenario is None else scenario, None if graph is None else from_networkx(graph)
    checks.require_scenario(scenario)
    [asked] = checks.with_marks([scenario], own)
    [asked] = with_rules_fixed([asked])
    base = checks.with_a_seed(asked, own)
    size = checks.firms_in(base, own)
    if not (arms := arms_of(base, "seed", size) | arms_of(base, "misfit", size)):
        raise ValueError("There are no seeds and no misfits to place. Give seed_count or misfit_count.")
    _check_search(search, search_runs)
    checks.check_size(
        len(arms) + search * len({role for role, _ in arms}), replications, base.periods, "Ask for fewer."
    )
    options: dict[str, Any] = {"seed": seed, "networks": 1, "graph": own and own.unmarked(), "workers": workers}
    options |= {"executor": executor, "store": store, "definition": definition, "progress": progress}
    simulate_many([base], 1, **options)  # a bad option is better refused before a long search
    trials = Trials(
        checks.fitted(base, own), int(seed), own, workers, executor, None if store is None else Store(store)
    )
    notes = [checks.ONE_SEED] * (base is not asked) + checks.unheeded_marks(base, own)
    notes += [f"There are no {role}s to place." for role in ROLES if not base.count(role, size)]
    if base.rule in ("hazard", "count") and base.count("misfit", size):
        notes += [f"The {base.rule} rule has no thresholds, so it makes no difference where the misfits are."]
    notes += ["All runs are on one network, drawn from the scenario. Its firms are numbered from 0."] * (own is None)
    if search:
        budget = int(search_runs or default_runs(trials))
        arms = with_searched(arms, base, trials, budget, progress)
        notes += [f"The search made up to {budget:,} runs for each role. Every figure here comes from other runs."]
    labels = [{"role": role, "placement": name} for role, name in arms]
    results = simulate_many(arms.values(), replications, labels=labels, details=True, **options)
    about = getattr(graph.graph if isinstance(graph, Industry) else graph, "graph", {})
    source = {f"network_{name}": about[name] for name in ("file", "report") if isinstance(about.get(name), str)}
    results = replace(results, metadata=results.metadata | source)
    return _judged(base.replace(rule=scenario.rule), results, picks_of(arms, trials), trials, notes)


def _check_search(search: bool, search_runs: int | None) -> None:
    if not isinstance(search, bool | np.bool_):
        raise ValueError(f"search must be True or False; got {search!r}. Its number of runs is search_runs.")
    if search_runs is not None:
        if not search:
            raise ValueError("search_runs needs search=True.")
        checks.whole_number("search_runs", search_runs, LEAST_RUNS_ASKED, checks.MAX_RUNS)


def _judged(base: Scenario, results: Results, picks: pd.DataFrame, trials: Trials, notes: list[str]) -> Comparison:
    network, cells = trials.network, results.scenarios[["scenario", "role", "placement"]]
    assert results.counts is not None
    scores = [mean_adoption(counts, network.firms, base.stop_at) for counts in np.split(results.counts, len(cells))]
    table = cells.assign(count=[base.count(role, network.firms) for role in cells["role"]]).join(measured(results))
    leads, means, verdicts, answers, obstacles = [], [], {}, {}, []
    for role, rows in table.groupby("role", sort=False):
        by_name = {name: scores[at] for at, name in rows["placement"].items()}
        firms = {name: list(part) for name, part in picks[picks["role"] == role].groupby("placement", sort=False).firm}
        leaders, verdict = rank(rows, _alike(firms))
        leads += [name in leaders for name in by_name]
        for runs in by_name.values():
            means.append((*mean_interval(runs, 0, 1), *mean_interval(runs - by_name["random"], -1, 1)))
        verdicts[role], answers[role] = f"For {role}s, {verdict}", answer(role, by_name, firms, trials)
        if why := obstacle(results.where(role=role), base, network):
            obstacles.append(f"No run was a cascade, wherever the {role}s went. {why}")
    if why := obstacle(results, base, network):
        obstacles = [f"No run was a cascade, under any placement. {why}"]
    columns = [*MEAN_ADOPTION.columns, "gain", "gain_low", "gain_high"]
    table = table.assign(leads=leads).join(pd.DataFrame(means, columns=columns))
    chances = cells.merge(results.firm_adoption)
    chances.insert(4, "ties", np.tile(network.degrees, len(cells)))
    is_exact = network.firms <= structure.EXACT_BETWEENNESS_FIRMS
    remarks = (*notes, _betweenness_note(is_exact))
    return Comparison(base, table, verdicts, picks, chances, is_exact, remarks, results, answers, tuple(obstacles))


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
