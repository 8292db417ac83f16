"""The reranker's language model: corpus n-grams, mixed with the word frequencies of the lexicon."""

import numpy as np

from spellbench.data.lexicon import Lexicon

from ..ngram.model import UNKNOWN, NgramModel


class MixedLanguageModel:
    """A small corpus lacks most words of a wide lexicon, and could not tell one of them from another."""

    def __init__(self, ngrams: NgramModel, lexicon: Lexicon, lexicon_weight: float) -> None:
        self._ngrams, self._lexicon, self._weight = ngrams, lexicon, lexicon_weight
        self.order = ngrams.order
        self._unlisted = float(lexicon.frequencies.min(initial=1e-6)) / 2

    def look_up(self, form: str) -> tuple[int, float]:
        """The word's n-gram id and its frequency."""
        ngram_id = self._ngrams.index.get(form, UNKNOWN)
        word = self._lexicon.index.get(form)
        return ngram_id, self._unlisted if word is None else self._lexicon.frequencies[word]

    def extend(self, states: np.ndarray, words: np.ndarray, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The cost, in natural logs, of each row of words after its state, and the new states."""
        rows = np.hstack([states, words])
        history = states.shape[1]
        probabilities = 10.0 ** self._ngrams.steps(rows)[0][:, history:].astype(np.float64)
        if self._weight:
            is_known = words != UNKNOWN
            probabilities = (1 - self._weight) * probabilities * is_known + self._weight * frequencies
        present = words >= 0
        costs = -np.log(probabilities, out=np.zeros(words.shape), where=present).sum(axis=1)
        return costs, np.take_along_axis(rows, present.sum(axis=1, keepdims=True) + np.arange(history), axis=1)
