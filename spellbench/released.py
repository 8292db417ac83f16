"""The names that earlier releases had, from conf/released.yaml. Configs, programs and records still use them."""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml


@cache
def released(section: str) -> dict[str, Any]:
    return dict(_table()[section])


@cache
def _table() -> Any:
    return yaml.safe_load((files("spellbench.conf") / "released.yaml").read_text(encoding="utf-8"))


def current_target(target: str) -> str:
    return str(released("targets").get(target, target))


def first_target(target: str) -> str:
    """The name under which a class was first released."""
    return next((old for old, new in released("targets").items() if new == target), target)


def argument_names(kind: type) -> list[str]:
    """Of the settings that a class took without their names. A class that is newer takes none so."""
    names = (released("arguments").get(base.__name__) for base in kind.__mro__)
    return next(filter(None, names), [])
