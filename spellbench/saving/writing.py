"""Writing a fitted model into a folder."""

import json
import shutil
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from ..analysis.analyser import Analyser
from ..config.instantiating import Config, target_of
from ..config.paths import exists, settings_in
from ..config.publishing import HIDDEN, portable
from ..exceptions import InputError, ModelError, first_line
from ..model import Model, Training
from ..scorer import Scorer
from ..settings import Configured
from ..storage.digests import file_digest
from ..storage.folders import digests_in
from .card import model_card
from .record import CARD, RECORD, TEXT_DIGESTS, Component, Record, parts_of, sentence_digest
from .text_digests import TextDigests


def check_savable(model: Model, node: Config) -> None:
    name = node.get("name") or node["_target_"]
    if type(model).save is Model.save or type(model).load is Model.load:
        cause = "it learns nothing" if type(model).__module__.startswith("spellbench.") else "it lacks save and load"
        raise InputError(f"model={name} cannot be saved, as {cause}")
    parts = parts_of(node)
    if _names_a_second_class(parts["model"]):
        raise InputError(f"model={name} cannot be saved, as loading it would call the _target_ inside its settings")
    if "scorer" in parts:
        _check_scorer(parts["scorer"])


def _check_scorer(node: Config) -> None:
    refusal, kind = f"scorer={node.get('name') or node['_target_']} cannot be saved, as", target_of("scorer", node)
    if not (isinstance(kind, type) and issubclass(kind, Scorer)):
        raise InputError(f"{refusal} its _target_ is not a subclass of spellbench.Scorer")
    if _names_a_second_class(node):
        raise InputError(f"{refusal} loading it would call the _target_ inside its settings")
    lacking = [method for method in ("save", "load") if getattr(kind, method) is getattr(Scorer, method)]
    if kind.fit is not Scorer.fit and lacking:
        raise InputError(f"{refusal} it has fit but lacks {' and '.join(lacking)}")


def _names_a_second_class(node: Config) -> bool:
    return sum(key == "_target_" for key, _ in settings_in(node)) > 1


def write_component(made: Model | Analyser | None, node: Config, root: Path, name: str) -> Component:
    if made is None:
        return Component(config=portable(node), state=None)
    (root / name).mkdir()
    try:
        made.save(root / name)
        copies = made.settings.copy_files(root / f"{name}-files") if isinstance(made, Configured) else {}
    except (OSError, InputError, ModelError):
        raise
    except Exception as error:  # a user's code, or safetensors on a full disk
        raise ModelError(
            f"{parts_of(node).get('scorer', node)['_target_']} could not be saved: {first_line(error)}"
        ) from error
    shared = portable(node)
    for published, typed in users_nodes(shared, node):
        published |= _not_to_be_found(published, typed)
    return Component(
        config=shared,
        state=name,
        copies={key: path.relative_to(root).as_posix() for key, path in copies.items()},
        threshold=getattr(made, "threshold", None),
        sure_threshold=getattr(made, "sure_threshold", None),
    )


def users_nodes(stored: Config, typed: Config) -> Iterator[tuple[Config, Config]]:
    """Yield the stored and the typed settings of the component, or of its scorer, if that is a user's class."""
    if "scorer" in parts_of(typed):
        stored, typed = stored["scorer"], typed["scorer"]
    if not typed["_target_"].startswith("spellbench."):
        yield stored, typed


def _not_to_be_found(shared: Any, typed: Any) -> Any:
    """A user's class may open a file when it loads. Were it found here by its name alone, that would go unnoticed."""
    if isinstance(typed, dict):
        return {key: _not_to_be_found(shared[key], value) for key, value in typed.items()}
    if isinstance(typed, list) and isinstance(shared, list):
        return list(map(_not_to_be_found, shared, typed))
    return f"{HIDDEN}/{shared}" if shared != typed and exists(str(typed)) else shared


def write_words(training: Training, root: Path) -> None:
    """What any model may have used, and what `check` needs beside a model."""
    for name in ("language", "lexicon", "vocabulary", TEXT_DIGESTS):
        (root / name).mkdir()
    for file in training.language.data_files():
        shutil.copyfile(file, root / "language" / file.name)
    training.lexicon.words.save(root / "lexicon")
    training.vocabulary.without_text().save(root / "vocabulary")
    training.corpus.derive(TextDigests).save(root / TEXT_DIGESTS)
    targets = {sentence_digest(example.target) for example in chain(training.tuning, *training.pooled)}
    lists: Mapping[str, set[str]] = {"openers": training.openers, "tuning-digests": targets}
    for name, items in lists.items():
        (root / f"{name}.json").write_text(json.dumps(sorted(items)), encoding="utf-8")


def write_record(record: Record, root: Path) -> None:
    record.files = {name: found for name, found in digests_in(root).items() if name not in (CARD, RECORD)}
    (root / CARD).write_text(model_card(record), encoding="utf-8")
    record.card_digest = file_digest(root / CARD)
    (root / RECORD).write_text(record.model_dump_json(indent=1) + "\n", encoding="utf-8")
