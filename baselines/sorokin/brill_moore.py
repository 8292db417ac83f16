"""The error model of Brill and Moore: edits of short substrings, weighted by how often they happen."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from rapidfuzz.distance import Levenshtein

_GROUP = 3  # alignment tokens in one edit
_SMOOTHING = 0.1
Step = tuple[str, str]  # intended letters, typed letters


def aligned_steps(intended: str, typed: str) -> list[Step]:
    """A cheapest alignment, one letter a step; a swap of neighbours is one step."""
    steps: list[Step] = []
    for _, start, end, typed_start, typed_end in Levenshtein.opcodes(intended, typed):
        left, right = intended[start:end], typed[typed_start:typed_end]
        steps += zip(left or [""] * len(right), right or [""] * len(left), strict=True)
    merged: list[Step] = []
    for step in steps:
        merged.append(step)
        # Without swaps the alignment writes one as two substitutions, or a letter dropped and put back.
        for size in (2, 3):
            left, right = ("".join(side) for side in zip(*merged[-size:], strict=True))
            if len(merged) >= size and len(left) == 2 and left == right[::-1] != right:
                merged[-size:] = [(left, right)]
                break
    return merged


def _groups(steps: list[Step]) -> Iterator[Step]:
    for start in range(len(steps)):
        for end in range(start + 1, min(start + _GROUP, len(steps)) + 1):
            left, right = ("".join(side) for side in zip(*steps[start:end], strict=True))
            if left != right and (end - start == 1 or " " not in left + right):
                yield left, right


class BrillMoore:
    """Learned from (intended, typed) pairs. Words typed rightly say how often a substring survives."""

    def __init__(self, pairs: Iterable[tuple[str, str]], cap: float) -> None:
        self._cap = cap
        self._occurrences: Counter[str] = Counter()
        edits: Counter[Step] = Counter()
        for (intended, typed), count in Counter(pairs).items():
            intended, typed = f"^{intended}$", f"^{typed}$"
            for size in range(2 * _GROUP + 1):
                for start in range(len(intended) - size + 1):
                    self._occurrences[intended[start : start + size]] += count
            if intended != typed:
                for group in _groups(aligned_steps(intended, typed)):
                    edits[group] += count
        self._alphabet = sum(len(letters) == 1 for letters in self._occurrences) + 1
        self._costs = {edit: self._cost(edit[0], count) for edit, count in edits.items()}
        self._known: dict[Step, float] = {}

    def _cost(self, intended: str, count: int) -> float:
        return -math.log((count + _SMOOTHING) / (self._occurrences[intended] + _SMOOTHING * self._alphabet))

    def distance(self, intended: str, typed: str) -> float:
        """Minus the log probability of the likeliest way to cut both words into edits and kept letters."""
        intended, typed = f"^{intended}$", f"^{typed}$"
        shorter = min(len(intended), len(typed))
        opening = next((at for at in range(shorter) if intended[at] != typed[at]), shorter)
        closing = next((at for at in range(shorter) if intended[~at] != typed[~at]), shorter)
        # Only the letters next to the difference can be part of an edit, and those few repeat from word to word.
        start = max(0, min(opening, shorter - closing) - _GROUP + 1)
        cut = max(0, min(closing, shorter - opening) - _GROUP + 1)
        core = intended[start : len(intended) - cut], typed[start : len(typed) - cut]
        if core not in self._known:
            self._known[core] = self._cheapest(*core)
        return self._known[core]

    def _cheapest(self, intended: str, typed: str) -> float:
        costs, cap = self._costs, self._cap
        rows, columns = len(intended), len(typed)
        table = [[cap] * (columns + 1) for _ in range(rows + 1)]
        table[0][0] = 0.0
        for i, row in enumerate(table):
            lefts = [intended[i : i + size] for size in range(min(_GROUP + 1, rows - i) + 1)]
            for j, so_far in enumerate(row):
                if so_far >= table[rows][columns]:
                    continue
                rights = [typed[j : j + size] for size in range(min(_GROUP + 1, columns - j) + 1)]
                for left in lefts:
                    reached = table[i + len(left)]
                    for right in rights:
                        cost = costs.get((left, right))
                        if cost is None:
                            if len(left) < 2 and len(right) < 2:
                                cost = 0.0 if left == right else self._cost(left, 0)
                            elif len(left) == 2 and left == right[::-1] != right:
                                cost = self._cost(left, 0)
                            else:
                                continue
                        if so_far + cost < reached[j + len(right)]:
                            reached[j + len(right)] = so_far + cost
        return table[rows][columns]
