"""Gathering chunks, which come back in any order, into tables."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from ..model.outcomes import measure
from ..model.structure import STRUCTURE
from ..results.intervals import wilson
from .chunks import Arrays, Chunk, tally


class Collection:
    """Room for every run is set aside once, so memory does not depend on how the work was split."""

    def __init__(self, firms: Sequence[int], replications: int, periods: int | None) -> None:
        self.firms, self.replications = firms, replications
        self.columns: Arrays = {
            "scenario": np.repeat(np.arange(len(firms)), replications),
            "run": np.tile(np.arange(replications), len(firms)),
        }
        shape = (len(firms) * replications, (periods or 0) + 1)
        self.counts = np.zeros(shape, np.min_scalar_type(max(firms))) if periods else None
        self.tallies: dict[tuple[str, int], list[np.ndarray]] = {}

    def add(self, scenario: int, chunk: Chunk, arrays: Arrays) -> None:
        first = scenario * self.replications
        rows, counts = slice(first + chunk.runs.start, first + chunk.runs.stop), arrays["counts"]
        columns = {
            "network_id": self.columns["run"][rows] % chunk.networks,
            **measure(counts, self.firms[scenario]),
            "periods_run": arrays["periods_run"].astype(np.int64),
            "realised_threshold_mean": arrays["threshold_mean"],
            **(dict(zip(STRUCTURE, arrays["structure"].T, strict=True)) if chunk.structure else {}),
        }
        for name, values in columns.items():
            if name not in self.columns:
                self.columns[name] = np.empty(len(self.columns["run"]), values.dtype)
            self.columns[name][rows] = values
        if self.counts is not None:
            self.counts[rows, : counts.shape[1]] = counts
        for name in ("first_digital", "exemplars") if chunk.details else ():
            parts = self.tallies.setdefault((name, scenario), [])
            parts.append(arrays[name])
            # Merging once the new parts outweigh the old bounds both memory and repeated work.
            if sum(map(len, parts)) > 2 * len(parts[0]):
                parts[:] = [self._merged(name, scenario)]

    def exemplars(self) -> pd.DataFrame:
        columns = ["better", "better_digital", "adoptions"]
        tables = [pd.DataFrame(self._merged("exemplars", number), columns=columns) for number in range(len(self.firms))]
        return _stacked(tables)

    def firm_adoption(self, labels: Sequence[Hashable] | None) -> pd.DataFrame:
        return _stacked([self._firm_adoption(number, labels) for number in range(len(self.firms))])

    def _firm_adoption(self, scenario: int, labels: Sequence[Hashable] | None) -> pd.DataFrame:
        firm, period, times = self._merged("first_digital", scenario).T
        size = self.firms[scenario]
        adopted = np.bincount(firm, times, size).astype(np.int64)
        # The tally is sorted by firm and then period, so a firm's median stands at a known rank in it.
        before, ranks, ever = np.cumsum(adopted) - adopted, np.cumsum(times), adopted > 0
        middles = [(before + middle)[ever] for middle in ((adopted - 1) // 2, adopted // 2)]
        median = np.full(size, np.nan)
        median[ever] = np.mean([period[np.searchsorted(ranks, middle, side="right")] for middle in middles], axis=0)
        low, high = wilson(adopted, self.replications)
        return pd.DataFrame(
            {
                "firm": pd.Series(labels or range(size)),
                "adoption_prob": adopted / self.replications,
                "ci_low": low,
                "ci_high": high,
                "period_median": median,
            }
        )

    def _merged(self, name: str, scenario: int) -> np.ndarray:
        return tally(*np.concatenate(self.tallies[name, scenario]).T)


def _stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(dict(enumerate(tables)), names=["scenario"]).reset_index(level=0).reset_index(drop=True)
