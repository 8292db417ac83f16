"""`symspell`: symspellpy's nearest and most frequent word for each word that it does not know."""

from spellbench.exceptions import InputError
from spellbench.extras import import_extra
from spellbench.model import Training
from spellbench.text.files import stream_lines
from spellbench.text.tidying import tidy
from spellbench.validation import check_number, existing_path

from .word_checker import Suggestions, WordChecker

_WORDS = 10**12  # it wants counts, and the lexicon has shares


class SymSpell(WordChecker):
    def __init__(
        self, max_distance: int = 2, prefix_length: int = 7, dictionary: str | None = None, encoding: str | None = None
    ) -> None:
        check_number("model.max_distance", max_distance, 1, 4, whole=True)
        check_number("model.prefix_length", prefix_length, max_distance + 1, whole=True)
        self._package = import_extra("symspellpy", "symspell")
        self._max_distance, self._prefix_length = max_distance, prefix_length
        self._dictionary, self._encoding = existing_path(dictionary) if dictionary else None, encoding

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self._dictionary:
            training.uses_word_list(f"the dictionary {self._dictionary.name}")
        self._speller = self._package.SymSpell(self._max_distance, self._prefix_length)
        self._lexicon = lexicon = training.lexicon
        counts = zip(lexicon.forms, (lexicon.frequencies * _WORDS).round().astype(int).tolist(), strict=True)
        for form, count in self._listed() if self._dictionary else counts:
            self._speller.create_dictionary_entry(lexicon.language.normalise(form), max(1, count))

    def _listed(self) -> list[tuple[str, int]]:
        counts = []
        for number, line in enumerate(stream_lines(str(self._dictionary), self._encoding), 1):
            if fields := tidy(line).split():
                if len(fields) != 2 or not fields[1].isdecimal() or len(fields[1]) > 18:
                    raise InputError(f"{self._dictionary}:{number}: expected a word and its count")
                counts.append((fields[0], int(fields[1])))
        return counts

    def look_up(self, words: list[str]) -> list[Suggestions]:
        return [self._nearest(self._lexicon.language.normalise(word)) for word in words]

    def _nearest(self, form: str) -> Suggestions:
        if form in self._speller.words:
            return None
        found = self._speller.lookup(form, self._package.Verbosity.CLOSEST)
        return tuple(self._lexicon.spelling_of(item.term) for item in found)
