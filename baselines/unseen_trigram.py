"""`unseen-trigram`: the third baseline of Ben Othmane Zribi and Ben Ahmed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.ragged import offsets_of

from .shared.ngram.estimation import KneserNey
from .shared.ngram.model import END, MARKERS, START
from .shared.parts import Parts
from .shared.topics.contexts import Context, context_stream
from .shared.topics.detector import ContextDetector, ContextSettings


@dataclass
class LemmaTrigrams(KneserNey):
    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, split_at: str) -> Self:  # type: ignore[override]
        lemmas, contexts = context_stream(corpus, analyser, split_at)
        names = corpus.derive(AnalysedText, analyser=analyser).lemmas
        return cls.estimate(names, lemmas, offsets_of(np.bincount(contexts, minlength=1)), order=3)


class UnseenTrigram(ContextDetector):
    """Of the lemmas that are in no trigram of the training text, the least frequent."""

    settings: ContextSettings
    family = "n-gram"

    def assemble(self, parts: Parts) -> None:
        super().assemble(parts)
        self._trigrams = parts.derive("lemma-3-grams", LemmaTrigrams, analyser=self._analyser, split_at=self._split_at)

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        ids = np.where(context.lemmas >= 0, context.lemmas + len(MARKERS), 0)
        ends_trigram = np.append(self._trigrams.steps(np.array([START, *ids, END]))[1][1:] == 3, False)
        is_attested = ends_trigram[:-2] | ends_trigram[1:-1] | ends_trigram[2:]
        return np.where(is_attested, np.nan, -self._text.frequencies(context.lemmas))
