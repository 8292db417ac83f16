"""`mlm` and `mlm-local`. Torch is imported when one is fitted, not before."""

from pathlib import Path
from typing import Any

from spellbench.model import Training
from spellbench.problems import InputError, check_number, existing_path, first_line

from ..correction.candidates import ContextScorer
from ..correction.corrector import ChannelCorrector
from .settings import ClozeSettings


class MaskedLm(ChannelCorrector):
    def __init__(
        self,
        checkpoint: str,
        revision: str | None = None,
        window: int = 128,
        batch_tokens: int = 2048,
        device: str = "auto",
        channel: str = "uniform",
        max_edits: int | str | None = "auto",
        rate_per: str = "auto",
    ) -> None:
        super().__init__(channel, max_edits, rate_per)
        check_number("model.window", window, 8, whole=True)
        check_number("model.batch_tokens", batch_tokens, 1, whole=True)
        checkpoint = str(checkpoint)
        could_be_hub_id = checkpoint.count("/") <= 1 and not checkpoint.startswith((".", "/", "~"))
        self._checkpoint = checkpoint if could_be_hub_id else str(existing_path(checkpoint))
        self._revision, self._window, self._batch_tokens, self._device = (revision, window, batch_tokens, device)

    def make_scorer(self, training: Training) -> ContextScorer:
        import torch

        from .checkpoints import load_masked_lm
        from .masked_scoring import MaskedScorer

        network, tokenizer = load_masked_lm(self._checkpoint, self._revision)
        best_device = "cuda" if torch.cuda.is_available() else "cpu"
        try:
            network.to(best_device if self._device == "auto" else self._device)
        except (RuntimeError, AssertionError) as error:
            raise InputError(f"model.device={self._device}: {first_line(error)}") from error
        training.notes.append(f"uses the weights of {self._checkpoint}, which may have seen the test text")
        return MaskedScorer(network, tokenizer, training.lexicon, self._window, self._batch_tokens)


class LocalMaskedLm(ChannelCorrector):
    def __init__(
        self,
        checkpoint: str | None = None,
        save_to: str | None = None,
        channel: str = "uniform",
        max_edits: int | str | None = "auto",
        rate_per: str = "auto",
        **settings: Any,
    ) -> None:
        super().__init__(channel, max_edits, rate_per)
        self._checkpoint = None if checkpoint is None else existing_path(checkpoint)
        self._save_to = None if save_to is None else Path(str(save_to)).expanduser()
        self._settings = ClozeSettings(**settings)

    def make_scorer(self, training: Training) -> ContextScorer:
        from .checkpoints import load_masked_lm
        from .cloze import ClozeForMaskedLM
        from .cloze_scoring import ClozeScorer
        from .cloze_training import TrainedCloze

        if self._checkpoint is None:
            trained = training.corpus.derive(TrainedCloze, settings=self._settings, seed=training.seed)
        else:
            trained = TrainedCloze(*load_masked_lm(str(self._checkpoint)))
            if not isinstance(trained.network, ClozeForMaskedLM):
                raise InputError(f"{self._checkpoint}: not saved by mlm-local; use model=mlm for other masked LMs")
            training.notes.append(f"loaded from {self._checkpoint}, and not trained on this run's corpus")
        if self._save_to is not None:
            trained.save_as(self._save_to)
        return ClozeScorer(trained, training.lexicon)
