"""What a word, or two words together, might have been meant as."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import NamedTuple, Self

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.data.lexicon import Lexicon
from spellbench.data.neighbours import LONGEST_INDEXED
from spellbench.languages.language import Language
from spellbench.storage.cache import cached
from spellbench.storage.parts import Part

_FREQUENT = 1e-4  # a piece of one or two letters must be this frequent: dictionaries list every letter
_SHORTEST_FOR_TWO_EDITS = 4


class Source(IntEnum):
    KEPT = 0
    ONE_EDIT = 1
    PHONETIC = 2
    SPLIT = 3
    MERGE = 4
    LIST = 5
    TWO_EDITS = 6


class Candidate(NamedTuple):
    forms: tuple[str, ...]
    source: Source


@dataclass
class PhoneticIndex(Part):
    sounds: np.ndarray  # a hash of each word's code
    order: np.ndarray  # that sorts them

    @classmethod
    def of(cls, forms: Sequence[str], language: Language) -> Self:
        sounds = np.array([_sound(form, language) for form in forms], dtype=np.int64)
        return cls(sounds, np.argsort(sounds, kind="stable"))

    def words_with(self, sound: int) -> np.ndarray:
        return self.order[slice(*np.searchsorted(self.sounds, [sound, sound + 1], sorter=self.order))]


def _sound(form: str, language: Language) -> int:
    code = (language.phonetic_code(form) or form).encode()
    return zlib.crc32(code) << 16 | zlib.adler32(code) & 0xFFFF


class CandidateFinder:
    """`in_dictionary` may know more words than the lexicon lists; only listed ones are found by search.

    The candidates of a real word must have `rarest_rival` times its frequency: rarer ones hardly ever win.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        in_dictionary: Callable[[str], bool],
        two_edits: bool,
        limit: int,
        rarest_rival: float = 0,
    ) -> None:
        self._rarest_rival = rarest_rival
        self._lexicon, self._two_edits, self._limit = lexicon, two_edits, limit
        self._language = language = lexicon.language
        self.in_dictionary = cache(in_dictionary)
        self._phonetic = cached(
            PhoneticIndex, [lexicon.forms, language], lambda: PhoneticIndex.of(lexicon.forms, language)
        )

    def is_word(self, form: str) -> bool:
        return form in self._lexicon.index or self.in_dictionary(form)

    def sound(self, form: str) -> int:
        word = self._lexicon.index.get(form)
        return _sound(form, self._language) if word is None else int(self._phonetic.sounds[word])

    def prepare(self, forms: Sequence[str]) -> None:
        """Searches for many words at once, which is much faster than one by one."""
        self._lexicon.neighbours(forms)
        if self._two_edits:
            self._lexicon.neighbours([form for form in forms if self._may_be_far(form)], 2)

    def _may_be_far(self, form: str) -> bool:
        return len(form) >= _SHORTEST_FOR_TWO_EDITS and not self.is_word(form)

    def for_word(self, form: str, listed: Mapping[str, Sequence[str]]) -> list[Candidate]:
        """The word itself first. Of several ways to reach a candidate, the first one counts."""
        found: dict[tuple[str, ...], Source] = {(form,): Source.KEPT}
        if len(form) <= LONGEST_INDEXED and self._language.is_in_script(form):
            for candidate in self._from_each_source(form, listed):
                found.setdefault(*candidate)
        return [Candidate(*item) for item in found.items()]

    def _from_each_source(self, form: str, listed: Mapping[str, Sequence[str]]) -> Iterator[Candidate]:
        yield from (Candidate(tuple(text.split()), Source.LIST) for text in listed.get(form, ()))
        yield from self._likeliest(form, self._lexicon.neighbours([form])[0], Source.ONE_EDIT)
        if "-" in form:
            parts = tuple(form.split("-"))
            if self.is_word("".join(parts)):
                yield Candidate(("".join(parts),), Source.ONE_EDIT)
            if len(parts) == 2 and all(map(self._is_piece, parts)):
                yield Candidate(parts, Source.SPLIT)
        for cut in range(1, len(form)):
            left, right = form[:cut], form[cut:]
            if self._is_piece(left) and self._is_piece(right):
                yield Candidate((left, right), Source.SPLIT)
                if self._language.hyphenated_words and self.is_word(f"{left}-{right}"):
                    yield Candidate((f"{left}-{right}",), Source.ONE_EDIT)
        yield from self._likeliest(form, self._phonetic.words_with(self.sound(form)), Source.PHONETIC)
        if self._two_edits and self._may_be_far(form):
            yield from self._likeliest(form, self._lexicon.neighbours([form], 2)[0], Source.TWO_EDITS)

    def for_pair(self, left: str, right: str) -> Iterable[Candidate]:
        joints = ("", "-") if self._language.hyphenated_words else ("",)
        return [Candidate((word,), Source.MERGE) for joint in joints if self.is_word(word := left + joint + right)]

    def _is_piece(self, form: str) -> bool:
        word = self._lexicon.index.get(form)
        return word is not None and (len(form) > 2 or self._lexicon.frequencies[word] >= _FREQUENT)

    def _likeliest(self, form: str, words: np.ndarray, source: Source) -> Iterator[Candidate]:
        """Short words have hundreds of neighbours, so each source is cut to its frequent and near ones."""
        lexicon = self._lexicon
        if form in lexicon:
            words = words[lexicon.frequencies[words] >= self._rarest_rival * lexicon.frequencies[lexicon.index[form]]]
        ids = words[np.argsort(-lexicon.frequencies[words], kind="stable")].tolist()
        if source is not Source.ONE_EDIT:
            typed = self._language.writing.to_letters(form)
            far = {word: OSA.distance(typed, lexicon.letters[word]) for word in ids}
            ids = sorted((word for word in ids if 1 < far[word] <= max(2, len(typed) // 2 + 1)), key=far.__getitem__)
        limit = self._limit if self.is_word(form) else 3 * self._limit
        return (Candidate((lexicon.forms[word],), source) for word in ids[:limit])
