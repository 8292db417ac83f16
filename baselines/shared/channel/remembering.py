"""Fitting, tuning and tracing go through sentences several times, and a large model should read them once."""

from collections.abc import Collection

import numpy as np

from spellbench.data.ragged import find_sorted
from spellbench.data.suspects import ContextScorer, Suspects

_MOST_SENTENCES = 50_000


class RememberingScorer(ContextScorer):
    """With `texts`, it remembers only batches of those."""

    def __init__(self, scorer: ContextScorer, texts: Collection[str] | None = None) -> None:
        self._scorer, self._texts = scorer, texts
        self._known: dict[str, tuple[np.ndarray, np.ndarray]] = {}  # a sentence's candidates, and their gains

    def gains(self, suspects: Suspects) -> np.ndarray:
        texts = [sentence.text for sentence in suspects.sentences]
        if self._texts is not None and not all(text in self._texts for text in texts):
            return self._scorer.gains(suspects)
        known = [self._known[text] for text in texts if text in self._known]
        # A model's own proposals may differ with the batch.
        if len(known) == len(texts) and np.array_equal(np.concatenate([words for words, _ in known]), suspects.words):
            return np.concatenate([gains for _, gains in known])
        gains = self._scorer.gains(suspects)
        if len(self._known) < _MOST_SENTENCES:
            ends = suspects.offsets[np.searchsorted(suspects.sentence, np.arange(1, len(texts)))]
            by_sentence = zip(np.split(suspects.words, ends), np.split(gains, ends), strict=True)
            self._known.update(zip(texts, by_sentence, strict=True))
        return gains


class LastBatchScorer(ContextScorer):
    """For a scorer that a prefilter asks, and then a later stage about the candidates that passed."""

    def __init__(self, scorer: ContextScorer) -> None:
        self._scorer, self._sentences = scorer, object()
        self._keys, self._gains = np.empty(0, np.int64), np.empty(0)

    def gains(self, suspects: Suspects) -> np.ndarray:
        places = suspects.sentence << 24 | suspects.position
        keys = places[suspects.suspect_of_candidate] << 24 | suspects.words
        if suspects.sentences is not self._sentences or (find_sorted(self._keys, keys) < 0).any():
            self._sentences, self._keys, self._gains = suspects.sentences, keys, self._scorer.gains(suspects)
            return self._gains
        return np.asarray(self._gains[find_sorted(self._keys, keys)])
