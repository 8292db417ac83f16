"""The paper's second and third baselines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.ragged import offsets_of
from spellbench.model import Training
from spellbench.validation import check_number

from ..shared.ngram.estimation import KneserNey
from ..shared.ngram.model import END, MARKERS, START
from ..shared.topics.contexts import Context, context_stream
from .detector import ContextDetector


class RareLemma(ContextDetector):
    """The least frequent lemma of a sentence, if it was seen fewer than `below` times."""

    def __init__(self, unseen: str = "skip", below: int = 10) -> None:
        super().__init__("sentence", unseen)
        check_number("model.below", below, 1, whole=True)
        self.threshold = 1.0 - below

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        return -self._text.frequencies(context.lemmas)


@dataclass
class LemmaTrigrams(KneserNey):
    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, split_at: str) -> Self:  # type: ignore[override]
        lemmas, contexts = context_stream(corpus, analyser, split_at)
        names = corpus.derive(AnalysedText, analyser=analyser).lemmas
        return cls.estimate(names, lemmas, offsets_of(np.bincount(contexts, minlength=1)), order=3)


class UnseenTrigram(ContextDetector):
    """Of the lemmas that are in no trigram of the training text, the least frequent."""

    family = "n-gram"

    def fit(self, training: Training) -> None:
        super().fit(training)
        self._trigrams = training.corpus.derive(LemmaTrigrams, analyser=self._analyser, split_at=self._split_at)

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        ids = np.where(context.lemmas >= 0, context.lemmas + len(MARKERS), 0)
        ends_trigram = np.append(self._trigrams.steps(np.array([START, *ids, END]))[1][1:] == 3, False)
        is_attested = ends_trigram[:-2] | ends_trigram[1:-1] | ends_trigram[2:]
        return np.where(is_attested, np.nan, -self._text.frequencies(context.lemmas))
