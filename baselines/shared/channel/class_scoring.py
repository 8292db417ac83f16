"""Candidates under an n-gram model of word classes, which knows the grammar of word pairs that it has never seen."""

import math
from collections.abc import Sequence

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects

from ..ngram.model import UNKNOWN
from ..parts import Parts
from ..word_classes import ClassNgrams, WordClasses

_ORDER = 4


class ClassScorer(ContextScorer):
    """A gain is that of the classes, and of each word's share of its class."""

    def __init__(self, parts: Parts) -> None:
        self._lexicon = lexicon = parts.lexicon
        text = parts.vocabulary
        self._class_of = WordClasses(parts.analyser, text.forms).name_of
        self._model = parts.derive("class-n-grams", ClassNgrams, analyser=parts.analyser, order=_ORDER, over="name")
        frequent = np.flatnonzero(text.counts >= text.counts.sum() * 1e-6)
        counts = np.bincount(self._ids([text.forms[form] for form in frequent]), text.counts[frequent])
        self._log_counts = np.log1p(np.pad(counts, (0, len(self._model.index) - len(counts))))
        self._log_frequencies = np.log(np.append(lexicon.frequencies, lexicon.frequencies.min(initial=1.0)))

    def _ids(self, forms: Sequence[str]) -> np.ndarray:
        return np.array([self._model.index.get(self._class_of(form), UNKNOWN) for form in forms], dtype=np.int64)

    def gains(self, suspects: Suspects) -> np.ndarray:
        model, lexicon, suspect = self._model, self._lexicon, suspects.suspect_of_candidate
        sentences = [list(map(self._class_of, sentence.forms)) for sentence in suspects.sentences]
        windows = model.windows(sentences, suspects.sentence, suspects.position)
        words, of_word = np.unique(suspects.words, return_inverse=True)
        classes = np.concatenate([windows[:, _ORDER - 1], self._ids([lexicon.forms[w] for w in words])[of_word]])
        owners = np.concatenate([np.arange(len(suspects)), suspect])
        # Many candidates of a word share a class, which is scored once.
        keys, of_key = np.unique(owners << 32 | classes, return_inverse=True)
        scores = model.score_windows(windows, keys & 0xFFFFFFFF, keys >> 32)[of_key] * math.log(10)
        typed = np.array([lexicon.index.get(form, -1) for form in suspects.typed], dtype=np.int64)
        scores += self._log_frequencies[np.concatenate([typed, suspects.words])] - self._log_counts[classes]
        return np.asarray(scores[len(suspects) :] - scores[suspect])
