"""A corpus as integer arrays."""

from array import array
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Self

import numpy as np

from ..languages.language import Language
from .corpus import Corpus
from .ragged import expand, offsets_of
from .vocabulary import Vocabulary, opening_chunks

_BLOCK = 1 << 18  # chunks that are turned into tokens at once


def chunk_encoder(vocabulary: Vocabulary, language: Language) -> Callable[[str], list[int]]:
    """From a stretch between spaces to the ids of its tokens."""
    return cache(lambda chunk: [vocabulary.index[piece.form] for piece in language.pieces(chunk)])


@dataclass
class EncodedText(Vocabulary):
    """Sentence `i` is `ids[offsets[i]:offsets[i + 1]]`; an id is an index into `forms`."""

    ids: np.ndarray
    offsets: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        """Only the different chunks are tokenised; numpy then copies their tokens to where they stand."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        stream, opening, ends = array("i"), array("i"), [0]
        for text in corpus.texts():
            stream.extend(map(numbers.__getitem__, text.split()))
            opening.extend(stream[ends[-1] : ends[-1] + opening_chunks(text)])
            ends.append(len(stream))
        chunks = np.frombuffer(stream, np.int32)
        totals = np.bincount(chunks, minlength=len(numbers))
        inside = totals - np.bincount(np.frombuffer(opening, np.int32), minlength=len(numbers))
        vocabulary = Vocabulary.of_chunks(zip(numbers, totals.tolist(), inside.tolist(), strict=True), corpus.language)
        fields = dict(vars(vocabulary))
        encoded = list(map(chunk_encoder(vocabulary, corpus.language), numbers))
        ids, token_ends = _expanded(chunks, encoded)
        return cls(**fields, ids=ids, offsets=token_ends[ends])

    def sentence_of_token(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def without_punctuation(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Values by token and the sentences' offsets, with the punctuation marks left out."""
        kept = ~self.is_punctuation[self.ids]
        return values[kept], offsets_of(kept)[self.offsets]


def _expanded(chunks: np.ndarray, encoded: list[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    """The ids of all the chunks in a row, and where each chunk's begin."""
    flat = np.array([number for ids in encoded for number in ids], dtype=np.int32)
    lengths = np.array(list(map(len, encoded)), dtype=np.int32)
    starts = offsets_of(lengths)
    blocks = (chunks[start : start + _BLOCK] for start in range(0, len(chunks), _BLOCK))
    ids = [flat[expand(starts[block], lengths[block])[1]] for block in blocks]
    return np.concatenate([flat[:0], *ids]), offsets_of(lengths[chunks])
