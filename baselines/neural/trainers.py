"""What `spellbench train` can train: the `_target_`s of `conf/network/*.yaml`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from spellbench.data.corpus import Corpus

from .settings import ClozeSettings, EncoderSettings, Pretrained

if TYPE_CHECKING:
    from .loop import Trainable


class Trainer:
    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        raise NotImplementedError

    def train(self, corpus: Corpus, validation: Corpus, folder: Path, every: int, seed: int) -> list[dict[str, float]]:
        """Leaves a transformers model in the folder, and returns the validation losses."""
        from . import checkpoints  # noqa: F401 - silences transformers' own progress bars
        from .loop import CHECKPOINT, Supervision, train

        trainable = self.trainable(corpus, seed)
        history = train(trainable, seed, Supervision(folder, every, validation))
        trainable.network.save_pretrained(folder)
        trainable.tokenizer.save_pretrained(folder)
        (folder / CHECKPOINT).unlink()
        return history


class ClozeTrainer(Trainer):
    def __init__(self, **settings: Any) -> None:
        self._settings = ClozeSettings(**settings)

    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        from .cloze_training import TrainableCloze

        return TrainableCloze(corpus, self._settings, seed)


class EncoderTrainer(Trainer):
    def __init__(
        self,
        checkpoint: str,
        revision: str | None,
        device: str,
        window: int,
        batch_tokens: int,
        allow_pickle: bool = False,
        **settings: Any,
    ) -> None:
        self._source = Pretrained(checkpoint, revision, device, "float32", window, batch_tokens, allow_pickle)
        self._settings = EncoderSettings(**settings)

    def trainable(self, corpus: Corpus, seed: int) -> "Trainable":
        from .encoder_training import TrainableEncoder

        return TrainableEncoder(corpus, self._source, self._settings, seed)
