"""Contexts for co-occurrence: the content lemmas of a sentence, or of a part of one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from spellbench.analysis.analysed import AnalysedText, LemmaTable
from spellbench.analysis.analyser import Analyser, Analysis
from spellbench.data.corpus import Corpus
from spellbench.data.encoded import EncodedText
from spellbench.data.ragged import rank_in_group
from spellbench.storage.parts import Part

from .pair_table import PairTable

# The parts of speech, beside the end of the sentence, that close a context.
BOUNDARIES = {
    "sentence": (),
    "punctuation": ("PUNCT",),
    "conjunction": ("PUNCT", "CCONJ", "SCONJ"),
    "function-word": ("PUNCT", "CCONJ", "SCONJ", "ADP", "AUX", "DET", "PART", "PRON"),
}
LONGEST_CONTEXT = 100  # pairs grow with the square of a context, so text with no punctuation is cut here


class Context(NamedTuple):
    """`lemmas` are ids of the training text, or -1 for a lemma that it does not have as a content word."""

    positions: list[int]
    lemmas: np.ndarray


def contexts_of(analyses: Sequence[Analysis], text: LemmaTable, split_at: str) -> Iterator[Context]:
    groups: list[list[int]] = [[]]
    for position, analysis in enumerate(analyses):
        if analysis.pos in BOUNDARIES[split_at] or len(groups[-1]) == LONGEST_CONTEXT:
            groups.append([])
        if analysis.is_content:
            groups[-1].append(position)
    for positions in filter(None, groups):
        yield Context(positions, text.content_ids([analyses[at].lemma for at in positions]))


def context_stream(corpus: Corpus, analyser: Analyser, split_at: str) -> tuple[np.ndarray, np.ndarray]:
    """The content lemmas of the corpus in order, and the number of the context of each."""
    text = corpus.derive(AnalysedText, analyser=analyser)
    closes = np.isin(text.parts_of_speech, BOUNDARIES[split_at])[text.pos_ids]
    stretch = (np.cumsum(closes) + corpus.derive(EncodedText).sentence_of_token())[text.is_content]
    opens = rank_in_group(stretch) % LONGEST_CONTEXT == 0
    return text.lemma_ids[text.is_content], np.cumsum(opens) - 1


def lemma_by_context(corpus: Corpus, analyser: Analyser, split_at: str) -> sparse.csr_array:
    """How often each lemma occurs in each context."""
    lemmas, contexts = context_stream(corpus, analyser, split_at)
    shape = len(corpus.derive(AnalysedText, analyser=analyser).lemmas), contexts.max(initial=0) + 1
    return sparse.csr_array((np.ones(len(lemmas), np.float32), (lemmas, contexts)), shape=shape)


@dataclass
class Cooccurrences(PairTable, Part):
    """In how many contexts two lemmas occur together; a lemma is with itself where it occurs twice."""

    @classmethod
    def build(cls, corpus: Corpus, analyser: Analyser, split_at: str) -> Self:
        counts = lemma_by_context(corpus, analyser, split_at)
        present = counts.sign()
        alone = present.sum(axis=1) - (counts > 1).sum(axis=1)
        return cls.from_matrix(present @ present.T - sparse.diags_array(alone.astype(np.float32)))
