"""The forms of a corpus and their counts, gathered in memory that follows the vocabulary and not the text."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple, Self

import numpy as np

from ..languages.language import PLACEHOLDERS, Language
from ..storage.parts import Part
from ..text.tokens import Kind, is_clitic, plain_token_texts, token_kinds
from .corpus import Corpus

_MARKED_KINDS = (Kind.WORD, Kind.PUNCTUATION)
_PRIVATE = re.compile(r"\w@\w|://|\bwww\.|\d{5}")


def looks_private(text: str) -> bool:
    """Whether raw text has an address or a long number. Forms have placeholders there, but edits do not."""
    return bool(_PRIVATE.search(text))


def opening_chunks(text: str) -> int:
    """How many stretches between spaces open a sentence: a dash or a quote may come before the first word."""
    return 1 if text[:1].isalnum() else 2


class ChunkTokens(NamedTuple):
    """The tokens of different chunks, the stretches between spaces. Each different token is described once."""

    ids: np.ndarray  # of all the chunks' tokens in a row
    lengths: np.ndarray  # of the chunks, in tokens
    texts: list[str]  # by id, as are the rest
    kinds: list[Kind]
    forms: list[str]
    language: Language

    @classmethod
    def of(cls, chunks: Iterable[str], language: Language) -> Self:
        numbers: dict[str, int] = defaultdict(count().__next__)
        unusual: dict[str, Kind] = {}
        texts: list[str] = []
        lengths = []
        for chunk in chunks:
            of_chunk = [chunk] if chunk.isalpha() else plain_token_texts(chunk)
            if of_chunk is None:
                found = token_kinds(chunk, language.hyphenated_words)
                unusual.update(found)
                of_chunk = [text for text, _ in found]
            texts += of_chunk
            lengths.append(len(of_chunk))
        ids = np.fromiter(map(numbers.__getitem__, texts), np.int32, len(texts))
        kinds = [unusual.get(text) or (Kind.WORD if text.isalpha() else Kind.PUNCTUATION) for text in numbers]
        return cls(
            ids,
            np.array(lengths, np.int64),
            list(numbers),
            kinds,
            list(map(language.form_of, numbers, kinds)),
            language,
        )


def _usual_spellings(tokens: ChunkTokens, counts: list[int]) -> dict[str, str]:
    """Of the forms that are not always spelled as they are normalised. A tie goes to the last in the alphabet."""
    lower = list(map(tokens.language.casing.lower, tokens.texts))
    differing = set(compress(tokens.forms, map(str.__ne__, lower, tokens.forms)))
    differing -= set(PLACEHOLDERS.values())  # an address or a number is private, and a saved model holds these
    written: dict[tuple[str, str], int] = defaultdict(int)
    for at in compress(count(), map(differing.__contains__, tokens.forms)):
        written[tokens.forms[at], lower[at]] += counts[at]
    return dict(sorted(sorted(written), key=written.__getitem__))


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
        totals = opening + inside
        tokens = ChunkTokens.of(totals, corpus.language)
        counts = (np.fromiter(map(counted.__getitem__, totals), np.int64, len(totals)) for counted in (totals, inside))
        return cls.of_tokens(tokens, *counts)

    @classmethod
    def of_tokens(cls, tokens: "ChunkTokens", totals: np.ndarray, inside: np.ndarray) -> Self:
        """From the count of each chunk, and its count where no sentence opens."""
        of_text, inside_of_text = (
            np.bincount(tokens.ids, np.repeat(counts, tokens.lengths), len(tokens.texts)).astype(np.int64)
            for counts in (totals, inside)
        )
        alphabetical = sorted(set(tokens.forms))
        places = {form: place for place, form in enumerate(alphabetical)}
        form = np.fromiter(map(places.__getitem__, tokens.forms), np.int64, len(tokens.forms))
        counts = np.bincount(form, of_text, len(places)).astype(np.int64)
        has_capital = np.array([text[0].isupper() for text in tokens.texts], dtype=bool)
        # How many more times with a capital than without.
        capitals = np.bincount(form, np.where(has_capital, inside_of_text, -of_text), len(places))
        is_word, is_punctuation = np.zeros((2, len(places)), bool)
        is_word[form], is_punctuation[form] = ([own is kind for own in tokens.kinds] for kind in _MARKED_KINDS)
        order = np.argsort(-counts, kind="stable")
        forms, usual = [alphabetical[place] for place in order.tolist()], _usual_spellings(tokens, of_text.tolist())
        spellings = [usual.get(form, form) for form in forms]
        return cls(
            forms,
            spellings,
            counts[order],
            is_word[order],
            is_punctuation[order],
            (capitals[order] > 0) & tokens.language.capitals_mark_names,
        )

    def without_text(self) -> "Vocabulary":
        """A subclass may hold the whole text, which a saved model must not."""
        return Vocabulary(*(getattr(self, field.name) for field in fields(Vocabulary)))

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
