"""`causal-lm`: the noisy channel with a pretrained causal LM as its scorer. Torch is imported when it is fitted."""

from spellbench.settings import CountOrZero, setting

from .neural.pretrained import PretrainedChannelSettings, PretrainedCorrector, text_scorer
from .shared.channel.suspects import ContextScorer
from .shared.channel.text_scoring import TextContextScorer
from .shared.parts import Parts


class CausalLmSettings(PretrainedChannelSettings):
    lookahead: CountOrZero | None = setting(None, "words after the candidate that are scored; null for all")


class CausalLm(PretrainedCorrector):
    settings: CausalLmSettings
    family = "causal LM"

    def make_scorer(self, parts: Parts) -> ContextScorer:
        scorer = text_scorer(parts.training, self.settings, self.settings.lookahead, "causal")
        return TextContextScorer(scorer, parts.lexicon)
