"""The rescorer's rough pass over a whole sentence, by which it picks places that the cheap models overlook."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spellbench.data.suspects import Suspects
from spellbench.scorer import IMPOSSIBLE
from spellbench.text.sentences import Sentence

from ..shared.channel.text_scoring import TextScorer, gains_over_first
from .context import Contexts, following

_LARGEST_GAIN, _LARGEST_SURPRISAL, _USUAL_SURPRISAL = 12.0, 25.0, 8.0


class Seen(NamedTuple):
    """By candidate, and 0 where the rescorer did not look."""

    gains: np.ndarray
    surprisal_after: np.ndarray  # of the text after the typed word


class RoughReader:
    """Keeps what it saw in the last batch, for the features of that batch's lattice."""

    def __init__(self, scorer: TextScorer, contexts: Contexts) -> None:
        self._scorer, self._contexts = scorer, contexts
        self._seen: dict[tuple[int, int, int], tuple[float, float]] = {}
        self._batch: Sequence[Sentence] = ()

    def gains(self, suspects: Suspects) -> np.ndarray:
        """For each candidate, roughly how much likelier the rescorer finds it than the typed word."""
        self._batch, self._seen = suspects.sentences, {}
        if not len(suspects):
            return np.empty(0)
        before = (self._contexts.before(suspects.sentences[row]) for row in suspects.sentence.tolist())
        language = suspects.lexicon.language
        gaps = [following(text, gap.as_prose(), language) for text, gap in zip(before, suspects.gaps(), strict=True)]
        scores = self._scorer.rough_scores(gaps)
        gains = np.concatenate([gains_over_first(rough.log_scores) for rough in scores])
        gains = np.where(gains > IMPOSSIBLE, gains.clip(-_LARGEST_GAIN, _LARGEST_GAIN), 0)
        after = np.array([rough.surprisal_after or _USUAL_SURPRISAL for rough in scores])
        after = (after.clip(max=_LARGEST_SURPRISAL) - _USUAL_SURPRISAL)[suspects.suspect_of_candidate]
        self._seen = dict(zip(_keys(suspects), zip(gains.tolist(), after.tolist(), strict=True), strict=True))
        return gains

    def seen(self, suspects: Suspects) -> Seen:
        seen = self._seen if suspects.sentences is self._batch else {}
        return Seen(*np.array([seen.get(key, (0.0, 0.0)) for key in _keys(suspects)]).reshape(-1, 2).T)


def _keys(suspects: Suspects) -> list[tuple[int, int, int]]:
    suspect = suspects.suspect_of_candidate
    columns = (suspects.sentence[suspect], suspects.position[suspect], suspects.words)
    return list(zip(*(column.tolist() for column in columns), strict=True))
