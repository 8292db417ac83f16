"""Word lists that are read only when a finding needs a second opinion."""

from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path

from ..analysis.bundled_dictionary import bundled_stems
from ..analysis.web_words import web_frequencies
from ..model import Training
from ..text.files import read_lines

_LENDERS = ("en", "fr", "de", "es", "it")  # the languages from which text in the Latin script mostly borrows
_SHORTEST_VERB = 6  # a shorter term with an ending is often a slip, as "lening" would be


@cache
def _terms() -> set[str]:
    lines = read_lines(Path(__file__).with_name("terms.txt"))
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    long_ones = [word.removesuffix("e") for word in words if len(word) >= _SHORTEST_VERB]
    return {*words, *(f"{word}s" for word in words), *(stem + end for stem in long_ones for end in ("ed", "ing"))}


class WordSources:
    def __init__(self, training: Training) -> None:
        self._training, self._code = training, training.language.wordfreq
        self.lexicon = training.lexicon

    def web_frequency(self, form: str) -> float:
        return web_frequencies(self._code)(form) if self._code else 0.0

    def knows(self, form: str) -> bool:
        return self._training.analyser.knows(form)

    def in_dictionary(self, word: str) -> bool:
        """As it is written: a name must have its capital."""
        return word in self._stems or word.lower() in self._stems

    @cached_property
    def _stems(self) -> set[str]:
        return bundled_stems(self._training.language)

    def is_listed_term(self, form: str) -> bool:
        return self._code == "en" and form.removesuffix("'s") in _terms()

    def are_foreign(self, forms: Sequence[str]) -> bool:
        """Whether one other language has them all among its common words."""
        lenders = [code for code in _LENDERS if code != self._code] if self._code else []
        return any(all(map(web_frequencies(code, "small"), forms)) for code in lenders)
