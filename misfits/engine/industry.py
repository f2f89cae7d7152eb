"""A user's own firms: who watches whom and how closely, how large each is, and how cautious."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from numbers import Real
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.networks import watching
from ..model.scenario import MAX_SIZE
from ..model.state import Places
from ..output.notices import check_flags
from .graphs import LabelledNetwork, ends_of, marks_of, undirected, warn_if_directed

if TYPE_CHECKING:
    import networkx as nx

# Weights of 0.1 and 0.2 should add up to 0.3, so a share that falls this little short of a threshold meets it.
LEEWAY = 1 - 1e-12
_ALLOWED = {
    "weight": (0, MAX_SIZE, f"of 0 or more, up to {MAX_SIZE:g}"),
    "size": (1e-45, MAX_SIZE, f"above 0, from 1e-45 to {MAX_SIZE:g}"),
    "threshold": (0, 1, "from 0 to 1"),
}


class Industry(LabelledNetwork):
    """A network with what you know about its firms and ties. It goes wherever `graph=` does.

    The graph is read at once, so later changes to it do not reach the industry.

    Args:
        graph: Any networkx graph.
        directed: Whether a firm watches only those that its edges point to.
        weight: The edges' attribute that says how much a tie counts. Repeated ties add up, and 0 is no tie.
        size: The nodes' attribute that gives each firm's size, in any unit.
        threshold: The nodes' attribute that gives the threshold that each firm has unless it is a misfit.
    """

    def __init__(
        self,
        graph: "nx.Graph",
        *,
        directed: bool | None = None,
        weight: str | None = None,
        size: str | None = None,
        threshold: str | None = None,
    ) -> None:
        check_flags(directed=directed)
        ends, firms = ends_of(graph), list(graph)
        if directed and not graph.is_directed():
            raise ValueError("directed=True needs a networkx DiGraph, as this graph's ties have no direction.")
        if directed is None:
            warn_if_directed(graph)
        self.graph, self.directed = graph, bool(directed)
        self.weight, self.size, self.threshold = weight, size, threshold

        def name_of(firm: int) -> str:
            return repr(firms[firm])

        is_tie, of_firms = ends[:, 0] != ends[:, 1], list(graph.nodes.values())
        ends, of_ties = ends[is_tie], [tie[2] for tie in graph.edges(data=True) if tie[0] != tie[1] and weight]
        weights = _numbers("weight", weight, of_ties, lambda tie: " to ".join(map(name_of, ends[tie])))
        sizes = _numbers("size", size, of_firms, name_of)
        thresholds = _numbers("threshold", threshold, of_firms, name_of)
        places = places_of(len(firms), ends, self.directed, weights, sizes, thresholds)
        named = {"weight": weight, "size": size, "threshold": threshold}
        parts = ["directed"] * self.directed + [f"{part}={name}" for part, name in named.items() if name is not None]
        super().__init__(places.network, firms, marks_of(graph), places if parts else None, ", ".join(parts))

    @classmethod
    def read(
        cls,
        path: str | PathLike[str],
        nodes: str | PathLike[str] | None = None,
        *,
        directed: bool | None = None,
        weight: str | int | None = None,
        size: str | int | None = None,
        threshold: str | int | None = None,
        decimal: str | None = None,
        **options: Any,
    ) -> "Industry":
        """Read an industry from the files that `read_network` reads, with its `options`.

        Numbers may be typed as 1.234,5 or $1,200 or 70%. `industry.graph.graph["report"]` says what was read.

        Args:
            path: The file of ties.
            nodes: A table with a row for each firm.
            directed: Whether a row's source watches its target, and not the other way as well.
            weight: The ties' column or attribute. "value" takes the values of a matrix or a Pajek file, and with
                `project`, "shared" counts what two firms share.
            size: The firms' column or attribute that gives their sizes.
            threshold: The one that gives their thresholds.
            decimal: The decimal mark, "." or ",", where a column leaves it in doubt.
        """
        from ..reading import read_graph  # slow to import, and a graph needs none of it

        check_flags(directed=directed)
        named = {"weight": "weight" if weight is True else weight, "size": size, "threshold": threshold}
        graph = read_graph(path, nodes, directed=directed, decimal=decimal, **named, **options)
        return cls(graph, directed=directed, **{part: str(name) for part, name in named.items() if name is not None})

    def __repr__(self) -> str:
        ties = len(self.places.watched.neighbours) // (1 if self.directed else 2)
        return f"Industry({self.places.firms:,} firms, {ties:,} ties{self.parts and ', '}{self.parts})"


def places_of(
    firms: int, ends: np.ndarray, directed: bool, weights: np.ndarray, sizes: np.ndarray, thresholds: np.ndarray
) -> Places:
    """From a row of two different firms for each tie. Each of the last three arrays may be empty."""
    if len(weights):
        ends, weights = ends[weights > 0], weights[weights > 0]
    network = watched = watchers = undirected(firms, ends)
    if directed or len(weights):
        if not directed:
            ends, weights = np.concatenate([ends, ends[:, ::-1]]), np.tile(weights, 2)
        codes, which = np.unique(ends[:, 0] * firms + ends[:, 1], return_inverse=True)
        weights = np.bincount(which, weights) if len(weights) else weights
        watched, watchers = watching(firms, codes // firms, codes % firms, weights)
    leeway = LEEWAY if len(weights) or len(thresholds) else 1.0
    return Places(network, watched, watchers, weights, sizes, thresholds, leeway)


def _numbers(
    part: str, name: str | None, attributes: Sequence[dict[Hashable, Any]], name_of: Callable[[int], str]
) -> np.ndarray:
    """One attribute of every firm or tie, or nothing if none is named."""
    if name is None:
        return np.empty(0)
    kind, (low, high, allowed) = "tie" if part == "weight" else "firm", _ALLOWED[part]
    if not isinstance(name, str) or not name:
        raise ValueError(f"{part} must be the name of an attribute of the {kind}s; got {name!r:.60}.")
    values = [each.get(name) for each in attributes]
    if values and not any(name in each for each in attributes):
        known = ", ".join(map(repr, list(dict.fromkeys(key for each in attributes for key in each))[:12]))
        raise ValueError(f"No {kind} has the attribute {name!r}, which {part} names. They have {known or 'none'}.")
    numeric = {each for each in set(map(type, values)) if issubclass(each, Real | Decimal) and each is not bool}
    numbers = np.fromiter((_as_float(value) if type(value) in numeric else np.nan for value in values), float)
    if len(wrong := np.flatnonzero(~((low <= numbers) & (numbers <= high)))):
        first = (f"{name_of(at)} has {'none' if values[at] is None else repr(values[at]):.40}" for at in wrong[:3])
        raise ValueError(
            f"Each {kind}'s {part} ({name!r}) must be a number {allowed}, and for {len(wrong):,} of {len(values):,} "
            f"it is not: {'; '.join(first)}{'; ...' if len(wrong) > 3 else '.'}"
        )
    return np.abs(numbers)  # rounding can leave -0.0, and the model divides by a threshold


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except (OverflowError, TypeError, ValueError):
        return np.nan
