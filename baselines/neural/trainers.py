"""What `spellbench train` can train: the `_target_`s of `conf/network/*.yaml`."""

from pathlib import Path
from typing import TYPE_CHECKING

from spellbench.data.corpus import Corpus
from spellbench.settings import Configured
from spellbench.storage.folders import drafted

from .settings import EncoderSettings, LstmSettings

if TYPE_CHECKING:
    from .training.loop import Trainable, Trained


class Trainer(Configured):
    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        raise NotImplementedError

    def train(self, corpus: Corpus, validation: Corpus, folder: Path, every: int, seed: int) -> "Trained":
        """Leaves a transformers model in the folder."""
        from .loading import checkpoints  # noqa: F401 - silences transformers' own progress bars
        from .training.loop import CHECKPOINT, Supervision, train

        trainable = self.trainable(corpus, seed)
        trained = train(trainable, seed, Supervision(folder, every, validation))
        with drafted(folder, old={}) as draft:
            trainable.network.save_pretrained(draft)
            trainable.tokenizer.save_pretrained(draft)
        (folder / CHECKPOINT).unlink()
        return trained


class LstmTraining(LstmSettings):
    group = "network"


class LstmTrainer(Trainer):
    settings: LstmTraining

    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        from .training.lstm import TrainableLstm

        return TrainableLstm(corpus, self.settings, seed)


class EncoderTrainer(Trainer):
    settings: EncoderSettings

    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        from .training.encoder import TrainableEncoder

        return TrainableEncoder(corpus, self.settings, seed)
