"""Guesses, from the ties, the sizes or who adopts late, at the firms that a search should try."""

import heapq
import itertools
from collections.abc import Iterable, Iterator

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from ..model.state import WHOLE, Network, Places


def ties_matrix(network: Network) -> sparse.csr_array:
    ones, shape = np.ones(len(network.neighbours)), (network.firms, network.firms)
    return sparse.csr_array((ones, network.neighbours.astype(np.int32), network.starts.astype(np.int32)), shape)


def first(count: int, firms: Iterable[int], without: Iterable[int] = ()) -> list[int]:
    """The first `count` different firms."""
    seen, found = set(without), list[int]()
    for firm in map(int, firms):
        if len(found) == count:
            break
        if firm not in seen:
            seen.add(firm)
            found.append(firm)
    return found


class Candidates:
    """Each ordering puts first the firms that could do most for those in `need`, a weight for each firm."""

    def __init__(self, places: Places, seed: int) -> None:
        self.ties, self.degrees = ties_matrix(places.network), places.watchers.degrees
        self.watches, self.sizes = places.watched.degrees, places.sizes
        # A row holds a firm's pull on each of its watchers, which is 1 for a tie of that watcher's usual weight.
        self.pull = ties_matrix(places.watchers)
        if len(places.watchers.weights):
            self.pull.data = places.watchers.weights / WHOLE * self.watches[self.pull.indices]
        self.random = np.random.default_rng(seed)
        self.community = np.empty(places.firms, int)
        found = nx.community.louvain_communities(nx.from_scipy_sparse_array(self.ties), threshold=1e-3, seed=seed)
        for members in found:
            self.community[list(members)] = min(members)

    def starts(self, count: int, taken: list[int]) -> list[list[int]]:
        """Whole placements: spread out in several ways, and side by side for rules that ask for several exemplars."""
        nearest = sparse.csgraph.breadth_first_order(self.ties, self.degrees.argmax(), return_predecessors=False)
        together = itertools.chain(nearest, np.argsort(-self.degrees, kind="stable"))
        return [first(count, order, taken) for order in (*self._spread(np.ones(len(self.degrees))), together)]

    def shortlist(self, need: np.ndarray, bridges: list[int]) -> Iterator[int]:
        """All firms, some more than once: the orderings in turn, with a weighted lottery for what they all miss."""
        lottery = np.argsort(self.random.exponential(size=len(need)) / ((self.degrees + 0.01) * (need + 0.01)))
        turns = itertools.zip_longest(*self._spread(need), bridges, lottery)
        return (firm for turn in turns for firm in turn if firm is not None)

    def apart(self, firms: list[int]) -> list[int]:
        """The first of each community, then the second, and so on."""
        place = pd.Series(firms).groupby(self.community[firms]).cumcount()
        return [firms[at] for at in np.argsort(place, kind="stable")]

    def _spread(self, need: np.ndarray) -> list[Iterable[int]]:
        # An exemplar counts for more with a neighbour that has few other ties.
        orders = [self._by_community(need), self._covering(need), self._covering(need / np.maximum(self.watches, 1))]
        return [*orders, self._by_size(need)] if len(self.sizes) else orders

    def _by_size(self, need: np.ndarray) -> np.ndarray:
        """A firm holds back the smaller firms that watch it for as long as it is traditional, and leads them after."""
        ties = self.pull.tocoo()
        below = ties.data * need[ties.col] * (self.sizes[ties.row] > self.sizes[ties.col])
        return np.argsort(-np.bincount(ties.row, below, len(need)), kind="stable")

    def _by_community(self, need: np.ndarray) -> np.ndarray:
        """Communities win places by their need, as parties win seats by Sainte-Laguë's rule, and send their hubs."""
        place = pd.Series(self.pull @ need).groupby(self.community).rank(method="first", ascending=False).to_numpy()
        return np.argsort(-np.bincount(self.community, need)[self.community] / (2 * place - 1), kind="stable")

    def _covering(self, need: np.ndarray) -> Iterator[int]:
        """Next is the firm with most need around it, and it halves that need. Need only falls, so a heap will do."""
        need, heap = need.copy(), [(-np.inf, firm) for firm in range(len(need))]
        while heap:
            _, firm = heapq.heappop(heap)
            ties = slice(*self.pull.indptr[firm : firm + 2])
            around = np.append(self.pull.indices[ties], firm)
            entry = (-(need[around] * np.append(self.pull.data[ties], 1)).sum(), firm)
            if heap and entry > heap[0]:
                heapq.heappush(heap, entry)
            else:
                need[around] /= 2
                yield firm
