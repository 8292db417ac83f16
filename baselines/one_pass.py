"""`one-pass`: a masked LM that is fine-tuned on generated errors to correct a sentence in one reading."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from spellbench.exceptions import InputError
from spellbench.generation.generator import KINDS
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Training
from spellbench.saving.record import is_saved_model
from spellbench.settings import Text, between, setting, with_default
from spellbench.validation import check_choice

from .neural.loading.copies import copy_of
from .neural.scoring.masked_lms import masked_network
from .neural.scoring.subword_counts import SubwordCounts, SubwordsSaved, several_subwords
from .neural.settings import FAST_BATCH, Checkpoint, CorpusUse, FineTuning, Pretrained
from .scorers.masked_lm import BackendSettings, log_odds
from .scorers.pretrained import PretrainedScorer
from .shared.channel.assembled_scorer import RoughPass
from .shared.channel.corrector import ChannelCorrector, scorer_without_corpus
from .shared.channel.regression import Expert
from .shared.channel.remembering import LastBatchScorer, RememberingScorer
from .shared.channel.settings import ChannelSettings
from .shared.channel.text_scoring import TextScorer
from .shared.parts import Parts

if TYPE_CHECKING:
    from .neural.training.one_pass_network import OnePassNetwork

_NETWORK = "network"  # the part of a saved model


class _Errors(ErrorSettings):
    group = "model.errors"


class OnePassSettings(FineTuning, CorpusUse, BackendSettings, ChannelSettings):
    group = "model"
    least_log_odds: float = with_default(FineTuning, "least_log_odds", FineTuning.defaults()["least_log_odds"])
    rescorer: Checkpoint | None = setting(None, "a masked LM that confirms the edits which reach `doubt`")
    rescorer_revision: Text | None = setting(None, "the hub's commit of the rescorer; null is the newest")
    doubt: Annotated[float, between(1e-12, 0.5)] = setting(0.02, "the least probability of an edit that is confirmed")

    @property
    def rescorer_source(self) -> Pretrained:
        return self.source(str(self.rescorer)).replaced(revision=self.rescorer_revision)

    def copy_files(self, folder: Path) -> dict[str, Path]:
        return {"rescorer": copy_of(self.rescorer_source, folder / "rescorer")} if self.rescorer else {}


class FineTunedLm(PretrainedScorer):
    """The network chooses among the typed word and its candidates. With a `rescorer`, that is only the rough pass."""

    settings: OnePassSettings
    family = "masked LM"
    sentences_at_once = FAST_BATCH

    def set_up(self) -> None:
        folder = Path(self.settings.checkpoint)
        self.trained = folder / "model" / _NETWORK if is_saved_model(folder) else None
        if self.trained and not self.trained.is_dir():
            raise InputError(f"{folder}: holds a saved model, but not one of one-pass")
        self.gain_weight = 0.3 if self.settings.rescorer else 0.55

    def _network(self, training: Training) -> "OnePassNetwork":
        from .neural.training.one_pass_network import OnePassNetwork, fine_tuned

        if self.trained:
            return OnePassNetwork(self.trained)
        settings = self.settings
        return fine_tuned(settings.source(settings.checkpoint), FineTuning.among(dict(settings)), training)

    def build(self, parts: Parts) -> TextScorer:
        from .neural.scoring.fast import CloseScorer, OnePassScorer
        from .neural.training.one_pass_network import OnePassNetwork

        settings = self.settings
        folder = parts.get(_NETWORK, OnePassNetwork, self._network).folder
        own = masked_network(parts, settings.backend, settings.source(str(folder)), is_outside=bool(self.trained))
        reader = own.journalled(OnePassScorer(own.backend, own.encoder, settings.window))
        beside_reader = {"several-pieces": several_subwords(SubwordCounts(own.encoder.of_word))}
        if not settings.rescorer:
            self._biases = {"n-gram": Expert(scorer_without_corpus(parts), 0.2, 0.2)} | beside_reader
            return reader

        other = masked_network(parts, settings.backend, settings.rescorer_source)
        other.normalise_over_scripts(parts)
        remembered = LastBatchScorer(RememberingScorer(reader))
        experts = beside_reader | {"one-pass": Expert(remembered, 0.55, 0.55)}
        least = log_odds(settings.doubt)
        self.rough_pass = RoughPass("one-pass-weights", reader, experts, least, settings.least_log_odds)
        subwords = Expert(SubwordsSaved(SubwordCounts(other.encoder.of_word)), -0.2, -0.1)
        self._biases = {"one-pass": Expert(remembered, 0.3, 0.3), "pieces": subwords}
        return other.journalled(CloseScorer(other.backend, other.encoder, settings.window))

    def biases(self) -> dict[str, Expert]:
        return self._biases

    def quicker_setting(self) -> str | None:
        return "model.rescorer=null" if self.settings.rescorer else None

    def why_unavailable(self) -> str | None:
        from .neural.loading.hub import why_unavailable

        sources = [self.settings, self.settings.rescorer_source] if self.settings.rescorer else [self.settings]
        return next(filter(None, map(why_unavailable, sources)), None)


class OnePass(ChannelCorrector):
    """A `checkpoint` that is a saved one-pass lends its network, so only the channel and the threshold are fitted."""

    settings: OnePassSettings
    scorer: FineTunedLm
    scorer_class = FineTunedLm
    prefilter_reads_corpus = False  # as in training, where a model of the corpus would know the text

    def set_up(self) -> None:
        settings = self.settings
        for name, kind in _Errors(**settings.errors).kinds.items():
            if not isinstance(kind, dict):  # which names a user's class
                check_choice("kind of error", name, KINDS)
        if settings.channel != "fitted":
            raise InputError(f"one-pass is trained beside the fitted channel, not model.channel={settings.channel}")
        if not settings.rescorer:  # the shortlist is the rescorer's
            self.settings = settings.replaced(shortlist=None)
        super().set_up()
        if not self.scorer.trained:
            self.reads_corpus = True
