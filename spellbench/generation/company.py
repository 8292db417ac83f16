"""What company each word keeps in the corpus: evidence of its grammar and of its meaning."""

from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

import numpy as np

from ..data.corpus import Corpus
from ..data.encoded import chunk_encoder
from ..data.vocabulary import Vocabulary
from ..storage.parts import Part

_REACH = 3  # tokens on each side in which topic words count
_BATCH = 20_000


@dataclass
class Company(Part):
    """A sparse row for each form. The columns are classes or topic words, so the size follows the vocabulary."""

    before: Any  # how often each class stands directly before the form; class 0 is the edge of the sentence
    after: Any
    topics: Any  # unit rows of positive pointwise mutual information

    @classmethod
    def build(cls, corpus: Corpus, classes: list[int], topic_words: list[int]) -> Self:
        from scipy import sparse

        vocabulary = corpus.derive(Vocabulary)
        size = len(vocabulary.forms)
        class_of, topic_of = np.array([*classes, 0]), np.full(size + 1, -1)
        topic_of[topic_words] = np.arange(len(topic_words))

        def counted(rows: np.ndarray, columns: np.ndarray, width: int) -> Any:
            kept = (rows >= 0) & (columns >= 0)
            return sparse.csr_array((np.ones(kept.sum()), (rows[kept], columns[kept])), shape=(size, width))

        before = after = topics = 0
        texts, ids_of, gap = corpus.texts(), chunk_encoder(vocabulary, corpus.language), [-1] * _REACH
        while batch := list(islice(texts, _BATCH)):
            stream = list(gap)
            for text in batch:
                for chunk_ids in map(ids_of, text.split()):
                    stream += chunk_ids
                stream += gap
            ids = np.array(stream)
            before += counted(ids[1:], class_of[ids[:-1]], class_of.max() + 1)
            after += counted(ids[:-1], class_of[ids[1:]], class_of.max() + 1)
            for step in range(1, _REACH + 1):
                rows, near = np.append(ids[step:], ids[:-step]), np.append(ids[:-step], ids[step:])
                topics += counted(rows, topic_of[near], max(1, len(topic_words)))
        return cls(before, after, _unit_associations(topics))

    def similarity(self, first: int, second: int) -> float:
        """The cosine of two forms' topics."""
        (columns, values), (other_columns, other_values) = row(self.topics, first), row(self.topics, second)
        _, mine, theirs = np.intersect1d(columns, other_columns, assume_unique=True, return_indices=True)
        return round(float(np.sum(values[mine] * other_values[theirs])), 6)  # the last digits vary by processor


def row(matrix: Any, number: int) -> tuple[np.ndarray, np.ndarray]:
    entries = slice(matrix.indptr[number], matrix.indptr[number + 1])
    return matrix.indices[entries], matrix.data[entries]


def _unit_associations(counts: Any) -> Any:
    rows = np.repeat(np.arange(counts.shape[0]), np.diff(counts.indptr))
    by_chance = counts.sum(axis=1)[rows] * counts.sum(axis=0)[counts.indices] / max(1, counts.sum())
    # Weighting by the count keeps a single chance meeting from looking like a bond.
    weights = np.maximum(np.log(counts.data / by_chance), 0) * np.log1p(counts.data)
    lengths = np.sqrt(np.bincount(rows, weights**2, minlength=counts.shape[0]))
    counts.data = weights / np.maximum(lengths[rows], 1e-9)
    return counts
