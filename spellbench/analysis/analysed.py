"""A corpus with the analysis of every token, as integer arrays."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple, Self

import numpy as np

from ..data.corpus import Corpus
from ..data.encoded import EncodedText
from ..data.ragged import run_starts
from ..languages.language import PLACEHOLDERS
from ..storage.parts import Part
from ..text.sentences import Piece
from ..text.tokens import Kind
from .analyser import Analyser, Analysis, WordAnalyser


@dataclass
class AnalysedText(Part):
    """The token arrays run in step with `EncodedText.ids`. Each id is an index into the list of its kind."""

    lemmas: list[str]
    parts_of_speech: list[str]
    tags: list[str]
    lemma_ids: np.ndarray
    pos_ids: np.ndarray
    tag_ids: np.ndarray
    is_content: np.ndarray
    typical_token: np.ndarray  # by form: a token that has the form's most frequent analysis

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        text = corpus.derive(EncodedText)
        found = _by_form(text, analyser) if isinstance(analyser, WordAnalyser) else _in_context(corpus, text, analyser)
        distinct, tokens = found.analyses, found.of_tokens

        def column(values: Iterable[str]) -> tuple[list[str], np.ndarray]:
            index: dict[str, int] = {}
            ids = np.array([index.setdefault(value, len(index)) for value in values], dtype=np.int32)
            return list(index), ids[tokens]

        lemmas, lemma_ids = column(analysis.lemma for analysis in distinct)
        parts_of_speech, pos_ids = column(analysis.pos for analysis in distinct)
        tags, tag_ids = column(analysis.tag for analysis in distinct)
        is_content = np.array([analysis.is_content for analysis in distinct], dtype=bool)[tokens]
        first = found.first_tokens
        first = first[np.lexsort((tokens[first], -found.counts, text.ids[first]))]
        typical = first[run_starts(text.ids[first])]
        return cls(lemmas, parts_of_speech, tags, lemma_ids, pos_ids, tag_ids, is_content, typical)


@dataclass
class LemmaTable(Part):
    """What a model needs of an `AnalysedText` once it is fitted. It holds none of the text."""

    lemmas: list[str]
    parts_of_speech: list[str]
    tags: list[str]
    content_counts: np.ndarray  # how often each lemma occurs as a content word
    usual_lemma: np.ndarray  # by form of the corpus, as are the next two
    usual_tag: np.ndarray
    is_usually_content: np.ndarray

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser) -> Self:
        text = corpus.derive(AnalysedText, analyser=analyser)
        counts = np.bincount(text.lemma_ids[text.is_content], minlength=len(text.lemmas))
        usual = (column[text.typical_token] for column in (text.lemma_ids, text.tag_ids, text.is_content))
        return cls(text.lemmas, text.parts_of_speech, text.tags, counts, *usual)

    def content_ids(self, lemmas: Iterable[str]) -> np.ndarray:
        """-1 for a lemma that never occurs as a content word."""
        return np.array([self._content_index.get(lemma, -1) for lemma in lemmas], dtype=np.int64)

    def frequencies(self, ids: np.ndarray) -> np.ndarray:
        """`content_counts` of the results of `content_ids`."""
        return np.where(ids >= 0, self.content_counts[ids], 0)

    @cached_property
    def _content_index(self) -> dict[str, int]:
        return {self.lemmas[number]: number for number in np.flatnonzero(self.content_counts).tolist()}


class _Found(NamedTuple):
    analyses: list[Analysis]  # the different ones, as they first occur
    of_tokens: np.ndarray  # an index into those
    first_tokens: np.ndarray  # of each pair of a form and an analysis
    counts: np.ndarray  # of those pairs


def _in_context(corpus: Corpus, text: EncodedText, analyser: Analyser) -> _Found:
    distinct: dict[Analysis, int] = defaultdict(count().__next__)
    batches = (chain.from_iterable(analyser.analyse(batch)) for batch in corpus.batches("analysing"))
    tokens = np.fromiter(map(distinct.__getitem__, chain.from_iterable(batches)), np.int32)
    _, first, counts = np.unique(text.ids.astype(np.int64) << 32 | tokens, return_index=True, return_counts=True)
    return _Found(list(distinct), tokens, first, counts)


def _by_form(text: EncodedText, analyser: WordAnalyser) -> _Found:
    """The same as `_in_context`, many times as fast: a form has one analysis as a name, and one otherwise."""
    kinds = {form: kind for kind, form in PLACEHOLDERS.items()}

    def analysis_of(form_id: int, is_name: int) -> Analysis:
        form, other_kind = text.forms[form_id], Kind.PUNCTUATION if text.is_punctuation[form_id] else Kind.CONTRACTION
        kind = Kind.WORD if text.is_word[form_id] else kinds.get(form, other_kind)
        return analyser.analyse_piece(Piece(form, kind, form, 0), bool(is_name))

    codes = 2 * text.ids + text.looks_like_name()
    counts, first = np.bincount(codes), np.full(2 * len(text.forms), len(codes))
    np.minimum.at(first, codes, np.arange(len(codes)))
    distinct: dict[Analysis, int] = defaultdict(count().__next__)
    analysis_of_code = np.full(len(first), -1, np.int32)
    for code in np.argsort(first)[: np.count_nonzero(counts)].tolist():
        analysis_of_code[code] = distinct[analysis_of(*divmod(code, 2))]
    used = np.flatnonzero(counts)
    pairs = run_starts(np.column_stack([used // 2, analysis_of_code[used]]))  # a form's two may be the same
    first_tokens, totals = np.minimum.reduceat(first[used], pairs), np.add.reduceat(counts[used], pairs)
    return _Found(list(distinct), analysis_of_code[codes], first_tokens, totals)
