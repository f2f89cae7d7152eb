"""Between networkx graphs, whose nodes have any labels, and the model's numbered arrays."""

import hashlib
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..model.networks import from_ties
from ..model.scenario import MAX_FIRMS, MAX_TIES, ROLES, Role
from ..model.state import Network, Places, equal_places
from ..output.notices import warn

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class LabelledNetwork:
    network: Network
    labels: Sequence[Hashable]
    marked: Mapping[Role, tuple[Hashable, ...]] = field(default_factory=dict)
    """The firms that the graph's `seed` and `misfit` attributes mark, for each attribute that it has."""
    unequal: Places | None = None
    """With an `Industry`, the direction, weights, sizes and thresholds that `network` leaves out."""
    parts: str = ""
    """Which of them it has, in words."""

    def unmarked(self, roles: Iterable[Role] = ROLES) -> "LabelledNetwork":
        marked = {role: self.marked[role] for role in self.marked.keys() - set(roles)}
        return LabelledNetwork(self.network, self.labels, marked, self.unequal, self.parts)

    @property
    def places(self) -> Places:
        return self.unequal or equal_places(self.network)

    @cached_property
    def digest(self) -> str:
        """Names all that runs depend on. Labels change no result, so they play no part."""
        if (places := self.unequal) is None:
            return _digest_of_ties(self.network)
        digest = hashlib.sha256(_digest_of_ties(places.watched).encode())
        for array in (places.weights, places.sizes, places.thresholds):
            digest.update(f"{len(array)}:".encode() + array.astype("<f8").tobytes())
        return digest.hexdigest()

    @cached_property
    def id(self) -> str:
        """Names the ties, the set of firms, their order and any industry, so that `replay` can say what differs."""
        names = list(map(str, self.labels))
        firms, order = (hashlib.sha256(ascii(each).encode()).hexdigest()[:8] for each in (sorted(names), names))
        industry = f"-{self.digest[:12]}" if self.unequal else ""
        return f"g{_digest_of_ties(self.network)[:12]}-{firms}-{order}{industry}"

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


def _digest_of_ties(network: Network) -> str:
    digest = hashlib.sha256(f"{network.firms}:".encode())
    for array in (network.starts, network.neighbours):
        digest.update(array.astype("<u4").tobytes())
    return digest.hexdigest()


def from_networkx(graph: "nx.Graph | LabelledNetwork") -> LabelledNetwork:
    """Firms keep the graph's order. A bare graph's direction, weights, repeats and self-ties are ignored."""
    if isinstance(graph, LabelledNetwork):
        return graph
    ends = ends_of(graph)
    warn_if_directed(graph)
    return LabelledNetwork(undirected(len(graph), ends), list(graph), marks_of(graph))


def ends_of(graph: "nx.Graph") -> np.ndarray:
    """Check a graph, and give the numbers of the two firms of each of its edges."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise ValueError(f"graph must be a networkx graph; got {type(graph).__name__}. {_how_to_convert(graph)}")
    firms = len(graph)
    if not 1 <= firms <= MAX_FIRMS or graph.number_of_edges() > MAX_TIES:
        raise ValueError(
            f"graph must have from 1 to {MAX_FIRMS:,} firms and at most {MAX_TIES:,} ties; "
            f"got {firms:,} and {graph.number_of_edges():,}."
        )
    names = np.fromiter(graph, object, firms)
    if missing := list(names[pd.isna(names)]):
        tied = [repr(other) for name in missing for other in nx.all_neighbors(graph, name)]
        raise ValueError(
            f"The graph has a firm whose name is missing ({missing[0]!r}), tied to {', '.join(tied[:3]) or 'no other'}"
            f"{f' and {len(tied) - 3:,} more' * (len(tied) > 3)}. Drop the table's rows with an empty cell, or fill it."
        )
    numbers = {label: number for number, label in enumerate(graph)}
    return np.fromiter((numbers[end] for tie in graph.edges() for end in tie), np.int64).reshape(-1, 2)


def undirected(firms: int, ends: np.ndarray) -> Network:
    codes = np.unique((ends.min(axis=1) * firms + ends.max(axis=1))[ends[:, 0] != ends[:, 1]])
    return from_ties(firms, np.column_stack(divmod(codes, firms)).astype(np.uint32))


def warn_if_directed(graph: "nx.Graph") -> None:
    if graph.is_directed():
        warn(
            "The graph is directed, but its direction is ignored: each of two tied firms watches the other. "
            "Give misfits.Industry(graph, directed=True) to use the direction, or directed=False to go without."
        )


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


def marks_of(graph: "nx.Graph") -> dict[Role, tuple[Hashable, ...]]:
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
