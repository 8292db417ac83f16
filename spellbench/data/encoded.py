"""A corpus as integer arrays."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import chain, count, islice
from typing import NamedTuple, Self

import numpy as np

from ..languages.language import Language
from ..text.sentences import is_capitalised
from .corpus import Corpus
from .ragged import expand, offsets_of
from .vocabulary import ChunkTokens, Vocabulary, opening_chunks

_OPENING_SHARE, _LEAST_OPENINGS = 0.1, 2
_BLOCK = 500  # sentences at once: few enough to stay in the processor's cache


def chunk_encoder(vocabulary: Vocabulary, language: Language) -> Callable[[str], list[int]]:
    """From a stretch between spaces to the ids of its tokens."""
    return cache(lambda chunk: [vocabulary.index[piece.form] for piece in language.pieces(chunk)])


@dataclass
class EncodedText(Vocabulary):
    """Sentence `i` is `ids[offsets[i]:offsets[i + 1]]`; an id is an index into `forms`."""

    ids: np.ndarray
    offsets: np.ndarray
    is_capitalised: np.ndarray  # by token: whether it opens with a capital and is not all capitals, as a name does

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        """Only the different chunks are tokenised; numpy then copies their tokens to where they stand."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        texts = corpus.texts()
        blocks = [_numbered(block, numbers) for block in iter(lambda: list(islice(texts, _BLOCK)), [])]
        totals, opening = np.zeros((2, len(numbers)), np.int64)
        for block in blocks:
            np.add.at(totals, block.chunks, 1)
            np.add.at(opening, block.opening, 1)
        tokens = ChunkTokens.of(numbers, corpus.language)
        vocabulary = Vocabulary.of_tokens(tokens, totals, totals - opening)
        fields = dict(vars(vocabulary))
        # The lowest bit of a code says whether the token is capitalised.
        code_of_text = 2 * np.fromiter(map(vocabulary.index.__getitem__, tokens.forms), np.int32, len(tokens.forms))
        if corpus.language.capitals_mark_names:
            code_of_text += np.fromiter(map(is_capitalised, tokens.texts), bool, len(tokens.texts))
        codes, sizes = _expanded(blocks, code_of_text[tokens.ids], tokens.lengths)
        return cls(**fields, ids=codes >> 1, offsets=offsets_of(sizes), is_capitalised=(codes & 1).astype(bool))

    def looks_like_name(self) -> np.ndarray:
        """By token, as `Sentence.looks_like_name` has it."""
        is_name, words = self.is_capitalised.copy(), np.flatnonzero(~self.is_punctuation[self.ids])
        first_words = np.searchsorted(words, self.offsets[:-1])
        is_name[words[first_words[first_words < len(words)]]] = False
        return is_name

    def openers(self) -> list[str]:
        """The forms that often open a sentence."""
        openings = np.bincount(self.ids[self.offsets[:-1][np.diff(self.offsets) > 0]], minlength=len(self.forms))
        usual = np.flatnonzero((openings >= _LEAST_OPENINGS) & (openings >= _OPENING_SHARE * self.counts))
        return [self.forms[word] for word in usual.tolist()]

    def sentence_of_token(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))

    def without_punctuation(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Values by token and the sentences' offsets, with the punctuation marks left out."""
        kept = ~self.is_punctuation[self.ids]
        return values[kept], offsets_of(kept)[self.offsets]


class _Block(NamedTuple):
    chunks: np.ndarray
    offsets: np.ndarray  # of its sentences
    opening: np.ndarray  # the chunks that open them


def _numbered(texts: list[str], numbers: dict[str, int]) -> _Block:
    split = list(map(str.split, texts))
    sizes = np.array(list(map(len, split)))
    offsets = offsets_of(sizes)
    chunks = np.fromiter(map(numbers.__getitem__, chain.from_iterable(split)), np.int32, offsets[-1])
    opening = expand(offsets[:-1], np.minimum(sizes, list(map(opening_chunks, texts))))[1]
    return _Block(chunks, offsets, chunks[opening])


def _expanded(blocks: list[_Block], flat: np.ndarray, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The codes of all the tokens in a row, and how many each sentence has."""
    starts = offsets_of(lengths)
    ids, sizes = [flat[:0]], [lengths[:0]]
    for chunks, offsets, _ in blocks:
        chunk_lengths = lengths[chunks]
        ids.append(flat[expand(starts[chunks], chunk_lengths)[1]])
        sizes.append(np.diff(offsets_of(chunk_lengths)[offsets]))
    return np.concatenate(ids), np.concatenate(sizes)
