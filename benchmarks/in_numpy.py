"""The model in vectorised NumPy, for the success rule with normal returns and random placement: no loop over firms."""

import networkx as nx
import numpy as np

from misfits import Scenario

from .stopping import has_ended


def run(scenario: Scenario, graph: nx.Graph, replications: int, seed: int) -> list[list[int]]:
    """For each run, the number of digital firms in each period until it stopped."""
    ties = np.array(graph.edges)
    firm, neighbour = np.concatenate([ties, ties[:, ::-1]]).T.copy()
    generator = np.random.default_rng(seed)
    return [_one_run(scenario, firm, neighbour, generator) for _ in range(replications)]


def _one_run(scenario: Scenario, firm: np.ndarray, neighbour: np.ndarray, generator: np.random.Generator) -> list[int]:
    size, share, low = scenario.firms, scenario.misfit_share, scenario.misfit_threshold
    ordinary = min(1.0, (scenario.threshold_mean - share * low) / (1 - share))
    value = np.full(size, scenario.initial_value)
    digital = generator.permutation(size) < round(scenario.seed_share * size)
    threshold = np.where(generator.permutation(size) < round(share * size), low, ordinary)
    counts = [int(np.count_nonzero(digital))]
    while not has_ended(scenario, counts):
        noise = generator.standard_normal(size)
        value *= np.where(
            digital,
            1 + scenario.digital_mean + scenario.digital_sd * noise,
            1 + scenario.traditional_mean + scenario.traditional_sd * noise,
        )

        exits = np.flatnonzero(value < scenario.exit_below)
        value[exits], digital[exits] = scenario.initial_value, False
        threshold[exits] = np.where(generator.random(len(exits)) < share, low, ordinary)

        is_better = value[neighbour] > value[firm]
        better = np.bincount(firm, is_better, size)
        better_digital = np.bincount(firm, is_better & digital[neighbour], size)
        digital |= (better > 0) & (better_digital / np.maximum(better, 1) >= threshold)
        counts.append(int(np.count_nonzero(digital)))
    return counts
