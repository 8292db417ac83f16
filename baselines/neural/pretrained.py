"""What the systems with a pretrained LM share: loading it for a run, and saying what may go wrong or take long."""

import json
import logging
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from spellbench.exceptions import InputError
from spellbench.model import Example, Training
from spellbench.progress import in_batches
from spellbench.settings import setting
from spellbench.storage.costs import charge
from spellbench.storage.journal import journalled
from spellbench.text.sentences import Sentence

from ..shared.channel.corrector import ChannelCorrector, ChannelSettings
from ..shared.channel.suspects import ContextScorer
from ..shared.channel.text_scoring import Gap, RoughScores, TextScorer
from ..shared.forecast import forecast
from ..shared.listwise import half_best_f1
from ..shared.parts import Parts
from .pieces import PieceEncoder
from .settings import AUTO, LSTM_TYPE, LstmSettings, Pretrained

if TYPE_CHECKING:
    from .checkpoints import Loaded

log = logging.getLogger(__name__)
SLOW_BATCH = 16  # sentences: progress moves, and the journal is written, once for each batch
FAST_BATCH = 64
_SAMPLED_SENTENCES, _MANY_UNKNOWN = 200, 0.1
_MANY_PIECES = 0.45  # for each byte; a vocabulary needs about a quarter for its own languages
_FEWEST_TUNING_ERRORS = 50


def load_for(training: Training, source: Pretrained, kind: str | None, records_device: bool = True) -> "Loaded":
    """Load it, and put into the result which weights were used, and where."""
    from .checkpoints import load

    loaded = load(source, kind)
    record = _record_of_training(Path(source.checkpoint))
    is_from_scratch = loaded.network.config.model_type == LSTM_TYPE
    if not (is_from_scratch and record.get("corpus") == training.corpus.fingerprint):
        training.uses_weights(source.checkpoint, loaded.revision)
    if isinstance(seconds := record.get("seconds"), float):
        charge({loaded.revision: seconds}, waited=0)
    if records_device:
        training.uses_device(loaded.device)
    # `check` has no tuning pairs in English, and would spend a second on reading its corpus for this.
    if loaded.tokenizer.is_fast and not is_from_scratch and (training.tuning or training.language.code != "en"):
        _check_vocabulary(training, source.checkpoint, PieceEncoder(loaded.tokenizer))
    return loaded


def _record_of_training(folder: Path) -> dict[str, Any]:
    """Empty unless `spellbench train` made this network."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / "training.json").read_bytes()))
    return {}


def sample_of(training: Training) -> list[str]:
    texts = [example.sentence.text for example in training.tuning[:_SAMPLED_SENTENCES]]
    return texts or list(islice(training.corpus.texts(), _SAMPLED_SENTENCES))


def _check_vocabulary(training: Training, checkpoint: str, encoder: PieceEncoder) -> None:
    texts, code = sample_of(training), training.language.code
    if (share := encoder.unknown_share(texts)) > _MANY_UNKNOWN:
        note = f"the vocabulary of {checkpoint} cannot write {share:.0%} of this text's words"
        _warn(training, note, f"is it a model of language={code}?")
    elif not "".join(texts).isascii() and encoder.pieces_per_byte(texts) > _MANY_PIECES:
        note = f"the vocabulary of {checkpoint} spells this text out letter by letter"
        _warn(training, note, f"is it a model of language={code}? mlm-xlm-r has a hundred languages")
    if folded := encoder.folded_letters(training.language, texts):
        letters = ", ".join(f"{letter} as {read}" for letter, read in folded.items())
        note = f"{checkpoint} reads {letters}, which language={code} tells apart"
        _warn(training, note, "it cannot see such errors, and a cased checkpoint usually can")


def check_tuning_size(training: Training) -> None:
    if (errors := sum(len(example.edits) for example in training.tuning)) < _FEWEST_TUNING_ERRORS:
        note = f"the tuning set is too small to fit weights and a threshold on: it has {errors} errors"
        _warn(training, note, f"give it at least {_FEWEST_TUNING_ERRORS}")


def _warn(training: Training, note: str, advice: str) -> None:
    training.notes.append(note)
    log.warning("%s; %s", note, advice)


def text_scorer(training: Training, source: Pretrained, lookahead: int | None, kind: str | None = None) -> TextScorer:
    from .scorers import scorer_for

    loaded = load_for(training, source, kind)
    return JournalledScorer(scorer_for(loaded, source, lookahead), [loaded.revision, loaded.device])


class JournalledScorer(TextScorer):
    """`network` names what the cell's settings leave open: the weights, and what runs them."""

    def __init__(self, scorer: TextScorer, network: list[str]) -> None:
        self._scorer, self._identity = scorer, [type(scorer).__name__, *network]

    def log_scores(self, gaps: Sequence[Gap]) -> list[np.ndarray]:
        def work() -> list[list[float]]:
            return [scores.tolist() for scores in self._scorer.log_scores(gaps)]

        return list(map(np.array, journalled([self._identity, "scores", gaps], work)))

    def rough_scores(self, gaps: Sequence[Gap]) -> list[RoughScores]:
        def work() -> list[tuple[list[float], float]]:
            return [(scores.tolist(), float(after)) for scores, after in self._scorer.rough_scores(gaps)]

        return [
            RoughScores(np.array(scores), after) for scores, after in journalled([self._identity, "rough", gaps], work)
        ]


