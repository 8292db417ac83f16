"""`spellbench train`: a corpus in, a transformers folder out."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..config.composing import composed_once
from ..config.instantiating import instantiate
from ..data.splitting import sample
from ..download.missing import require_data
from ..exceptions import InputError
from ..pipeline.corpora import open_corpus, training_and_validation
from ..text.files import read_versioned, write_atomically
from ..validation import check_number, check_seed

FORMAT = 1
RECORD = "training.json"


def train(arguments: Sequence[str], config_dir: str | None = None) -> Path:
    """The same command resumes after a kill, and does nothing once the model is finished."""
    config = composed_once("train", arguments, config_dir)
    check_seed("seed", config["seed"])
    check_number("checkpoint_every", config["checkpoint_every"], 1, whole=True)
    check_number("validation.share", config["validation"]["share"], 0.0001, 0.45)
    check_number("validation.max_sentences", config["validation"]["max_sentences"], 1, whole=True)
    require_data([config], config_dir)
    trainer = instantiate("network", config["network"])
    text, held_out = training_and_validation(config, open_corpus(config))
    validation = sample(held_out, config["validation"]["max_sentences"], config["seed"])
    if not len(validation):
        raise InputError(f"{text.name}: no held-out sentence is left that the training text lacks")

    folder = Path(str(config["output"])).expanduser()
    record = {"format": FORMAT, "network": config["network"], "seed": config["seed"], "corpus": text.fingerprint}
    if _claim(folder, record):
        history = trainer.train(text, validation, folder, config["checkpoint_every"], config["seed"])
        write_atomically(folder / RECORD, json.dumps(record | {"history": history}, indent=1))
    return folder


def _claim(folder: Path, record: dict[str, object]) -> bool:
    """Whether there is training left to do."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not any(folder.iterdir()):
            write_atomically(folder / RECORD, json.dumps(record, indent=1))
        present = read_versioned(folder / RECORD, "a record of training", FORMAT) if (folder / RECORD).exists() else {}
    except OSError as error:
        raise InputError(f"{folder}: cannot train into this folder ({error})") from error
    is_finished = present.pop("history", None) is not None
    if present != record:
        raise InputError(f"{folder}: holds other files, or a training with other text or settings; choose another")
    return not is_finished
