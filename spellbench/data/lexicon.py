"""The words that count as correct, and their neighbours."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse
from typing import Self

import numpy as np

from ..languages.language import Language
from ..storage.parts import Part
from .neighbours import NeighbourIndex
from .vocabulary import Vocabulary


@dataclass
class WordList(Part):
    """Normalised forms, how each is spelled, and its share of running text."""

    forms: list[str]
    spellings: list[str]
    frequencies: np.ndarray

    @classmethod
    def from_text(cls, text: Vocabulary, min_count: int, contractions: bool = False) -> Self:
        is_wanted = text.is_word | text.is_contraction if contractions else text.is_word
        kept = np.flatnonzero(is_wanted & (text.counts >= min_count))
        frequencies = text.counts[kept] / max(1, text.counts[text.is_word].sum())
        return cls([text.forms[at] for at in kept], [text.spellings[at] for at in kept], frequencies)


class Lexicon:
    """A word's id is its place in `forms`. Distances count the language's letters (jamo, lj)."""

    def __init__(self, words: WordList, language: Language) -> None:
        self.words = words
        self.forms = words.forms
        self.spellings = words.spellings
        self.frequencies = words.frequencies
        self.language = language
        self.index = {form: number for number, form in enumerate(self.forms)}
        self._searches: dict[int, NeighbourIndex] = {}
        self._found: dict[int, dict[str, np.ndarray]] = {}

    def __len__(self) -> int:
        return len(self.forms)

    def __contains__(self, form: str) -> bool:
        return form in self.index

    def knows(self, form: str) -> bool:
        """No list has every possessive, so one that is not listed is right if its stem is ("Ravel's", "l'opale").

        But not one that is a listed contraction with its apostrophe out of place ("does'nt").
        """
        if form in self.index or "'" not in form:
            return form in self.index
        return max(form.split("'"), key=len) in self.index and form.replace("'", "") not in self.contractions

    @cached_property
    def contractions(self) -> dict[str, list[int]]:
        """The ids of the words with an apostrophe, by their letters without it."""
        found: dict[str, list[int]] = {}
        for number, form in enumerate(self.forms):
            if "'" in form:
                found.setdefault(form.replace("'", ""), []).append(number)
        return found

    @cached_property
    def letters(self) -> list[str]:
        return [self.language.writing.to_letters(form) for form in self.forms]

    @cached_property
    def alphabet(self) -> str:
        """The letters in real use: a stray foreign word adds none."""
        codes = np.frombuffer("".join(self.letters).encode("utf-32-le"), np.uint32)
        letters, counts = np.unique(codes, return_counts=True)
        common = map(chr, letters[counts >= len(codes) / 2000].tolist())
        return "".join(letter for letter in common if letter.isalpha())

    def neighbours(self, forms: Sequence[str], distance: int = 1) -> list[np.ndarray]:
        """For each form, the ids of the other words within the distance. One call for many is faster."""
        if distance not in self._searches:
            self._searches[distance] = NeighbourIndex(self.letters, distance)
        found = self._found.setdefault(distance, {})
        if new := list(dict.fromkeys(filterfalse(found.__contains__, forms))):
            letters = [self.language.writing.to_letters(form) for form in new]
            found.update(zip(new, self._searches[distance].search(letters), strict=True))
        return list(map(found.__getitem__, forms))

    def spelling_of(self, form: str) -> str:
        return self.spellings[self.index[form]] if form in self.index else form

    def spell(self, ids: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self.spellings.__getitem__, ids))

    def ids_in(self, index: dict[str, int], missing: int) -> np.ndarray:
        """What each word is called in another vocabulary."""
        return np.array([index.get(form, missing) for form in self.forms], dtype=np.int64)
