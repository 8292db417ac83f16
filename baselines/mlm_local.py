"""`mlm-local`: the noisy channel with a small masked LM that is trained on the corpus. `neural/lstm.py` has it."""

from pathlib import Path

from spellbench.model import Training
from spellbench.settings import File, setting

from .neural.pretrained import check_tuning_size, lstm_scorer
from .neural.settings import LstmSettings, Pretrained
from .shared.channel.corrector import ChannelCorrector, ChannelSettings
from .shared.channel.suspects import ContextScorer
from .shared.parts import Parts


class MlmLocalSettings(ChannelSettings, LstmSettings):
    checkpoint: File | None = setting(
        None, "a network from `spellbench train`, to use in place of training", "a folder"
    )

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return Pretrained(checkpoint=self.checkpoint).copy_files(folder) if self.checkpoint else {}


class MlmLocal(ChannelCorrector):
    settings: MlmLocalSettings
    family = "masked LM"

    def fit(self, training: Training) -> None:
        check_tuning_size(training)
        super().fit(training)

    def make_scorer(self, parts: Parts) -> ContextScorer:
        return lstm_scorer(parts, self.settings, self.settings.checkpoint)
