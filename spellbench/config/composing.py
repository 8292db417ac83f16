"""Composing configs with Hydra, and saying in one line why one cannot be composed."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib.resources import files
from typing import Any, cast

import hydra
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException
from yaml import YAMLError

from ..exceptions import InputError, first_line, near_matches
from ..extras import install_advice
from ..validation import check_choice, existing_path
from .checkpoints import default_checkpoint, pinned_revision, saved_name, short_name
from .data_folder import data_folder
from .defaults import FillingRepository, declared_for_group, settings_of
from .ids import CLASSES
from .instantiating import Config
from .overrides import RUN_GROUPS, parse_overrides
from .plugins import PLUGGED_GROUPS, plugged, plugged_config_packages

CONFIG_NAME = "config"
_NO_SETTINGS = ("_target_", "name", "prefilter")
chosen_folders: set[str] = set()  # those whose modules the user has asked for
# By group and the first word of a choice: our extra for it, and a config that is there only if that is installed.
_PLUGINS = {
    ("hydra/launcher", "joblib"): ("joblib", "joblib"),
    ("hydra/launcher", "ray"): ("ray", "ray"),
    ("hydra/launcher", "submitit"): ("submitit", "submitit_local"),
    ("hydra/launcher", "slurm"): ("submitit", "submitit_local"),
    ("hydra/sweeper", "optuna"): ("optuna", "optuna"),
}

OmegaConf.register_new_resolver("spellbench.data_folder", lambda: str(data_folder()), replace=True)
OmegaConf.register_new_resolver("spellbench.checkpoint", default_checkpoint, replace=True)
OmegaConf.register_new_resolver("spellbench.short_name", short_name, replace=True)
OmegaConf.register_new_resolver("spellbench.saved_name", saved_name, replace=True)
OmegaConf.register_new_resolver("spellbench.revision", pinned_revision, replace=True)


@contextmanager
def configs(config_dir: str | None = None) -> Iterator[None]:
    """Within this, configs can be composed: ours, then those of the user's folder and of installed packages."""
    folder = make_importable(config_dir)
    # A program that calls us may be a Hydra application itself, and Hydra allows only one at a time.
    outer, GlobalHydra.instance().hydra = GlobalHydra.instance().hydra, None
    try:
        with hydra.initialize_config_module("spellbench.conf", job_name="spellbench", version_base="1.3"):
            for group in PLUGGED_GROUPS:
                for name, node in plugged(group).items():
                    ConfigStore.instance().store(name, node, group=group, provider="entry point")
            places = [
                *([f"file://{folder}"] if folder else []),
                *(f"pkg://{name}" for name in plugged_config_packages()),
            ]
            loader = cast(Any, GlobalHydra.instance().config_loader())
            for place in places:
                loader.get_search_path().prepend("user", place, anchor=SearchPathQuery(provider="schema"))
            loader.repository = FillingRepository(loader.get_search_path())
            yield
    finally:
        GlobalHydra.instance().hydra = outer


def make_importable(config_dir: str | None) -> str | None:
    """The modules in a user's folder. Returns its full path."""
    if config_dir is None:
        return None
    folder = str(existing_path(config_dir).resolve())
    chosen_folders.add(folder)
    if folder not in sys.path:
        sys.path.append(folder)
    return folder


def group_options(group: str) -> list[str]:
    """Asks the repository itself, which the loader would first copy whole."""
    return list(cast(Any, GlobalHydra.instance().config_loader()).repository.get_group_options(group))


def check_group_choices(overrides: Sequence[Override]) -> None:
    for override in overrides:
        if not override.is_delete() and (options := group_options(override.key_or_group)):
            values = override.sweep_string_iterator() if override.is_sweep_override() else [override.value()]
            for value in values:
                _check_installed(override.key_or_group, str(value))
                check_choice(override.key_or_group, str(value), options)
                _check_not_hidden(f"{override.key_or_group}/{value}")


def _check_not_hidden(config: str) -> None:
    sources = [source for source in GlobalHydra.instance().config_loader().get_sources() if source.is_config(config)]
    if [source.provider for source in sources[:2]] == ["main", "user"]:
        raise InputError(f"{sources[1].path}/{config}.yaml has the name of a built-in config; give it another")


def _check_installed(group: str, choice: str) -> None:
    if plugin := _PLUGINS.get((group, re.split("[-_]", choice)[0])):
        extra, proof = plugin
        if proof not in group_options(group):
            raise InputError(f"{group}={choice} is not installed; {install_advice(extra)}")


def compose(overrides: Sequence[str], with_hydra: bool = False, name: str = CONFIG_NAME) -> DictConfig:
    try:
        return with_named_corpus(hydra.compose(name, list(overrides), return_hydra_config=with_hydra), overrides)
    except HydraException as error:
        if missing := re.search(r"Could not (?:find|load) '(hydra/\w+)/([^']+)'", str(error)):  # named in a file
            _check_installed(missing[1], missing[2])
        refused = re.match(r"Could not override '([^']+)'", str(error))
        if refused is None:
            raise InputError(first_line(error)) from error
        raise _unknown_key(refused[1], overrides, name) from error
    except (YAMLError, OmegaConfBaseException, UnicodeError) as error:  # in a user's own file
        raise InputError(f"cannot read a config: {' '.join(str(error).split())[:300]}") from error


