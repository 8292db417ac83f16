"""Candidates under an n-gram model of word classes, which knows the grammar of word pairs that it has never seen."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Self

import numpy as np

from spellbench.analysis.analyser import Analyser, WordAnalyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.model import Training

from ..ngram.estimation import KneserNey
from ..ngram.model import UNKNOWN
from .candidates import ContextScorer, Suspects

_OWN_CLASS = 150  # so many of the commonest forms are each a class
_ORDER = 4
_MOST_SENTENCES = 400_000  # there are few classes, so more text adds only time
_ENDING = 2  # letters


class WordClasses:
    """A common word stands for itself, and another for its usual tag, or for its ending where there is no tagger."""

    def __init__(self, text: EncodedText, analyser: Analyser) -> None:
        self._common, self._analyser = {*text.forms[:_OWN_CLASS], *analyser.function_words}, analyser
        self.of = cache(self._class)

    def _class(self, form: str) -> str:
        stem, _, clitic = form.rpartition("'")
        if stem and clitic:
            return f"{'word' if stem in self._common else 'noun'} '{clitic}" if clitic == "s" else f" '{clitic}"
        if form in self._common:
            return form
        if not any(map(str.isalpha, form)):
            return " number" if any(map(str.isdigit, form)) else " mark"
        if isinstance(self._analyser, WordAnalyser) and self._analyser.has_tagger:
            return f" {self._analyser.tag_of(form)}"
        return f" -{form[-_ENDING:]}"


class ClassNgrams(KneserNey):
    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:  # type: ignore[override]
        text = corpus.derive(EncodedText)
        offsets, classes = text.offsets[: _MOST_SENTENCES + 1], WordClasses(text, analyser)
        forms, ids = np.unique(text.ids[: offsets[-1]], return_inverse=True)
        names, of_form = np.unique([classes.of(text.forms[form]) for form in forms.tolist()], return_inverse=True)
        return cls.estimate(names.tolist(), of_form[ids], offsets, _ORDER)


class ClassScorer(ContextScorer):
    """A gain is that of the classes, and of each word's share of its class."""

    def __init__(self, training: Training) -> None:
        self._lexicon = lexicon = training.lexicon
        self._classes = WordClasses(text := training.corpus.derive(EncodedText), training.analyser)
        self._model = training.corpus.derive(ClassNgrams, analyser=training.analyser)
        frequent = np.flatnonzero(text.counts >= text.counts.sum() * 1e-6)
        counts = np.bincount(self._ids([text.forms[form] for form in frequent]), text.counts[frequent])
        self._log_counts = np.log1p(np.pad(counts, (0, len(self._model.index) - len(counts))))
        self._log_frequencies = np.log(np.append(lexicon.frequencies, lexicon.frequencies.min(initial=1.0)))

    def _ids(self, forms: Sequence[str]) -> np.ndarray:
        return np.array([self._model.index.get(self._classes.of(form), UNKNOWN) for form in forms], dtype=np.int64)

    def gains(self, suspects: Suspects) -> np.ndarray:
        model, lexicon, suspect = self._model, self._lexicon, suspects.suspect_of_candidate
        sentences = [list(map(self._classes.of, sentence.forms)) for sentence in suspects.sentences]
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
