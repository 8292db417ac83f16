"""`causal-lm`: the noisy channel with a pretrained causal LM as its scorer. Torch is imported when it is fitted."""

import numpy as np

from spellbench.settings import CountOrZero, setting

from .neural.pretrained import PretrainedChannelSettings, PretrainedCorrector, text_scorer
from .shared.channel.screens import Screen
from .shared.channel.suspects import ContextScorer
from .shared.channel.text_scoring import TextContextScorer
from .shared.parts import Parts


class CausalLmSettings(PretrainedChannelSettings):
    lookahead: CountOrZero | None = setting(None, "words after the candidate that are scored; null for all")
    least_log_odds: float | None = setting(
        None, "by the cheap scorer and the fitted channel, of a candidate that the network sees"
    )


class CausalLm(PretrainedCorrector):
    settings: CausalLmSettings
    family = "causal LM"

    def make_scorer(self, parts: Parts) -> ContextScorer:
        scorer = text_scorer(parts.training, self.settings, self.settings.lookahead, "causal")
        return TextContextScorer(scorer, parts.lexicon)

    def add_screens(self, parts: Parts) -> None:
        if (least := self.settings.least_log_odds) is None or self.settings.channel != "fitted":
            super().add_screens(parts)
            return
        stage = self.cheap_stage(parts, self.cheap_scorer(parts))
        self.screens.append(Screen(stage.log_odds, self.settings.shortlist, lambda _: np.array(least)))
