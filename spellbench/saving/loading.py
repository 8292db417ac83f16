"""Making a model again from its folder. The folder may be a stranger's, so it can name only plain classes."""

import json
import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import TypeVar

from ..analysis.analyser import Analyser
from ..analysis.lexicons import LexiconSources
from ..config.instantiating import Config, instantiate, target_of
from ..config.paths import settings_in
from ..data.corpus import no_text
from ..data.lexicon import Lexicon, WordList
from ..data.vocabulary import Vocabulary
from ..exceptions import InputError, ModelError, first_line
from ..languages.language import Language
from ..model import Model, Training
from ..scorer import Scorer
from ..storage.digests import file_digest
from .imports import guarded_imports
from .record import RECORD, TEXT_DIGESTS, Component, Record, parts_of
from .text_digests import TextDigests
from .writing import check_savable

Made = TypeVar("Made", Model, Analyser)


def language_config(folder: Path, record: Record) -> Config:
    has_data = any(name.startswith("language/") for name in record.files)
    return record.language | {"data": str(folder.absolute() / "language") if has_data else None}


def tuning_digests(folder: Path) -> set[str]:
    return set(json.loads((folder / "tuning-digests.json").read_bytes()))


def text_digests(folder: Path, record: Record) -> TextDigests | None:
    """None for a model that was saved without them."""
    has_them = any(name.startswith(f"{TEXT_DIGESTS}/") for name in record.files)
    return TextDigests.load(folder / TEXT_DIGESTS) if has_them else None


def importing_for(folder: Path, record: Record) -> AbstractContextManager[None]:
    """Within this, the folder cannot make Python import code that lies in it, or a module that lacks its class."""
    components = [record.model, record.analyser, *record.members.values()]
    nodes = [node for component in components for node in parts_of(component.config).values()]
    return guarded_imports(folder, [str(node.get("_target_")) for node in nodes])


def load(folder: Path, record: Record) -> tuple[Model, Training]:
    """The model, and the training without text that it was given."""
    _check_files(folder, record)
    try:
        with importing_for(folder, record):
            training = _training(folder, record)
            return _model(folder, record.model, training), training
    except (InputError, ModelError) as error:
        raise InputError(str(error) if str(folder) in str(error) else f"{folder}: {error}") from error
    except Exception as error:  # the files are whole, so the record disagrees with them or the class has changed
        raise InputError(f"{folder}: cannot load this model ({type(error).__name__}: {first_line(error)})") from error


def _check_files(folder: Path, record: Record) -> None:
    for name, expected in record.files.items():
        try:
            is_whole = file_digest(folder / name) == expected
        except OSError as error:
            raise InputError(f"{folder / name}: cannot read this part of the model ({error.strerror})") from error
        if not is_whole:
            raise InputError(f"{folder / name}: is damaged, as it no longer has the digest that {RECORD} gives")


def _training(folder: Path, record: Record) -> Training:
    language = Language(**language_config(folder, record))

    @cache
    def analyser() -> Analyser:
        with importing_for(folder, record):  # this may be called long after `load`
            made = _made(Analyser, folder, record.analyser, language)
            if record.analyser.state:
                made.load(folder / record.analyser.state)
        return made

    def member(name: str) -> Model:
        with importing_for(folder, record):
            return _model(folder, record.members[name], training)

    sources = LexiconSources(**record.learned_from.settings["lexicon"])
    training = Training(no_text(language), [], record.seed, analyser, sources, member)
    training.lexicon = Lexicon(WordList.load(folder / "lexicon"), language)
    training.vocabulary = Vocabulary.load(folder / "vocabulary")
    training.openers = set(json.loads((folder / "openers.json").read_bytes()))
    return training


def _model(folder: Path, saved: Component, training: Training) -> Model:
    model = _made(Model, folder, saved)
    check_savable(model, saved.config)
    model.load(folder / str(saved.state), training)
    model.threshold, model.sure_threshold = saved.threshold, saved.sure_threshold
    return model


def _made(base: type[Made], folder: Path, saved: Component, *arguments: object) -> Made:
    node = _with_copies(saved.config, folder, saved.copies, "")
    parts = parts_of(node)
    target = _checked_class(base, parts["model"], folder)
    if "scorer" in parts:
        node["scorer"] = _with_copies(parts["scorer"], folder, saved.copies, "scorer")
        _checked_class(Scorer, node["scorer"], folder)
    if issubclass(target, Analyser):
        target.check_savable(node)
    made: Made = instantiate(base.__name__.lower(), node, *arguments)
    return made


def _with_copies(config: Config, folder: Path, copies: Mapping[str, str], prefix: str) -> Config:
    """Return the config with the folder's own copies of its files, which hold no pickle."""
    node = dict(config)
    for key, path in copies.items():
        owner, _, name = key.rpartition(".")
        if owner == prefix:
            node[name] = str(folder.absolute() / path)
    if "allow_pickle" in node:
        node["allow_pickle"] = False
    return node


def _checked_class(base: type, node: Config, folder: Path) -> type:
    """Import the one class that the node names, which must derive from `base`."""
    group, named = base.__name__.lower(), [value for key, value in settings_in(node) if key == "_target_"]
    top, *modules = str(node.get("_target_")).split(".")
    # Some modules of Python's own, and a package's __main__, act when they are imported.
    may_import = len(named) == 1 and top not in sys.stdlib_module_names and "__main__" not in modules
    target = target_of(group, node) if may_import else None
    if not (isinstance(target, type) and issubclass(target, base)):
        raise InputError(
            f"{folder / RECORD}: its {group} is {' with '.join(map(str, named))}, not a plain {base.__name__}"
        )
    return target
