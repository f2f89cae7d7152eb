"""The model in Mesa, for the success rule with normal returns and random placement: an agent for each firm."""

import mesa
import networkx as nx

from misfits import Scenario

from .stopping import has_ended


class Firm(mesa.Agent):
    def __init__(self, economy: "Economy", digital: bool, misfit: bool) -> None:
        super().__init__(economy)
        self.neighbours: list[Firm] = []
        self.enter(digital, misfit)

    def enter(self, digital: bool, misfit: bool) -> None:
        self.digital, self.adopts, self.value = digital, False, self.model.initial_value
        self.threshold = self.model.misfit_threshold if misfit else self.model.ordinary_threshold

    def grow_or_exit(self) -> None:
        economy = self.model
        mean, sd = economy.returns[self.digital]
        self.value *= 1 + economy.random.gauss(mean, sd)
        if self.value < economy.exit_below:
            self.enter(digital=False, misfit=economy.random.random() < economy.misfit_share)

    def decide(self) -> None:
        if not self.digital:
            better = [neighbour.digital for neighbour in self.neighbours if neighbour.value > self.value]
            self.adopts = bool(better) and sum(better) / len(better) >= self.threshold

    def adopt(self) -> None:
        self.digital = self.digital or self.adopts


class Economy(mesa.Model):
    def __init__(self, scenario: Scenario, graph: nx.Graph, seed: int) -> None:
        super().__init__(seed=seed)
        self.initial_value, self.exit_below = scenario.initial_value, scenario.exit_below
        self.returns = (
            (scenario.traditional_mean, scenario.traditional_sd),
            (scenario.digital_mean, scenario.digital_sd),
        )
        share, low = scenario.misfit_share, scenario.misfit_threshold
        self.misfit_share, self.misfit_threshold = share, low
        self.ordinary_threshold = min(1, (scenario.threshold_mean - share * low) / (1 - share))
        seeds = set(self.random.sample(list(graph), round(scenario.seed_share * len(graph))))
        misfits = set(self.random.sample(list(graph), round(share * len(graph))))
        firms = {node: Firm(self, node in seeds, node in misfits) for node in graph}
        # Nobody moves, so neighbours are looked up once: asking a NetworkGrid each period would be slower.
        for node, firm in firms.items():
            firm.neighbours = [firms[other] for other in graph[node]]
        self.counts = [len(seeds)]

    def step(self) -> None:
        self.agents.do("grow_or_exit")
        self.agents.do("decide")
        self.agents.do("adopt")
        self.counts.append(sum(firm.digital for firm in self.agents))


def run(scenario: Scenario, graph: nx.Graph, replications: int, seed: int) -> list[list[int]]:
    """For each run, the number of digital firms in each period until it stopped."""
    curves = []
    for number in range(replications):
        economy = Economy(scenario, graph, seed=seed * replications + number)
        while not has_ended(scenario, economy.counts):
            economy.step()
        curves.append(economy.counts)
    return curves
