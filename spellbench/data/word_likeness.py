"""Ways in which two words are alike, by their letters and their sound."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from rapidfuzz.distance import OSA

from ..languages.language import Language

LIKENESS = ("two-edits", "same-sound", "same-opening", "same-ending", "anagram", "longer", "shorter")


class Likeness:
    def __init__(self, language: Language) -> None:
        self._letters, self._sound = cache(language.writing.to_letters), cache(language.phonetic_code)

    def of(self, typed: str, intended: str) -> tuple[bool, ...]:
        """An answer for each of `LIKENESS`. "Longer" is said of the typed word."""
        ours, theirs = self._letters(typed), self._letters(intended)
        return (
            OSA.distance(ours, theirs) > 1,
            self.sound_alike(typed, intended),
            ours[0] == theirs[0],
            ours[-1] == theirs[-1],
            sorted(ours) == sorted(theirs),
            len(ours) > len(theirs),
            len(ours) < len(theirs),
        )

    def table(self, typed: Sequence[str], intended: Sequence[str]) -> np.ndarray:
        return np.array(list(map(self.of, typed, intended)), dtype=float).reshape(-1, len(LIKENESS))

    def sound_alike(self, first: str, second: str) -> bool:
        return self._sound(first) == self._sound(second)
