"""`model.json`: what a saved folder holds, and what its model learned from. docs/api.md describes the format."""

import os
from pathlib import Path, PurePosixPath
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, PlainSerializer, ValidationError

from ..config.ids import CLASSES, with_ids, with_targets
from ..config.instantiating import Config
from ..exceptions import InputError
from ..migrations import migrated_model
from ..storage.digests import digest
from ..text.files import read_versioned
from ..validation import existing_path

FORMAT = 2
RECORD, CARD = "model.json", "README.md"
TRAINING_RECORD = "training.json"  # what a bare network has in place of RECORD
TEXT_DIGESTS = "text-digests"


def _inside(path: str) -> str:
    if PurePosixPath(path).is_absolute() or ".." in PurePosixPath(path).parts or {"\\", ":"} & set(path):
        raise ValueError("leads out of the folder")
    return path


_Inside = Annotated[str, AfterValidator(_inside)]
# It has a `_target_` in memory, and an id in the file.
_Config = Annotated[dict[str, Any], AfterValidator(with_targets), PlainSerializer(with_ids)]


class _Stored(BaseModel):
    model_config = ConfigDict(defer_build=True, protected_namespaces=(), ser_json_inf_nan="strings")


class Component(_Stored):
    """A model or an analyser."""

    config: _Config
    state: _Inside | None  # the folder that its `save` wrote; an analyser that was never used has none
    copies: dict[str, _Inside] = {}  # of the files that its settings name, by a key such as arpa or scorer.arpa
    threshold: float | None = None
    sure_threshold: float | None = None


class Provenance(_Stored):
    arguments: list[str]  # of `spellbench train`
    key: str  # a digest of all that decided the model
    settings: dict[str, dict[str, Any]]  # as a leaderboard record has them
    corpus: str | None
    training_sentences: int
    dataset: str
    tuning_pairs: int
    pooled_pairs: int = 0
    pool: list[str] = []  # the names of its sets
    signature: str  # of a run with the same arguments
    pretrained: list[dict[str, str]]
    word_lists: list[str]
    notes: list[str]
    fit_seconds: float


class Record(_Stored):
    format: int = FORMAT
    name: str
    corrects: bool
    seed: int
    language: dict[str, Any]
    model: Component
    strict_threshold: float | None  # for one false alarm in 1,000 words
    members: dict[str, Component]
    analyser: Component
    learned_from: Provenance
    files: dict[_Inside, str] = {}  # the digest of each, but for this one and the card
    card_digest: str | None = None  # tells whether the card was edited, which people may do

    @property
    def own_files(self) -> dict[str, str | None]:
        """All that `spellbench train` wrote, with the digests that are known."""
        return {**self.files, CARD: self.card_digest, RECORD: None}


def parts_of(config: Config) -> dict[str, Config]:
    """Split a model's config by class: that of `model=channel` holds its scorer's. No other may name a second class."""
    if config.get("_target_") != CLASSES["model/channel"] or not isinstance(config.get("scorer"), dict):
        return {"model": config}
    return {"model": {key: value for key, value in config.items() if key != "scorer"}, "scorer": config["scorer"]}


def is_saved_model(path: str | Path) -> bool:
    return os.path.isfile(os.path.join(os.path.expanduser(path), RECORD))  # noqa: PTH111, PTH113, PTH118 - never raises


def read_record(folder: str | Path) -> Record:
    folder = existing_path(folder)
    if not is_saved_model(folder):
        is_network = (folder / "config.json").is_file()
        advice = "; give a network as model.checkpoint" if is_network else "; `spellbench train model=NAME` makes one"
        raise InputError(f"{folder}: not a saved model, as it has no {RECORD}{advice}")
    stored = read_versioned(folder / RECORD, "the record of a saved model", FORMAT)
    try:
        # Validation comes first, as it can say where a record is damaged.
        Record.model_validate(stored)
        return Record.model_validate(migrated_model(stored))
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"{folder / RECORD}: is damaged at {place} ({first['msg'].lower()})") from None
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{folder / RECORD}: is damaged in its settings or its signature") from error


def sentence_digest(text: str) -> str:
    """By which a saved model knows its tuning sentences, without holding them."""
    return digest(text.split())[:12]