def lstm_scorer(parts: Parts, settings: LstmSettings, checkpoint: str | None) -> ContextScorer:
    """The network of `mlm-local`: trained on the run's corpus, or loaded from what `spellbench train` saved."""
    from . import checkpoints  # noqa: F401 - silences transformers' own progress bars
    from .devices import chosen_device
    from .lstm import LstmForMaskedLM
    from .lstm_scoring import LstmScorer
    from .lstm_training import TrainedLstm

    def trained(training: Training) -> TrainedLstm:
        training.uses_device(chosen_device(settings.device))
        return training.corpus.derive(TrainedLstm, settings=settings, seed=training.seed)

    if checkpoint is None:
        return LstmScorer(parts.get("lstm", TrainedLstm, trained), parts.lexicon)
    loaded = load_for(parts.training, Pretrained(checkpoint=checkpoint, device="cpu"), "masked")
    if not isinstance(loaded.network, LstmForMaskedLM):
        raise InputError(f"{checkpoint}: not an mlm-local network; use model=mlm for other masked LMs")
    return LstmScorer(TrainedLstm(loaded.network, loaded.tokenizer), parts.lexicon)


class PretrainedSettings(Pretrained):
    reads_corpus: bool | None = setting(
        True, "whether the corpus adds to its words; null does so only if the set is generated or it has no others"
    )


class PretrainedChannelSettings(ChannelSettings, PretrainedSettings):
    pass


class MaskedSettings(PretrainedChannelSettings):
    backend: Literal["auto", "torch", "onnx"] = setting("torch", "auto is ONNX Runtime on a CPU, and torch on a GPU")

    def check_backend(self) -> None:
        if self.backend == "onnx" and self.dtype in ("bfloat16", "float16"):
            raise InputError(f"model.backend=onnx runs in float32 or int8, not in dtype={self.dtype}")
        if self.backend == "onnx" and self.device not in (AUTO, "cpu"):
            raise InputError(f"model.backend=onnx runs on the CPU, not on device={self.device}")


class PretrainedCorrector(ChannelCorrector):
    settings: PretrainedChannelSettings
    batch_size = SLOW_BATCH
    reads_documents = False

    def set_up(self) -> None:
        self.reads_corpus = self.settings.reads_corpus

    def fit(self, training: Training) -> None:
        super().fit(training)
        if self.needs_tuning_pairs:
            check_tuning_size(training)

    def steady_threshold(self, tuning: Sequence[Example]) -> float:
        normalise, scores, is_right = self.lexicon.language.normalise, [], []
        for batch in in_batches(tuning, FAST_BATCH, "tuning"):
            for example, findings in zip(batch, self.predict([example.sentence for example in batch]), strict=True):
                gold = {(edit.start, edit.end, normalise(edit.replacement)) for edit in example.edits}
                scores += [found.score for found in findings]
                is_right += [(found.start, found.end, normalise(found.suggestions[0])) in gold for found in findings]
        return half_best_f1(np.array(scores), np.array(is_right, bool), sum(len(example.edits) for example in tuning))

    def announce_time(self, training: Training) -> None:
        forecast(self.read, training, 1, self.quicker_setting())

    def read(self, sentences: Sequence[Sentence]) -> None:
        """All the network's work on these sentences, to be timed."""
        if len(suspects := self._suspects(sentences)):
            self._scorer.gains(suspects)

    def quicker_setting(self) -> str | None:
        shorter = self.settings.shortlist // 3 if self.settings.shortlist else 12
        return f"model.shortlist={shorter}" if shorter else None

    def why_unavailable(self) -> str | None:
        from .hub import why_unavailable

        return why_unavailable(self.settings)
