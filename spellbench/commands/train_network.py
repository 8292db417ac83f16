"""`spellbench train` with no model: a corpus in, a transformers folder out."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..config.composing import composed_once
from ..config.ids import with_ids
from ..config.instantiating import Config, instantiate
from ..config.overrides import HYDRA_FOLDER_KEYS
from ..config.publishing import portable, published_override
from ..data.splitting import sample
from ..download.missing import require_data
from ..exceptions import InputError
from ..migrations import migrated_training
from ..pipeline.corpora import open_corpus, training_and_validation
from ..saving.record import TRAINING_RECORD
from ..storage.digests import digest
from ..storage.folders import sole_writer, visible_entries
from ..text.files import read_versioned, write_atomically
from .settings import NetworkRun, Validation

FORMAT = 2
_OF_MACHINE = ("device", "precision", "allow_pickle")  # a training may go on with other values of these
_NOT_DECIDING = ("output", "data", "checkpoint_every", *HYDRA_FOLDER_KEYS)


def train_network(arguments: Sequence[str], config_dir: str | None = None) -> Path:
    """The same command resumes after a kill, and does nothing once the model is finished."""
    config = composed_once("train", arguments, config_dir)
    NetworkRun.among(config)
    Validation(**config["validation"])
    require_data([config], config_dir)
    instantiate("network", config["network"])  # to check the settings before the corpus is read
    text, held_out = training_and_validation(config, open_corpus(config))
    validation = sample(held_out, config["validation"]["max_sentences"], config["seed"])
    if not len(validation):
        raise InputError(f"{text.name}: no held-out sentence is left that the training text lacks")

    folder = Path(str(config["output"])).expanduser()
    network = config["network"]
    shared = portable(network)
    record = {
        "format": FORMAT,
        "network": with_ids(shared),
        # These tell apart two paths that end in the same name.
        "path_digests": {key: digest(value) for key, value in network.items() if value != shared[key]},
        "seed": config["seed"],
        "corpus": text.fingerprint,
        "arguments": _published(arguments, config),
    }
    with sole_writer(folder, "the network"):
        record = _claim(folder, record, network)
        if "history" not in record:
            begun_with = {
                key: value for key, value in _learning(record["network"]).items() if network.get(key) == "auto"
            }
            trainer = instantiate("network", network | begun_with)
            history, seconds = trainer.train(text, validation, folder, config["checkpoint_every"], config["seed"])
            write_atomically(
                folder / TRAINING_RECORD, json.dumps(record | {"history": history, "seconds": seconds}, indent=1)
            )
    return folder


def _published(arguments: Sequence[str], config: Config) -> list[str]:
    """For the leaderboard record of a run that uses this model."""
    deciding = (line for line in arguments if line.partition("=")[0].lstrip("+") not in _NOT_DECIDING)
    return [published_override(line, config) for line in deciding]


def _claim(folder: Path, record: dict[str, Any], network: Config) -> dict[str, Any]:
    """The folder's record, which has a history if the training is finished."""
    path = folder / TRAINING_RECORD
    if not visible_entries(folder):
        write_atomically(path, json.dumps(record, indent=1))
    present = migrated_training(read_versioned(path, "a record of training", FORMAT)) if path.exists() else {}
    is_same_text = all(present.get(key) == record[key] for key in ("seed", "corpus"))
    if not (is_same_text and _agree(present, network)):
        raise InputError(f"{folder}: holds other files, or a training with other text or settings; choose another")
    return dict(present)


def _learning(network: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in network.items() if key not in _OF_MACHINE}


def _agree(record: dict[str, Any], wanted: dict[str, Any]) -> bool:
    """A size that is left to `auto` agrees with the number that the training was begun with."""
    saved, digests = record.get("network"), record.get("path_digests", {})
    if not isinstance(saved, dict):
        return False
    return all(
        digests[key] == digest(value) if key in digests else value in ("auto", saved.get(key))
        for key, value in _learning(with_ids(wanted)).items()
    )
