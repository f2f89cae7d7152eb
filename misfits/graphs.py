"""Between networkx graphs, whose nodes have any labels, and the model's numbered arrays."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .model.networks import from_ties
from .model.scenario import MAX_FIRMS, MAX_TIES
from .model.state import Network

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class LabelledNetwork:
    network: Network
    labels: Sequence[Hashable]

    @cached_property
    def digest(self) -> str:
        """Names the ties. Labels change no result, so they play no part."""
        digest = hashlib.sha256(f"{self.network.firms}:".encode())
        for array in self.network:
            digest.update(array.astype("<u4").tobytes())
        return digest.hexdigest()

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def to_networkx(self) -> "nx.Graph":
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        firsts = np.repeat(np.arange(self.network.firms), self.network.degrees)
        pairs = zip(firsts.tolist(), self.network.neighbours.tolist(), strict=True)
        graph.add_edges_from((self.labels[first], self.labels[second]) for first, second in pairs if first < second)
        return graph


def from_networkx(graph: "nx.Graph") -> LabelledNetwork:
    """Firms keep the graph's order. Direction, weights, repeats and self-ties are ignored."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise ValueError(f"graph must be a networkx graph, such as read_network returns; got {type(graph).__name__}.")
    firms = len(graph)
    if not 1 <= firms <= MAX_FIRMS or graph.number_of_edges() > MAX_TIES:
        raise ValueError(
            f"graph must have from 1 to {MAX_FIRMS:,} firms and at most {MAX_TIES:,} ties; "
            f"got {firms:,} and {graph.number_of_edges():,}."
        )
    numbers = {label: number for number, label in enumerate(graph)}
    ends = np.fromiter((numbers[end] for tie in graph.edges() for end in tie), np.int64).reshape(-1, 2)
    codes = np.unique((ends.min(axis=1) * firms + ends.max(axis=1))[ends[:, 0] != ends[:, 1]])
    return LabelledNetwork(from_ties(firms, np.column_stack(divmod(codes, firms)).astype(np.uint32)), list(graph))
