"""The classes of words, and n-gram models over them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import Literal, NamedTuple, Self

import numpy as np

from spellbench.analysis.analysed import AnalysedText
from spellbench.analysis.analyser import Analyser, WordAnalyser
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText

from .ngram.estimation import KneserNey

_OWN_CLASS = 150  # so many of the commonest forms are each a class
_MOST_SENTENCES = 400_000  # there are few classes, so more text adds only time
_ENDING = 2  # letters


class Classes(NamedTuple):
    """Ids, with an item for each word."""

    lemma: np.ndarray
    pos: np.ndarray
    tag: np.ndarray
    is_content: np.ndarray

    def take(self, words: np.ndarray) -> "Classes":
        return Classes(*(column[words] for column in self))


class WordClasses:
    """What an analyser makes of a word taken alone. `by_frequency` has the corpus's forms, which `name_of` needs."""

    def __init__(self, analyser: Analyser, by_frequency: Sequence[str] = ()) -> None:
        self._analyser, self._common = analyser, {*by_frequency[:_OWN_CLASS], *analyser.function_words}
        self._rows: dict[str, tuple[int, int, int, int]] = {}
        self.ids: dict[str, int] = defaultdict(count().__next__)  # of lemmas, parts of speech and tags
        self.name_of = cache(self._name)

    def of(self, forms: Sequence[str]) -> Classes:
        new = [form for form in dict.fromkeys(forms) if form not in self._rows]
        analysed = self._analyser.analyse([self._analyser.language.sentence(form) for form in new])
        for form, analyses in zip(new, analysed, strict=True):
            lemma, pos, tag, is_content = analyses[0] if analyses else (form, "X", "X", False)
            self._rows[form] = self.ids[lemma], self.ids[pos], self.ids[tag], is_content
        return Classes(*np.array([self._rows[form] for form in forms], dtype=np.int64).reshape(-1, 4).T)

    def _name(self, form: str) -> str:
        """A common word stands for itself, and another for its usual tag, or with no tagger for its ending."""
        stem, _, clitic = form.rpartition("'")
        if stem and clitic:
            return f"{'word' if stem in self._common else 'noun'} '{clitic}" if clitic == "s" else f" '{clitic}"
        if form in self._common:
            return form
        if not any(map(str.isalpha, form)):
            return " number" if any(map(str.isdigit, form)) else " mark"
        if isinstance(self._analyser, WordAnalyser) and self._analyser.has_tagger:
            return f" {self._analyser.tag_of(form)}"
        return f" -{form[-_ENDING:]}"


class ClassNgrams(KneserNey):
    """Over `WordClasses.name_of` each token, or over its tag or part of speech in context, without punctuation."""

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, order: int, over: Literal["name", "tag", "pos"]) -> Self:  # type: ignore[override]
        text = corpus.derive(EncodedText)
        if over == "name":
            offsets, name_of = text.offsets[: _MOST_SENTENCES + 1], WordClasses(analyser, text.forms).name_of
            forms, ids = np.unique(text.ids[: offsets[-1]], return_inverse=True)
            names, of_form = np.unique([name_of(text.forms[form]) for form in forms.tolist()], return_inverse=True)
            return cls.estimate(names.tolist(), of_form[ids], offsets, order)
        analysed = corpus.derive(AnalysedText, analyser=analyser)
        tags, ids = (analysed.tags, analysed.tag_ids) if over == "tag" else (analysed.parts_of_speech, analysed.pos_ids)
        return cls.estimate(tags, *text.without_punctuation(ids), order)
