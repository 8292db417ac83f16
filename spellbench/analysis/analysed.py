"""A corpus with the analysis of every token, as integer arrays."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from typing import Self

import numpy as np

from ..data.corpus import Corpus
from ..data.encoded import EncodedText
from ..data.ragged import run_starts
from ..storage.parts import Part
from .analyser import Analyser, Analysis


@dataclass
class AnalysedText(Part):
    """The token arrays run in step with `EncodedText.ids`. Each id is an index into the list of its kind."""

    lemmas: list[str]
    parts_of_speech: list[str]
    tags: list[str]
    lemma_ids: np.ndarray
    pos_ids: np.ndarray
    tag_ids: np.ndarray
    is_content: np.ndarray
    typical_token: np.ndarray  # by form: a token that has the form's most frequent analysis

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        distinct: dict[Analysis, int] = defaultdict(count().__next__)
        batches = (chain.from_iterable(analyser.analyse(batch)) for batch in corpus.batches("analysing"))
        tokens = np.fromiter(map(distinct.__getitem__, chain.from_iterable(batches)), np.int32)

        def column(values: Iterable[str]) -> tuple[list[str], np.ndarray]:
            index: dict[str, int] = {}
            ids = np.array([index.setdefault(value, len(index)) for value in values], dtype=np.int32)
            return list(index), ids[tokens]

        lemmas, lemma_ids = column(analysis.lemma for analysis in distinct)
        parts_of_speech, pos_ids = column(analysis.pos for analysis in distinct)
        tags, tag_ids = column(analysis.tag for analysis in distinct)
        is_content = np.array([analysis.is_content for analysis in distinct], dtype=bool)[tokens]
        typical = _typical_tokens(corpus.derive(EncodedText).ids, tokens)
        return cls(lemmas, parts_of_speech, tags, lemma_ids, pos_ids, tag_ids, is_content, typical)

    @cached_property
    def content_counts(self) -> np.ndarray:
        """How often each lemma occurs as a content word."""
        return np.bincount(self.lemma_ids[self.is_content], minlength=len(self.lemmas))

    def content_ids(self, lemmas: Iterable[str]) -> np.ndarray:
        """-1 for a lemma that never occurs as a content word."""
        return np.array([self._content_index.get(lemma, -1) for lemma in lemmas], dtype=np.int64)

    def frequencies(self, ids: np.ndarray) -> np.ndarray:
        """`content_counts` of the results of `content_ids`."""
        return np.where(ids >= 0, self.content_counts[ids], 0)

    @cached_property
    def _content_index(self) -> dict[str, int]:
        return {self.lemmas[number]: number for number in np.flatnonzero(self.content_counts).tolist()}


def _typical_tokens(forms: np.ndarray, analyses: np.ndarray) -> np.ndarray:
    pairs, first, counts = np.unique(forms.astype(np.int64) << 32 | analyses, return_index=True, return_counts=True)
    order = np.lexsort((-counts, pairs >> 32))
    return first[order][run_starts(pairs[order] >> 32)]
