"""Counts of pairs of ids, as sorted keys."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from spellbench.data.ragged import find_sorted


@dataclass
class PairTable:
    keys: np.ndarray  # first << 32 | second
    counts: np.ndarray

    @classmethod
    def from_pairs(cls, first: np.ndarray, second: np.ndarray) -> Self:
        keys, counts = np.unique(first.astype(np.int64) << 32 | second, return_counts=True)
        return cls(keys, counts.astype(np.int32))

    @classmethod
    def from_matrix(cls, matrix: Any) -> Self:
        rows = matrix.tocsr()
        rows.eliminate_zeros()
        rows.sort_indices()
        first = np.repeat(np.arange(rows.shape[0], dtype=np.int64), np.diff(rows.indptr))
        return cls(first << 32 | rows.indices, rows.data.astype(np.int32))

    @property
    def first(self) -> np.ndarray:
        return self.keys >> 32

    @property
    def second(self) -> np.ndarray:
        return self.keys & 0xFFFFFFFF

    def look_up(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The arguments broadcast. An id of -1 is in no pair."""
        wanted = first.astype(np.int64) << 32 | second
        found = find_sorted(self.keys, wanted.ravel())
        counts = np.zeros(len(found))
        counts[found >= 0] = self.counts[found[found >= 0]]
        return counts.reshape(wanted.shape)
