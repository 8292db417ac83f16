"""Latent semantic analysis of the lemmas of a corpus."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from spellbench.analysis.analyser import Analyser
from spellbench.data.corpus import Corpus
from spellbench.storage.parts import Part

from .contexts import lemma_by_context

_LEAST_ENTROPY = np.log(2)  # that of a word in two contexts; a word in one has none to divide by


def log_entropy(counts: sparse.csr_array) -> sparse.csr_array:
    """log(1 + count), over the entropy of the row."""
    rows = np.repeat(np.arange(counts.shape[0]), np.diff(counts.indptr))
    shares = counts.data / counts.sum(axis=1)[rows]
    entropy = np.bincount(rows, -shares * np.log(shares), minlength=counts.shape[0])
    weighted = counts.copy()
    weighted.data = (np.log1p(counts.data) / np.maximum(entropy, _LEAST_ENTROPY)[rows]).astype(np.float32)
    return weighted


@dataclass
class LatentSpace(Part):
    """The rows of T·S. They have the angles of the rows of Zribi's T·S·D, which would not fit in memory."""

    matrix: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, split_at: str, dimensions: int) -> Self:
        from sklearn.utils.extmath import randomized_svd

        weighted = log_entropy(lemma_by_context(corpus, analyser, split_at))
        used = np.flatnonzero(np.diff(weighted.indptr))
        matrix = np.zeros((weighted.shape[0], dimensions), np.float32)
        if len(used):
            kept = min(dimensions, len(used), weighted.shape[1])
            terms, strengths, _ = randomized_svd(weighted[used], kept, n_iter=4, random_state=0)
            matrix[used, :kept] = terms * strengths
        return cls(matrix)
