"""How many pieces the typed word and its candidates have, which biases a masked LM."""

from collections.abc import Callable, Sequence

import numpy as np

from spellbench.data.lexicon import Lexicon

from ..shared.channel.regression import Expert
from ..shared.channel.suspects import ContextScorer, Suspects

_USUAL_PIECE_COST = 3.0  # in natural logs, so that the count has the scale of a gain


class PieceCounts:
    """By candidate, the pieces of the typed word and its own."""

    def __init__(self, pieces_of: Callable[[str], Sequence[int]], lexicon: Lexicon) -> None:
        self._pieces_of, self._lexicon = pieces_of, lexicon

    def of(self, suspects: Suspects) -> tuple[np.ndarray, np.ndarray]:
        typed, offered = self._counted(suspects.typed), self._counted(self._lexicon.spell(suspects.words.tolist()))
        return typed[suspects.suspect_of_candidate], offered

    def _counted(self, words: Sequence[str]) -> np.ndarray:
        unmarked = self._lexicon.language.unmarked
        return np.array([len(self._pieces_of(unmarked(word))) for word in words])


class PiecesSaved(ContextScorer):
    """A masked LM finds a word of several pieces too unlikely, by an amount that can be learned."""

    def __init__(self, counts: PieceCounts, most: int | None = None) -> None:
        self._counts, self._most = counts, most

    def gains(self, suspects: Suspects) -> np.ndarray:
        typed, offered = (count.clip(0, self._most) for count in self._counts.of(suspects))
        return np.asarray(_USUAL_PIECE_COST * (typed - offered))


def several_pieces(counts: PieceCounts) -> Expert:
    """Beside a score that takes the mean of a word's pieces."""
    return Expert(PiecesSaved(counts, most=2), -0.4, -0.2)
