"""Loading a pretrained LM for a run: the result says which weights were used, and whether they suit the text."""

import json
import logging
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spellbench.model import Training
from spellbench.storage.costs import charge

from ..running.subwords import SubwordEncoder
from ..settings import LSTM_TYPE, Pretrained

if TYPE_CHECKING:
    from .checkpoints import Loaded

log = logging.getLogger(__name__)
_SAMPLED_SENTENCES, _MANY_UNKNOWN = 200, 0.1
_MANY_SUBWORDS = 0.45  # for each byte; a vocabulary needs about a quarter for its own languages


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
        _check_vocabulary(training, source.checkpoint, SubwordEncoder(loaded.tokenizer))
    return loaded


def _record_of_training(folder: Path) -> dict[str, Any]:
    """Empty unless `spellbench train` made this network."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((folder / "training.json").read_bytes()))
    return {}


def sample_of(training: Training) -> list[str]:
    texts = [example.sentence.text for example in training.tuning[:_SAMPLED_SENTENCES]]
    return texts or list(islice(training.corpus.texts(), _SAMPLED_SENTENCES))


def _check_vocabulary(training: Training, checkpoint: str, encoder: SubwordEncoder) -> None:
    texts, code = sample_of(training), training.language.code
    if (share := encoder.unknown_share(texts)) > _MANY_UNKNOWN:
        note = f"the vocabulary of {checkpoint} cannot write {share:.0%} of this text's words"
        _warn(training, note, f"is it a model of language={code}?")
    elif not "".join(texts).isascii() and encoder.subwords_per_byte(texts) > _MANY_SUBWORDS:
        note = f"the vocabulary of {checkpoint} spells this text out letter by letter"
        _warn(training, note, f"is it a model of language={code}? mlm-xlm-r has a hundred languages")
    if folded := encoder.folded_letters(training.language, texts):
        letters = ", ".join(f"{letter} as {read}" for letter, read in folded.items())
        note = f"{checkpoint} reads {letters}, which language={code} tells apart"
        _warn(training, note, "it cannot see such errors, and a cased checkpoint usually can")


def _warn(training: Training, note: str, advice: str) -> None:
    training.notes.append(note)
    log.warning("%s; %s", note, advice)
