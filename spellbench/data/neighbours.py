"""Words within a small edit distance, by symmetric deletion on one sorted array of hashes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import cpdist

from .ragged import expand

LONGEST_WORD = 48  # longer strings have no neighbours: their deletions would swamp the index
_ID_BITS = np.uint64(24)
_ID_MASK = np.uint64((1 << 24) - 1)
_PLACE_VALUES = np.random.default_rng(0).integers(0, 1 << 64, LONGEST_WORD, dtype=np.uint64) | np.uint64(1)


class NeighbourIndex:
    """An edit inserts, deletes or replaces a letter, or swaps two adjacent ones."""

    def __init__(self, words: Sequence[str], distance: int) -> None:
        self._words = np.array(words, dtype=object)
        self._distance = distance
        # The high bits of an entry hash a deletion, and the low bits say whose it is.
        entries = [(hashes | owners[:, None]).ravel() for owners, hashes in _deletions(words, distance)]
        self._entries = np.concatenate([np.empty(0, np.uint64), *entries])
        self._entries.sort()

    def search(self, queries: Sequence[str]) -> list[np.ndarray]:
        """For each query, the ascending indices of the other words within the distance."""
        found = [np.empty(0, np.uint64)]
        for owners, hashes in _deletions(queries, self._distance):
            first = np.searchsorted(self._entries, hashes.ravel())
            last = np.searchsorted(self._entries, hashes.ravel() | _ID_MASK, side="right")
            deletion, entry = expand(first, last - first)
            found.append(owners[deletion // hashes.shape[1]] << _ID_BITS | self._entries[entry] & _ID_MASK)
        pairs = np.unique(np.concatenate(found))
        query, word = (pairs >> _ID_BITS).astype(np.int64), (pairs & _ID_MASK).astype(np.int64)
        if len(pairs):  # a shared deletion is needed for a neighbour, but is not enough
            asked = np.array(queries, dtype=object)[query]
            distances = cpdist(asked, self._words[word], scorer=OSA.distance, score_cutoff=self._distance)
            near = (distances > 0) & (distances <= self._distance)
            query, word = query[near], word[near]
        bounds = np.searchsorted(query, np.arange(len(queries) + 1)).tolist()
        return [word[start:end] for start, end in pairwise(bounds)]


def _deletions(words: Sequence[str], distance: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each word length: the indices of the words, and a row of hashes for each."""
    by_length = defaultdict(list)
    for index, word in enumerate(words):
        if 0 < len(word) <= LONGEST_WORD:
            by_length[len(word)].append(index)
    for length, indices in by_length.items():
        letters = np.frombuffer("".join(words[index] for index in indices).encode("utf-32-le"), np.uint32)
        hashes = letters.reshape(-1, length).astype(np.uint64) @ _deletion_weights(length, distance)
        yield np.array(indices, dtype=np.uint64), hashes & ~_ID_MASK


@cache
def _deletion_weights(length: int, distance: int) -> np.ndarray:
    """One column for each way to delete letters: the kept ones move up to their new places."""
    sizes = range(max(0, length - distance), length + 1)
    ways = [kept for size in sizes for kept in combinations(range(length), size)]
    weights = np.zeros((length, len(ways)), dtype=np.uint64)
    for column, kept in enumerate(ways):
        weights[list(kept), column] = _PLACE_VALUES[: len(kept)]
    return weights
