"""Sets of places that might add up to given counts. There are too many sets to try them all.

Each comes with the number of sets that it was chosen from, as a power of two, which its evidence must outweigh.
"""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from smokemort.loading.geography.counts import Counts

Candidate = tuple[np.ndarray, float]
# Sets are sifted by a few of the surest cells, which they may miss by a small share.
_KEY_CELLS, _FURTHEST = 8, 0.02
# The counts that a dataset's regressions may go through, which takes a few seconds. The largest places get them.
_EFFORT = 15_000_000
_FEWEST_REGRESSIONS = 10


class Candidates:
    def __init__(self, counts: Counts) -> None:
        self._counts = counts
        self._filled = counts.known + counts.guessed
        # The variance of each cell's sum, from rounding and from the counts that are guessed.
        self._noise = (counts.rounding**2 / 12 + counts.guessed + counts.guessed**2 / 4).sum(axis=0)
        self._key_cells = np.argsort(-self._filled.sum(axis=0) / np.sqrt(self._noise))[:_KEY_CELLS]
        self._keys = self._filled[:, self._key_cells]
        # Files list a region's places together, or their codes do, and regions are larger than towns.
        self._orders = np.arange(len(counts.places)), np.argsort(counts.places), np.argsort(counts.size)
        self.regressions = max(_EFFORT // counts.known.size, _FEWEST_REGRESSIONS)

    def total(self, places: np.ndarray | list[int]) -> np.ndarray:
        total: np.ndarray = self._filled[places].sum(axis=0)
        return total

    def runs(self, target: np.ndarray, is_free: np.ndarray) -> Iterator[Candidate]:
        """In each order, the neighbours that come nearest to the target."""
        goal = target[self._key_cells]
        for order in self._orders:
            free = order[is_free[order]]
            sums = np.vstack([np.zeros(len(goal)), np.cumsum(self._keys[free], axis=0)])
            sizes = sums.sum(axis=1)
            ends = np.searchsorted((sizes[1:] + sizes[:-1]) / 2, sizes[:-1] + goal.sum())
            misses = np.abs(sums[ends] - sums[:-1] - goal).sum(axis=1)
            if len(free) and misses[start := int(misses.argmin())] <= _FURTHEST * goal.sum():
                yield free[start : ends[start]], math.log2(len(is_free) * len(free) * len(self._orders))

    def regressed(self, target: np.ndarray, is_free: np.ndarray) -> Iterator[Candidate]:
        """The places that weigh most when the target is fitted as a sum of places."""
        free = np.flatnonzero(is_free)
        for weights in self.weights(target, free):
            ranked = free[np.argsort(-weights, kind="stable")]
            misses = np.abs(np.cumsum(self._keys[ranked], axis=0) - target[self._key_cells]).sum(axis=1)
            chosen = ranked[: int(misses.argmin()) + 1]
            yield chosen, math.log2(len(is_free) * len(free) * math.comb(len(free), len(chosen)))

    def weights(self, target: np.ndarray, free: np.ndarray) -> Iterator[np.ndarray]:
        """By non-negative least squares: on all cells, and on deaths and people apart, since only one may add up."""
        from scipy.optimize import nnls

        scale = np.sqrt(self._noise + (1e-4 * target) ** 2)
        for cells in (np.ones(len(target), bool), *self._counts.kinds):
            if len(free) > 1 and cells.any():
                design = (self._filled[free] / scale)[:, cells].T
                lengths = np.linalg.norm(design, axis=0) + 1e-12
                # It gives up on some tables in which nothing adds up.
                with suppress(RuntimeError):
                    yield nnls(design / lengths, (target / scale)[cells])[0] / lengths
