"""`vocabulary-vector`: method 3 of Ben Othmane Zribi and Ben Ahmed, by vectors over the domain's vocabulary."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from scipy import sparse

from spellbench.analysis.analysed import AnalysedText, LemmaTable
from spellbench.analysis.analyser import Analyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.splitting import block_sizes
from spellbench.settings import between, setting
from spellbench.storage.parts import Part

from .shared.parts import Parts
from .shared.topics.contexts import Cooccurrences
from .shared.topics.detector import AngleDetector, AngleSettings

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
        weighted = corpus.derive(LemmaTable, analyser=analyser).content_counts * np.bincount(
            in_text % size, minlength=size
        )

        vocabulary = dict.fromkeys(np.argsort(-weighted, kind="stable")[: terms // 2].tolist())
        for key in pairs.keys[np.argsort(-pairs.counts, kind="stable")]:
            if len(vocabulary) >= terms:
                break
            vocabulary[int(key >> 32)] = vocabulary[int(key & 0xFFFFFFFF)] = None
        counts = sparse.csr_array((pairs.counts.astype(np.float32), (pairs.first, pairs.second)), shape=(size, size))
        return cls(counts[:, list(vocabulary)[:terms]])


class VocabularySettings(AngleSettings):
    terms: Annotated[int, between(2)] = setting(856, "the size of the domain's vocabulary")


class VocabularyVector(AngleDetector):
    settings: VocabularySettings

    def assemble(self, parts: Parts) -> None:
        super().assemble(parts)
        settings = {"analyser": self._analyser, "split_at": self._split_at, "terms": self.settings.terms}
        self._matrix = parts.derive("vectors", VocabularyCounts, **settings).matrix

    def vectors(self, lemmas: np.ndarray) -> np.ndarray:
        return self._matrix[lemmas].toarray()
