"""The features that need a whole hypothesis analysed: morphology, semantics and prepositions."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.exceptions import InputError
from spellbench.storage.parts import Part

from ..shared.parts import Parts
from ..shared.topics.contexts import lemma_by_context
from ..shared.topics.pair_table import PairTable
from ..shared.word_classes import ClassNgrams

Analysed = Sequence[tuple[Sequence[str], Sequence[Analysis]]]  # the forms and the analyses of each hypothesis
Measure = Callable[[Analysed], np.ndarray]  # a row for each hypothesis
_STOP_WORD_SHARE = 0.01
_TOPIC_LEMMAS = 10_000
_LEAST_COOCCURRENCES = 10
_CASE = re.compile(r"Case=(\w+)")


def morphology(parts: Parts) -> Measure:
    """F15: the cost under an n-gram model of parts of speech."""
    parts.analyser.require_tagger("the feature F15")
    model = parts.derive("class-n-grams", ClassNgrams, analyser=parts.analyser, order=3, over="pos")
    return lambda rows: -model.score([[a.pos for a in row if a.pos != "PUNCT"] for _, row in rows])[:, None]


@dataclass
class TopicPairs(PairTable, Part):
    """Frequent lemmas that are not stop words, paired where they share many sentences, and each with itself."""

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        present = lemma_by_context(corpus, analyser, "sentence").sign()
        sentences = present.sum(axis=1)
        sentences[sentences > _STOP_WORD_SHARE * len(corpus)] = 0
        topical = np.argsort(-sentences, kind="stable")[: min(_TOPIC_LEMMAS, np.count_nonzero(sentences))]
        together = (present[topical] @ present[topical].T).tocoo()
        kept = (together.data > _LEAST_COOCCURRENCES) | (together.row == together.col)
        return cls.from_pairs(topical[together.row[kept]], topical[together.col[kept]])


def semantics(parts: Parts) -> Measure:
    """F17 and F18: how many topical lemmas a sentence has, and how many known pairs of them."""
    text = parts.lemmas
    pairs = parts.derive("topic-pairs", TopicPairs, analyser=parts.analyser)

    def counts(analyses: Sequence[Analysis]) -> tuple[float, float]:
        lemmas = np.unique(text.content_ids(analysis.lemma for analysis in analyses if analysis.is_content))
        known = pairs.look_up(lemmas[:, None], lemmas)
        return known.trace(), np.triu(known, 1).sum()

    return lambda rows: np.array([counts(analyses) for _, analyses in rows])


def prepositions(parts: Parts) -> Measure:
    """F19 and F20: the prepositions, and those with no noun or pronoun of a case they govern to their right."""
    governs: dict[str, set[str]] = {}
    for case, words in parts.language.table("prepositions.txt"):
        for word in words.split():
            governs.setdefault(parts.language.normalise(word), set()).add(case)
    tags = parts.lemmas.tags
    if not governs or not any(map(_CASE.search, tags)):
        raise InputError(
            f"the features F19 and F20 need a prepositions.txt and an analyser that gives case; "
            f"language={parts.language.code} with this analyser lacks {'the case' if governs else 'the file'}"
        )

    def counts(forms: Sequence[str], analyses: Sequence[Analysis]) -> tuple[int, int]:
        total = unsatisfied = 0
        to_the_right: set[str] = set()
        for form, analysis in zip(reversed(forms), reversed(analyses), strict=True):
            if form in governs:
                total += 1
                unsatisfied += to_the_right.isdisjoint(governs[form])
            elif analysis.pos in ("NOUN", "PROPN", "PRON"):
                to_the_right.update(_CASE.findall(analysis.tag))
        return total, unsatisfied

    return lambda rows: np.array([counts(*row) for row in rows])


SENTENCE_FEATURES = {
    ("parts-of-speech",): morphology,
    ("topical-lemmas", "topical-pairs"): semantics,
    ("prepositions", "prepositions-without-case"): prepositions,
}
