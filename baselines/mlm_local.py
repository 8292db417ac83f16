"""`mlm-local`: the corrector with `scorer=lstm`."""

from .scorers.lstm import Lstm, LstmScorerSettings
from .shared.channel.corrector import ChannelCorrector
from .shared.channel.settings import ChannelSettings


class MlmLocalSettings(LstmScorerSettings, ChannelSettings):
    group = "model"


class MlmLocal(ChannelCorrector):
    settings: MlmLocalSettings
    scorer_class = Lstm
