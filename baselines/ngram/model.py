"""A back-off n-gram model on sorted integer arrays, and queries on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spellbench.data.ragged import find_sorted
from spellbench.storage.parts import Part

MARKERS = ["<unk>", "<s>", "</s>"]
UNKNOWN, START, END = range(3)
NOTHING = -1  # fills a row before `START` and after `END`


@dataclass
class NgramModel(Part):
    """Item `n - 1` of each list describes the n-grams, in log10 as ARPA files do.

    An n-gram's key is `context * len(vocabulary) + word`, where `context` is the index of its first n - 1
    words among the shorter n-grams. So a key fits 64 bits at any order. The vocabulary opens with `MARKERS`.
    """

    vocabulary: list[str]
    keys: list[np.ndarray]
    log_probs: list[np.ndarray]
    backoffs: list[np.ndarray]

    @property
    def order(self) -> int:
        return len(self.keys)

    @cached_property
    def index(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.vocabulary)}

    def encode(self, words: Iterable[str]) -> list[int]:
        """With the sentence markers around them."""
        index = self.index
        return [START, *[index.get(word, UNKNOWN) for word in words], END]

    def steps(self, ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each id, its log10 probability after those before it in its row, and the order that matched.

        Sentences may follow each other in a row, since no n-gram reaches across a `START`.
        """
        ids = np.asarray(ids, dtype=np.int64)
        present = ids >= 0
        log_probs = self.log_probs[0][ids]
        matched = present.astype(np.int8)
        ngram = ids
        for level in range(1, self.order):
            context = np.full_like(ids, NOTHING)
            context[..., 1:] = ngram[..., :-1]
            asked = present & (context >= 0)
            ngram = np.full_like(ids, NOTHING)
            ngram[asked] = find_sorted(self.keys[level], context[asked] * len(self.vocabulary) + ids[asked])
            log_probs[asked] += self.backoffs[level - 1][context[asked]]
            found = ngram >= 0
            log_probs[found] = self.log_probs[level][ngram[found]]
            matched[found] = level + 1
        log_probs[~present | (ids == START)] = 0
        return log_probs, matched

    def trace(self, sentences: Sequence[Sequence[str]]) -> list[tuple[np.ndarray, np.ndarray]]:
        """`steps` of each sentence: one for each word, and one for the end."""
        encoded = [self.encode(words) for words in sentences]
        log_probs, matched = self.steps(np.array([word for ids in encoded for word in ids]))
        ends = np.cumsum([len(ids) for ids in encoded], dtype=np.int64)
        rows = (slice(end - len(ids) + 1, end) for ids, end in zip(encoded, ends, strict=True))
        return [(log_probs[row], matched[row]) for row in rows]

    def score(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """The log10 probability of each sentence."""
        return np.array([log_probs.sum(dtype=np.float64) for log_probs, _ in self.trace(sentences)])

    def windows(self, sentences: Sequence[Sequence[str]], sentence: np.ndarray, position: np.ndarray) -> np.ndarray:
        """For each place, the ids from `order - 1` before it to as many after: all that its word affects."""
        reach = self.order - 1
        stream, starts = [NOTHING] * reach, []
        for words in sentences:
            starts.append(len(stream) + 1)
            stream += self.encode(words) + [NOTHING] * reach
        centres = np.array(starts, dtype=np.int64)[sentence] + position
        return np.array(stream, dtype=np.int64)[centres[:, None] + np.arange(-reach, reach + 1)]

    def score_windows(self, windows: np.ndarray, centres: np.ndarray) -> np.ndarray:
        """The log10 probability of the steps that the middle word takes part in, were it `centres`."""
        rows = windows.copy()
        rows[:, self.order - 1] = centres
        return self.steps(rows)[0][:, self.order - 1 :].sum(axis=1, dtype=np.float64)
