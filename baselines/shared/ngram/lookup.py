"""A hash table over integer keys that answers whole arrays: a binary search would miss the cache twenty times."""

from functools import cached_property

import numpy as np

from spellbench.data.ragged import find_sorted

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing
_ROOM = 3  # slots for each key, so that most absent keys meet an empty slot at once
_KEYS_FOR_EACH_SEARCH = 8  # one search costs about as much as entering so many keys


class KeyTable:
    """Over ascending keys. A short text asks too little to pay for the table, and is answered by binary search."""

    def __init__(self, keys: np.ndarray) -> None:
        bits = (_ROOM * len(keys) + 1).bit_length()
        self._keys, self._shift, self._mask = keys, np.uint64(64 - bits), (1 << bits) - 1
        self._searches_left = len(keys) // _KEYS_FOR_EACH_SEARCH

    @cached_property
    def _slots(self) -> np.ndarray:
        keys, slots = self._keys, np.full(self._mask + 1, -1, np.int32)
        waiting, places = np.arange(len(keys), dtype=np.int32), self._home(keys)
        while len(waiting):
            free = slots[places] < 0
            slots[places[free]] = waiting[free]
            lost = np.flatnonzero(slots[places] != waiting)
            waiting, places = waiting[lost], (places[lost] + 1) & self._mask
        return slots

    def _home(self, keys: np.ndarray) -> np.ndarray:
        places = keys.view(np.uint64) * _MULTIPLIER
        places >>= self._shift
        return places.view(np.int64)

    def matches(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which of the wanted int64 values are keys, in no order, and the index of each among the keys."""
        self._searches_left -= len(wanted)
        if self._searches_left > 0:
            found = find_sorted(self._keys, wanted)
            return np.flatnonzero(found >= 0), found[found >= 0]
        places = self._home(wanted)
        entries = self._slots.take(places)
        asking = np.flatnonzero(entries >= 0)
        entries = entries.take(asking)
        hits, indices = [asking[:0]], list[np.ndarray]([asking[:0]])
        step = 0
        while len(asking):
            is_hit = self._keys.take(entries) == wanted.take(asking)
            hit, missed = np.flatnonzero(is_hit), asking.take(np.flatnonzero(~is_hit))
            hits.append(asking.take(hit))
            indices.append(entries.take(hit))
            step += 1
            entries = self._slots.take((places.take(missed) + step) & self._mask)
            going_on = np.flatnonzero(entries >= 0)
            asking, entries = missed.take(going_on), entries.take(going_on)
        return np.concatenate(hits), np.concatenate(indices)

    def find(self, wanted: np.ndarray) -> np.ndarray:
        """The index of each wanted value, or -1."""
        found = np.full(len(wanted), -1)
        hits, indices = self.matches(wanted)
        found[hits] = indices
        return found
