"""The forms of a corpus and their counts, gathered in memory that follows the vocabulary and not the text."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..languages.language import Language
from ..storage.parts import Part
from ..text.tokens import Kind, is_clitic
from .corpus import Corpus


def opening_chunks(text: str) -> int:
    """How many stretches between spaces open a sentence: a dash or a quote may come before the first word."""
    return 1 if text[:1].isalnum() else 2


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
        opening: Counter[str] = Counter()
        inside: Counter[str] = Counter()
        for text in corpus.texts():
            chunks, first = text.split(), opening_chunks(text)
            opening.update(chunks[:first])
            inside.update(chunks[first:])
        totals = (opening + inside).items()
        return cls.of_chunks(((chunk, total, inside[chunk]) for chunk, total in totals), corpus.language)

    @classmethod
    def of_chunks(cls, chunks: Iterable[tuple[str, int, int]], language: Language) -> Self:
        """From each stretch between spaces, its count, and its count where no sentence opens."""
        counts: dict[str, int] = defaultdict(int)
        written: dict[tuple[str, str], int] = defaultdict(int)
        capitals: dict[str, int] = defaultdict(int)  # how many more times with than without
        kinds = {}
        for chunk, count, inside in chunks:
            for text, kind, form, _ in language.pieces(chunk):
                counts[form] += count
                written[form, text.lower()] += count
                capitals[form] += inside if text[0].isupper() else -count
                kinds[form] = kind
        forms = sorted(sorted(counts), key=counts.__getitem__, reverse=True)
        usual = dict(sorted(sorted(written), key=written.__getitem__))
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
    def is_contraction(self) -> np.ndarray:
        """A word with an apostrophe inside, such as "don't" or "Mary's"."""
        return np.array(["'" in form and not is_clitic(form) for form in self.forms], dtype=bool)

    @cached_property
    def _count_of(self) -> dict[str, int]:
        return dict(zip(self.forms, self.counts.tolist(), strict=True))

    def count(self, form: str) -> int:
        return self._count_of.get(form, 0)
