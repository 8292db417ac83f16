"""`scorer=ngram`: a Kneser-Ney model of the corpus, or an ARPA file."""

from pathlib import Path

from spellbench.data.suspects import ContextScorer
from spellbench.settings import Count, File, setting

from ..shared.channel.assembled_scorer import AssembledScorer, ScorerSettings
from ..shared.channel.ngram_scoring import NgramScorer, check_coverage
from ..shared.ngram.arpa import read_arpa
from ..shared.parts import Parts


class NgramSettings(ScorerSettings):
    order: Count = setting(3, "of the n-gram model")
    arpa: File | None = setting(None, "a language model to use in place of estimating one")


class Ngram(AssembledScorer):
    settings: NgramSettings
    family = "n-gram"
    sentences_at_once = 1024  # it is quick enough for numpy's cost of each call to show

    def build(self, parts: Parts) -> ContextScorer:
        if self.settings.arpa is None:
            return NgramScorer(parts.ngrams(self.settings.order), parts.lexicon)
        model = read_arpa(self.settings.arpa)
        check_coverage(model.index, parts.lexicon, self.settings.arpa)
        parts.training.uses_weights(Path(self.settings.arpa))
        return NgramScorer(model, parts.lexicon)
