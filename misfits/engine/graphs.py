"""Between networkx graphs, whose nodes have any labels, and the model's numbered arrays."""

import hashlib
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.networks import from_ties
from ..model.scenario import MAX_FIRMS, MAX_TIES, ROLES, Role
from ..model.state import Network

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class LabelledNetwork:
    network: Network
    labels: Sequence[Hashable]
    marked: Mapping[Role, tuple[Hashable, ...]] = field(default_factory=dict)
    """The firms that the graph's `seed` and `misfit` attributes mark, for each attribute that it has."""

    def unmarked(self, roles: Iterable[Role] = ROLES) -> "LabelledNetwork":
        return replace(self, marked={role: self.marked[role] for role in self.marked.keys() - set(roles)})

    @cached_property
    def digest(self) -> str:
        """Names the ties. Labels change no result, so they play no part."""
        digest = hashlib.sha256(f"{self.network.firms}:".encode())
        for array in self.network:
            digest.update(array.astype("<u4").tobytes())
        return digest.hexdigest()

    @cached_property
    def id(self) -> str:
        """Names the ties, the set of firms and their order, so that `replay` can say what differs."""
        names = list(map(str, self.labels))
        firms, order = (hashlib.sha256(ascii(each).encode()).hexdigest()[:8] for each in (sorted(names), names))
        return f"g{self.digest[:12]}-{firms}-{order}"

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


def from_networkx(graph: "nx.Graph | LabelledNetwork") -> LabelledNetwork:
    """Firms keep the graph's order. Direction, weights, repeats and self-ties are ignored."""
    import networkx as nx

    if isinstance(graph, LabelledNetwork):
        return graph
    if not isinstance(graph, nx.Graph):
        raise ValueError(f"graph must be a networkx graph; got {type(graph).__name__}. {_how_to_convert(graph)}")
    firms = len(graph)
    if not 1 <= firms <= MAX_FIRMS or graph.number_of_edges() > MAX_TIES:
        raise ValueError(
            f"graph must have from 1 to {MAX_FIRMS:,} firms and at most {MAX_TIES:,} ties; "
            f"got {firms:,} and {graph.number_of_edges():,}."
        )
    numbers = {label: number for number, label in enumerate(graph)}
    ends = np.fromiter((numbers[end] for tie in graph.edges() for end in tie), np.int64).reshape(-1, 2)
    codes = np.unique((ends.min(axis=1) * firms + ends.max(axis=1))[ends[:, 0] != ends[:, 1]])
    network = from_ties(firms, np.column_stack(divmod(codes, firms)).astype(np.uint32))
    return LabelledNetwork(network, list(graph), _marked(graph))


def _how_to_convert(thing: Any) -> str:
    library, shape = type(thing).__module__.split(".")[0], getattr(thing, "shape", ())
    is_square = len(shape) == 2 and len(set(shape)) == 1
    if isinstance(thing, str | os.PathLike):
        return "Read a file with `misfits.read_network(path)`."
    if library == "igraph":
        names = 'vertex_attr_hashable="name"' * ("name" in getattr(thing, "vertex_attributes", list)())
        return f"Convert it with `graph.to_networkx({names})`."
    if library == "scipy":
        return "Convert a square matrix of ties with `networkx.from_scipy_sparse_array(matrix)`."
    if library == "pandas" and is_square and set(thing.index) == set(thing.columns):
        return "Convert a square table of ties with `networkx.from_pandas_adjacency(table)`."
    if hasattr(thing, "columns"):
        return (
            "Convert a table with a row a tie with `networkx.from_pandas_edgelist(table, first, second)`, where first "
            f"and second are the columns of the two firms, out of {list(thing.columns)[:12]}."
        )
    if library == "numpy" and is_square:
        return "Convert a square matrix of ties with `networkx.from_numpy_array(matrix)`."
    if isinstance(thing, Mapping):
        return "Convert each firm's list of neighbours with `networkx.Graph(neighbours)`."
    return "Convert pairs of firms with `networkx.from_edgelist(pairs)`, or read a file with `misfits.read_network`."


def _marked(graph: "nx.Graph") -> dict[Role, tuple[Hashable, ...]]:
    marked = {}
    for role in ROLES:
        marks = {firm: mark for firm, mark in graph.nodes(data=role) if mark is not None}
        for firm, mark in marks.items():
            if not (isinstance(mark, int | float | np.number | np.bool_) and mark in (0, 1)):
                raise ValueError(
                    f"The graph's {role} attribute marks its {role}s, so it must be True or False; {firm!r} has "
                    f"{mark!r}. Rename the attribute if it means something else."
                )
        if marks:
            marked[role] = tuple(firm for firm, mark in marks.items() if mark)
    return marked
