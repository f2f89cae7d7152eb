"""Runs on kinds of network that the model does not draw itself."""

from collections.abc import Callable
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd

from ..model.scenario import NETWORK_FIELDS, Scenario
from ..results import Results
from .study import Study

NETWORKS = 20


def regular(scenario: Scenario, seed: int) -> nx.Graph:
    """A random network in which every firm has the same number of ties."""
    return nx.random_regular_graph(scenario.degree, scenario.firms, seed)


def with_shortcuts(scenario: Scenario, seed: int) -> nx.Graph:
    """Newman and Watts's ring, which adds distant ties where a small world moves them."""
    return nx.newman_watts_strogatz_graph(scenario.firms, scenario.degree, scenario.rewiring, seed)


def on_networks(study: Study, draw: Callable[[Scenario, int], nx.Graph], scenario: Scenario, runs: int) -> Results:
    """A scenario's runs, spread over twenty such networks, each with random numbers of its own."""
    seeds = np.random.default_rng(study.settings.seed).integers(2**31, size=NETWORKS).tolist()
    rest = Scenario(**{name: getattr(scenario, name) for name in scenario.model_fields_set - {*NETWORK_FIELDS}})
    parts = [
        study.simulate(rest, runs // NETWORKS, graph=draw(scenario, seed), seed=seed, curves=False) for seed in seeds
    ]
    outcomes = pd.concat([part.outcomes.assign(network_id=at) for at, part in enumerate(parts)], ignore_index=True)
    return replace(parts[0], outcomes=outcomes.assign(run=outcomes.index))
