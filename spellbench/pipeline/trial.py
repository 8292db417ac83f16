"""Loading a model that was just saved and trying it, so that a `save` that forgets something is found at once."""

import logging
from pathlib import Path

from ..config.instantiating import Config
from ..config.publishing import without_secrets
from ..exceptions import ModelError, first_line
from ..model import Model
from ..saving.loading import load
from ..saving.record import RECORD, Record, parts_of, read_record
from ..saving.writing import users_nodes, write_record
from .fitting import Fitted
from .predicting import checked_answers
from .rounding import are_alike, differ_by_rounding

log = logging.getLogger(__name__)
_TRIED = 32  # sentences, on which the saved model must answer as the fitted one does


def finish_and_try(record: Record, folder: Path, fitted: Fitted, config: Config) -> None:
    """Write the record and the card. A user's class is first tried without its paths, which are private."""
    try:
        _write_and_try(record, folder, fitted)
        return
    except Exception as error:  # whatever a user's class raises when it misses a file or a key
        if not _restore_own_paths(record, fitted, config):
            if secrets := _secret_settings(config["model"]):
                advice = f"{secrets[0]} is never saved, so let the class read it from the environment"
                raise ModelError(f"{first_line(error)}; {advice}") from error
            raise
    finish_and_try(record, folder, fitted, config)
    log.warning("%s has your class's paths in full, as it does not load without them", RECORD)


def _secret_settings(model: Config) -> list[str]:
    """The names of those that lose a key, a password or a command's arguments when they are saved."""
    names = []
    for group, node in parts_of(model).items():
        shared = without_secrets(node)
        names += [f"{group}.{key}" for key in node if node[key] != shared[key]]
    return names


def _restore_own_paths(record: Record, fitted: Fitted, config: Config) -> bool:
    """Give the user's own classes their paths as they were typed. Returns whether that changed any."""
    members = [(record.members[name], node) for name, (node, _) in fitted.members.items()]
    is_changed = False
    for component, node in [(record.model, config["model"]), (record.analyser, config["analyser"]), *members]:
        for stored, typed in users_nodes(component.config, node):
            restored = without_secrets(typed)
            is_changed |= not restored.items() <= stored.items()
            stored |= restored
    return is_changed


def _write_and_try(record: Record, folder: Path, fitted: Fitted) -> None:
    write_record(record, folder)
    _compare(fitted, load(folder, read_record(folder))[0])


def _compare(fitted: Fitted, loaded: Model) -> None:
    """The fitted model may remember its scores of the tuning sentences, from other batches that rounded otherwise.

    So small differences pass there, if the two models agree in full on one batch of text that is new to both.
    """
    sentences = [example.sentence for example in fitted.training.tuning[:_TRIED]]
    if not sentences:
        return
    before, after = checked_answers(fitted.model, sentences), checked_answers(loaded, sentences)
    if not all(map(are_alike, before, after)) and differ_by_rounding(before, after):
        sentences = [fitted.training.language.sentence(f"{one.text} {one.text}", one.document) for one in sentences]
        before, after = checked_answers(fitted.model, sentences), checked_answers(loaded, sentences)
    for sentence, ours, theirs in zip(sentences, before, after, strict=True):
        if not are_alike(ours, theirs):
            raise ModelError(f"once it is saved and loaded, the model answers {sentence.text!r:.80} differently")
