"""A hash table over integer keys that answers whole arrays: a binary search would miss the cache twenty times."""

import numpy as np

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing
_ROOM = 3  # slots for each key, so that most absent keys meet an empty slot at once


class KeyTable:
    def __init__(self, keys: np.ndarray) -> None:
        bits = (_ROOM * len(keys) + 1).bit_length()
        self._keys, self._shift, self._mask = keys, np.uint64(64 - bits), (1 << bits) - 1
        self._slots = np.full(1 << bits, -1, np.int32)
        waiting, places = np.arange(len(keys), dtype=np.int32), self._home(keys)
        while len(waiting):
            free = self._slots[places] < 0
            self._slots[places[free]] = waiting[free]
            lost = np.flatnonzero(self._slots[places] != waiting)
            waiting, places = waiting[lost], (places[lost] + 1) & self._mask

    def _home(self, keys: np.ndarray) -> np.ndarray:
        places = keys.view(np.uint64) * _MULTIPLIER
        places >>= self._shift
        return places.view(np.int64)

    def matches(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which of the wanted int64 values are keys, in no order, and the index of each among the keys."""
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
