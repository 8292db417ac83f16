"""`trigram` and `trigram-wide`: the corrector with `scorer=ngram`. The first is that of Mays, Damerau and Mercer."""

from .scorers.ngram import Ngram, NgramSettings
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings


class TrigramSettings(NgramSettings, ChannelSettings):
    group = "model"


class Trigram(ChannelCorrector):
    settings: TrigramSettings
    scorer_class = Ngram
