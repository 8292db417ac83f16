"""Writing a fitted model into a folder."""

import json
import shutil
from collections.abc import Mapping
from itertools import chain
from pathlib import Path

from ..analysis.analyser import Analyser
from ..config.instantiating import Config
from ..config.paths import portable, settings_in
from ..exceptions import InputError, ModelError, first_line
from ..model import Model, Training
from ..released import current_target, released
from ..settings import Configured
from ..storage.digests import file_digest
from ..storage.folders import digests_in
from .card import model_card
from .record import CARD, RECORD, Component, Record, sentence_digest


def check_savable(model: Model, node: Config) -> None:
    name = node.get("name") or node["_target_"]
    if type(model).save is Model.save or type(model).load is Model.load:
        cause = "it learns nothing" if type(model).__module__.startswith("spellbench.") else "it lacks save and load"
        raise InputError(f"model={name} cannot be saved, as {cause}")
    if sum(key == "_target_" for key, _ in settings_in(node)) > 1:
        raise InputError(f"model={name} cannot be saved, as loading it would call the _target_ inside its settings")


def write_component(made: Model | Analyser | None, node: Config, root: Path, name: str) -> Component:
    config = node | {"_target_": current_target(node["_target_"])}
    if made is None:
        return Component(config=portable(config), state=None)
    (root / name).mkdir()
    try:
        made.save(root / name)
        copies = made.settings.copy_files(root / f"{name}-files") if isinstance(made, Configured) else {}
    except (OSError, InputError, ModelError):
        raise
    except Exception as error:  # a user's code, or safetensors on a full disk
        raise ModelError(f"{node['_target_']} could not be saved: {first_line(error)}") from error
    if type(made).__module__.startswith("spellbench."):  # a user's class may need its paths as they are
        config = {key: value for key, value in portable(config).items() if released("settings").get(key) not in copies}
    return Component(
        config=config,
        state=name,
        copies={key: path.relative_to(root).as_posix() for key, path in copies.items()},
        threshold=getattr(made, "threshold", None),
        sure_threshold=getattr(made, "sure_threshold", None),
    )


def write_words(training: Training, root: Path) -> None:
    """What any model may have used, and what `check` needs beside a model. None of it is running text."""
    for name in ("language", "lexicon", "vocabulary"):
        (root / name).mkdir()
    for file in training.language.data_files():
        shutil.copyfile(file, root / "language" / file.name)
    training.lexicon.words.save(root / "lexicon")
    training.vocabulary.without_text().save(root / "vocabulary")
    targets = {sentence_digest(example.target) for example in chain(training.tuning, *training.pooled)}
    lists: Mapping[str, set[str]] = {"openers": training.openers, "tuning-digests": targets}
    for name, items in lists.items():
        (root / f"{name}.json").write_text(json.dumps(sorted(items)), encoding="utf-8")


def write_record(record: Record, root: Path) -> None:
    record.files = digests_in(root)
    (root / CARD).write_text(model_card(record), encoding="utf-8")
    record.card_digest = file_digest(root / CARD)
    (root / RECORD).write_text(record.model_dump_json(indent=1) + "\n", encoding="utf-8")
