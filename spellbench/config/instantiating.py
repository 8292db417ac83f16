"""From config nodes to objects."""

import inspect
import re
from typing import Any

import hydra.utils

from ..exceptions import InputError, near_matches
from ..validation import check_flag

Config = dict[str, Any]
# Keys that describe a node to the runner, and are not arguments of its target.
_DESCRIPTIVE = ("_target_", "_convert_", "_recursive_", "name", "origin", "scheme")


def instantiate(group: str, node: Config, *args: Any) -> Any:
    """Call the node's `_target_`. Unlike Hydra's `instantiate`, this lets its errors through as they are."""
    try:
        target = hydra.utils.get_object(node["_target_"])
    except (KeyError, ImportError, ValueError) as error:
        cause = error.__cause__ or error
        raise InputError(f"{group}: cannot import _target_ '{node.get('_target_')}' ({cause})") from error
    settings = {key: _instantiated(value) for key, value in node.items() if key not in _DESCRIPTIVE}
    for name, parameter in inspect.signature(target).parameters.items():
        if name in settings and parameter.annotation is bool:
            check_flag(f"{group}.{name}", settings[name])
    try:
        return target(*args, **settings)
    except TypeError as error:
        # Settings may pass through **options to a class further in, so the signature alone cannot tell.
        unknown = re.search(r"unexpected keyword argument '(.+?)'", str(error))
        if unknown:
            hint = near_matches(unknown[1], settings.keys() - {unknown[1]})
            raise InputError(f"unknown key '{group}.{unknown[1]}'{hint}") from error
        if "required" in str(error) and "missing" in str(error):
            raise InputError(f"{group}: {error}") from error
        raise


def _instantiated(value: Any) -> Any:
    if isinstance(value, dict) and "_target_" in value:
        return hydra.utils.instantiate(value, _convert_="all")
    if isinstance(value, dict):
        return {key: _instantiated(item) for key, item in value.items()}
    return list(map(_instantiated, value)) if isinstance(value, list) else value
