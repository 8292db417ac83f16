"""The error model of Brill and Moore: edits of short substrings, weighted by how often they happen."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from spellbench.text.letter_edits import letter_edits

_GROUP = 3  # alignment steps in one edit
_SMOOTHING = 0.1


def _groups(intended: str, typed: str) -> Iterator[tuple[int, int, list[tuple[str, str]]]]:
    """Each run of changes `first` to `last` that fits a group, as its edits: bare first, then with context."""
    changes = letter_edits(intended, typed)
    for last, (_, end, _, typed_end) in enumerate(changes):
        free_after = (changes[last + 1].start if last + 1 < len(changes) else len(intended)) - end
        steps = 1
        for first in range(last, -1, -1):
            start, _, typed_start, _ = changes[first]
            if steps > _GROUP or (steps > 1 and " " in intended[start:end] + typed[typed_start:typed_end]):
                break
            free_before = start - (changes[first - 1].end if first else 0)
            edits = [
                (intended[start - before : end + after], typed[typed_start - before : typed_end + after])
                for before in range(min(free_before, _GROUP - steps) + 1)
                for after in range(min(free_after, _GROUP - steps - before) + 1)
            ]
            yield first, last, [edits[0], *(edit for edit in edits[1:] if " " not in edit[0] + edit[1])]
            steps += 1 + free_before


class BrillMoore:
    """Learned from (intended, typed) pairs. Words typed rightly say how often a substring survives."""

    def __init__(self, pairs: Iterable[tuple[str, str]], cap: float) -> None:
        self._cap = cap
        self._occurrences: Counter[str] = Counter()
        edits: Counter[tuple[str, str]] = Counter()
        for (intended, typed), count in Counter(pairs).items():
            intended, typed = f"^{intended}$", f"^{typed}$"
            for size in range(2 * _GROUP + 1):
                for start in range(len(intended) - size + 1):
                    self._occurrences[intended[start : start + size]] += count
            for _, _, group in _groups(intended, typed):
                edits.update(dict.fromkeys(group, count))
        self._alphabet = sum(len(letters) == 1 for letters in self._occurrences) + 1
        self._costs = {edit: self._cost(edit[0], count) for edit, count in edits.items()}

    def _cost(self, intended: str, count: int) -> float:
        return -math.log((count + _SMOOTHING) / (self._occurrences[intended] + _SMOOTHING * self._alphabet))

    def distance(self, intended: str, typed: str) -> float:
        """Minus the log probability of the likeliest way to group the changes of a cheapest alignment."""
        cheapest = [0.0]  # of the first so many changes
        for first, last, edits in _groups(f"^{intended}$", f"^{typed}$"):
            cost = min([self._costs.get(edit, self._cap) for edit in edits])
            if first == last:  # only single steps are smoothed
                cheapest.append(cheapest[first] + min(cost, self._cost(edits[0][0], 0)))
            else:
                cheapest[-1] = min(cheapest[-1], cheapest[first] + cost)
        return min(cheapest[-1], self._cap)
