"""`trigram`: the noisy channel of Mays, Damerau and Mercer."""

from pathlib import Path

from spellbench.settings import Auto, Count, File, setting, with_default

from .shared.channel.corrector import ChannelCorrector, ChannelSettings
from .shared.channel.ngram_scoring import NgramScorer, check_coverage
from .shared.channel.suspects import ContextScorer
from .shared.ngram.arpa import read_arpa
from .shared.parts import Parts


class TrigramSettings(ChannelSettings):
    order: Count = setting(3, "of the n-gram model")
    arpa: File | None = setting(None, "a language model to use in place of estimating one")
    max_edits: Count | Auto | None = with_default(ChannelSettings, "max_edits", 1)


class Trigram(ChannelCorrector):
    settings: TrigramSettings
    family = "n-gram"
    batch_size = 1024  # it is quick enough for numpy's cost of each call to show

    def make_scorer(self, parts: Parts) -> ContextScorer:
        if self.settings.arpa is None:
            return NgramScorer(parts.ngrams(self.settings.order), parts.lexicon)
        model = read_arpa(self.settings.arpa)
        check_coverage(model.index, parts.lexicon, self.settings.arpa)
        parts.training.uses_weights(Path(self.settings.arpa))
        return NgramScorer(model, parts.lexicon)


NgramCorrector = Trigram  # its earlier name
