"""`cooccurrence-channel`: the corrector with `scorer=cooccurrence`."""

from .scorers.cooccurrence import Cooccurrence, CooccurrenceSettings
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings


class CooccurrenceChannelSettings(CooccurrenceSettings, ChannelSettings):
    group = "model"


class CooccurrenceChannel(ChannelCorrector):
    settings: CooccurrenceChannelSettings
    scorer_class = Cooccurrence
