"""`scorer=causal-lm`: any causal LM from transformers."""

from spellbench.settings import CountOrZero, setting

from ..neural.scoring.choosing import text_scorer
from ..shared.channel.text_scoring import TextScorer
from ..shared.parts import Parts
from .pretrained import PretrainedScorer, PretrainedScorerSettings


class CausalLmSettings(PretrainedScorerSettings):
    lookahead: CountOrZero | None = setting(10, "words after the candidate that are scored; null for all")


class CausalLm(PretrainedScorer):
    settings: CausalLmSettings
    family = "causal LM"

    def build(self, parts: Parts) -> TextScorer:
        return text_scorer(parts.training, self.settings, self.settings.lookahead, "causal")
