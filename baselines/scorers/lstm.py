"""`scorer=lstm`: a small masked LM that is trained on the corpus. Torch is imported when it is fitted."""

from pathlib import Path

from spellbench.data.suspects import ContextScorer
from spellbench.exceptions import InputError
from spellbench.model import Training
from spellbench.settings import File, setting

from ..neural.loading.copies import copy_of
from ..neural.loading.for_run import load_for
from ..neural.settings import LstmSettings, Pretrained
from ..shared.channel.assembled_scorer import AssembledScorer, ScorerSettings
from ..shared.parts import Parts


class LstmScorerSettings(ScorerSettings, LstmSettings):
    checkpoint: File | None = setting(
        None, "a network from `spellbench train`, to use in place of training", "a folder"
    )

    def copy_files(self, folder: Path) -> dict[str, Path]:
        if not self.checkpoint:
            return {}
        return {"checkpoint": copy_of(Pretrained(checkpoint=self.checkpoint), folder / "checkpoint")}


class Lstm(AssembledScorer):
    settings: LstmScorerSettings
    family = "masked LM"

    def build(self, parts: Parts) -> ContextScorer:
        return lstm_scorer(parts, self.settings, self.settings.checkpoint)


def lstm_scorer(parts: Parts, settings: LstmSettings, checkpoint: str | None) -> ContextScorer:
    """Its network is trained on the run's corpus, or loaded from what `spellbench train` saved."""
    from ..neural.loading import checkpoints  # noqa: F401 - silences transformers' own progress bars
    from ..neural.lstm import LstmForMaskedLM
    from ..neural.running.devices import chosen_device
    from ..neural.scoring.lstm import LstmScorer
    from ..neural.training.lstm import TrainedLstm

    def trained(training: Training) -> TrainedLstm:
        training.uses_device(chosen_device(settings.device))
        return training.corpus.derive(TrainedLstm, settings=settings, seed=training.seed)

    if checkpoint is None:
        own = parts.get("lstm", TrainedLstm, trained)
        return LstmScorer(own.network, own.tokenizer)
    loaded = load_for(parts.training, Pretrained(checkpoint=checkpoint, device="cpu"), "masked")
    if not isinstance(loaded.network, LstmForMaskedLM):
        raise InputError(f"{checkpoint}: not an mlm-local network; use model=mlm for other masked LMs")
    return LstmScorer(loaded.network, loaded.tokenizer)
