"""What the kinds of error draw on. Nothing here grows with the text, only with its vocabulary."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from ..analysis.analyser import Analyser, Analysis, WordAnalyser
from ..analysis.lexicons import LexiconSources
from ..data.corpus import Corpus, Document
from ..data.lexicon import Lexicon, WordList
from ..data.vocabulary import Vocabulary
from ..storage.parts import Part
from ..text.sentences import Sentence
from .company import Company, row

# How many times as frequent as the right word a wrong one may be: the least and the most.
DIFFICULTIES = {"easy": (0, 0.1), "uniform": (0, np.inf), "matched": (1 / 3, 3), "hard": (1, np.inf)}
_TOPIC_WORDS = 2000


@dataclass
class UsualAnalyses(Part):
    """The analysis that each word of the lexicon gets most often."""

    by_form: dict[str, list[str | bool]]

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, min_count: int) -> Self:
        words = WordList.from_text(corpus.derive(Vocabulary), min_count).forms
        if isinstance(analyser, WordAnalyser):  # context makes no difference to it
            corpus = corpus.with_documents([Document("lexicon", words)])
        counts: Counter[tuple[str, Analysis]] = Counter()
        for batch in corpus.batches("analysing"):
            for sentence, analyses in zip(batch, analyser.analyse(batch), strict=True):
                counts.update(zip(sentence.forms, analyses, strict=True))
        usual = dict(pair for pair, _ in reversed(counts.most_common()))
        return cls({form: list(usual[form]) for form in words if form in usual})


@dataclass
class Resources:
    corpus: Corpus
    get_analyser: Callable[[], Analyser]
    min_count: int
    distance: int
    difficulty: str
    names: bool
    dictionary: LexiconSources | None = None  # of wrong words beside the corpus's

    def __post_init__(self) -> None:
        self.language = self.corpus.language
        self.vocabulary = self.corpus.derive(Vocabulary)
        self.lexicon = self.corpus_lexicon = Lexicon(WordList.from_text(self.vocabulary, self.min_count), self.language)
        if self.dictionary is not None:
            self.lexicon = self.dictionary.lexicon(self.corpus, self.get_analyser, contractions=False)
        self._canonical: dict[str, str] = {}
        self._chunk_counts = lru_cache(maxsize=1 << 17)(self._count_chunk)

    def word_counts(self, text: str) -> list[int]:
        """How often the corpus has each word of the text. Much faster than making its tokens."""
        return [count for counts in map(self._chunk_counts, text.split()) for count in counts]

    def _count_chunk(self, chunk: str) -> list[int]:
        piece = self.language.sentence(chunk)
        return [self.vocabulary.count(piece.forms[at]) for at in piece.word_positions]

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
        found = self.corpus.derive(UsualAnalyses, analyser=self.analyser, min_count=self.min_count).by_form
        if others := [form for form in self.lexicon.forms if form not in self.corpus_lexicon]:
            words = self.corpus.with_documents([Document("dictionary", others)])
            found = found | words.derive(UsualAnalyses, analyser=self.analyser, min_count=1).by_form
        return {form: Analysis._make(fields) for form, fields in found.items()}

    def neighbour_shares(self, form: str) -> tuple[dict[int, float], ...]:
        """By class, the share of the form's occurrences that have it directly before, and directly after."""
        word, count = self.vocabulary.index[form], self.vocabulary.count(form)
        rows = (row(matrix, word) for matrix in (self.company.before, self.company.after))
        return tuple(dict(zip(columns.tolist(), (counts / count).tolist(), strict=True)) for columns, counts in rows)

    def classes_around(self, sentence: Sentence, position: int) -> list[int]:
        forms, index = sentence.forms, self.vocabulary.index
        near = (index.get(forms[at]) if 0 <= at < len(forms) else None for at in (position - 1, position + 1))
        return [0 if word is None else self._classes[word] for word in near]

    @cached_property
    def _classes(self) -> list[int]:
        """Of each form: a function word or a mark is a class of its own, and any other word has its tag."""

        def class_of(form: str, is_word: bool) -> str:
            if not is_word or form in self.analyser.function_words:
                return form
            return self.usual[form].tag if form in self.usual else ""

        numbers: dict[str, int] = {}
        names = map(class_of, self.vocabulary.forms, self.vocabulary.is_word.tolist())
        return [numbers.setdefault(name, len(numbers) + 1) for name in names]

    @cached_property
    def company(self) -> Company:
        content = [form for form, analysis in self.usual.items() if analysis.is_content and form in self.corpus_lexicon]
        topic_words = [self.vocabulary.index[form] for form in content[:_TOPIC_WORDS]]
        return self.corpus.derive(Company, classes=self._classes, topic_words=topic_words)
