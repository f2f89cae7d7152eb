"""A chunk is the unit of work: consecutive runs of one scenario, computed anywhere from its description alone."""

import hashlib
import json
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from cachetools import LRUCache, cached

from ..model import MODEL_VERSION
from ..model.compiled import SOURCE_DIGEST
from ..model.draws import NETWORKS, stream
from ..model.networks import generate
from ..model.placement import Pick, by_size, fixed_pick, pick_for
from ..model.rules import Rules, rules_of
from ..model.run import Batch, run_batch
from ..model.scenario import NETWORK_FIELDS, ROLES, Scenario
from ..model.state import Network, Places, equal_places
from ..model.structure import betweenness, measure_structure
from ..own_rules.rule import Rule, as_rule

# Long enough to dwarf the cost of handing a chunk out, short enough to share out and to lose to a kill.
FIRM_PERIODS_PER_CHUNK = 10_000_000
MOST_RUNS_PER_CHUNK = 1000
OWN_RULE_COST = 10
# Among a chunk's arrays, this marks results that must not be stored.
UNREPEATABLE = "unrepeatable"
CACHE_BYTES, MOST_CACHED = 200_000_000, 2000
MODEL = f"{MODEL_VERSION}-{SOURCE_DIGEST}"

Arrays = dict[str, np.ndarray]
Played = TypeVar("Played")


@dataclass(frozen=True)
class Chunk:
    scenario: Scenario
    seed: int
    runs: range
    networks: int  # run r is played on network r % networks
    graph: str | None = None  # the digest of the caller's network, which replaces generated ones
    structure: bool = False
    details: bool = False
    model: str = MODEL
    fixed: Rule | None = field(default=None, compare=False)  # a copy of the scenario's function, shared by chunks

    @cached_property
    def key(self) -> str:
        """Names everything that the chunk's results depend on."""
        fields = self.scenario.model_dump() | ({"rule": self.rule.key} if self.rule else {})
        text = json.dumps([fields, self.seed, self.runs.start, self.runs.stop, self.networks,
                           self.graph, self.structure, self.details, self.model], sort_keys=True)  # fmt: skip
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def rule(self) -> Rule | None:
        """The user's own rule, if there is one."""
        return as_rule(self.fixed or self.scenario.rule) if callable(self.scenario.rule) else None

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets the copy of the rule that the key describes."""
        return vars(self) | ({"scenario": self.scenario.replace(rule=self.rule)} if self.rule else {})

    def play(self, firms: int, runs: Callable[[Rules], Played]) -> Played:
        """Call `runs` with the rules to play by."""
        rules = rules_of(self.scenario, firms)
        return self.rule.play(rules, firms, runs) if self.rule else runs(rules)

    def network_key(self, number: int) -> Any:
        return self.graph or (self.seed, number, *(getattr(self.scenario, name) for name in NETWORK_FIELDS))


def split(replications: int, firms: int, scenario: Scenario) -> Iterator[range]:
    work = firms * (scenario.warm_up + scenario.periods) * (OWN_RULE_COST if callable(scenario.rule) else 1)
    size = min(max(FIRM_PERIODS_PER_CHUNK // work, 1), MOST_RUNS_PER_CHUNK)
    return (range(start, min(start + size, replications)) for start in range(0, replications, size))


def _kept(size_of: Callable[[Any], int]) -> Callable[[Any], Any]:
    """Keep recent answers under their first argument. Threads that want the same one wait for the first."""
    cache: LRUCache = LRUCache(CACHE_BYTES, getsizeof=lambda answer: max(size_of(answer), CACHE_BYTES // MOST_CACHED))
    return cached(cache, key=lambda key, *_: key, condition=threading.Condition())


@_kept(lambda network: network.starts.nbytes + network.neighbours.nbytes)
def _network(key: Any, chunk: Chunk, number: int) -> Network:
    return generate(chunk.scenario, stream(chunk.seed, NETWORKS, number))


@_kept(lambda scores: scores.nbytes)
def _betweenness(key: Any, network: Network) -> np.ndarray:
    return betweenness(network)


@_kept(lambda pick: pick.fixed.nbytes)
def _pick(key: tuple[Any, str, int], places: Places) -> Pick:
    network_key, placement, count = key
    return pick_for(placement, count, places, lambda: _betweenness(network_key, places.network))


@_kept(lambda _: 0)
def _structure(key: Any, network: Network) -> dict[str, float]:
    return measure_structure(network)


def stage(chunk: Chunk, number: int, graph: Places | None) -> tuple[Places, Pick, Pick]:
    """One of the chunk's networks, and how to pick seeds and misfits on it."""
    key, scenario = chunk.network_key(number), chunk.scenario
    places = graph or equal_places(_network(key, chunk, number))
    seeds, misfits = (
        _pick((key, getattr(scenario, f"{role}_placement"), scenario.count(role, places.firms)), places)
        if getattr(scenario, f"{role}_firms") is None
        else fixed_pick(getattr(scenario, f"{role}_firms"))
        for role in ROLES
    )
    if scenario.initial_spread == 0:  # the largest firms are then the same in every run
        seeds, misfits = by_size(seeds, places.sizes), by_size(misfits, places.sizes)
    return places, seeds, misfits


