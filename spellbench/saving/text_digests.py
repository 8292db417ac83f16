"""Digests by which a saved model knows copies of its training sentences, without holding them.

A sentence is known only if it is a copy by the rules of `data/copies.py`. Of those rules, digests can apply these:
the sentences are equal, differ in one word, or share a run of words. Finding several scattered edits would need
digests of so few words that the text could be read back from them.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Self

import numpy as np

from ..data.copies import SHARED_RUN, SHORTEST_COPY, WORDS_PER_EDIT, bare_words
from ..data.corpus import Corpus
from ..data.ragged import expand, find_sorted, offsets_of
from ..languages.language import Language
from ..progress import progress_bar
from ..storage.parts import Part

_BITS = 56  # of a digest; 10,000 test sentences then match a large corpus by chance in one run of 10,000 or fewer
_MOST_PARTS = 4_000_000  # digests of parts of sentences; a larger corpus keeps a random sample of them
_BLOCK = 5000  # sentences at once
_ANY_WORD = ""
# In a longer sentence, one edit leaves a shared run.
_LENGTHS_FOR_ONE_EDIT = range(WORDS_PER_EDIT, 2 * SHARED_RUN)
_Words = list[str]


@dataclass
class TextDigests(Part):
    """Both arrays are sorted."""

    sentences: np.ndarray
    parts: np.ndarray  # of each run of words, and of each short sentence with any word in one place

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        hasher, texts = _Hasher(), corpus.texts()
        sentences, parts, limit = [np.empty(0, np.int64)], [np.empty(0, np.int64)], 1 << _BITS
        with progress_bar("taking digests of the training text", len(corpus), "sentences") as bar:
            while block := [bare_words(text, corpus.language) for text in islice(texts, _BLOCK)]:
                sentences.append(_of_sentences([words for words in block if len(words) >= SHORTEST_COPY]))
                new = hasher.parts(block)
                parts.append(new[new < limit])
                if sum(map(len, parts)) > 2 * _MOST_PARTS:
                    parts = [_smallest(parts)]
                    limit = int(parts[0][-1]) if len(parts[0]) == _MOST_PARTS else limit
                bar.update(len(block))
        return cls(_distinct(sentences), _smallest(parts))

    def has_any(self, texts: Iterable[str], language: Language) -> bool:
        """Whether the corpus had a copy of one of these sentences."""
        return any(self._has(bare_words(text, language)) for text in texts)

    @cached_property
    def _hasher(self) -> "_Hasher":
        return _Hasher()

    def _has(self, words: _Words) -> bool:
        if len(words) < SHORTEST_COPY:
            return False
        wholes, parts = [words], [self._hasher.parts([words])]
        if len(words) in _LENGTHS_FOR_ONE_EDIT:  # the corpus may have a word less, or a word more
            wholes += [words[:at] + words[at + 1 :] for at in range(len(words))]
            parts += [self._hasher.in_order([*words[:at], _ANY_WORD, *words[at:]]) for at in range(len(words) + 1)]
        return _has_any(self.sentences, _of_sentences(wholes)) or _has_any(self.parts, np.concatenate(parts))

    def save(self, folder: Path) -> None:
        """The high bits of sorted digests rise in small steps, which compress to almost nothing."""
        arrays = {}
        for name, digests in (("sentences", self.sentences), ("parts", self.parts)):
            arrays[f"{name}.steps"] = np.diff(digests >> 32, prepend=0).astype(np.uint32)
            arrays[f"{name}.low"] = digests.astype(np.uint32)
        np.savez_compressed(folder / "digests.npz", allow_pickle=False, **arrays)

    @classmethod
    def load(cls, folder: Path) -> Self:
        with np.load(folder / "digests.npz", allow_pickle=False) as arrays:

            def digests(name: str) -> np.ndarray:
                return np.asarray(np.cumsum(arrays[f"{name}.steps"], dtype=np.int64) << 32 | arrays[f"{name}.low"])

            return cls(digests("sentences"), digests("parts"))


def _distinct(digests: list[np.ndarray]) -> np.ndarray:
    """In order. `np.unique` fills a hash table, which takes several times as long as sorting."""
    ordered = np.sort(np.concatenate(digests))
    return np.asarray(ordered[np.diff(ordered, prepend=-1) != 0])


def _smallest(digests: list[np.ndarray]) -> np.ndarray:
    """Digests are random, so the smallest are a fair sample."""
    return _distinct(digests)[:_MOST_PARTS]


def _has_any(known: np.ndarray, wanted: np.ndarray) -> bool:
    return bool(len(known) and (find_sorted(known, wanted) >= 0).any())


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())


def _shortened(hashes: np.ndarray) -> np.ndarray:
    return (hashes >> np.uint64(64 - _BITS)).astype(np.int64)


def _of_sentences(sentences: Sequence[_Words]) -> np.ndarray:
    """Without the spaces, so that "do n't" is "don't"."""
    return _shortened(np.fromiter(map(_hash, map("".join, sentences)), np.uint64))


class _Hasher:
    """The hash of some words is the sum of each word's hash times a factor for its place. This is a stored format."""

    def __init__(self) -> None:
        self._of_word = cache(_hash)
        self._factors = np.array([_hash(f"place {place}") | 1 for place in range(2 * SHARED_RUN)], np.uint64)

    def _of_words(self, sentences: Sequence[_Words]) -> np.ndarray:
        return np.fromiter(map(self._of_word, chain.from_iterable(sentences)), np.uint64)

    def in_order(self, words: _Words) -> np.ndarray:
        return _shortened((self._of_words([words]) * self._factors[: len(words)]).sum(keepdims=True))

    def parts(self, sentences: Sequence[_Words]) -> np.ndarray:
        hashes, offsets = self._of_words(sentences), offsets_of(list(map(len, sentences)))
        starts, lengths = offsets[:-1], np.diff(offsets)

        run_starts = expand(starts, (lengths - SHARED_RUN + 1).clip(min=0))[1]
        runs = np.zeros(len(run_starts), np.uint64)
        for place in range(SHARED_RUN):
            runs += hashes[run_starts + place] * self._factors[place]

        is_short = np.isin(lengths, _LENGTHS_FOR_ONE_EDIT)
        sentence, words = expand(starts[is_short], lengths[is_short])
        factors = self._factors[words - starts[is_short][sentence]]
        terms, totals = hashes[words] * factors, np.zeros(len(starts), np.uint64)
        np.add.at(totals, sentence, terms)
        with_any_word = totals[sentence] - terms + factors * np.uint64(_hash(_ANY_WORD))
        return _shortened(np.concatenate([runs, with_any_word]))
