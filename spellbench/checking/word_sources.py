"""Word lists that are read only when a finding needs a second opinion."""

from collections.abc import Sequence
from functools import cache, cached_property

from ..analysis.bundled_dictionary import bundled_stems
from ..model import Training

_LENDERS = ("en", "fr", "de", "es", "it")  # the languages from which text in the Latin script mostly borrows


class WordSources:
    def __init__(self, training: Training) -> None:
        self._training, self._code = training, training.language.wordfreq

    def web_frequency(self, form: str) -> float:
        if not self._code:
            return 0.0
        import wordfreq

        return float(wordfreq.get_frequency_dict(self._code).get(form, 0.0))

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
        return any(_common_words(code).issuperset(forms) for code in lenders)


@cache
def _common_words(code: str) -> set[str]:
    import wordfreq

    return set(wordfreq.iter_wordlist(code, "small"))
