"""Methods 3 and 4: a wrong word points away from the other words of its sentence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.splitting import block_sizes
from spellbench.model import Training
from spellbench.storage.parts import Part
from spellbench.validation import check_choice, check_number

from ..shared.topics.contexts import Context, Cooccurrences
from ..shared.topics.latent_space import LatentSpace
from .detector import ContextDetector, without_diagonal

_LONGEST_TEXT = 200  # sentences: a corpus without documents still has texts to spread over


@dataclass
class VocabularyCounts(Part):
    """Each lemma's co-occurrence counts with the terms of the domain's vocabulary."""

    matrix: sparse.csr_array

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, split_at: str, terms: int) -> Self:
        text = corpus.derive(AnalysedText, analyser=analyser)
        pairs = corpus.derive(Cooccurrences, analyser=analyser, split_at=split_at)
        size = len(text.lemmas)
        lengths = block_sizes(corpus.sizes, _LONGEST_TEXT)
        text_of_token = np.repeat(np.arange(len(lengths)), lengths)[corpus.derive(EncodedText).sentence_of_token()]
        in_text = np.unique((text_of_token * size + text.lemma_ids)[text.is_content])
        weighted = text.content_counts * np.bincount(in_text % size, minlength=size)

        vocabulary = dict.fromkeys(np.argsort(-weighted, kind="stable")[: terms // 2].tolist())
        for key in pairs.keys[np.argsort(-pairs.counts, kind="stable")]:
            if len(vocabulary) >= terms:
                break
            vocabulary[int(key >> 32)] = vocabulary[int(key & 0xFFFFFFFF)] = None
        counts = sparse.csr_array((pairs.counts.astype(np.float32), (pairs.first, pairs.second)), shape=(size, size))
        return cls(counts[:, list(vocabulary)[:terms]])


def angles(vectors: np.ndarray) -> np.ndarray:
    """Eq. 4 between all rows, in degrees. A row of zeros is at a right angle to everything."""
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    units = vectors / np.where(lengths > 0, lengths, 1)
    return np.degrees(np.arccos(np.clip(units @ units.T, -1, 1)))


class _AngleDetector(ContextDetector):
    def __init__(self, split_at: str, unseen: str, scale: str) -> None:
        super().__init__(split_at, unseen)
        self._scale = check_choice("model.scale", scale, ["sum", "mean"])

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def suspicion(self, context: Context, analyses: Sequence[Analysis]) -> np.ndarray:
        lemmas = context.lemmas
        if len(lemmas) < 2:
            return np.full(1, np.nan)
        distances = without_diagonal(angles(self.vectors(lemmas) * (lemmas >= 0)[:, None]))
        return distances.sum(axis=1) if self._scale == "sum" else distances.mean(axis=1)


class VocabularyVector(_AngleDetector):
    def __init__(
        self, split_at: str = "punctuation", unseen: str = "skip", scale: str = "sum", terms: int = 856
    ) -> None:
        super().__init__(split_at, unseen, scale)
        check_number("model.terms", terms, 2, whole=True)
        self._terms = terms

    def fit(self, training: Training) -> None:
        super().fit(training)
        settings = {"analyser": self._analyser, "split_at": self._split_at, "terms": self._terms}
        self._matrix = training.corpus.derive(VocabularyCounts, **settings).matrix

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        return self._matrix[lemmas].toarray()


class LatentSemanticAnalysis(_AngleDetector):
    def __init__(
        self, split_at: str = "sentence", unseen: str = "skip", scale: str = "sum", dimensions: int = 300
    ) -> None:
        super().__init__(split_at, unseen, scale)
        check_number("model.dimensions", dimensions, 1, whole=True)
        self._dimensions = dimensions

    def fit(self, training: Training) -> None:
        super().fit(training)
        settings = {"analyser": self._analyser, "split_at": self._split_at, "dimensions": self._dimensions}
        self._matrix = training.corpus.derive(LatentSpace, **settings).matrix

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        return self._matrix[lemmas]
