"""Keeping training text and held-out text apart."""

import random
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Self

import numpy as np

from ..exceptions import InputError
from ..storage.parts import Part
from ..validation import check_number
from .copies import copies_in, sentence_key
from .corpus import Corpus, Document, Streamed
from .ragged import offsets_of

_BLOCK_SENTENCES = 50
_FEWEST_DOCUMENTS = 10
_KEPT_BACK_SEED = 0


class Use(IntEnum):
    TRAIN = 0
    TUNING = 1
    TEST = 2
    NONE = 3


def sentence_keys(corpus: Corpus) -> np.ndarray:
    return np.fromiter((sentence_key(text, corpus.language) for text in corpus.texts()), np.int64)


@dataclass(frozen=True)
class Split:
    corpus: Corpus
    uses: np.ndarray  # of each sentence

    @cached_property
    def train(self) -> Corpus:
        return self.part(Use.TRAIN)

    @cached_property
    def tuning(self) -> Corpus:
        return self.part(Use.TUNING)

    @cached_property
    def test(self) -> Corpus:
        return self.part(Use.TEST)

    def part(self, use: Use) -> Corpus:
        return _keeping(self.corpus, self.uses == use)

    def held_out_keys(self) -> set[int]:
        return set(sentence_keys(_keeping(self.corpus, self.uses != Use.TRAIN)).tolist())

    def without_copies_of(self, protected: Collection[str]) -> "Split":
        """No part has a copy of these sentences."""
        return self.without(copies_in(self.corpus, protected))

    def without_near_copies(self) -> "Split":
        """The training text loses its near copies of held-out sentences, which themselves stay as they are.

        Those beyond `split.max_test` count too, so that sets of any size share one training text.
        """
        is_copy = copies_in(self.corpus, set(_keeping(self.corpus, self.uses != Use.TRAIN).texts()))
        return self.without(is_copy & (self.uses == Use.TRAIN))

    def limited(self, use: Use, most: int | None, seed: int) -> "Split":
        """With at most so many sentences for this use."""
        sentences = np.flatnonzero(self.uses == use)
        is_dropped = np.zeros(len(self.uses), bool)
        is_dropped[sentences] = ~sampled_runs(len(sentences), most, seed)
        return self.without(is_dropped)

    def without(self, is_dropped: np.ndarray) -> "Split":
        """The sentences that are marked have no use."""
        return Split(self.corpus, np.where(is_dropped, np.int8(Use.NONE), self.uses))


def check_shares(tuning: float, test: float, group: str = "split") -> None:
    check_number(f"{group}.tuning", tuning, 0, 1)
    check_number(f"{group}.test", test, 0, round(1 - tuning, 9))


def split_corpus(
    corpus: Corpus, seed: int, tuning: float, test: float, max_tuning: int | None = None, max_test: int | None = None
) -> Split:
    """Hold out these shares of the sentences, as whole documents where the corpus has enough of them."""
    check_shares(tuning, test)
    quotas = {Use.TEST: test * len(corpus), Use.TUNING: tuning * len(corpus)}
    leftover = Use.TRAIN
    if tuning + test > 1 - 1e-9:  # nothing is kept for training
        leftover = max(quotas, key=quotas.__getitem__)
        del quotas[leftover]
    uses = _fill(corpus.sizes, quotas, leftover, seed) if len(corpus.sizes) >= _FEWEST_DOCUMENTS else None
    if uses is None:
        smallest = min(filter(None, quotas.values()), default=1)
        size = max(1, min(_BLOCK_SENTENCES, int(smallest / 2)))
        uses = _fill(block_sizes(corpus.sizes, size), quotas, leftover, seed)
    if uses is None or leftover not in uses:
        raise InputError(f"the corpus {corpus.name} is too small to split: it has {len(corpus)} sentences")
    keys, split = sentence_keys(corpus), Split(corpus, uses)
    for use, most in ((Use.TUNING, max_tuning), (Use.TEST, max_test)):
        is_in_earlier_part = (split.uses == use) & np.isin(keys, keys[split.uses < use])
        split = split.without(is_in_earlier_part).limited(use, most, seed)
    return split


@dataclass
class KeptBack(Part):
    """A split that belongs to the corpus and not to a run, so that all sets and seeds have one training text."""

    uses: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus, tuning: float, test: float, protected: list[str]) -> Self:
        split = split_corpus(corpus, _KEPT_BACK_SEED, tuning, test)
        is_held_out = split.uses != Use.TRAIN
        # The training text is searched once, for the protected and the held-out sentences together.
        is_copy = np.zeros(len(corpus), bool)
        is_copy[~is_held_out] = copies_in(split.train, {*protected, *split.tuning.texts(), *split.test.texts()})
        is_copy[is_held_out] = copies_in(_keeping(corpus, is_held_out), protected)
        return cls(split.without(is_copy).uses)


def _fill(sizes: list[int], quotas: dict[Use, float], leftover: Use, seed: int) -> np.ndarray | None:
    """Units for each quota, overshooting it by half at most; None if they are too coarse for that."""
    order = list(range(len(sizes)))
    random.Random(seed).shuffle(order)
    uses = [leftover] * len(sizes)
    for use, quota in quotas.items():
        taken = 0
        for unit in order:
            if taken < quota and uses[unit] == leftover and taken + sizes[unit] <= max(1.5 * quota, quota + 1):
                uses[unit] = use
                taken += sizes[unit]
        if taken < quota:
            return None
    return np.repeat(np.array(uses, dtype=np.int8), sizes)


def block_sizes(sizes: list[int], block: int) -> list[int]:
    return [min(block, size - start) for size in sizes for start in range(0, size, block)]


def sampled_runs(count: int, most: int | None, seed: int) -> np.ndarray:
    """Marks at most so many of `count` sentences, in runs, so that each keeps its surroundings."""
    kept = np.full(count, most is None)
    starts = offsets_of(block_sizes([count], _BLOCK_SENTENCES))[:-1].tolist()
    random.Random(seed).shuffle(starts)
    left = most or 0
    for start in starts:
        size = min(left, _BLOCK_SENTENCES, count - start)
        kept[start : start + size] = True
        left -= size
    return kept


def sample(corpus: Corpus, sentences: int | None, seed: int) -> Corpus:
    if sentences is None or len(corpus) <= sentences:
        return corpus
    return _keeping(corpus, sampled_runs(len(corpus), sentences, seed))


def without_sentences(corpus: Corpus, keys: Collection[int]) -> Corpus:
    return _keeping(corpus, ~np.isin(sentence_keys(corpus), np.array(list(keys), dtype=np.int64)))


def without_copies(corpus: Corpus, protected: Collection[str]) -> Corpus:
    """The very same corpus if it has none."""
    is_copy = copies_in(corpus, protected)
    return _keeping(corpus, ~is_copy) if is_copy.any() else corpus


def _keeping(corpus: Corpus, kept: np.ndarray) -> Corpus:
    def documents() -> Iterator[Document]:
        start, is_open = 0, False
        for document in corpus.documents:
            indices = np.flatnonzero(kept[start : start + len(document.texts)]).tolist()
            start, is_open = start + len(document.texts), is_open and document.continues
            if indices:
                yield replace(document.select(indices), continues=is_open)
                is_open = True

    return replace(
        corpus, documents=Streamed(documents) if isinstance(corpus.documents, Streamed) else list(documents())
    )
