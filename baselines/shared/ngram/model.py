"""A back-off n-gram model on sorted integer arrays, and queries on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import ClassVar

import numpy as np

from spellbench.data.ragged import expand, offsets_of
from spellbench.storage.parts import Part

from .lookup import KeyTable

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
    lists_every_suffix: ClassVar[bool] = False  # a pruned model may have "a b c" and lack "b c"

    @property
    def order(self) -> int:
        return len(self.keys)

    @cached_property
    def index(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.vocabulary)}

    @cached_property
    def tables(self) -> list[KeyTable]:
        """Item `n - 2` finds the n-grams."""
        return [KeyTable(keys) for keys in self.keys[1:]]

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
            ngram[asked] = self.tables[level - 1].find(context[asked] * len(self.vocabulary) + ids[asked])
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
        lengths = np.array(list(map(len, sentences)), dtype=np.int64)
        starts = offsets_of(lengths + 2 + reach) + reach + 1  # the markers and the padding lie between
        stream = np.full(starts[-1], NOTHING)
        stream[starts[:-1] - 1], stream[starts[:-1] + lengths] = START, END
        ids = map(self.index.get, chain.from_iterable(sentences), repeat(UNKNOWN))
        stream[expand(starts[:-1], lengths)[1]] = np.fromiter(ids, np.int64)
        return stream[(starts[sentence] + position)[:, None] + np.arange(-reach, reach + 1)]

    def score_windows(self, windows: np.ndarray, centres: np.ndarray, owners: np.ndarray | None = None) -> np.ndarray:
        """The log10 probability of the steps that the middle word takes part in, were it `centres`.

        Centre `i` stands in the window `owners[i]`. What does not depend on it is worked out once for each window.
        """
        reach = self.order - 1
        owners = np.arange(len(windows)) if owners is None else owners
        alone = self.steps(windows[:, reach + 1 :])[0]  # the steps after the centre, in n-grams that lack it
        steps = [self.log_probs[0].take(centres), *(column.take(owners) for column in alone.T)]
        # For the centre with ever more words before it: which centres have that n-gram, and its index.
        found: np.ndarray | slice = slice(None)
        ngrams = centres
        for before in range(self.order):
            if before:
                context = self._ngrams_of(windows[:, reach - before : reach])
                backoffs = np.zeros(len(windows), np.float32)
                backoffs[context >= 0] = self.backoffs[before - 1][context[context >= 0]]
                steps[0] += backoffs.take(owners)
                asking = found if self.lists_every_suffix else slice(None)
                found, ngrams = self._extended(before, asking, context.take(owners[asking]), centres[asking])
                steps[0][found] = self.log_probs[before].take(ngrams)
            longer, contexts = found, ngrams
            for level in range(before + 1, self.order):
                after = level - before
                words = windows[:, reach + after].take(owners[longer])
                steps[after][longer] += self.backoffs[level - 1].take(contexts) * (words >= 0)
                longer, contexts = self._extended(level, longer, contexts, words)
                steps[after][longer] = self.log_probs[level].take(contexts)
        return sum(steps[1:], steps[0].astype(np.float64))

    def _extended(
        self, level: int, rows: np.ndarray | slice, contexts: np.ndarray, words: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Those of the rows whose context and word make an n-gram, and its index."""
        keys = contexts * len(self.vocabulary)
        keys += words
        keys[words < 0] = NOTHING
        hits, ngrams = self.tables[level - 1].matches(keys)
        return (hits if isinstance(rows, slice) else rows.take(hits)), ngrams

    def _ngrams_of(self, rows: np.ndarray) -> np.ndarray:
        """The index of each row among the n-grams of its length, or `NOTHING`."""
        ngrams = rows[:, 0]
        for table, words in zip(self.tables, rows.T[1:], strict=False):
            ngrams = table.find(np.where(words >= 0, ngrams * len(self.vocabulary) + words, NOTHING))
        return ngrams
