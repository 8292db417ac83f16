"""German with no treebank and no download: a noun has a capital, and unlike a name it often has an article."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Self

from ..data.corpus import Corpus
from ..languages.language import Language
from ..storage.parts import Part
from .affixes import AffixRules
from .analyser import Reading

_WITH_ARTICLE = ("am", "ans", "beim", "im", "ins", "vom", "zum", "zur")
_LEAST_ARTICLES, _LEAST_USES = 0.1, 5  # a word that is rarer may lack its article by chance


@dataclass
class Capitals(Part):
    """How the forms are written inside a sentence."""

    is_capitalised: dict[str, bool]
    names: list[str]

    @classmethod
    def build(cls, corpus: Corpus) -> Self:
        language = corpus.language
        articles = {*_WITH_ARTICLE, *(word for word, pos in language.function_words.items() if pos == "DET")}
        pairs = (pair for text in corpus.texts() for pair in pairwise(text.split()))
        uses, capitals, after_article = Counter[str](), Counter[str](), Counter[str]()
        for (has_article, chunk), count in Counter(
            (first.lower() in articles, chunk) for first, chunk in pairs
        ).items():
            if (word := chunk.rstrip(".,;:!?")).isalpha():
                uses[form := language.normalise(word)] += count
                capitals[form] += count * word[0].isupper()
                after_article[form] += count * has_article
        is_capitalised = {form: 2 * capitals[form] > count for form, count in uses.items()}
        common = (form for form, count in uses.items() if count >= _LEAST_USES and is_capitalised[form])
        return cls(is_capitalised, [form for form in common if after_article[form] < _LEAST_ARTICLES * uses[form]])


class GermanRules(AffixRules):
    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._is_capitalised: dict[str, bool] = {}
        self._names: set[str] = set()

    def learn(self, corpus: Corpus, withheld: Collection[int]) -> None:
        super().learn(corpus, withheld)
        self._use(corpus.derive(Capitals))
        self.inputs.append(corpus)

    def save(self, folder: Path) -> None:
        super().save(folder)
        Capitals(self._is_capitalised, sorted(self._names)).save(folder)

    def load(self, folder: Path) -> None:
        super().load(folder)
        self._use(Capitals.load(folder))

    def _use(self, capitals: Capitals) -> None:
        self._is_capitalised, self._names = capitals.is_capitalised, set(capitals.names)

    def read_word(self, form: str) -> Reading:
        is_name = form in self._names and form not in self.function_words
        return Reading(self.lemma(form), "PROPN", "PROPN") if is_name else super().read_word(form)

    def lemma(self, form: str) -> str:
        return self.language.normalise(self.lemma_for_rules(form, form))

    def lemma_for_rules(self, form: str, lemma: str) -> str:
        """With a capital for a noun. The dictionary decides where the corpus lacks the form."""
        import simplemma

        is_noun = self._is_capitalised.get(form)
        lemma = simplemma.lemmatize(form.capitalize() if is_noun else form, lang="de")
        return lemma if is_noun is None else lemma.capitalize() if is_noun else lemma.lower()
