"""The systems that a neural language model decides. Torch is imported when one is fitted, not before."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_number, existing_path

from ..shared.channel.candidates import ContextScorer
from ..shared.channel.corrector import ChannelCorrector
from ..shared.channel.text_scoring import IMPOSSIBLE, TextContextScorer, word_gaps
from ..shared.forecast import forecast
from .masked_lm import MaskedLm as MaskedLm  # configs name it by this module
from .pretrained import SLOW_BATCH, PretrainedCorrector, check_tuning_size, load_for, text_scorer
from .settings import ClozeSettings, Pretrained, take


class Surprisal(Model):
    """Flags the word that a masked LM expects least, less `frequency_weight` times what its rarity explains."""

    corrects = False
    family = "masked LM"
    batch_size = SLOW_BATCH
    reads_documents = False

    def __init__(self, frequency_weight: float = 0.0, **options: Any) -> None:
        check_number("model.frequency_weight", frequency_weight, 0, 1)
        self._source, self._frequency_weight = Pretrained(**options), frequency_weight

    def fit(self, training: Training) -> None:
        self._scorer = text_scorer(training, self._source, None, "masked")
        lexicon = training.lexicon
        self._log_frequencies = dict(zip(lexicon.forms, np.log(lexicon.frequencies).tolist(), strict=True))
        self._rarest = min(self._log_frequencies.values(), default=0.0)
        forecast(self.predict, training, 1)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        places, gaps = word_gaps(sentences)
        surprisals: list[dict[int, float]] = [{} for _ in sentences]
        for (row, at), [log_prob] in zip(places, self._scorer.log_scores(gaps), strict=True):
            if log_prob > IMPOSSIBLE:
                expected = self._log_frequencies.get(sentences[row].forms[at], self._rarest)
                surprisals[row][at] = self._frequency_weight * expected - log_prob
        # An error makes its neighbours surprising too, so only the peaks are reported.
        return [
            [
                Finding.at(sentence, at, value)
                for at, value in by_position.items()
                if all(value >= by_position.get(other, value) for other in range(at - 2, at + 3))
            ]
            for sentence, by_position in zip(sentences, surprisals, strict=True)
        ]


class CausalLm(PretrainedCorrector):
    family = "causal LM"

    def __init__(self, lookahead: int | None = None, **options: Any) -> None:
        self._source = take(options, Pretrained)
        super().__init__(**options)
        check_number("model.lookahead", lookahead, 0, whole=True, optional=True)
        self._lookahead = lookahead

    def make_scorer(self, training: Training) -> ContextScorer:
        return TextContextScorer(text_scorer(training, self._source, self._lookahead, "causal"), training.lexicon)


class LocalMaskedLm(ChannelCorrector):
    family = "masked LM"

    def __init__(self, checkpoint: str | None = None, **options: Any) -> None:
        self._settings = take(options, ClozeSettings)
        super().__init__(**options)
        self._checkpoint = None if checkpoint is None else str(existing_path(checkpoint))

    def make_scorer(self, training: Training) -> ContextScorer:
        check_tuning_size(training)
        return cloze_scorer(training, self._settings, self._checkpoint)


def cloze_scorer(training: Training, settings: ClozeSettings, checkpoint: str | None) -> ContextScorer:
    """Trained on the run's corpus, or loaded from what `spellbench train` saved."""
    from . import checkpoints  # noqa: F401 - silences transformers' own progress bars
    from .cloze import ClozeForMaskedLM
    from .cloze_scoring import ClozeScorer
    from .cloze_training import TrainedCloze
    from .devices import chosen_device

    if checkpoint is None:
        training.uses_device(chosen_device(settings.device))
        return ClozeScorer(
            training.corpus.derive(TrainedCloze, settings=settings, seed=training.seed), training.lexicon
        )
    network, tokenizer, *_ = load_for(training, Pretrained(checkpoint, device="cpu"), "masked")
    if not isinstance(network, ClozeForMaskedLM):
        raise InputError(f"{checkpoint}: not an mlm-local network; use model=mlm for other masked LMs")
    return ClozeScorer(TrainedCloze(network, tokenizer), training.lexicon)
