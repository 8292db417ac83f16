"""`causal-lm`: the corrector with `scorer=causal-lm`."""

from . import scorers
from .neural.settings import CorpusUse
from .scorers.causal_lm import CausalLmSettings
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings


class CausalChannelSettings(CorpusUse, CausalLmSettings, ChannelSettings):
    group = "model"


class CausalLm(ChannelCorrector):
    settings: CausalChannelSettings
    scorer_class = scorers.CausalLm
