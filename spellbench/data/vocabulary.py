"""The forms of a corpus and their counts, gathered in memory that follows the vocabulary and not the text."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..storage.parts import Part
from ..text.tokens import Kind
from .corpus import Corpus


@dataclass
class Vocabulary(Part):
    """Forms in order of falling frequency; each other field has an item for each.

    `spellings` has the usual lower-case spelling, which keeps what normalising drops (ё, hamza).
    """

    forms: list[str]
    spellings: list[str]
    counts: np.ndarray
    is_word: np.ndarray
    is_punctuation: np.ndarray
    is_name: np.ndarray  # mostly capitalised, even where no sentence opens

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        opening: Counter[str] = Counter()  # the stretches between spaces
        inside: Counter[str] = Counter()
        for text in corpus.texts():
            chunks = text.split()
            first = 1 if text[:1].isalnum() else 2  # a dash or a quote may come before the first word
            opening.update(chunks[:first])
            inside.update(chunks[first:])
        counts: Counter[str] = Counter()
        written: Counter[tuple[str, str]] = Counter()
        capitals: Counter[str] = Counter()  # how many more times with than without
        kinds = {}
        for chunk, count in (opening + inside).items():
            piece = corpus.language.sentence(chunk)
            for token, form in zip(piece.tokens, piece.forms, strict=True):
                counts[form] += count
                written[form, token.text.lower()] += count
                capitals[form] += inside[chunk] if token.text[0].isupper() else -count
                kinds[form] = token.kind
        forms = sorted(counts, key=lambda form: (-counts[form], form))
        usual = dict(sorted(written, key=lambda pair: (written[pair], pair)))
        return cls(
            forms=forms,
            spellings=[usual[form] for form in forms],
            counts=np.array([counts[form] for form in forms], dtype=np.int64),
            is_word=np.array([kinds[form] is Kind.WORD for form in forms], dtype=bool),
            is_punctuation=np.array([kinds[form] is Kind.PUNCTUATION for form in forms], dtype=bool),
            is_name=np.array([capitals[form] > 0 for form in forms], dtype=bool),
        )

    @cached_property
    def index(self) -> dict[str, int]:
        return {form: number for number, form in enumerate(self.forms)}

    @cached_property
    def _count_of(self) -> dict[str, int]:
        return dict(zip(self.forms, self.counts.tolist(), strict=True))

    def count(self, form: str) -> int:
        return self._count_of.get(form, 0)
