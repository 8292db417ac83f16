"""A corpus as integer arrays."""

from array import array
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..storage.parts import Part
from ..text.sentences import is_capitalised
from ..text.tokens import Kind
from .corpus import Corpus
from .ragged import offsets_of


@dataclass
class EncodedText(Part):
    """Sentence `i` is `ids[offsets[i]:offsets[i + 1]]`; an id is an index into `forms`.

    Forms are in order of falling frequency. `spellings` has the usual lower-case spelling of each, which
    keeps what normalising drops (ё, hamza).
    """

    forms: list[str]
    spellings: list[str]
    is_word: np.ndarray  # by form
    is_punctuation: np.ndarray  # by form
    ids: np.ndarray
    capitalised: np.ndarray  # by token
    offsets: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        surfaces: dict[tuple[str, str, Kind], int] = {}
        chunks: dict[str, list[int]] = {}  # the surfaces of each stretch between spaces
        stream, offsets = array("i"), [0]
        for text in corpus.texts():
            for chunk in text.split():
                if chunk not in chunks:
                    piece = corpus.language.sentence(chunk)
                    chunks[chunk] = [
                        surfaces.setdefault((token.text, form, token.kind), len(surfaces))
                        for token, form in zip(piece.tokens, piece.forms, strict=True)
                    ]
                stream.extend(chunks[chunk])
            offsets.append(len(stream))
        tokens = np.array(stream, dtype=np.int32)

        counts: Counter[str] = Counter()
        written: Counter[tuple[str, str]] = Counter()
        for (text, form, _), count in zip(surfaces, np.bincount(tokens).tolist(), strict=True):
            counts[form] += count
            written[form, text.lower()] += count
        forms = sorted(counts, key=lambda form: (-counts[form], form))
        index = {form: number for number, form in enumerate(forms)}
        usual = dict(pair for pair, _ in reversed(written.most_common()))
        kinds = {form: kind for _, form, kind in surfaces}
        return cls(
            forms=forms,
            spellings=[usual[form] for form in forms],
            is_word=np.array([kinds[form] is Kind.WORD for form in forms], dtype=bool),
            is_punctuation=np.array([kinds[form] is Kind.PUNCTUATION for form in forms], dtype=bool),
            ids=np.array([index[form] for _, form, _ in surfaces], dtype=np.int32)[tokens],
            capitalised=np.array([is_capitalised(text) for text, _, _ in surfaces], dtype=bool)[tokens],
            offsets=np.array(offsets, dtype=np.int64),
        )

    @cached_property
    def counts(self) -> np.ndarray:
        return np.bincount(self.ids, minlength=len(self.forms))

    @cached_property
    def index(self) -> dict[str, int]:
        return {form: number for number, form in enumerate(self.forms)}

    def count(self, form: str) -> int:
        return int(self.counts[self.index[form]]) if form in self.index else 0

    def sentence_of_token(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))

    def without_punctuation(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Values by token and the sentences' offsets, with the punctuation marks left out."""
        kept = ~self.is_punctuation[self.ids]
        return values[kept], offsets_of(kept)[self.offsets]
