"""Finding the sentences of a corpus that would give away a test or tuning sentence.

Case, spacing, punctuation and script are ignored. A corpus sentence is a copy of a protected one if

- the two are equal, and have at least `SHORTEST_COPY` words;
- changing, adding or removing at most one word in `WORDS_PER_EDIT` turns the protected one into it; or
- they share a run of `SHARED_RUN` words.
"""

import hashlib
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise, repeat
from typing import NamedTuple, Self

import numpy as np
from rapidfuzz.distance import Levenshtein

from ..languages.language import Language
from ..progress import progress_bar
from ..storage.parts import Part
from .corpus import Corpus
from .ragged import expand, find_sorted, offsets_of, rank_in_group

SHORTEST_COPY = 5  # shorter sentences recur by chance ("Thank you."), which gives nothing away
WORDS_PER_EDIT = 6
SHARED_RUN = 10

_ANCHOR = WORDS_PER_EDIT // 2  # words; a sentence then has more anchors than it is allowed edits
_BLOCK = 5000  # sentences at once
_OTHER_WORD = 0  # the id of every word that no protected sentence has
_HASH_BASE = np.uint64(0x9E3779B97F4A7C15)
_WORD = re.compile(r"[^\W_]+")
_ASCII_SEPARATORS = {code: " " for code in range(128) if not chr(code).isalnum()}


def bare_words(text: str, language: Language) -> list[str]:
    """The normalised runs of letters and digits."""
    text = language.normalise_text(text)
    return text.translate(_ASCII_SEPARATORS).split() if text.isascii() else _WORD.findall(text)


def sentence_key(text: str, language: Language) -> int:
    """Equal for sentences that differ only in case, spacing, punctuation or script."""
    letters = "".join(bare_words(text, language))
    return int.from_bytes(hashlib.blake2b(letters.encode(), digest_size=8).digest(), signed=True)


def copies_in(corpus: Corpus, protected: Collection[str]) -> np.ndarray:
    """For each sentence of the corpus, whether it is a copy of one of these."""
    if not protected:
        return np.zeros(len(corpus), bool)
    return corpus.derive(Copies, protected=sorted(protected)).is_copy


class _Sentences(NamedTuple):
    """Sentence `i` has the words `ids[offsets[i]:offsets[i + 1]]`."""

    ids: np.ndarray
    offsets: np.ndarray

    @classmethod
    def of(cls, sentences: Sequence[list[str]], word_ids: dict[str, int]) -> Self:
        ids = map(word_ids.get, chain.from_iterable(sentences), repeat(_OTHER_WORD))
        return cls(np.fromiter(ids, np.int32), offsets_of(list(map(len, sentences))))

    @property
    def lengths(self) -> np.ndarray:
        return np.diff(self.offsets)

    def words(self, sentence: int) -> list[int]:
        return list(self.ids[self.offsets[sentence] : self.offsets[sentence + 1]].tolist())

    def ngrams(self, size: int) -> tuple[np.ndarray, np.ndarray]:
        """The sentence and a hash of every run of so many words, in the order of the text."""
        sentence, starts = expand(self.offsets[:-1], (self.lengths - size + 1).clip(min=0))
        ids, hashes = self.ids.astype(np.uint64), np.zeros(max(0, len(self.ids) - size + 1), np.uint64)
        for place in range(size):
            hashes += ids[place : place + len(hashes)]
            hashes *= _HASH_BASE
            hashes ^= hashes >> np.uint64(32)
        return sentence, hashes[starts]


