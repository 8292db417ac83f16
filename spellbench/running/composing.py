"""Composing configs with Hydra, and saying in one line why one cannot be composed."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, cast

import hydra
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue, OmegaConfBaseException

from ..building import Config
from ..problems import InputError, check_choice, existing_path, first_line, near_matches
from .overrides import parse_overrides

CONFIG_NAME = "config"


@contextmanager
def configs(config_dir: str | None = None) -> Iterator[None]:
    """Within this, configs can be composed. A user's folder adds its own, and its modules become importable."""
    with hydra.initialize_config_module("spellbench.conf", job_name="spellbench", version_base="1.3"):
        if config_dir is not None:
            folder = str(existing_path(config_dir).resolve())
            loader = cast(Any, GlobalHydra.instance().config_loader())
            loader.get_search_path().prepend("user", f"file://{folder}", anchor=SearchPathQuery(provider="schema"))
            loader.repository.initialize_sources(loader.get_search_path())
            if folder not in sys.path:
                sys.path.append(folder)
        yield


def group_options(group: str) -> list[str]:
    return GlobalHydra.instance().config_loader().get_group_options(group)


def check_group_choices(overrides: Sequence[Override]) -> None:
    for override in overrides:
        if not override.is_delete() and (options := group_options(override.key_or_group)):
            values = override.sweep_string_iterator() if override.is_sweep_override() else [override.value()]
            for value in values:
                check_choice(override.key_or_group, str(value), options)


def compose(overrides: Sequence[str], with_hydra: bool = False, name: str = CONFIG_NAME) -> DictConfig:
    try:
        return hydra.compose(name, list(overrides), return_hydra_config=with_hydra)
    except HydraException as error:
        refused = re.match(r"Could not override '([^']+)'", str(error))
        if refused is None:
            raise InputError(first_line(error)) from error
        raise _unknown_key(refused[1], overrides, name) from error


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


def model_config(name: str) -> Config:
    check_choice("model", name, group_options("model"))
    return resolved(compose([f"model={name}"]).model)


def single_choices(arguments: Sequence[str], groups: Sequence[str] = ("corpus", "dataset")) -> list[str]:
    """For a command that takes overrides and no sweep."""
    overrides = parse_overrides(arguments, groups)
    check_group_choices(overrides)
    if swept := [override.key_or_group for override in overrides if override.is_sweep_override()]:
        raise InputError(f"{swept[0]} takes one value here; only `spellbench run` sweeps")
    return [str(override.input_line) for override in overrides]


def composed_once(name: str, arguments: Sequence[str], config_dir: str | None) -> Config:
    with configs(config_dir):
        return resolved(compose(single_choices(arguments, ["corpus"]), name=name))
