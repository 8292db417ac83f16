"""`one-pass`: a masked LM that is fine-tuned on generated errors to correct a sentence in one reading."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np

from spellbench.exceptions import InputError
from spellbench.generation.generator import KINDS
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Training
from spellbench.saving.record import is_saved_model
from spellbench.settings import Text, between, setting
from spellbench.validation import check_choice

from .neural.masked_lms import masked_lm
from .neural.piece_counts import PieceCounts, PiecesSaved, several_pieces
from .neural.pretrained import FAST_BATCH, MaskedSettings, PretrainedCorrector
from .neural.settings import Checkpoint, FineTuning, Pretrained, copy_of
from .shared.channel.corrector import scorer_without_corpus
from .shared.channel.regression import Expert
from .shared.channel.remembering import LastBatchScorer, RememberingScorer
from .shared.channel.screens import Screen
from .shared.channel.suspects import ContextScorer
from .shared.parts import Parts

if TYPE_CHECKING:
    from .neural.one_pass_network import OnePassNetwork

_NETWORK = "network"  # the part of a saved model


class _Errors(ErrorSettings):
    group = "model.errors"


class OnePassSettings(FineTuning, MaskedSettings):
    rescorer: Checkpoint | None = setting(None, "a masked LM that confirms the edits which reach `doubt`")
    rescorer_revision: Text | None = setting(None, "the hub's commit of the rescorer; null is the newest")
    doubt: Annotated[float, between(1e-12, 0.5)] = setting(0.02, "the least probability of an edit that is confirmed")

    @property
    def rescorer_source(self) -> Pretrained:
        return self.source(str(self.rescorer)).replaced(revision=self.rescorer_revision)

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return {"rescorer": copy_of(self.rescorer_source, folder / "rescorer")} if self.rescorer else {}


class OnePass(PretrainedCorrector):
    """A cheap scorer drops the hopeless candidates, and the network chooses among the rest and the typed word.

    A `checkpoint` that is a saved one-pass lends its network, so only the channel and the threshold are fitted.
    """

    settings: OnePassSettings
    family = "masked LM"
    batch_size = FAST_BATCH

    def set_up(self) -> None:
        settings, folder = self.settings, Path(self.settings.checkpoint)
        settings.check_backend()
        for name, kind in _Errors(**settings.errors).kinds.items():
            if not isinstance(kind, dict):  # which names a user's class
                check_choice("kind of error", name, KINDS)
        if settings.channel != "fitted":
            raise InputError(f"one-pass is trained beside the fitted channel, not model.channel={settings.channel}")
        self._trained = folder / "model" / _NETWORK if is_saved_model(folder) else None
        if self._trained and not self._trained.is_dir():
            raise InputError(f"{folder}: holds a saved model, but not one of one-pass")
        self.gain_weight = 0.3 if settings.rescorer else 0.55
        self.reads_corpus = settings.reads_corpus if self._trained else True

    def fit(self, training: Training) -> None:
        super().fit(training)
        self.threshold = self.steady_threshold(training.tuning)

    def _network(self, training: Training) -> "OnePassNetwork":
        from .neural.one_pass_network import OnePassNetwork, fine_tuned

        if self._trained:
            return OnePassNetwork(self._trained)
        settings = self.settings
        return fine_tuned(settings.source(settings.checkpoint), FineTuning.among(dict(settings)), training)

    def make_scorer(self, parts: Parts) -> ContextScorer:
        from .neural.fast_scoring import CloseScorer, OnePassScorer
        from .neural.one_pass_network import OnePassNetwork

        settings = self.settings
        folder = parts.get(_NETWORK, OnePassNetwork, self._network).folder
        own = masked_lm(parts, settings.backend, settings.source(str(folder)), is_outside=bool(self._trained))
        self._counts = PieceCounts(own.encoder.of_word, parts.lexicon)
        self._reader = own.in_context(OnePassScorer(own.backend, own.encoder, settings.window))
        self._cheap = scorer_without_corpus(parts)  # as in training, where a model of the corpus would know the text
        if not settings.rescorer:
            return self._reader
        other = masked_lm(parts, settings.backend, settings.rescorer_source)
        other.normalise_over_scripts(parts)
        self._rescorer_counts = PieceCounts(other.encoder.of_word, parts.lexicon)
        return other.in_context(CloseScorer(other.backend, other.encoder, settings.window))

    def add_screens(self, parts: Parts) -> None:
        least = np.array(self.settings.least_log_odds)
        self.screens.append(Screen(self.cheap_stage(parts, self._cheap).log_odds, None, lambda _: least))
        if self.settings.rescorer:
            self._reader = LastBatchScorer(RememberingScorer(self._reader))
            experts = self._beside_reader() | {"one-pass": Expert(self._reader, 0.55, 0.55)}
            stage, doubt = self.fitted_stage(parts, "one-pass-weights", experts), self.settings.doubt
            self.screens.append(Screen(stage.log_odds, self.settings.shortlist, lambda _: np.log(doubt / (1 - doubt))))

    def _beside_reader(self) -> dict[str, Expert]:
        return {"n-gram": Expert(self._cheap, 0.2, 0.2), "several-pieces": several_pieces(self._counts)}

    def further_experts(self) -> dict[str, Expert]:
        if not self.settings.rescorer:
            return self._beside_reader()
        pieces = Expert(PiecesSaved(self._rescorer_counts), -0.2, -0.1)
        return {"one-pass": Expert(self._reader, 0.3, 0.3), "pieces": pieces}

    def quicker_setting(self) -> str | None:
        return "model.rescorer=null" if self.settings.rescorer else None

    def why_unavailable(self) -> str | None:
        from .neural.hub import why_unavailable

        sources = [self.settings, self.settings.rescorer_source] if self.settings.rescorer else [self.settings]
        return next(filter(None, map(why_unavailable, sources)), None)
