"""Which strings count as words in a lattice: more than the lexicon lists."""

from functools import cache

from spellbench.analysis.web_words import WebWords

from ..parts import Parts


class Dictionary:
    def __init__(self, parts: Parts) -> None:
        self._lexicon, code = parts.lexicon, parts.training.lexicon_sources.wordfreq and parts.language.wordfreq
        self.confirms = parts.training.dictionary()  # `has` without a memory, for strings that are only tried
        self._web = parts.get("web-words", WebWords, lambda _: WebWords.of(code)) if code else None
        self.has, self.is_word = cache(self.confirms), cache(self._is_word)

    def _is_word(self, form: str) -> bool:
        """The lexicon has already judged every string of the web, and left out slips that a dictionary has."""
        return self._lexicon.knows(form) or (not self.web_frequency(form) and self.has(form))

    def web_frequency(self, form: str) -> float:
        """Of any string, misspelled or not, if the lexicon is made from wordfreq's list."""
        return self._web.frequency(form) if self._web else 0.0
