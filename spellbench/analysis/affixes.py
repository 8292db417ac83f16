"""An analyser made of a language's data files and simplemma: it needs no treebank."""

from collections.abc import Iterator

from ..languages.language import Language
from .analyser import UNTAGGED, Reading, WordAnalyser, simple_lemma

_SHORTEST_STEM = 3


class AffixRules(WordAnalyser):
    """The first rule of `word-classes.txt` that matches "form lemma" gives the part of speech and class."""

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._rules = language.rules("word-classes.txt")
        clitics = dict(language.table("clitics.txt"))
        self._prefixes = ["", *clitics.get("before", "").split()]
        self._suffixes = ["", *clitics.get("after", "").split()]
        self.has_tagger = bool(self._rules)

    def knows(self, form: str) -> bool:
        return self._known_stem(form) is not None

    def lemma(self, form: str) -> str:
        return simple_lemma(self._known_stem(form) or form, self.language)

    def lemma_for_rules(self, form: str, lemma: str) -> str:
        return lemma

    def read_word(self, form: str) -> Reading:
        lemma = self.lemma(form)
        if pos := self.function_words.get(form):
            return Reading(lemma, pos, f"{pos}|{form}")
        seen = f"{form} {self.lemma_for_rules(form, lemma)}"
        for pattern, template in self._rules:
            if match := pattern.search(seen):
                tag = match.expand(template)
                return Reading(lemma, tag.partition("|")[0], tag)
        return Reading(lemma, UNTAGGED, UNTAGGED)

    def _known_stem(self, form: str) -> str | None:
        return next(filter(super().knows, self._stems(form)), None)

    def _stems(self, form: str) -> Iterator[str]:
        yield form
        for suffix in filter(form.endswith, self._suffixes):
            for prefix in filter(form.startswith, self._prefixes):
                stem = form[len(prefix) : len(form) - len(suffix)]
                if _SHORTEST_STEM <= len(stem) < len(form):
                    yield stem
