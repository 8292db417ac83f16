"""`symspell`: symspellpy's nearest and most frequent word for each word that it does not know."""

from pathlib import Path
from typing import Annotated

import symspellpy

from spellbench.exceptions import InputError
from spellbench.settings import Count, File, Settings, Text, between, setting
from spellbench.text.files import stream_lines
from spellbench.text.tidying import tidy
from spellbench.validation import check_number

from ..shared.parts import Assembled, Parts
from .word_checker import Suggestions, WordChecker

_WORDS = 10**12  # it wants counts, and the lexicon has shares


class SymSpellSettings(Settings):
    max_distance: Annotated[int, between(1, 4)] = setting(2, "the most edits between a word and its suggestion")
    prefix_length: Count = setting(7, "the letters of each word that are indexed, more than max_distance")
    dictionary: File | None = setting(None, "a word and its count on each line, in place of the lexicon")
    encoding: Text | None = setting(None, "of the dictionary, if it is not Unicode")


class SymSpell(Assembled, WordChecker):
    settings: SymSpellSettings

    def set_up(self) -> None:
        check_number("model.prefix_length", self.settings.prefix_length, self.settings.max_distance + 1, whole=True)

    def assemble(self, parts: Parts) -> None:
        self.forget_answers()
        self._speller = symspellpy.SymSpell(self.settings.max_distance, self.settings.prefix_length)
        self._lexicon = lexicon = parts.lexicon
        if path := self.settings.dictionary:
            parts.training.uses_word_list(f"the dictionary {Path(path).name}")
        counts = zip(lexicon.forms, (lexicon.frequencies * _WORDS).round().astype(int).tolist(), strict=True)
        for form, count in _listed(path, self.settings.encoding) if path else counts:
            self._speller.create_dictionary_entry(lexicon.language.normalise(form), max(1, count))

    def look_up(self, words: list[str]) -> list[Suggestions]:
        return [self._nearest(self._lexicon.language.normalise(word)) for word in words]

    def _nearest(self, form: str) -> Suggestions:
        if form in self._speller.words:
            return None
        found = self._speller.lookup(form, symspellpy.Verbosity.CLOSEST)
        return tuple(self._lexicon.spelling_of(item.term) for item in found)


def _listed(path: str, encoding: str | None) -> list[tuple[str, int]]:
    counts = []
    for number, line in enumerate(stream_lines(path, encoding), 1):
        if fields := tidy(line).split():
            if len(fields) != 2 or not fields[1].isdecimal() or len(fields[1]) > 18:
                raise InputError(f"{path}:{number}: expected a word and its count")
            counts.append((fields[0], int(fields[1])))
    return counts
