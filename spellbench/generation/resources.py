"""What the kinds of error draw on. Nothing here grows with the text, only with its vocabulary."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..analysis.analyser import Analyser, Analysis, WordAnalyser
from ..data.corpus import Corpus
from ..data.lexicon import Lexicon, WordList
from ..data.vocabulary import Vocabulary
from ..storage.parts import Part
from ..text.sentences import Sentence

# How many times as frequent as the right word a wrong one may be: the least and the most.
DIFFICULTIES = {"easy": (0, 0.1), "uniform": (0, np.inf), "matched": (1 / 3, 3), "hard": (1, np.inf)}
EDGE = -1  # the id of what lies beyond a sentence


@dataclass
class UsualAnalyses(Part):
    """For an analyser that reads in context: the analysis that it gives each form most often."""

    by_form: dict[str, list[str | bool]]

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        counts: Counter[tuple[str, Analysis]] = Counter()
        for batch in corpus.batches("analysing"):
            for sentence, analyses in zip(batch, analyser.analyse(batch), strict=True):
                counts.update(zip(sentence.forms, analyses, strict=True))
        return cls({form: list(analysis) for (form, analysis), _ in reversed(counts.most_common())})


@dataclass
class Company(Part):
    """Which function words each form has been seen after and before, as sorted `first << 32 | second`."""

    pairs: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus, function_words: list[str]) -> Self:
        vocabulary = corpus.derive(Vocabulary)
        is_function = np.isin(vocabulary.forms, function_words)
        pairs: set[int] = set()
        for batch in corpus.batches("reading word pairs"):
            ids = np.array([id for s in batch for id in (*map(vocabulary.index.__getitem__, s.forms), EDGE)])
            first, second = ids[:-1], ids[1:]
            kept = (first != EDGE) & (second != EDGE) & (is_function[first] | is_function[second])
            pairs.update((first[kept] << 32 | second[kept]).tolist())
        return cls(np.array(sorted(pairs), dtype=np.int64))


@dataclass
class Resources:
    corpus: Corpus
    get_analyser: Callable[[], Analyser]
    min_count: int
    distance: int
    difficulty: str
    names: bool

    def __post_init__(self) -> None:
        self.language = self.corpus.language
        self.vocabulary = self.corpus.derive(Vocabulary)
        self.lexicon = Lexicon(WordList.from_text(self.vocabulary, self.min_count), self.language)
        self._canonical: dict[str, str] = {}

    def is_name(self, form: str) -> bool:
        return form in self._names

    @cached_property
    def _names(self) -> set[str]:
        return {self.vocabulary.forms[at] for at in np.flatnonzero(self.vocabulary.is_name)}

    def are_variants(self, first: str, second: str) -> bool:
        """Two accepted spellings of one word, such as colour and color."""
        for form in (first, second):
            if form not in self._canonical:
                self._canonical[form] = self.language.rewrite("variants.txt", form)
        return self._canonical[first] == self._canonical[second]

    def real_words(self, right: str, forms: Iterable[str]) -> list[str]:
        """Those of the forms that may stand as a real-word error for `right`."""
        count = self.vocabulary.count
        least, most = (ratio * max(1, count(right)) for ratio in DIFFICULTIES[self.difficulty])
        return [
            form
            for form in forms
            if form in self.lexicon.index
            and least <= count(form) <= most
            and (self.names or form not in self._names)
            and not self.are_variants(right, form)
        ]

    @cached_property
    def analyser(self) -> Analyser:
        return self.get_analyser()

    @cached_property
    def usual(self) -> dict[str, Analysis]:
        """The usual analysis of each word of the lexicon."""
        forms = self.lexicon.forms
        if isinstance(self.analyser, WordAnalyser):
            alone = self.analyser.analyse([self.language.sentence(form) for form in forms])
            return {form: analyses[0] for form, analyses in zip(forms, alone, strict=True)}
        found = self.corpus.derive(UsualAnalyses, analyser=self.analyser).by_form
        return {form: Analysis(*found[form]) for form in forms}  # type: ignore[arg-type]

    def grouped(self, key: Callable[[str], str]) -> dict[str, list[str]]:
        """The words of the lexicon by this key."""
        groups = defaultdict(list)
        for form in self.lexicon.forms:
            groups[key(form)].append(form)
        return dict(groups)

    def keeps_company(self, sentence: Sentence, position: int, form: str) -> bool:
        """Whether the corpus has the form beside each function word that is next to this place."""
        index, forms = self.vocabulary.index, sentence.forms
        before, after = (
            forms[position - 1] if position else "",
            forms[position + 1] if position + 1 < len(forms) else "",
        )
        return all(
            first not in index or second not in index or index[first] << 32 | index[second] in self._company
            for first, second, other in ((before, form, before), (form, after, after))
            if other in self.analyser.function_words
        )

    @cached_property
    def _company(self) -> set[int]:
        return set(self.corpus.derive(Company, function_words=sorted(self.analyser.function_words)).pairs.tolist())
