"""What a word, or two words together, might have been meant as."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from spellbench.analysis.web_words import web_frequencies
from spellbench.data.lexicon import Lexicon
from spellbench.data.neighbours import LONGEST_INDEXED

from ..channel.phonetics import PhoneticIndex, sound_of

_FREQUENT = 1e-4  # a piece of one or two letters must be this frequent: dictionaries list every letter
_SHORTEST_FOR_TWO_EDITS = 4
_SHORTEST_FOR_DICTIONARY = 7
_ALIKE_AFTER_CLITIC = 3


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


class CandidateFinder:
    """`in_dictionary` may know more words than the lexicon lists; only listed ones are found by search.
    With `dictionary_edits`, every string one edit from a long non-word is looked up in it too.

    The candidates of a real word must have `rarest_rival` times its frequency: rarer ones hardly ever win.
    With a `limit` of 0 nothing is searched for, and only listed, split and hyphenated candidates are found.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        in_dictionary: Callable[[str], bool],
        two_edits: bool,
        limit: int,
        rarest_rival: float = 0,
        uses_web: bool = False,
        dictionary_edits: bool = False,
    ) -> None:
        self._uses_web, self._dictionary_edits, self._in_dictionary = uses_web, dictionary_edits, in_dictionary
        self._rarest_rival = rarest_rival
        self._lexicon, self._two_edits, self._limit = lexicon, two_edits, limit
        self._language = lexicon.language
        self._proclitics = set(dict(self._language.table("clitics.txt")).get("before", "").split())
        self.in_dictionary = cache(in_dictionary)
        self._phonetic = PhoneticIndex.of(lexicon)

    def is_word(self, form: str) -> bool:
        """The lexicon has already judged every string of the web, and left out slips that a dictionary has."""
        return self._lexicon.knows(form) or (not self.web_frequency(form) and self.in_dictionary(form))

    def web_frequency(self, form: str) -> float:
        """Of any string, misspelled or not, if the lexicon is made from wordfreq's list."""
        if not (self._uses_web and self._language.wordfreq):
            return 0.0
        return web_frequencies(self._language.wordfreq)(form)

    def sound(self, form: str) -> int:
        word = self._lexicon.index.get(form)
        return sound_of(form, self._language) if word is None else int(self._phonetic.sounds[word])

    def prepare(self, forms: Sequence[str]) -> None:
        """Searches for many words at once, which is much faster than one by one."""
        if not self._limit:
            return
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
        if self._limit:
            yield from self._likeliest(form, self._lexicon.neighbours([form])[0], Source.ONE_EDIT)
        if "-" in form:
            parts = tuple(form.split("-"))
            if self.is_word("".join(parts)):
                yield Candidate(("".join(parts),), Source.ONE_EDIT)
            if len(parts) == 2 and all(map(self._is_piece, parts)):
                yield Candidate(parts, Source.SPLIT)
        # Many words fall into two rarer ones by chance. Only the paper's search, which has a limit, tries those.
        word = None if self._limit else self._lexicon.index.get(form)
        rarest_piece = 0.0 if word is None else self._lexicon.frequencies[word]
        for cut in range(1, len(form)):
            left, right = form[:cut], form[cut:]
            if self._is_piece(left, rarest_piece) and self._is_piece(right, rarest_piece):
                yield Candidate((left, right), Source.SPLIT)
                if self._language.hyphenated_words and self.is_word(f"{left}-{right}"):
                    yield Candidate((f"{left}-{right}",), Source.ONE_EDIT)
        if self._dictionary_edits:
            yield from (Candidate((word,), Source.ONE_EDIT) for word in self._only_in_dictionary(form))
        if not self._limit:
            return
        yield from self._likeliest(form, self._phonetic.words_with(self.sound(form)), Source.PHONETIC)
        if self._two_edits and self._may_be_far(form):
            yield from self._likeliest(form, self._lexicon.neighbours([form], 2)[0], Source.TWO_EDITS)

    def _only_in_dictionary(self, form: str) -> list[str]:
        """The rare forms of a rich morphology, which no word list has and so no search finds."""
        writing, tried = self._language.writing, self._language.confusable_spellings(form)
        if len(form) >= _SHORTEST_FOR_DICTIONARY and not self.is_word(form):
            tried += map(writing.from_letters, _one_edit_away(writing.to_letters(form), self._lexicon.alphabet))
        return [word for word in dict.fromkeys(tried) if word not in self._lexicon and self._in_dictionary(word)]

    def for_pair(self, left: str, right: str, listed: Mapping[str, Sequence[str]]) -> Iterable[Candidate]:
        joints = ("", "-") if self._language.hyphenated_words else ("",)
        is_word = self.is_word if self._limit or self._dictionary_edits else self._lexicon.__contains__
        words = [word for joint in joints if is_word(word := left + joint + right)]
        if self._language.restore:
            words += self._respellings(left + right)
        if left in self._proclitics:  # which is never written apart, whatever is wrong with the word after it
            alike = self._phonetic.words_with(self.sound(right))
            alike = alike[np.argsort(-self._lexicon.frequencies[alike], kind="stable")[:_ALIKE_AFTER_CLITIC]]
            meant = [right, *listed.get(right, ()), *map(self._lexicon.forms.__getitem__, alike.tolist())]
            words += [left + word for word in meant if " " not in word]
        merged = {(word,): Source.MERGE for word in words}
        found = {tuple(text.split()): Source.LIST for text in listed.get(f"{left} {right}", ())} | merged
        return [Candidate(*item) for item in found.items()]

    def _respellings(self, form: str) -> list[str]:
        """The words that are this one but for letters that the language restores."""
        refold = self._language.refold
        alike = map(self._lexicon.forms.__getitem__, self._phonetic.words_with(self.sound(form)).tolist())
        return [word for word in alike if refold(word) == refold(form)]

    def _is_piece(self, form: str, rarest: float = 0.0) -> bool:
        word = self._lexicon.index.get(form)
        return word is not None and self._lexicon.frequencies[word] >= max(rarest, 0 if len(form) > 2 else _FREQUENT)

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


def _one_edit_away(letters: str, alphabet: str) -> Iterator[str]:
    for cut in range(1, len(letters) + 1):  # the first letter is seldom wrong
        before, after = letters[:cut], letters[cut:]
        yield from (before + after[1:], before + after[1:2] + after[:1] + after[2:])
        yield from (before + letter + rest for letter in alphabet for rest in (after, after[1:]))
