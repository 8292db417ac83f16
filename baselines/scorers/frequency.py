"""`scorer=frequency`: the lexicon's word frequencies, and no context."""

from spellbench.data.suspects import ContextScorer

from ..shared.channel.assembled_scorer import AssembledScorer
from ..shared.channel.ngram_scoring import FrequencyScorer
from ..shared.parts import Parts


class Frequency(AssembledScorer):
    sentences_at_once = 1024
    reads_corpus = False

    def build(self, parts: Parts) -> ContextScorer:
        return FrequencyScorer(parts.lexicon)