class _HashSet:
    """Sorted hashes, behind a table that turns most others away without a search."""

    _TABLE_BITS = 24

    def __init__(self, hashes: np.ndarray) -> None:
        self.hashes = np.unique(hashes)
        self._may_hold = np.zeros(1 << self._TABLE_BITS, bool)
        self._may_hold[self._slots(self.hashes)] = True

    def _slots(self, hashes: np.ndarray) -> np.ndarray:
        return (hashes >> np.uint64(64 - self._TABLE_BITS)).astype(np.int64)

    def matches(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which of the wanted hashes are here, and the index of each in `hashes`."""
        asked = np.flatnonzero(self._may_hold[self._slots(wanted)])
        found = find_sorted(self.hashes, wanted[asked])
        return asked[found >= 0], found[found >= 0]


@dataclass
class Copies(Part):
    is_copy: np.ndarray  # by sentence of the corpus

    @classmethod
    def build(cls, corpus: Corpus, protected: list[str]) -> Self:
        protected_words = [bare_words(text, corpus.language) for text in protected]
        vocabulary = dict.fromkeys(chain.from_iterable(protected_words))
        word_ids = {word: number for number, word in enumerate(vocabulary, _OTHER_WORD + 1)}
        originals = _Sentences.of(protected_words, word_ids)
        # Without the spaces, so that "do n't" is "don't".
        letters = {"".join(words) for words in protected_words if len(words) >= SHORTEST_COPY}

        blocks, is_equal = [], list[bool]()
        for sentences in _word_blocks(corpus):
            blocks.append(_Sentences.of(sentences, word_ids))
            is_equal += map(letters.__contains__, map("".join, sentences))
        is_copy = np.array(is_equal, dtype=bool)

        runs, search = _HashSet(originals.ngrams(SHARED_RUN)[1]), _NearSearch(originals, blocks)
        bounds = offsets_of([len(block.lengths) for block in blocks])
        for block, (start, end) in zip(blocks, pairwise(bounds), strict=True):
            in_block = is_copy[start:end]
            sentence, hashes = block.ngrams(SHARED_RUN)
            in_block[sentence[runs.matches(hashes)[0]]] = True
            search.mark(block, in_block)
        return cls(is_copy)


def _word_blocks(corpus: Corpus) -> Iterator[list[list[str]]]:
    texts = corpus.texts()
    with progress_bar("looking for test sentences in the corpus", len(corpus), "sentences") as bar:
        while block := list(islice(texts, _BLOCK)):
            yield [bare_words(text, corpus.language) for text in block]
            bar.update(len(block))


class _NearSearch:
    """An original is cut into anchors of a few words. With k edits, one of any k + 1 anchors is still whole.

    So only sentences that have one of an original's k + 1 rarest anchors need to be compared with it.
    """

    def __init__(self, originals: _Sentences, corpus: Iterable[_Sentences]) -> None:
        self._originals, self._lengths = originals, originals.lengths
        self._allowed_edits = self._lengths // WORDS_PER_EDIT
        original, hashes = originals.ngrams(_ANCHOR)
        is_anchor = (rank_in_group(original) % _ANCHOR == 0) & (self._allowed_edits[original] > 0)
        original, hashes = original[is_anchor], hashes[is_anchor]

        by_rarity = np.lexsort((_counts_in(corpus, hashes), original))
        rarest = by_rarity[rank_in_group(original) <= self._allowed_edits[original]]
        by_hash = rarest[np.argsort(hashes[rarest], kind="stable")]
        self._anchors, self._original_of_anchor = _HashSet(hashes[by_hash]), original[by_hash]
        self._anchor_offsets = np.append(np.searchsorted(hashes[by_hash], self._anchors.hashes), len(by_hash))

    def mark(self, block: _Sentences, is_copy: np.ndarray) -> None:
        """Set `is_copy` for the sentences of the block that are within the allowed edits of an original."""
        sentence_of_ngram, hashes = block.ngrams(_ANCHOR)
        hits, anchors = self._anchors.matches(hashes)
        first = self._anchor_offsets[anchors]
        hit, entry = expand(first, self._anchor_offsets[anchors + 1] - first)
        sentences, originals = sentence_of_ngram[hits[hit]], self._original_of_anchor[entry]
        limits = self._allowed_edits[originals]
        may_be_near = np.abs(block.lengths[sentences] - self._lengths[originals]) <= limits
        for sentence, original, limit in np.column_stack([sentences, originals, limits])[may_be_near].tolist():
            if not is_copy[sentence]:
                edits = Levenshtein.distance(block.words(sentence), self._originals.words(original), score_cutoff=limit)
                is_copy[sentence] = edits <= limit


def _counts_in(corpus: Iterable[_Sentences], anchors: np.ndarray) -> np.ndarray:
    distinct = _HashSet(anchors)
    counts = np.zeros(len(distinct.hashes), np.int64)
    for block in corpus:
        np.add.at(counts, distinct.matches(block.ngrams(_ANCHOR)[1])[1], 1)
    return counts[np.searchsorted(distinct.hashes, anchors)]