def with_named_corpus(config: DictConfig, overrides: Sequence[str]) -> DictConfig:
    """Sets `corpus_is_default` to false unless the corpus is the packaged one, or the one that a named set brings."""
    if "corpus_is_default" in config:
        is_overridden = any(re.match(r"\+*corpus[.=]", line) for line in overrides)
        is_ours = (files("spellbench.conf") / "corpus" / f"{config.corpus.get('name')}.yaml").is_file()
        if is_overridden or not is_ours:
            config.corpus_is_default = False
    return config


def compose_cells(cells: Sequence[Sequence[str]]) -> Iterator[Config]:
    """Composing takes a fifth of a second, so cells that differ only in plain values share it."""
    parse = cache(OverridesParser.create().parse_override)
    is_group = cache(lambda key: key.startswith("hydra") or bool(group_options(key)))

    def is_plain(line: str) -> bool:
        override = parse(line)
        return not (override.is_delete() or is_group(override.key_or_group) or isinstance(override.value(), dict))

    composed: dict[tuple[str, ...], DictConfig] = {}
    for lines in cells:
        shape = tuple(line.partition("=")[0] if is_plain(line) else line for line in lines)
        if shape not in composed:
            composed[shape] = compose(lines)
        for override in map(parse, filter(is_plain, lines)):
            OmegaConf.update(composed[shape], override.key_or_group, override.value(), merge=False)
        yield resolved(composed[shape])


def _unknown_key(key: str, overrides: Sequence[str], name: str) -> InputError:
    groups = [line for line in overrides if group_options(chosen := line.partition("=")[0]) and chosen != key]
    config = hydra.compose(name, groups, return_hydra_config=True)
    known = list(_dotted_keys(OmegaConf.to_container(config)))
    group = key.partition(".")[0]
    choice = config.hydra.runtime.choices.get(group)
    where = f" for {group}={choice}" if choice else ""
    if choice:
        names = [name.removeprefix(f"{group}.") for name in known if name.startswith(f"{group}.")]
        names = [name for name in names if not name.startswith("_")]
        hint = near_matches(key.removeprefix(f"{group}."), names) or f"; it has {', '.join(names)}"
        if group in PLUGGED_GROUPS and config[group].get("_target_") not in CLASSES.values():
            hint = f"; write +{key} for an argument that its config does not list{hint}"
    else:
        hint = near_matches(key, [name for name in known if name.startswith("hydra") == key.startswith("hydra")])
    return InputError(f"unknown key '{key}'{where}{hint}")


def _dotted_keys(node: Any, prefix: str = "") -> Iterator[str]:
    for key, value in node.items():
        yield f"{prefix}{key}"
        if isinstance(value, dict):
            yield from _dotted_keys(value, f"{prefix}{key}.")


def resolved(config: DictConfig) -> Config:
    try:
        return cast(Config, OmegaConf.to_container(config, resolve=True, throw_on_missing=True))
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key} must be given: add {error.full_key}=...") from error
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {first_line(error)}") from error


def model_config(name: str, overrides: Sequence[str] = ()) -> Config:
    check_choice("model", name, group_options("model"))
    return resolved(compose([f"model={name}", *overrides]).model)


def single_choices(arguments: Sequence[str], groups: Sequence[str] = RUN_GROUPS) -> list[str]:
    """For a command that takes overrides and no sweep."""
    overrides = parse_overrides(arguments, groups)
    check_group_choices(overrides)
    if swept := [override.key_or_group for override in overrides if override.is_sweep_override()]:
        raise InputError(f"{swept[0]} takes one value here; only `spellbench run` sweeps")
    return [str(override.input_line) for override in overrides]


def composed_once(name: str, arguments: Sequence[str], config_dir: str | None) -> Config:
    with configs(config_dir):
        return resolved(compose(single_choices(arguments, ["corpus"]), name=name))


def declared_settings(group: str, choice: str, config_dir: str | None) -> Iterator[tuple[str, Config, dict[str, str]]]:
    """Of a group's choice, or with no group of the command `choice`: the keys' prefix, values and meanings."""
    with configs(config_dir):
        name = "train" if group == "network" else CONFIG_NAME if group or choice == "run" else choice
        composed = compose([f"{group}={choice}"] if group else [], name=name)
        for part in [group] if group else ["", *(key for key in ("split", "pool", "validation") if key in composed)]:
            node = composed.get(part) if part else composed
            written = cast(Config, OmegaConf.to_container(node)) if node else {}
            kind = next(settings_of(written, part or choice), declared_for_group.get(part))
            meanings = kind.explained() if kind else {}
            keys = [key for key in written if key in meanings or (group and key not in _NO_SETTINGS)]
            yield f"{part}." if part else "", {key: _value_of(node, key, written) for key in keys}, meanings


def _value_of(node: DictConfig, key: str, written: Config) -> Any:
    """One that follows from a required setting, or stands for a whole node, stays as it is written."""
    with suppress(OmegaConfBaseException):
        return written[key] if OmegaConf.is_config(node[key]) else node[key]
    return written[key]
