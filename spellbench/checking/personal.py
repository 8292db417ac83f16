"""The words of a user's own lists, with what the language joins to a word."""

from collections.abc import Iterable

from ..languages.language import Language
from .joins import Clitics, before_particles, elision_length


class PersonalWords:
    def __init__(self, language: Language, words: Iterable[str]) -> None:
        self._words, self._clitics = set(map(language.normalise, words)), Clitics(language)

    def __contains__(self, form: str) -> bool:
        """Also with a possessive ending, after an elided word, or with clitics or particles."""
        if not self._words:
            return False
        stems = {*self._clitics.stems(form), *before_particles(form)}
        return not self._words.isdisjoint({*stems, form.rpartition("'")[0], form[elision_length(form) :]})
