"""How many subwords the typed word and its candidates have, which biases a masked LM."""

from collections.abc import Callable, Sequence

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects

from ...shared.channel.regression import Expert

_USUAL_SUBWORD_COST = 3.0  # in natural logs, so that the count has the scale of a gain


class SubwordCounts:
    """By candidate, the subwords of the typed word and its own."""

    def __init__(self, subwords_of: Callable[[str], Sequence[int]]) -> None:
        self._subwords_of = subwords_of

    def of(self, suspects: Suspects) -> tuple[np.ndarray, np.ndarray]:
        lexicon = suspects.lexicon

        def counted(words: Sequence[str]) -> np.ndarray:
            return np.array([len(self._subwords_of(lexicon.language.unmarked(word))) for word in words])

        return counted(suspects.typed)[suspects.suspect_of_candidate], counted(lexicon.spell(suspects.words.tolist()))


class SubwordsSaved(ContextScorer):
    """A masked LM finds a word of several subwords too unlikely, by an amount that can be learned."""

    def __init__(self, counts: SubwordCounts, most: int | None = None) -> None:
        self._counts, self._most = counts, most

    def gains(self, suspects: Suspects) -> np.ndarray:
        typed, offered = (count.clip(0, self._most) for count in self._counts.of(suspects))
        return np.asarray(_USUAL_SUBWORD_COST * (typed - offered))


def several_subwords(counts: SubwordCounts) -> Expert:
    """Beside a score that takes the mean of a word's subwords."""
    return Expert(SubwordsSaved(counts, most=2), -0.4, -0.2)