def compute(chunk: Chunk, graph: Places | None = None) -> Arrays:
    """Play the chunk's runs. Arrays have a row a run, but for the two tallies that `details` adds."""
    if chunk.model != MODEL:
        raise RuntimeError(f"A worker has model {MODEL} and its caller {chunk.model}. Install one misfits on both.")
    firms = graph.firms if graph else chunk.scenario.firms
    arrays = chunk.play(firms, lambda rules: _played(chunk, graph, firms, rules))
    return arrays | ({UNREPEATABLE: np.empty(0)} if chunk.rule and not chunk.rule.is_reusable() else {})


def _played(chunk: Chunk, graph: Places | None, firms: int, rules: Rules) -> Arrays:
    runs = np.arange(chunk.runs.start, chunk.runs.stop)
    batches, structures, rows = [], [], []
    # Chunks take the networks in different orders, so that threads do not all wait for the same betweenness.
    for row in sorted(range(min(chunk.networks, len(runs))), key=lambda row: hash((chunk.key, row))):
        number = chunk.runs[row] % chunk.networks
        places, seeds, misfits = stage(chunk, number, graph)
        rows.append(np.arange(row, len(runs), chunk.networks))
        batches.append(run_batch(places, rules, seeds, misfits, chunk.seed, runs[rows[-1]], chunk.details))
        if chunk.structure:
            structures += [list(_structure(chunk.network_key(number), places.network).values())] * len(rows[-1])
    played, order = Batch(*map(np.concatenate, zip(*batches, strict=True))), np.argsort(np.concatenate(rows))
    arrays = {
        "counts": played.counts[order].astype(np.min_scalar_type(firms)),
        "periods_run": played.periods_run[order],
        "threshold_mean": played.threshold_mean[order],
    }
    if chunk.structure:
        arrays["structure"] = np.array(structures)[order]
    if chunk.details:
        adopted = played.first_digital >= 0
        arrays["first_digital"] = tally(np.nonzero(adopted)[1], played.first_digital[adopted])
        arrays["exemplars"] = tally(played.exemplars[::2], played.exemplars[1::2])
    return arrays


def tally(first: np.ndarray, second: np.ndarray, times: np.ndarray | None = None) -> np.ndarray:
    """Sorted rows of (first, second, how often the pair occurs)."""
    codes, which = np.unique(first.astype(np.int64) << 32 | second, return_inverse=True)
    return np.column_stack([codes >> 32, codes & 0xFFFFFFFF, np.bincount(which, times).astype(np.int64)])
