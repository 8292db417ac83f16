"""Word lists that are read only when a finding needs a second opinion."""

from collections.abc import Sequence
from functools import cached_property

from ..analysis.bundled_dictionary import bundled_stems
from ..analysis.web_words import web_frequencies
from ..model import Training

_LENDERS = ("en", "fr", "de", "es", "it")  # the languages from which text in the Latin script mostly borrows


class WordSources:
    def __init__(self, training: Training) -> None:
        self._training, self._code = training, training.language.wordfreq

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

    def are_foreign(self, forms: Sequence[str]) -> bool:
        """Whether one other language has them all among its common words."""
        lenders = [code for code in _LENDERS if code != self._code] if self._code else []
        return any(all(map(web_frequencies(code, "small"), forms)) for code in lenders)
