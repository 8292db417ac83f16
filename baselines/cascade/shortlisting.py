"""The cascade's first stage: of the wide candidates, those that are worth a place in the lattice."""

from collections.abc import Sequence

import numpy as np

from spellbench.data.ragged import rank_in_group
from spellbench.data.suspects import Suspects
from spellbench.text.sentences import Sentence

from ..shared.candidates import CandidateGenerator
from ..shared.channel.regression import EditRegression
from ..shared.lattice.arcs import Offers
from .rough_reading import RoughReader

_READ_BELOW = 4.0  # the rough pass reads edits with log odds so much lower than the shortlist's least
_NON_WORD_SLACK = 3.0  # in log odds: the search often likes a correction of a non-word better than the regression
_ROUGH_WEIGHT = 0.5


class Shortlister:
    """Keeps those candidates of a word whose log odds are above `least_log_odds`, and `most` of them at most."""

    def __init__(
        self,
        generator: CandidateGenerator,
        regression: EditRegression,
        most: int,
        least_log_odds: float,
        rough_reader: RoughReader | None,
    ) -> None:
        self._generator, self._regression = generator, regression
        self._most, self._least, self._rough_reader = most, least_log_odds, rough_reader

    def offers(self, sentences: Sequence[Sentence]) -> Offers:
        suspects = self._generator.suspects(sentences)
        if not len(suspects):
            return {}
        odds = self._regression.scores(suspects).log_odds
        if self._rough_reader is not None:
            read = self._best(suspects, odds, _READ_BELOW)
            suspects, odds = suspects.keeping(read), odds[read]
            # So the rescorer can add an edit that the cheap models overlook, and takes none of theirs away.
            odds = odds + _ROUGH_WEIGHT * self._rough_reader.gains(suspects).clip(min=0)
        return suspects.keeping(self._best(suspects, odds)).by_place() if len(suspects) else {}

    def _best(self, suspects: Suspects, odds: np.ndarray, slack: float = 0.0) -> np.ndarray:
        """Ascending indices of candidates."""
        suspect = suspects.suspect_of_candidate
        # A non-word's candidates compete with each other as much as with the word as typed.
        of_non_word = np.maximum(suspects.best(odds), -_NON_WORD_SLACK) + self._least
        least = np.where(suspects.is_known, self._least - slack, of_non_word)
        likely = np.flatnonzero(odds > least[suspect])
        ranked = likely[np.lexsort((-odds[likely], suspect[likely]))]
        return np.sort(ranked[rank_in_group(suspect[ranked]) < self._most])
