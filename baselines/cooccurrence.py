"""`cooccurrence`: method 1 of Ben Othmane Zribi and Ben Ahmed. A right word goes evenly with those around it."""

from collections.abc import Sequence

import numpy as np

from spellbench.analysis.analyser import Analysis

from .shared.parts import Parts
from .shared.topics.contexts import Context, Cooccurrences
from .shared.topics.detector import ContextDetector, ContextSettings, without_diagonal

_EVEN = 1e3  # the validity of equal counts above zero, where the formula divides by zero
_TIE_BREAK = 1e-6


def validity(counts: np.ndarray) -> np.ndarray:
    """Eq. 1 for each row: the mean over the standard deviation."""
    mean, deviation = counts.mean(axis=1), counts.std(axis=1)
    return np.divide(mean, deviation, out=np.where(mean > 0, _EVEN, 0.0), where=deviation > 0)


class Cooccurrence(ContextDetector):
    settings: ContextSettings
    family = "co-occurrence"

    def assemble(self, parts: Parts) -> None:
        super().assemble(parts)
        self._pairs = parts.derive("cooccurrences", Cooccurrences, analyser=self._analyser, split_at=self._split_at)

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        lemmas = context.lemmas
        if len(lemmas) < 2:
            return np.full(1, np.nan)
        counts = without_diagonal(self._pairs.look_up(lemmas[:, None], lemmas))
        # Many words have no count at all. That says most against the one that chance would have given the most.
        frequencies = self._text.frequencies(lemmas)
        by_chance = frequencies * (frequencies.sum() - frequencies)
        return _TIE_BREAK * np.log1p(by_chance) - validity(counts)
