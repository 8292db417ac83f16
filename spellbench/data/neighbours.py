"""Words within a small edit distance, by symmetric deletion on one sorted array of hashes."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import combinations, pairwise

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import cdist, cpdist

from .ragged import expand, opens_run

LONGEST_INDEXED = 48  # longer strings have no neighbours: their deletions would swamp the index
_BLOCK = 1000  # queries at once, which bounds the memory of their pairs
_SCANS, _SCANNED_AT_ONCE = 4, 32  # so many scans, of so many queries each, take less time than building the index
_ID_BITS = np.uint64(24)
_ID_MASK = np.uint64((1 << 24) - 1)
_PLACE_VALUES = np.random.default_rng(0).integers(0, 1 << 64, LONGEST_INDEXED, dtype=np.uint64) | np.uint64(1)


class NeighbourIndex:
    """An edit inserts, deletes or replaces a letter, or swaps two adjacent ones."""

    def __init__(self, words: Sequence[str], distance: int) -> None:
        self._words = np.array(words, dtype=object)
        self._distance = distance
        self._scans_left = _SCANS * distance

    def search(self, queries: Sequence[str]) -> list[np.ndarray]:
        """For each query, the ascending indices of the other words within the distance."""
        self._scans_left -= -(-len(queries) // _SCANNED_AT_ONCE)
        if queries and self._scans_left >= 0:
            return self._scan(queries)
        blocks = range(0, len(queries), _BLOCK)
        return [near for start in blocks for near in self._search(queries[start : start + _BLOCK])]

    @cached_property
    def _entries(self) -> np.ndarray:
        return _entries(self._words.tolist(), self._distance)

    @cached_property
    def _letter_sets(self) -> np.ndarray:
        return _letter_sets(self._words.tolist())

    def _scan(self, queries: Sequence[str]) -> list[np.ndarray]:
        """The same answers with no index, for a text of a few words."""
        return list(map(self._scan_for, queries, _letter_sets(queries)))

    def _scan_for(self, query: str, letters: np.uint32) -> np.ndarray:
        # An edit brings at most one new letter and takes at most one away, which rules out most words at once.
        gained, lost = np.bitwise_count(self._letter_sets & ~letters), np.bitwise_count(letters & ~self._letter_sets)
        possible = np.flatnonzero(np.maximum(gained, lost) <= self._distance)
        [distances] = cdist([query], self._words[possible].tolist(), scorer=OSA.distance, score_cutoff=self._distance)
        near = possible[(distances > 0) & (distances <= self._distance)].tolist()
        return np.array([at for at in near if _is_indexed(query) and _is_indexed(self._words[at])], dtype=np.int64)

    def _search(self, queries: Sequence[str]) -> list[np.ndarray]:
        asked = _entries(queries, self._distance)  # sorted too, so the search stays in the processor's cache
        first = np.searchsorted(self._entries, asked & ~_ID_MASK)
        deletion, entry = expand(first, np.searchsorted(self._entries, asked | _ID_MASK, side="right") - first)
        pairs = _distinct((asked[deletion] & _ID_MASK) << _ID_BITS | self._entries[entry] & _ID_MASK)
        query, word = (pairs >> _ID_BITS).astype(np.int64), (pairs & _ID_MASK).astype(np.int64)
        if len(pairs):  # a shared deletion is needed for a neighbour, but is not enough
            typed = np.array(queries, dtype=object)[query].tolist()
            distances = cpdist(typed, self._words[word].tolist(), scorer=OSA.distance, score_cutoff=self._distance)
            near = (distances > 0) & (distances <= self._distance)
            query, word = query[near], word[near]
        bounds = np.searchsorted(query, np.arange(len(queries) + 1)).tolist()
        return [word[start:end] for start, end in pairwise(bounds)]


def _is_indexed(word: str) -> bool:
    return 0 < len(word) <= LONGEST_INDEXED


def _letter_sets(words: Sequence[str]) -> np.ndarray:
    """For each word, a bit for each of its letters. Letters share bits, which only lets more words through."""
    # A space ends each word, as `reduceat` cannot take an empty one.
    codes = np.frombuffer(" ".join([*words, ""]).encode("utf-32-le", "surrogatepass"), np.uint32)
    lengths = np.fromiter(map(len, words), np.int64, len(words)) + 1
    return np.bitwise_or.reduceat(np.uint32(1) << (codes % 32), np.cumsum(lengths) - lengths)


def _distinct(values: np.ndarray) -> np.ndarray:
    """Several times as fast as `np.unique`, which hashes."""
    values.sort()
    return values[opens_run(values)]


def _entries(words: Sequence[str], distance: int) -> np.ndarray:
    """Sorted. The high bits of an entry hash a deletion, and the low bits say whose it is."""
    by_length = defaultdict(list)
    for index, word in enumerate(words):
        if _is_indexed(word):
            by_length[len(word)].append(index)
    weights = {length: _deletion_weights(length, distance) for length in by_length}
    entries = np.empty(sum(len(members) * weights[length].shape[1] for length, members in by_length.items()), np.uint64)
    done = 0
    for length, indices in by_length.items():
        letters = np.frombuffer("".join(words[index] for index in indices).encode("utf-32-le"), np.uint32)
        hashes = entries[done : done + len(indices) * weights[length].shape[1]].reshape(len(indices), -1)
        np.matmul(letters.reshape(-1, length).astype(np.uint64), weights[length], out=hashes)
        hashes &= ~_ID_MASK
        hashes |= np.array(indices, dtype=np.uint64)[:, None]
        done += hashes.size
    entries.sort()
    return entries


@cache
def _deletion_weights(length: int, distance: int) -> np.ndarray:
    """One column for each way to delete letters: the kept ones move up to their new places."""
    sizes = range(max(0, length - distance), length + 1)
    ways = [kept for size in sizes for kept in combinations(range(length), size)]
    weights = np.zeros((length, len(ways)), dtype=np.uint64)
    for column, kept in enumerate(ways):
        weights[list(kept), column] = _PLACE_VALUES[: len(kept)]
    return weights
